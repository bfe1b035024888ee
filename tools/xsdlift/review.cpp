#include "report/review/review.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/text.h"
#include "compare_options.h"
#include "diff/compare.h"
#include "diff/file_pairs.h"
#include "report/diff/diff_wording.h"
#include "store/disk.h"
#include "store/file_kind.h"

namespace xsdlift::cli {
namespace {

struct ReviewArguments {
  CompareArguments compared;
  std::string out, title, author, only, form;
  std::vector<std::string> cover;
};

std::time_t time_of_review() {
  const char* given = std::getenv("SOURCE_DATE_EPOCH");
  const std::string text = given ? given : "";
  if (text.empty()) return std::time(nullptr);
  if (text.size() > 10 || text.find_first_not_of("0123456789") != std::string::npos)
    throw Error("SOURCE_DATE_EPOCH must be a number of seconds since 1970");
  return std::stoll(text);
}

// A pack that is written again must not keep the witnesses of changes that are gone.
void clear_witnesses(const std::filesystem::path& folder) {
  store::make_folders(folder.string());
  for (const std::string& path : store::DiskFileSystem().files_below(folder.string())) {
    const std::string name = std::filesystem::path(path).filename().string();
    const bool is_ours =
        name.find_first_not_of("0123456789abcdef") == 12 &&
        (name.substr(12) == "-backward.xml" || name.substr(12) == "-forward.xml" || name.substr(12) == "-clients.xml");
    if (is_ours) std::filesystem::remove(path);
  }
}

int run_review(Session& session, const ReviewArguments& given) {
  // In steps, because g++ 12 frees a member twice if a later one of the initialiser throws.
  report::ReviewOptions options{given.title, given.author};
  options.time = time_of_review();
  options.cover = report::read_cover(given.cover);
  std::optional<report::RequestForm> form;
  if (!given.form.empty()) options.form = &form.emplace(session.files, given.form);
  for (const prove::Verdict verdict : {prove::Verdict::kRisky, prove::Verdict::kUnknown, prove::Verdict::kBreaking}) {
    if (given.only == prove::name_of(verdict)) options.gate.least_listed = verdict;
  }

  CompareArguments compared = given.compared;
  compared.options.is_for_review = true;
  compared.options.detail = diff::Detail::kNotes;
  const diff::Comparison comparison = report::without_local_folders(session.files, compare_with(session, compared));
  std::ranges::for_each(comparison.warnings, report::print_diagnostic);

  const report::Review review(session.files, comparison, options);

  const std::vector<NamedBytes> files = report::review_files(review);
  clear_witnesses(std::filesystem::path(given.out) / "witnesses");
  for (const NamedBytes& file : files) store::write_over_same_kind(given.out + "/" + file.name, file.bytes);
  print(fmt::format("{}. Backward: {}. Forward: {}.\n", counted(comparison.changes.size(), "change"),
                    prove::name_of(comparison.verdict(kBackward)), prove::name_of(comparison.verdict(kForward))));
  for (const std::string& sentence : report::further_sentences(comparison)) print(report::one_line(sentence) + "\n");
  const std::vector<std::string> missing =
      form ? report::missing_fields(report::completed_cover(review)) : std::vector<std::string>{};
  if (!missing.empty())
    print(fmt::format("The form still lacks {}; --cover gives them.\n", join_some(missing, missing.size())));
  print(fmt::format("The pack is in {0}; open {0}/index.html.\n", report::one_line(given.out)));
  return kExitClean;
}

}  // namespace

Command review_command(Session& session) {
  const auto given = std::make_shared<ReviewArguments>();
  return {
      "review",
      "Write the review pack of a change request: web page, tracked changes, diff, erratum",
      {"xsdlift review old.xsd new.xsd --out pack --title 'Correct the tail' --author Editor",
       "xsdlift review spec.docx repaired --out pack --form form.docx --cover cr=0123"},
      with_compare_options(
          session, given->compared,
          {{"OLD", "", &given->compared.options.paths[kOld],
            "An XSD or DDF file, a folder of them, or what holds them: .docx, .zip, WSDL, RFC", true},
           {"NEW", "", &given->compared.options.paths[kNew],
            "The new version, or a request or a folder to apply to a specification. Without it, OLD is a Word file "
            "with tracked changes"},
           as_output({"--out", "DIR", &given->out, "Where the pack goes", true}),
           {"--title", "TEXT", &given->title, "The title of the page and the documents"},
           {"--cover", "FIELD=VALUE", &given->cover, "A field of the cover sheet, such as cr=0123; may be repeated"},
           {"--form", "FILE", &given->form, "Your copy of 3GPP's change request form, to be filled in as the cover"},
           {"--only", "breaking|unknown|risky", &given->only, "List only the changes at this level or worse"},
           {"--author", "NAME", &given->author, "The author of the tracked changes"}}),
      [&session, given] { return run_review(session, *given); },
      true};
}

}  // namespace xsdlift::cli
