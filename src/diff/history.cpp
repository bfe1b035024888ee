#include "diff/history.h"

#include "base/session.h"
#include "diff/schema_errors.h"

namespace xsdlift::diff {
namespace {

Comparison compare_step(Session& session, CompareOptions options) {
  options.detail = Detail::kNotes;
  return compare(session, options);
}

// One witness for each direction is enough, and libxml2 would take longer to compile the schemas than the proof takes.
Comparison compare_verdicts(Session& session, CompareOptions options) {
  options.second_opinion = {};
  options.detail = Detail::kVerdicts;
  Comparison quick = compare(session, options);
  if (quick.verdict(kBackward) != prove::Verdict::kUnknown && quick.verdict(kForward) != prove::Verdict::kUnknown)
    return quick;

  // The search for each change's own witness may yet find one.
  options.detail = Detail::kChanges;
  return compare(session, options);
}

}  // namespace

History compare_history(Session& session, std::vector<History::Version> versions, CompareOptions options) {
  options.loaded = std::make_shared<LoadedVersions>(true);
  History history{std::move(versions)};
  std::vector<Error> errors;
  for (size_t later = 1; later < history.versions.size(); ++later) {
    for (size_t earlier = 0; earlier < later; ++earlier) {
      options.paths = {history.versions[earlier].path, history.versions[later].path};
      Comparison& pair = history.pairs[{earlier, later}];
      try {
        pair = earlier + 1 == later ? compare_step(session, options) : compare_verdicts(session, options);
      } catch (const Error& error) {
        errors.push_back(error);
        pair = {.names = options.paths,
                .changes = {uncompared_file(history.versions[later].name, options.paths, error.what())}};
        pair.warn(std::string("warning: not compared: ") + error.what());
        pair.assign_ids();
      }
    }
  }
  if (!errors.empty() && errors.size() == history.pairs.size()) throw Error(errors[0]);
  return history;
}

}  // namespace xsdlift::diff
