#include "changes/test_changes.h"

#include <fmt/format.h>

#include "base/text.h"
#include "schema/definitions.h"
#include "xpath/expression.h"
#include "xpath/written_tests.h"

namespace xsdlift::changes {
namespace {

using Alternatives = std::vector<schema::TypeAlternative>;

struct SideOfPart {
  schema::Source source;
  std::string value;
};

// For a part that either side may lack.
ChangeId record_part(Recorder& recorder, const char* kind, const char* noun,
                     const Pair<std::optional<SideOfPart>>& parts, const std::string& path, const Location& around) {
  const auto node = [&](size_t side) { return parts.at(side) ? parts.at(side)->source.node : nullptr; };
  const auto shown = [&](size_t side) { return parts.at(side) ? shorten(parts.at(side)->value, 160) : ""; };
  const ChangeId id = recorder.record(kind, {{node(kOld), node(kNew)}, shown(kOld) + shown(kNew)}, [&] {
    Change change{.path = path, .around = around};
    for (const size_t side : {kOld, kNew}) {
      if (parts.at(side)) change.sides.at(side) = side_at(parts.at(side)->source, parts.at(side)->value);
    }
    change.message = parts[kOld] && parts[kNew]
                         ? fmt::format("{} {} became {}", noun, shown(kOld), shown(kNew))
                         : fmt::format("{} {}{} was {}", noun, shown(kOld), shown(kNew), change.action());
    return change;
  });
  add_former_identity(recorder[id], {node(kOld), node(kNew)});
  return id;
}

std::string quoted_test(const schema::XPath& test) { return "\"" + xpath::shown_text(test.text) + "\""; }

// Without its own, an element has one that always gives its type.
Alternatives alternatives_of(const Element& element) {
  return element.alternatives.empty() ? Alternatives{{nullptr, element.type, element.source, &element}}
                                      : element.alternatives;
}

std::optional<SideOfPart> as_part(const schema::TypeAlternative* alternative) {
  if (!alternative) return std::nullopt;
  const std::string condition = alternative->test ? "if " + quoted_test(*alternative->test) : "otherwise";
  return SideOfPart{alternative->source, fmt::format("{} {}", alternative->type->label(), condition)};
}

// By their tests, and then by their types. The first come in the order of the new side.
std::vector<Pair<const schema::TypeAlternative*>> paired_alternatives(const Pair<Alternatives>& sides) {
  std::vector<Pair<const schema::TypeAlternative*>> pairs;
  for (const schema::TypeAlternative& each : sides[kNew]) pairs.push_back({nullptr, &each});
  std::vector<const schema::TypeAlternative*> left;
  for (const schema::TypeAlternative& each : sides[kOld]) left.push_back(&each);

  for (const bool by_test : {true, false}) {
    const auto key = [&](const schema::TypeAlternative* each) {
      return by_test ? xpath::key_of(each->test) : each->type->name.expanded();
    };
    for (auto& [before, after] : pairs) {
      const auto found = before ? left.end() : std::ranges::find(left, key(after), key);
      if (found == left.end()) continue;
      before = *found;
      left.erase(found);
    }
  }
  for (const schema::TypeAlternative* each : left) pairs.push_back({each, nullptr});
  return pairs;
}

ChangeId record_order(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path) {
  const auto order_in = [&](size_t side) {
    std::vector<std::string> tests;
    for (const schema::TypeAlternative& each : elements.at(side)->alternatives) {
      if (each.test) tests.push_back(quoted_test(*each.test));
    }
    return side_at(elements.at(side)->source, join(tests, ", "));
  };
  return recorder.record("alternative", {{elements[kOld], elements[kNew]}, "order"}, [&] {
    return Change{.path = path,
                  .message = "the type alternatives changed their order",
                  .sides = {order_in(kOld), order_in(kNew)}};
  });
}

}  // namespace

void add_former_identity(Change& change, const Pair<const xmlNode*>& nodes) {
  const auto add = [&](const xmlNode* before, const xmlNode* after) {
    Change former{.kind = "xsd-1.1", .path = change.path};
    if (before) former.sides[kOld] = {schema::spelled_out(before)};
    if (after) former.sides[kNew] = {schema::spelled_out(after)};
    former.fix_identity();
    if (std::ranges::count(change.identities, former.identities[0]) == 0)
      change.identities.push_back(former.identities[0]);
  };
  add(nodes[kOld], nodes[kNew]);
  if (!nodes[kOld] || !nodes[kNew]) return;
  add(nodes[kOld], nullptr);
  add(nullptr, nodes[kNew]);
}

void record_assertions(Recorder& recorder, const Pair<const Type*>& types, const std::string& path) {
  Pair<std::vector<const schema::XPath*>> lone{types[kOld]->assertions, types[kNew]->assertions};
  for (const size_t side : {kOld, kNew}) {
    std::set<std::string> others;
    for (const schema::XPath* each : types.at(1 - side)->assertions) others.insert(xpath::key_of(each));
    std::erase_if(lone.at(side), [&](const schema::XPath* each) { return others.contains(xpath::key_of(each)); });
  }

  const auto record = [&](const schema::XPath* before, const schema::XPath* after) {
    const auto part = [](const schema::XPath* test) {
      return test ? std::optional(SideOfPart{test->source, quoted_test(*test)}) : std::nullopt;
    };
    const ChangeId change = record_part(recorder, "assertion", "the assertion", {part(before), part(after)}, path,
                                        types[kNew]->source.location());
    if (before && after && quoted_test(*before) == quoted_test(*after))
      recorder[change].message =
          fmt::format("the names in the assertion {} are now in other namespaces", shorten(quoted_test(*after), 160));
    for (const schema::XPath* each : {before, after}) {
      if (each) recorder.deltas().assertions[{each, types}] = change;
    }
  };
  // One that went and one that came are one edit, if they are the only two, or the only two that read those names.
  if (lone[kOld].size() == 1 && lone[kNew].size() == 1) return record(lone[kOld][0], lone[kNew][0]);
  std::map<std::set<std::string>, Pair<std::vector<const schema::XPath*>>> by_names;
  for (const size_t side : {kOld, kNew}) {
    for (const schema::XPath* each : lone.at(side)) by_names[xpath::local_names_in(*each)].at(side).push_back(each);
  }
  for (const auto& [names, tests] : by_names) {
    if (tests[kOld].size() != 1 || tests[kNew].size() != 1) continue;
    record(tests[kOld][0], tests[kNew][0]);
    for (const size_t side : {kOld, kNew}) std::erase(lone.at(side), tests.at(side)[0]);
  }
  for (const schema::XPath* each : lone[kOld]) record(each, nullptr);
  for (const schema::XPath* each : lone[kNew]) record(nullptr, each);
}

std::vector<AlternativePair> record_alternatives(Recorder& recorder, const Pair<const Element*>& elements,
                                                 const std::string& path) {
  if (elements[kOld]->alternatives.empty() && elements[kNew]->alternatives.empty()) return {};
  const Pair<Alternatives> sides{alternatives_of(*elements[kOld]), alternatives_of(*elements[kNew])};
  ElementDelta& delta = recorder.deltas().elements.at(elements);
  std::vector<AlternativePair> versions;
  const schema::TypeAlternative* latest = sides[kOld].data();
  for (const auto& [before, after] : paired_alternatives(sides)) {
    const bool is_declared_type = before && after && before->source.node == elements[kOld]->source.node &&
                                  after->source.node == elements[kNew]->source.node;
    if (is_declared_type) continue;

    ChangeId change = kNoChange;
    const bool is_kept = before && after && before->type->name == after->type->name;
    if (!is_kept || xpath::key_of(before->test) != xpath::key_of(after->test)) {
      change = record_part(recorder, "alternative", "the alternative", {as_part(before), as_part(after)}, path,
                           elements[kNew]->source.location());
    } else if (before < latest) {
      change = record_order(recorder, elements, path);
    }
    if (before && after) latest = std::max(latest, before);
    for (const schema::TypeAlternative* each : {before, after}) {
      if (each && change != kNoChange) delta.alternatives[each->declaration] = change;
    }

    const std::string test = is_kept && after->test ? shorten(xpath::shown_text(after->test->text), 60) : "/";
    if (is_kept)
      versions.push_back(
          {{before->type, after->type}, test.find('/') == std::string::npos ? path + "[" + test + "]" : path});
  }
  return versions;
}

ChangeId record_open_content(Recorder& recorder, const Pair<const Type*>& types, const std::string& path) {
  const auto& before = types[kOld]->particle.open_content;
  const auto& after = types[kNew]->particle.open_content;
  if (before && after ? before->mode == after->mode && before->wildcard.wildcard->same_as(*after->wildcard.wildcard)
                      : before == after)
    return kNoChange;
  const auto part = [](const auto& open) {
    return open ? std::optional(SideOfPart{open->wildcard.source, open->text()}) : std::nullopt;
  };
  return record_part(recorder, "open-content", "the open content", {part(before), part(after)}, path,
                     types[kNew]->source.location());
}

}  // namespace xsdlift::changes
