#include "compare_options.h"
#include "batch/document_walk.h"
#include "libxml2_process.h"
#include "store_options.h"

namespace xsdlift::cli {

std::vector<Option> with_schema_options(Session& session, CompareArguments& given, std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--root", "NAME", &given.options.roots, "Only documents with this root element count; may be repeated"},
       {"--exclude", "GLOB", &given.options.excluded, "Leave these files of the folders out; may be repeated"},
       catalog_option(session),
       {"--wait-for-libxml2", "SECONDS", &given.seconds_for_libxml2,
        "How long libxml2 may take to compile a schema, so that it can confirm witnesses; by default 2"}});
  return options;
}

std::vector<Option> with_compare_options(Session& session, CompareArguments& given, std::vector<Option> options) {
  options = with_schema_options(session, given, std::move(options));
  options.insert(
      options.end(),
      {{"--old-catalog", "FILE", &given.options.own_catalogs[kOld], "A catalog for OLD alone; may be repeated"},
       {"--new-catalog", "FILE", &given.options.own_catalogs[kNew], "A catalog for NEW alone; may be repeated"},
       {"--documents", "STORE", &given.documents.paths, "Say which of these documents break, and by which change"}});
  return with_store_options(given.documents, std::move(options));
}

diff::CompareOptions options_of(const CompareArguments& given) {
  const auto seconds = static_cast<unsigned>(std::min<uint64_t>(given.seconds_for_libxml2, INT32_MAX));

  diff::CompareOptions options = given.options;
  options.documents = batch::walk_of(given.documents);
  options.second_opinion = libxml2_in_child_process(seconds > 0 ? seconds : validate::kUsualSecondsForLibxml2);
  return options;
}

diff::Comparison compare_with(Session& session, const CompareArguments& given) {
  return diff::compare(session, options_of(given));
}

}  // namespace xsdlift::cli
