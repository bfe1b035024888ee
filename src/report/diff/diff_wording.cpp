#include "report/diff/diff_wording.h"

#include <fmt/format.h>

#include <algorithm>

#include <map>
#include <span>
#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::report {
namespace {

const char* age(size_t side) { return side == kOld ? "old" : "new"; }

std::string effect_phrase(prove::Verdict verdict, const std::string& things, const std::string& under) {
  switch (verdict) {
    case prove::Verdict::kCompatible:
      return fmt::format("no {} break", things);
    case prove::Verdict::kRisky:
      return fmt::format("a risk for {}", things);
    case prove::Verdict::kUnknown:
      return fmt::format("not decided for {}", things);
    default:
      return fmt::format("breaks {} {}", things, under);
  }
}

std::string with_examples(const diff::DocumentCount& tally) {
  const size_t more = tally.count - tally.examples.size();
  return join(tally.examples, ", ") + (more > 0 ? fmt::format(" and {} more", more) : "");
}

std::vector<std::string> impact_sentences(const diff::Impact& impact) {
  const size_t total = impact.valid + impact.broken.count + impact.invalid_before.count;
  std::vector<std::string> sentences{fmt::format("Of {}, {} {}{}{}.", counted(total, "document"), impact.broken.count,
                                                 impact.broken.count == 1 ? "breaks" : "break",
                                                 impact.broken.count > 0 ? ": " : "", with_examples(impact.broken))};
  if (const size_t count = impact.invalid_before.count) {
    sentences.push_back(fmt::format("{} {} invalid before the change too: {}.", count, count == 1 ? "was" : "were",
                                    with_examples(impact.invalid_before)));
  }
  if (impact.other > 0)
    sentences.push_back(fmt::format("Left out: {} of another kind.", counted(impact.other, "file")));
  return sentences;
}

}  // namespace

std::string verdict_sentence(const diff::Comparison& comparison, Direction direction) {
  const std::string subject =
      fmt::format(fmt::runtime(comparison.is_about_ddf ? "trees provisioned under the {} version"
                                                       : "documents valid under the {} schema"),
                  age(direction));
  const std::string stay =
      fmt::format("{} the {} one", comparison.is_about_ddf ? "fit" : "are valid under", age(1 - direction));
  switch (comparison.verdict(direction)) {
    case prove::Verdict::kCompatible:
      return fmt::format("All {} {}.", subject, stay);
    case prove::Verdict::kRisky:
      return fmt::format("Usual {} {}; unusual ones may break, or a meaning changes.", subject, stay);
    case prove::Verdict::kUnknown:
      return fmt::format("It is not decided whether all {} {}.", subject, stay);
    default:
      return fmt::format("Some {} {} the {} one.", subject,
                         comparison.is_about_ddf ? "do not fit" : "are invalid under", age(1 - direction));
  }
}

std::string verdict_counts(const diff::Comparison& comparison, Direction direction) {
  std::vector<std::string> parts;
  for (const prove::Verdict verdict :
       {prove::Verdict::kBreaking, prove::Verdict::kUnknown, prove::Verdict::kRisky, prove::Verdict::kCompatible}) {
    if (const size_t count = comparison.count(direction, verdict))
      parts.push_back(fmt::format("{} {}", count, prove::name_of(verdict)));
  }
  return parts.empty() ? "no changes" : join(parts, ", ");
}

std::string clients_sentence(const diff::Comparison& comparison) {
  constexpr std::array<const char*, 4> kSentences{"An old client works with the new service.",
                                                  "An old client works, unless it is unusual or depends on a detail.",
                                                  "It is not decided whether an old client works with the new service.",
                                                  "An old client can break with the new service."};
  return kSentences.at(static_cast<size_t>(comparison.clients()));
}

bool Answer::counts_for(const diff::Gate& gate) const {
  const auto is_asked = [&](Direction direction) { return question == prove::name_of(direction); };
  return question == "clients" ? gate.counts_clients : std::ranges::any_of(gate.directions, is_asked);
}

std::vector<Answer> answers(const diff::Comparison& comparison, const diff::JudgedChange& change) {
  const bool is_of_contract = change.kind == "operation" || change.kind == "binding";
  const char* things = comparison.is_about_ddf ? "trees" : is_of_contract ? "messages" : "documents";
  const char* whole = comparison.is_about_ddf ? "version" : is_of_contract ? "contract" : "schema";

  std::vector<Answer> all;
  all.reserve(3);
  for (const Direction direction : kDirections) {
    all.push_back({prove::name_of(direction), change.judgements.at(direction),
                   effect_phrase(change.verdict(direction), fmt::format("{} {}", age(direction), things),
                                 fmt::format("under the {} {}", age(1 - direction), whole))});
  }
  if (comparison.has_contracts)
    all.push_back(
        {"clients", change.clients, effect_phrase(change.clients.verdict, "old clients", "of the new service")});
  return all;
}

std::string places_phrase(const diff::JudgedChange& change) {
  constexpr size_t kMostPlaces = 8;
  return change.other_places.empty() ? "" : "also at " + join_some(change.other_places, kMostPlaces);
}

std::string message_with_places(const diff::JudgedChange& change) {
  return change.other_places.empty() ? change.message : change.message + "; " + places_phrase(change);
}

std::string evidence_sentence(const prove::Judgement& judgement) {
  if (judgement.verdict != prove::Verdict::kBreaking || judgement.witness.empty()) return judgement.reason;
  return (judgement.confirmed ? "libxml2: " : "not confirmed by libxml2: ") + judgement.reason;
}

std::string tally_phrase(const diff::DocumentCount& tally) {
  return fmt::format("{} of your documents: {}", tally.count, with_examples(tally));
}

std::vector<std::string> legality_sentences(const diff::Comparison& comparison) {
  constexpr size_t kMostErrors = 20;
  std::vector<std::string> sentences;
  if (const size_t count = comparison.old_errors.size()) {
    const std::string more = count > 1 ? fmt::format(", and {}", counted(count - 1, "more error")) : "";
    sentences.push_back(fmt::format("The old schema is not legal: {}{}.", comparison.old_errors[0], more));
  }

  size_t illegal = 0;
  for (const diff::SchemaError& each : comparison.errors) {
    const bool is_shown = each.rule == diff::kMisquoteRule || ++illegal <= kMostErrors;
    const std::string accepted = each.accepted ? " Accepted: " + *each.accepted : "";
    if (is_shown)
      sentences.push_back(
          fmt::format("{}: {}: {} [id {}].{}", heading_of(each), each.where.text(), each.message, each.id, accepted));
  }
  if (illegal > kMostErrors)
    sentences.push_back(
        fmt::format("It has {}; xsdlift lint lists them all.", counted(illegal - kMostErrors, "more error")));
  return sentences;
}

std::vector<std::string> annotation_sentences(const diff::Comparison& comparison,
                                              std::string (*quoted)(std::string_view)) {
  constexpr size_t kMostNames = 12;
  const auto or_else = [&](const std::string& text, const char* other) { return text.empty() ? other : quoted(text); };

  std::vector<std::string> sentences;
  for (const auto& [before, after] : comparison.versions)
    sentences.push_back(
        fmt::format("The version attribute changed from {} to {}.", or_else(before, "none"), or_else(after, "none")));

  std::vector<std::string> names;
  for (const std::string& each : comparison.annotated_anew) names.push_back(or_else(each, "the schema itself"));
  if (!names.empty())
    sentences.push_back(fmt::format("The documentation of {} changed.", join_some(names, kMostNames)));
  return sentences;
}

std::vector<std::string> further_sentences(const diff::Comparison& comparison) {
  std::vector<std::string> sentences = annotation_sentences(comparison, printable);
  // The others are among the changes.
  for (const diff::Repair& each : comparison.repairs) {
    if (!each.is_error) continue;
    const auto file = std::ranges::find(comparison.files, each.where.file,
                                        [](const diff::FilePair& pair) { return pair.paths[kOld]; });
    sentences.push_back(each.sentence.empty() ? fmt::format("Repaired in {}: {}.", file->name, each.fault)
                                              : fmt::format("Repaired in {}: {}", file->name, each.sentence));
  }
  std::ranges::move(legality_sentences(comparison), std::back_inserter(sentences));
  if (comparison.impact) std::ranges::move(impact_sentences(*comparison.impact), std::back_inserter(sentences));
  return sentences;
}

std::vector<const diff::JudgedChange*> worst_first(const diff::Comparison& comparison, const diff::Gate& gate) {
  std::vector<const diff::JudgedChange*> sorted;
  sorted.reserve(comparison.changes.size());
  for (const diff::JudgedChange& change : comparison.changes) {
    if (gate.lists(change)) sorted.push_back(&change);
  }
  std::ranges::stable_sort(sorted, std::greater(), [&](const diff::JudgedChange* each) {
    return std::pair(gate.worst(*each), std::max(each->verdict(kBackward), each->verdict(kForward)));
  });
  return sorted;
}

std::vector<NumberedLine> witness_lines(const prove::Judgement& judgement, int context) {
  std::vector<NumberedLine> shown;
  int number = 0;
  for (std::string_view line : split_lines(judgement.witness)) {
    ++number;
    if (line.ends_with('\n')) line.remove_suffix(1);
    const bool near_start = std::abs(number - judgement.first_line) <= context;
    const bool near_end = number <= judgement.last_line && number >= judgement.last_line - context;
    const bool short_focus = judgement.last_line - judgement.first_line <= 4 * context &&
                             number >= judgement.first_line && number <= judgement.last_line;
    if (near_start || near_end || short_focus) shown.push_back({number, line, number == judgement.first_line});
  }
  return shown;
}

std::string root_remark(const diff::JudgedChange& change) {
  if (!change.message.starts_with("the global element ")) return "";
  const std::string name = change.path.substr(change.path.rfind('/') + 1);
  for (const prove::Judgement& each : change.judgements) {
    const std::string tag = each.witness.substr(0, each.witness.find_first_of(" />\n"));
    const bool is_root = tag == "<" + name || tag.ends_with(":" + name);
    if (each.verdict == prove::Verdict::kBreaking && is_root)
      return "The witness has this element as its root; --root NAME says which roots count.";
  }
  return "";
}

std::vector<std::vector<const diff::JudgedChange*>> folded(const std::vector<const diff::JudgedChange*>& changes) {
  constexpr size_t kLeastFolded = 5;
  const auto key_of = [](const diff::JudgedChange& change) {
    const size_t slash = change.path.rfind('/') + 1;
    const std::string name = change.path.substr(slash + (change.path.compare(slash, 1, "@") == 0 ? 1 : 0));
    const std::string words = name.empty() ? change.message : replace_all(change.message, " " + name + " ", " ");
    const bool stands_alone = change.accepted || change.broken.count > 0;
    return fmt::format("{} {} {} {} {} {} {} {}", prove::name_of(change.clients.verdict), change.other_places.size(),
                       stands_alone ? change.id : change.kind, change.path.substr(0, slash), words,
                       prove::name_of(change.verdict(kBackward)), prove::name_of(change.verdict(kForward)),
                       root_remark(change));
  };

  std::map<std::string, std::vector<const diff::JudgedChange*>> alike;
  for (const diff::JudgedChange* each : changes) alike[key_of(*each)].push_back(each);

  std::vector<std::vector<const diff::JudgedChange*>> groups;
  for (const diff::JudgedChange* each : changes) {
    const std::vector<const diff::JudgedChange*>& own = alike.at(key_of(*each));
    if (own.size() < kLeastFolded) groups.push_back({each});
    if (own.size() >= kLeastFolded && own[0] == each) groups.push_back(own);
  }
  return groups;
}

std::vector<std::string> version_labels(const std::vector<std::string>& paths) {
  std::vector<std::vector<std::string_view>> steps(paths.size());
  std::ranges::transform(paths, steps.begin(),
                         [](const std::string& each) { return steps_of(without_revision(each)); });
  const auto all_share = [&](const auto& step_of) {
    return std::ranges::all_of(steps,
                               [&](const auto& each) { return each.size() > 1 && step_of(each) == step_of(steps[0]); });
  };
  while (all_share([](const auto& each) { return each.front(); }))
    std::ranges::for_each(steps, [](auto& each) { each.erase(each.begin()); });
  while (all_share([](const auto& each) { return each.back(); }))
    std::ranges::for_each(steps, [](auto& each) { each.pop_back(); });

  // 1.0/orders-1.0.xsd is told from the others by its folder.
  std::set<std::string_view> first_steps;
  for (const auto& each : steps) first_steps.insert(each.empty() ? "" : each.front());
  if (first_steps.size() == steps.size() && !first_steps.contains(".."))
    std::ranges::for_each(steps, [](auto& each) { each.resize(1); });

  std::vector<std::string> labels;
  labels.reserve(paths.size());
  for (size_t at = 0; at < paths.size(); ++at) {
    const std::string_view revision = revision_of(paths[at]);
    const bool is_alone = std::ranges::count(paths, revision, revision_of) == 1;
    labels.push_back(!revision.empty() && is_alone ? std::string(revision)
                                                   : fmt::format("{}", fmt::join(steps[at], "/")));
  }
  return labels;
}

}  // namespace xsdlift::report
