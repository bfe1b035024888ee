#include "report/review/review.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"
#include "report/diff/diff_wording.h"

namespace xsdlift::report {
namespace {

std::string wrapped(const std::string& text, const std::string& first, const std::string& later) {
  constexpr size_t kWidth = 72;
  std::string result = first;
  size_t start = 0;
  bool fresh = true;
  for (const std::string& word : split_words(printable(text))) {
    if (!fresh && result.size() - start + word.size() >= kWidth) {
      start = result.size() + 1;
      result += "\n" + later;
    } else if (!fresh) {
      result += ' ';
    }
    result += word;
    fresh = false;
  }
  return result + "\n";
}

// Sorts as text: 7.9 before 7.10, and annexes last.
std::string clause_order(const std::string& clause) {
  std::string key;
  for (const std::string_view step : split_at(clause, '.')) {
    const size_t digits = std::min(step.find_first_not_of("0123456789"), step.size());
    key += fmt::format("{}{} ", digits > 0 ? digits : 9, step);
  }
  return key;
}

std::string quoted_side(const ChangedSource& source, const std::vector<bool>& shown, size_t side) {
  std::string text;
  for (size_t at = 0; at < shown.size(); ++at) {
    if (shown[at] && at > 0 && !shown[at - 1] && !text.empty()) text += "\n   [...]\n\n";
    if (shown[at] && source.rows[at].numbers.at(side) > 0) text += "   " + printable(source.rows[at].line(side)) + "\n";
  }
  return text.empty() ? "   (nothing)\n" : text;
}

}  // namespace

ChangedSource::ChangedSource(FileVersions file)
    : versions(std::move(file)),
      texts{versions.text(kOld), versions.text(kNew)},
      rows(source_rows(texts[kOld], texts[kNew])) {
  if (!versions.file.printed) return;

  // Against a specification only the edit counts, and not another indentation.
  texts[kNew] = with_layout_of(texts[kOld], texts[kNew]);
  rows = source_rows(texts[kOld], texts[kNew]);
}

std::string ChangedSource::heading() const {
  const diff::FilePair& file = versions.file;
  if (file.paths[kOld].empty() || file.paths[kNew].empty())
    return file.name + (file.paths[kOld].empty() ? " (new file)" : " (removed file)");
  const std::string name =
      file.name == file.new_name ? file.name : fmt::format("{} (was {})", file.new_name, file.name);
  return std::ranges::any_of(rows, &SourceRow::is_changed) ? name : name + ": only line ends or the encoding changed";
}

Review::Review(const SessionFiles& session_files, const diff::Comparison& compared, const ReviewOptions& options)
    : files(session_files),
      comparison(compared),
      author(options.author.empty() ? "xsdlift" : options.author),
      time(options.time),
      gate(options.gate),
      cover(options.cover),
      form(options.form) {
  if (!options.title.empty()) cover.emplace("title", options.title);
  if (!options.author.empty()) cover.emplace("source", options.author);
  if (cover.contains("title")) title = cover.at("title");

  const auto short_name = [&](size_t side) {
    const std::string& name = compared.names.at(side);
    const std::string folder = std::string(without_revision(name)) + "/";
    return std::string(revision_prefix(name)) +
           std::filesystem::path(folder).lexically_normal().parent_path().filename().string();
  };
  if (title.empty() && compared.names[kOld].ends_with(" before its changes"))
    title = "Changes in " + replace_all(short_name(kOld), " before its changes", "");
  if (title.empty())
    title = short_name(kOld) == short_name(kNew)
                ? "Changes to " + short_name(kNew)
                : fmt::format("Changes from {} to {}", short_name(kOld), short_name(kNew));
  std::vector<FileVersions> changed = changed_files(files, compared);
  std::ranges::stable_sort(changed, {}, [](const FileVersions& each) {
    return each.file.printed ? clause_order(each.file.printed->clause) : "";
  });
  for (FileVersions& file : changed) sources.emplace_back(std::move(file));
}

bool Review::adds_clause(const ChangedSource& source) const {
  const diff::FilePair& added = source.versions.file;
  const auto has_clause = [&](const diff::FilePair& each) {
    return !each.paths[kOld].empty() && each.printed && each.printed->word &&
           std::ranges::count(each.printed->word->lines, added.printed->clause, &extract::TextLine::clause) > 0;
  };
  return added.printed && added.paths[kOld].empty() && std::ranges::none_of(comparison.files, has_clause);
}

diff::Comparison without_local_folders(const FileSystem& files, diff::Comparison comparison) {
  std::set<std::string, std::greater<>> folders;
  const Pair<std::string> parents{folder_of(comparison.names[kOld]), folder_of(comparison.names[kNew])};
  for (const std::string& each : parents) {
    if (!each.starts_with('/')) continue;
    const std::string common = parents[kOld].starts_with('/') && parents[kNew].starts_with('/')
                                   ? common_folder(parents[kOld], parents[kNew])
                                   : "/";
    folders.insert(common == "/" ? each : common);
  }
  folders.insert(files.canonical("."));
  folders.erase("/");

  const auto clean = [&](std::string& text) {
    for (const std::string& each : folders) text = replace_all(text, each + "/", "");
  };
  std::ranges::for_each(comparison.names, clean);
  std::ranges::for_each(comparison.old_errors, clean);
  for (diff::SchemaError& each : comparison.errors) {
    clean(each.where.file);
    clean(each.message);
  }
  for (diff::JudgedChange& change : comparison.changes) {
    clean(change.message);
    for (prove::Judgement& each : change.judgements) {
      clean(each.reason);
      clean(each.dispute);
    }
  }
  return comparison;
}

std::string witness_file(const diff::JudgedChange& change, std::string_view question) {
  return fmt::format("witnesses/{}-{}.xml", change.id, question);
}

std::string review_as_erratum(const Review& review) {
  std::string text = one_line(review.title) + "\n\n";
  for (const ChangedSource& source : review.sources) {
    std::vector<bool> changed;
    for (const SourceRow& row : source.rows) changed.push_back(row.is_changed());
    const std::vector<bool> shown = with_context(changed, 2);
    text += fmt::format(
        "Section {} says:\n\n{}\nIt should say:\n\n{}\n",
        one_line(source.versions.file.printed ? source.versions.file.printed->clause : source.versions.file.name),
        quoted_side(source, shown, kOld), quoted_side(source, shown, kNew));
  }
  text += "Notes:\n\n";
  const diff::Comparison& comparison = review.comparison;
  for (const Direction direction : kDirections) text += wrapped(verdict_sentence(comparison, direction), "   ", "   ");
  for (const std::string& sentence : further_sentences(comparison)) text += wrapped(sentence, "   ", "   ");
  for (const diff::JudgedChange* change : worst_first(comparison, review.gate)) {
    text += "\n" +
            wrapped(fmt::format("{}: {} (backward {}, forward {}).", change->path, message_with_places(*change),
                                prove::name_of(change->verdict(kBackward)), prove::name_of(change->verdict(kForward))),
                    "   - ", "     ");
  }
  return text;
}

std::vector<NamedBytes> review_files(const Review& review) {
  std::string patch;
  std::vector<NamedBytes> attachments = attached_schemas(review);
  for (const ChangedSource& source : review.sources) {
    const FileVersions& versions = source.versions;
    attachments.push_back({"diffs/" + replace_all(versions.file.name, "../", "") + ".diff", versions.patch()});
    patch += attachments.back().bytes;
  }
  attachments.push_back({"changes.diff", patch});
  std::vector<NamedBytes> files{{"index.html", review_as_html(review)},
                                {"changes.docx", review_as_docx(review)},
                                {"changes.diff", patch},
                                {"summary.md", diff_as_markdown(review.comparison, review.gate, review.title)},
                                {"erratum.txt", review_as_erratum(review)},
                                {"attachments.zip", zip_archive(attachments, review.time)}};
  for (const diff::JudgedChange& change : review.comparison.changes) {
    for (const Answer& each : answers(review.comparison, change)) {
      if (!each.judgement.witness.empty())
        files.push_back({witness_file(change, each.question), each.judgement.witness});
    }
  }
  return files;
}

}  // namespace xsdlift::report
