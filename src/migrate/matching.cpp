// The two trees are walked together from the top. Under two partners, parts of the same local name are paired: in a
// list by equal content, then by the values that only one member on each side has, and last by position.
//
// What is left under them, with all inside it, is then paired with looser rules: by content under another name, by
// name in another place, and value by value. What is still left goes up to the parents, where the rules are stricter,
// so that a "1" far away is not taken for a "1" that went.
//
// A wrong pairing hides nothing. Two partners that differ in name, place or value are a difference, as is a part
// without a partner, and no part serves twice.
#include "migrate/matching.h"

#include <algorithm>
#include <unordered_map>

#include <unordered_set>
#include "base/text.h"

namespace xsdlift {
namespace {

using Parts = std::vector<DocumentPart*>;
using Key = std::optional<uint64_t>;

// A shorter value says too little to be recognised under another name and parent.
constexpr size_t kShortestTellingValue = 4;

struct Sides {
  Parts input, output;

  bool has_both() const { return !input.empty() && !output.empty(); }
  void keep_unpaired() {
    for (Parts* side : {&input, &output}) std::erase_if(*side, [](const DocumentPart* each) { return each->partner; });
  }
  void add(const Sides& more) {
    input.insert(input.end(), more.input.begin(), more.input.end());
    output.insert(output.end(), more.output.begin(), more.output.end());
  }
};

uint64_t combined(uint64_t a, uint64_t b) { return a * 0x100000001B3 + b; }
uint64_t name_key(const DocumentPart& part) {
  return combined(stable_hash(part.local), static_cast<uint64_t>(part.kind));
}

// A text goes by the name of its element.
uint64_t name_and_value(const DocumentPart& part) {
  const std::string_view name = part.kind == DocumentPart::Kind::kText ? part.parent->local : part.local;
  return combined(combined(stable_hash(name), part.content), part.kind == DocumentPart::Kind::kNote ? 1 : 0);
}

void join_parts(DocumentPart& input, DocumentPart& output) {
  input.partner = &output;
  output.partner = &input;
}

// Joins parts with equal keys, in order, and gives the inputs that it joined.
template <class KeyOf>
Parts join_by(const Sides& sides, KeyOf key_of) {
  std::unordered_map<uint64_t, Parts> waiting;
  for (auto each = sides.output.rbegin(); each != sides.output.rend(); ++each) {  // NOLINT(modernize-loop-convert)
    if (const Key key = (*each)->partner ? std::nullopt : Key(key_of(**each))) waiting[*key].push_back(*each);
  }

  Parts joined;
  for (DocumentPart* each : sides.input) {
    const Key key = each->partner ? std::nullopt : Key(key_of(*each));
    const auto found = key ? waiting.find(*key) : waiting.end();
    if (found == waiting.end() || found->second.empty()) continue;

    join_parts(*joined.emplace_back(each), *found->second.back());
    found->second.pop_back();
  }
  return joined;
}

template <class Visit>
void for_each_value(const DocumentPart& part, Visit& visit) {
  if (part.is_value() && !part.is_default && !part.partner) visit(name_and_value(part));
  for (const DocumentPart* child : part.children) for_each_value(*child, visit);
}

// Each value that one element on each side holds, and no other, is a vote for joining the two.
Parts join_by_rare_values(const Sides& sides) {
  struct Holders {
    std::array<DocumentPart*, 2> first{};
    bool is_shared = false;
  };
  std::unordered_map<uint64_t, Holders> holders;
  for (const size_t side : {0, 1}) {
    for (DocumentPart* each : side == 0 ? sides.input : sides.output) {
      auto note = [&](uint64_t value) {
        Holders& known = holders[value];
        known.is_shared = known.is_shared || (known.first.at(side) && known.first.at(side) != each);
        known.first.at(side) = each;
      };
      if (!each->partner) for_each_value(*each, note);
    }
  }

  Parts joined;
  for (DocumentPart* each : sides.input) {
    std::unordered_map<DocumentPart*, size_t> votes;
    DocumentPart* best = nullptr;
    auto vote = [&](uint64_t value) {
      const Holders& known = holders[value];
      DocumentPart* other = known.first[1];
      if (known.is_shared || !other || other->partner) return;
      if (++votes[other] > votes[best] || !best) best = other;
    };
    if (!each->partner) for_each_value(*each, vote);
    if (best) join_parts(*joined.emplace_back(each), *best);
  }
  return joined;
}

bool is_in_order(const Parts& inputs) {
  Parts paired;
  std::ranges::copy_if(inputs, std::back_inserter(paired), [](const DocumentPart* each) { return each->partner; });
  return std::ranges::is_sorted(paired, {}, [](const DocumentPart* each) { return each->partner->position; });
}

void join_namesakes(const Sides& list) {
  const auto by_position = [](const DocumentPart& /*part*/) { return uint64_t{0}; };
  if (list.input.size() == 1 && list.output.size() == 1) return join_parts(*list.input[0], *list.output[0]);

  if (!list.input[0]->is_element()) {
    join_by(list, [](const DocumentPart& part) { return combined(stable_hash(part.ns), part.content); });
    join_by(list, [](const DocumentPart& part) { return stable_hash(part.ns); });
  }
  join_by(list, [](const DocumentPart& part) { return part.content; });
  join_by_rare_values(list);

  const bool has_rest = !join_by(list, by_position).empty();

  // In a list whose values were all converted, one may by chance have become what its neighbour was.
  if (has_rest && list.input.size() == list.output.size() && !is_in_order(list.input)) {
    for (size_t at = 0; at < list.input.size(); ++at) join_parts(*list.input[at], *list.output[at]);
  }
}

std::vector<Sides> by_name(const Sides& sides) {
  std::unordered_map<uint64_t, size_t> numbers;
  std::vector<Sides> lists;
  for (const Parts* side : {&sides.input, &sides.output}) {
    for (DocumentPart* each : *side) {
      const size_t number = numbers.try_emplace(name_key(*each), lists.size()).first->second;
      if (number == lists.size()) lists.emplace_back();
      (side == &sides.input ? lists[number].input : lists[number].output).push_back(each);
    }
  }
  std::erase_if(lists, [](const Sides& each) { return !each.has_both(); });
  return lists;
}

void add_with_inside(DocumentPart* part, Parts& parts) {
  parts.push_back(part);
  for (DocumentPart* child : part->children) add_with_inside(child, parts);
}

Sides elements_among(Sides sides) {
  for (Parts* side : {&sides.input, &sides.output})
    std::erase_if(*side, [](const DocumentPart* each) { return each->partner || !each->is_element(); });
  return sides;
}

Sides match_children(DocumentPart& input, DocumentPart& output);

void match_inside(const Parts& inputs) {
  for (DocumentPart* each : inputs) match_children(*each, *each->partner);
}

// Outermost first, so that what lies inside a moved element stays with it.
void join_moved_elements(const Sides& strays, bool are_near) {
  for (Sides& list : by_name(elements_among(strays))) {
    list.keep_unpaired();
    match_inside(join_by(list, [&](const DocumentPart& part) {
      return part.has_values || are_near ? Key(part.content) : std::nullopt;
    }));
    match_inside(join_by_rare_values(list));

    // A text that differs may be another thing of the same name. Any other element may have gained attributes.
    std::erase_if(list.input, [](const DocumentPart* each) {
      return std::ranges::count(each->children, DocumentPart::Kind::kText, &DocumentPart::kind) > 0;
    });
    if (are_near) match_inside(join_by(list, [](const DocumentPart& /*part*/) { return uint64_t{0}; }));
  }
}

// One whose name the other side has further inside has only gained or lost a parent.
void join_renamed_elements(Sides siblings, const Sides& strays) {
  siblings = elements_among(std::move(siblings));
  for (const bool is_input : {true, false}) {
    std::unordered_set<uint64_t> names;
    for (const DocumentPart* each : is_input ? strays.output : strays.input) names.insert(name_key(*each));
    std::erase_if(is_input ? siblings.input : siblings.output,
                  [&](const DocumentPart* each) { return !each->has_values || names.contains(name_key(*each)); });
  }

  match_inside(join_by(siblings, [](const DocumentPart& part) { return part.content; }));
  match_inside(join_by_rare_values(siblings));
}

void join_values(const Sides& strays, bool are_near) {
  // What is written goes first, so that a default does not take its partner.
  join_by(strays, [&](const DocumentPart& part) {
    return part.is_element() || part.is_default ? std::nullopt : Key(name_and_value(part));
  });

  // A text that has got an element of its own is recognised however short it is.
  const auto is_open_text = [](const DocumentPart* each) {
    return each->kind == DocumentPart::Kind::kText && !each->partner;
  };
  const bool has_lost_own_text =
      are_near && !strays.input.empty() && is_open_text(strays.input[0]) && strays.input[0]->parent->partner;
  join_by(strays, [&](const DocumentPart& part) {
    const bool is_telling = part.value.size() >= kShortestTellingValue || (has_lost_own_text && is_open_text(&part));
    return part.is_value() && !part.is_default && is_telling ? Key(part.content) : std::nullopt;
  });
  if (are_near)
    join_by(strays,
            [&](const DocumentPart& part) { return part.is_value() ? Key(name_and_value(part)) : std::nullopt; });
}

// What is written goes first here too.
void join_renamed_attributes(Sides siblings) {
  for (const bool with_defaults : {false, true}) {
    join_by(siblings, [&](const DocumentPart& part) {
      return part.kind == DocumentPart::Kind::kAttribute && (with_defaults || !part.is_default) ? Key(part.content)
                                                                                                : std::nullopt;
    });
    std::erase_if(siblings.input, [](const DocumentPart* each) { return !each->is_default; });
  }
}

// Gives all below the two that has no partner.
Sides match_children(DocumentPart& input, DocumentPart& output) {
  Sides own{input.children, output.children};
  own.keep_unpaired();
  for (const Sides& list : by_name(own)) join_namesakes(list);

  // The root elements are partners, whatever their names.
  if (!input.parent) join_by(elements_among(own), [](const DocumentPart& /*part*/) { return uint64_t{0}; });

  Sides deeper;
  for (DocumentPart* each : own.input) {
    if (each->partner && each->is_element()) deeper.add(match_children(*each, *each->partner));
  }

  own.keep_unpaired();
  Sides strays;
  for (DocumentPart* each : own.input) add_with_inside(each, strays.input);
  for (DocumentPart* each : own.output) add_with_inside(each, strays.output);
  if (strays.has_both()) {
    join_renamed_elements(own, strays);
    join_moved_elements(strays, true);
    join_values(strays, true);
    join_renamed_attributes(own);
  }

  strays.add(deeper);
  strays.keep_unpaired();
  if (strays.has_both()) {
    join_moved_elements(strays, false);
    join_values(strays, false);
    strays.keep_unpaired();
  }
  return strays;
}

}  // namespace

void match_parts(DocumentPart& input, DocumentPart& output) {
  join_parts(input, output);
  match_children(input, output);
}

}  // namespace xsdlift
