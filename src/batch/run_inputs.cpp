#include "batch/run_inputs.h"

#include <algorithm>

#include "batch/report_file.h"
#include "batch/signoff/page.h"
#include "batch/worksheet/worksheet_reader.h"
#include "store/disk.h"
#include "store/safe_files.h"
#include "store/store_name.h"

namespace xsdlift::batch {

void Console::write(const std::string& path, const std::string& text) const {
  if (path == "-") {
    print(text);
  } else if (!path.empty()) {
    store::write_whole(path, text);
  }
}

void RunInputs::check_streams(size_t other_lists, bool has_other_output) const {
  const auto readers = std::ranges::count(store.paths, "-") + std::ranges::count(values, "-");
  if (readers + (store.files_from == "-" ? 1 : 0) > 1) throw Error("standard input can be read only once");

  const size_t lists = other_lists + (write_accept == "-" ? 1 : 0) + (html == "-" ? 1 : 0);
  if (lists + (has_other_output || report == "-" ? 1 : 0) > 1)
    throw Error("standard output is taken; give a file for each list");
  if (jobs > 1024) throw Error("--jobs takes at most 1024");
}

void RunInputs::add_values_to(migrate::OperatorValues& operator_values, const Console& console) const {
  for (const std::string& assignment : assignments) operator_values.set(assignment);

  std::vector<Error> errors;
  for (const std::string& path : values) {
    FilledRows filled = read_worksheet(store::read_file_or_input(path), path);
    for (migrate::FilledRow& row : filled.rows) {
      try {
        operator_values.add(std::move(row));
      } catch (const Error& error) {
        filled.errors.push_back(error);
      }
    }
    std::ranges::stable_sort(filled.errors, {}, [](const Error& each) { return each.where().line; });
    errors.insert(errors.end(), filled.errors.begin(), filled.errors.end());
  }

  for (size_t at = 0; at + 1 < errors.size(); ++at) console.warn(std::string("xsdlift: ") + errors[at].what());
  if (!errors.empty()) throw Error(errors.back());
}

RunFiles RunInputs::files(const Session& session, const std::vector<std::string>& schemas,
                          const std::string& worksheet) const {
  const auto is_rewritten = [](const std::string& input, const std::string& output) {
    return !output.empty() && store::canonical_path(input) == store::canonical_path(output);
  };

  RunFiles files;
  for (const auto& paths : {store.paths,
                            session.catalogs,
                            schemas,
                            {store.select, store.files_from, store.server.token_file, store.server.ca_file}}) {
    for (const std::string& path : paths) {
      const ContainerMember* member = session.files.containers.find(path);
      if (!is_builtin_path(path)) files.reads(member ? member->container : store::local_file_of(path));
    }
  }
  for (const std::string& path : values) files.reads(is_rewritten(path, worksheet) ? "" : path);
  files.reads(is_rewritten(accept, write_accept) ? "" : accept);

  files.writes(report, "a report", is_report);
  files.writes(html, "a page about a run", is_signoff_page);
  files.writes(write_accept, "a list of differences", account::is_accept_list);
  return files;
}

}  // namespace xsdlift::batch
