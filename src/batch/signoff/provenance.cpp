#include "batch/signoff/provenance.h"

#include <fcntl.h>
#include <fmt/chrono.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "report/terminal.h"
#include "store/disk.h"
#include "store/sha256.h"
#include "store/store_name.h"

namespace xsdlift::batch {
namespace {

// A pipe cannot be read again, and is left out.
void add_hash(const Session& session, const std::string& given, SignOff& page) {
  const std::string path = is_builtin_path(given) ? std::filesystem::path(given).lexically_normal().string() : given;
  const bool is_known = std::ranges::count(page.hashes, path, &std::pair<std::string, std::string>::first) > 0;
  if (is_known || path == "-" || !session.files.is_file(path)) return;

  const ContainerMember* member = session.files.containers.find(path);
  if (member) add_hash(session, member->container, page);
  if (member || is_builtin_path(path) || !revision_prefix(path).empty()) {
    page.hashes.emplace_back(path, store::sha256_of(session.files.read_unpadded(path)));
    return;
  }
  const store::FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  store::FileSource source(file.get(), path);
  page.hashes.emplace_back(path, store::sha256_of(source));
}

}  // namespace

SignOff begin_page(const Session& session, const RunInputs& inputs) {
  if (inputs.html.empty()) return {};
  SignOff page{.date = fmt::format("{:%Y-%m-%d %H:%M:%S} UTC", fmt::gmtime(std::time(nullptr))),
               .command = "xsdlift",
               .assignments = inputs.assignments};
  for (const std::string& word : inputs.command_line)
    page.command += " " + report::shell_word(store::without_url_secrets(word));

  for (const std::string& path : inputs.values) add_hash(session, path, page);
  add_hash(session, inputs.accept, page);
  return page;
}

void finish_page(const Session& session, const RunInputs& inputs, const std::vector<std::string>& schemas,
                 SignOff& page) {
  add_hash(session, inputs.report, page);
  for (const std::string& path : schemas) add_hash(session, path, page);
}

}  // namespace xsdlift::batch
