#include "diff/gate.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"
#include "xml/encoding.h"

namespace xsdlift::diff {

prove::Verdict Gate::worst(const JudgedChange& change) const {
  prove::Verdict found = counts_clients ? change.clients.verdict : prove::Verdict::kCompatible;
  for (const Direction direction : directions) found = std::max(found, change.verdict(direction));
  return found;
}

bool Gate::catches(const JudgedChange& change) const {
  return level && (worst(change) >= *level || change.broken.count > 0 || change.is_uncompared);
}

size_t Gate::failures(const Comparison& comparison) const {
  if (!level) return 0;
  auto count = std::ranges::count_if(comparison.changes,
                                     [&](const JudgedChange& each) { return !each.accepted && catches(each); });
  count += std::ranges::count_if(comparison.errors, [](const SchemaError& each) { return !each.accepted; });

  // A document whose change is not known is excused only if every change that could be its is accepted.
  const auto is_suspect = [](const JudgedChange& each) {
    return !each.accepted && each.verdict(kBackward) != prove::Verdict::kCompatible;
  };
  const bool are_excused = comparison.verdict(kBackward) != prove::Verdict::kCompatible &&
                           std::ranges::none_of(comparison.changes, is_suspect);
  const bool has_untraced = comparison.impact && comparison.impact->untraced.count > 0;
  return static_cast<size_t>(count) + (has_untraced && !are_excused ? 1 : 0);
}

void apply_accept_file(const FileSystem& files, const std::string& path, std::span<Comparison> comparisons) {
  std::map<std::string, std::vector<std::optional<std::string>*>> by_id;
  for (Comparison& comparison : comparisons) {
    for (JudgedChange& change : comparison.changes) {
      by_id[change.id].push_back(&change.accepted);
      for (const std::string& id : change.former_ids) by_id[id].push_back(&change.accepted);
    }
    for (SchemaError& error : comparison.errors) by_id[error.id].push_back(&error.accepted);
  }

  const std::string text =
      replace_all(replace_all(xml::decode_plain_text(files.read(path), path), "\r\n", "\n"), "\r", "\n");
  Location where{path};
  for (const std::string_view raw : split_lines(text)) {
    ++where.line;
    const std::string line = plain_words(raw);
    if (line.empty() || line.starts_with('#')) continue;
    const size_t end = std::min(line.find_first_of(" :,;="), line.size());
    const std::string id = lower_case(line.substr(0, end));
    const std::string reason = line.substr(std::min(line.find_first_not_of(" :,;=#", end), line.size()));
    if (id == "format-version") {
      if (reason != "1")
        throw Error(where, fmt::format("format version {} needs a newer xsdlift; this one reads version 1", reason));
    } else if (id.size() != 12 || id.find_first_not_of("0123456789abcdef") != std::string::npos) {
      throw Error(where, fmt::format("'{}' is not the id of a change; a line has 12 hex digits, and then the reason",
                                     shorten(id, 40)));
    } else if (reason.empty()) {
      throw Error(where, fmt::format("the change {} has no reason; write it after the id", id));
    } else if (const auto found = by_id.find(id); found != by_id.end()) {
      for (std::optional<std::string>* accepted : found->second) *accepted = reason;
    } else {
      comparisons.back().warnings.push_back(
          fmt::format("{}: warning: stale entry: no change has the id {}; remove the line", where.text(), id));
    }
  }
}

std::string accept_file_text(std::span<const Comparison> comparisons, const Gate& gate) {
  std::string text =
      "# Reviewed changes. Each line has an id, and then the reason why the change is accepted.\nformat-version 1\n";
  std::set<std::string> listed;
  const auto add = [&](const std::string& comment, const std::string& id, const std::optional<std::string>& reason) {
    if (!listed.insert(id).second) return;
    text += printable(fmt::format("\n# {}\n{} {}\n", collapse(comment), id, reason.value_or("Accepted as it stands.")));
  };

  for (const Comparison& comparison : comparisons) {
    for (const JudgedChange& change : comparison.changes) {
      if (!gate.catches(change) && !change.accepted) continue;
      add(fmt::format("{}: {}: {}", prove::name_of(gate.worst(change)), change.path, change.message), change.id,
          change.accepted);
    }
    for (const SchemaError& error : comparison.errors)
      add((error.rule == kMisquoteRule ? "misquoted: " : "not legal: ") + error.message, error.id, error.accepted);
  }
  return text;
}

}  // namespace xsdlift::diff
