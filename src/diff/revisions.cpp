#include "diff/revisions.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/paths.h"
#include "base/text.h"
#include "diff/file_pairs.h"
#include "diff/schema_errors.h"
#include "extract/request.h"
#include "extract/rfc_text.h"

namespace xsdlift::diff {
namespace {

using extract::ContainedSchema;
using extract::TextLines;
using Remark = extract::AppliedRequest::Remark;
constexpr size_t kMostFragmentsNamed = 3;

// A request quotes a file that is attached to the specification under the file's name.
TextLines text_with_quoted_files(const SessionFiles& files, const extract::Container& specification,
                                 const TextLines& request) {
  TextLines lines = specification.word_lines();
  for (const ContainedSchema& each : specification.schemas) {
    if (each.word || std::ranges::count(request, each.name, &extract::TextLine::file_name) == 0) continue;
    for (extract::TextLine& line :
         extract::numbered_lines(xml::decode_plain_text(files.read_as_written(each.path), each.path)))
      lines.push_back({.text = std::move(line.text), .file_name = each.name});
  }
  return lines;
}

std::string name_for(const ListedFile& file, const extract::Container& specification,
                     const extract::Revision& revision) {
  std::vector<std::string> names;
  for (const ContainedSchema& each : specification.schemas) {
    const bool is_like = each.is_ddf ? file.name.ends_with(".ddf") : each.ns == file.ns;
    const bool is_named = each.name == last_step_of(file.name);
    if (is_named && !revision.files.contains(each.name)) return each.name;
    if (is_like && !revision.files.contains(each.name)) names.push_back(each.name);
  }
  if (names.size() > 1)
    throw Error({file.path}, "it could stand for several schemas; name it " + join_choices(names, names.size()));
  return names.empty() ? file.name : names[0];
}

}  // namespace

extract::Container with_request_applied(SessionFiles& files, const extract::Container& specification,
                                        const std::string& request, Comparison& comparison) {
  const Pair<TextLines> sides{extract::read_container(files, request, extract::TrackedChanges::kRejected).word_lines(),
                              extract::read_container(files, request, extract::TrackedChanges::kAccepted).word_lines()};
  extract::AppliedRequest applied =
      extract::apply_request(sides, text_with_quoted_files(files, specification, sides[kOld]));
  const auto text = std::make_shared<const extract::WordSource>(extract::WordSource{std::move(applied.lines)});
  extract::Container revised = extract::revised_container(files, specification, {request, text});
  for (const Error& each : revised.fragments) applied.remarks.push_back({Remark::Kind::kNotApplied, each.cause()});

  std::vector<std::string> not_applied;
  for (const Remark& each : applied.remarks) {
    if (each.kind == Remark::Kind::kMisquoted)
      comparison.errors.push_back({"quote\n" + each.text, {request}, kMisquoteRule, each.text});
    if (each.kind == Remark::Kind::kWarning) comparison.warn(fmt::format("{}: warning: {}", request, each.text));
    if (each.kind == Remark::Kind::kNotApplied) not_applied.push_back(each.text);
  }
  if (!not_applied.empty())
    comparison.changes.push_back(uncompared_fragment(request, join_some(not_applied, kMostFragmentsNamed)));
  return revised;
}

extract::Container with_folder_applied(SessionFiles& files, const extract::Container& specification,
                                       const std::string& folder, const std::vector<std::string>& excluded) {
  extract::Revision revision{folder};
  std::vector<ListedFile> others;
  for (ListedFile file : list_folder(files, folder, excluded).files) {
    if (extract::is_container(files, file.path))
      throw Error({file.path}, "against a specification, a folder may hold only XSD and DDF files");
    const bool was_damaged = file.name.ends_with(extract::kDamagedEnding);
    if (was_damaged) file.name.resize(file.name.rfind('.'));
    if (std::ranges::count(specification.schemas, file.name, &ContainedSchema::name) > 0) {
      revision.files.emplace(file.name, file.path);
    } else if (!is_in_other_language(file.name)) {
      others.push_back(file);
    }
  }
  for (const ListedFile& file : others) revision.files.emplace(name_for(file, specification, revision), file.path);
  if (revision.files.empty()) throw Error({folder}, "no schema was found in it");
  return extract::revised_container(files, specification, revision);
}

}  // namespace xsdlift::diff
