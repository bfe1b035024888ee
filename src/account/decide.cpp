#include "account/decide.h"

#include <algorithm>
#include <deque>

#include "account/acceptance.h"
#include "account/excerpt.h"
#include "schema/version_marks.h"

namespace xsdlift::account {
namespace {

using enum DifferenceKind;

bool is_version_mark(const IndexNode& value) {
  const IndexNode& named = value.is_text() ? *value.parent() : value;
  const IndexNode& root = *named.parent();
  const bool is_on_root = root.is_element() && !root.parent()->is_element();
  return is_on_root && schema::looks_like_version(value.value()) &&
         schema::names_version_mark(named.name().local, root.name().owned());
}

bool is_open_number(const IndexNode& value) {
  static const std::set<std::string, std::less<>> primitives{"decimal",  "float", "double", "duration",
                                                             "dateTime", "time",  "date"};
  const Type* type = value.type();
  return value.is_value() && type && primitives.contains(type->primitive) && !type->enumeration &&
         !is_version_mark(value);
}

class Decider {
 public:
  Decider(Account& account, const Justifications& justifications)
      : account_(account), grounds_(justifications), text_of_differences_(account) {
    for (const AcceptList* list : justifications.lists)
      acceptances_.emplace_back(*list, justifications.migration, text_of_differences_);
  }

  Decision run() {
    Differences not_undone;
    for (const Difference& each : account_.differences) {
      if (each.kind == kImplied) continue;
      Approval approval = approval_of(each, account_);
      const Approval if_undone = rule_for(each.kind).if_undone;
      const bool may_be_undone = grounds_.round_trip && approval > if_undone;
      const bool is_undone = may_be_undone && grounds_.round_trip->undoes(each);
      if (is_undone) approval = if_undone;
      if (approval == Approval::kNeeded) not_undone.push_back(each);

      raise_approval(count_difference(each, text_of_differences_, grounds_.gives_excerpts, decision_.lines), approval);
      if (is_checked(approval) && !is_listed(each))
        refuse(each, may_be_undone && !is_undone ? " on the round trip" : "");
    }
    if (grounds_.round_trip) judge_losses(grounds_.round_trip->losses_apart_from(not_undone));

    std::stable_partition(decision_.unaccepted.begin(), decision_.unaccepted.end(),
                          [](const Unaccepted& each) { return each.line.verb == Verb::kDropped; });
    return std::move(decision_);
  }

 private:
  bool is_checked(Approval approval) const {
    return approval == Approval::kNeeded || (approval == Approval::kUnderAList && grounds_.is_under_list);
  }

  bool is_listed(const Difference& difference) {
    return std::ranges::any_of(acceptances_, [&](Acceptance& each) { return each.accepts(difference); });
  }

  void raise_approval(Occurrences& found, Approval approval) {
    found.approval = std::max(found.approval, approval);
    decision_.highest = std::max(decision_.highest, approval);
  }

  void refuse(const Difference& difference, const char* remark) {
    const AccountLine& line = text_of_differences_.line_of(difference);
    const bool is_first_loss = line.verb == Verb::kDropped && !std::exchange(has_loss_, true);
    if (++decision_.unaccepted_count > 1 && !is_first_loss && !grounds_.describes_all) return;

    const bool is_listed_for_others = std::ranges::any_of(
        grounds_.lists, [&](const AcceptList* list) { return !list->find(line, grounds_.migration).empty(); });
    const std::optional<LineValue> value =
        is_listed_for_others ? text_of_differences_.value_of(difference) : std::nullopt;
    decision_.unaccepted.push_back({.where = account_.source.locate(account_.place_in_source(difference)),
                                    .sentence = text_of_differences_.sentence_of(difference) + remark,
                                    .line = line,
                                    .values = value ? value_text(*value) : ""});
  }

  // What only the way back does is no harm to the output, but shows that one of the stylesheets is wrong.
  void judge_losses(const Differences& losses) {
    if (losses.empty()) return;
    Account& back = *grounds_.round_trip->back();
    DifferenceText text_of_differences(back);
    for (const Difference& each : losses) {
      AccountLine line = text_of_differences.line_of(each);
      line.detail = "on the way back";
      const IndexNode& place = back.place_in_source(each);
      Occurrences& found = decision_.lines[line];
      if (found.places++ == 0) found.where = back.source.locate(place);
      raise_approval(found, Approval::kNeeded);

      const auto has_line = [&](const AcceptList* list) {
        return lists_round_trip_loss(*list, grounds_.migration, line);
      };
      if (std::ranges::any_of(grounds_.lists, has_line)) continue;
      ++decision_.unaccepted_count;
      decision_.unaccepted.push_back({.where = back.source.locate(place),
                                      .sentence = text_of_differences.sentence_of(each) + " on the round trip",
                                      .line = line});
    }
  }

  Account& account_;
  const Justifications& grounds_;
  DifferenceText text_of_differences_;
  std::deque<Acceptance> acceptances_;
  Decision decision_;
  bool has_loss_ = false;
};

}  // namespace

Occurrences& count_difference(const Difference& difference, DifferenceText& text, bool gives_excerpts,
                              AccountLines& lines) {
  const Account& account = text.account();
  Occurrences& found = lines[text.line_of(difference)];
  if (found.places++ == 0) {
    found.where = account.source.locate(account.place_in_source(difference));
    found.has_open_numbers = difference.kind == kRewritten && is_open_number(*difference.source);
    if (gives_excerpts) found.excerpts = std::make_shared<const Pair<Excerpt>>(excerpts_of(difference, account));
  }
  if (found.values.size() < kFewValues || !found.has_more_values) found.add_value(text.value_of(difference));
  return found;
}

Approval approval_of(const Difference& difference, Account& account) {
  const Approval approval = rule_for(difference.kind).approval;
  const IndexNode* source = difference.source;
  if (approval != Approval::kNeeded || !source) return approval;

  const bool is_about_default = difference.kind == kDroppedDefault || difference.kind == kRewrittenDefault;
  const bool had_no_choice = difference.kind == kDroppedDefault && allows_one_value(*source, account.rules);
  const bool says_nothing = is_about_default && (had_no_choice || is_version_mark(*source));
  return says_nothing || is_hint(*source) ? Approval::kUnderAList : approval;
}

Decision decide(Account& account, const Justifications& justifications) {
  return Decider(account, justifications).run();
}

}  // namespace xsdlift::account
