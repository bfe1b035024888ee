// ceiling IN OUT JOBS: reads, parses and writes every file, and does nothing else.
#include <libxml/parser.h>

#include <atomic>
#include <filesystem>
#include <memory>
#include <string>
#include <thread>
#include <vector>

int main(int count, char** arguments) {
  if (count != 4) return 2;
  namespace fs = std::filesystem;
  const auto target_of = [&](const fs::path& source) { return arguments[2] / source.lexically_relative(arguments[1]); };
  xmlInitParser();

  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(arguments[1])) {
    if (entry.is_regular_file()) files.push_back(entry.path());
    if (entry.is_directory()) fs::create_directories(target_of(entry.path()));
  }

  std::atomic<size_t> next = 0;
  std::atomic<bool> failed = false;
  const auto work = [&] {
    for (size_t at = next++; at < files.size(); at = next++) {
      const std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)> tree(
          xmlReadFile(files[at].c_str(), nullptr, XML_PARSE_NONET), xmlFreeDoc);
      if (!tree || xmlSaveFile(target_of(files[at]).c_str(), tree.get()) < 0) failed = true;
    }
  };

  std::vector<std::thread> workers(std::stoul(arguments[3]));
  for (std::thread& worker : workers) worker = std::thread(work);
  for (std::thread& worker : workers) worker.join();
  return failed ? 1 : 0;
}
