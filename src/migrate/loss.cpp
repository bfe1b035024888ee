#include "migrate/loss.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "base/text.h"
#include "migrate/parts.h"
#include "xml/same_tree.h"

namespace xsdlift {
namespace {

using Nodes = std::vector<const xmlNode*>;

// How far a list is searched for a member that is not at its place. Past it, the report is less exact, never milder.
constexpr size_t kLookAhead = 64;

std::string in_quotes(std::string_view text) { return "'" + shorten(text, 60) + "'"; }

bool alike(const xmlNode* a, const xmlNode* b) {
  return a->type == b->type && (is_element(a) ? same_name(a, b) : same_text(a->name, b->name));
}

// How many child elements have text directly before them.
size_t count_gaps(const xmlNode* parent) {
  const auto has_gap = [](const xmlNode* child) { return child->prev && is_text(child->prev); };
  return static_cast<size_t>(std::ranges::count_if(child_elements(parent), has_gap));
}

// With `explains` unset it only answers yes or no, and stops at the first loss.
class Comparison {
 public:
  Comparison(const BlankRule& blanks, bool explains) : blanks_(blanks), explains_(explains) {}

  bool holds(const xmlNode* input, const xmlNode* holder) {
    if (same_tree(input, holder, Prefixes::kIgnored, blanks_)) return true;
    const bool own = !is_element(input) || holds_own(input, holder);
    if (!own && !explains_) return false;
    return holds_children(child_markup(input), child_markup(holder)) && own;
  }

  std::vector<Loss> take() { return std::move(losses_); }

 private:
  // `node` may be an attribute.
  template <class Describe>
  bool note(const xmlNode* node, const char* fate, Describe describe, const std::string& now = "") {
    if (explains_) losses_.push_back({node, describe(), fate, now});
    return false;
  }

  bool lose(const xmlNode* node, const char* fate = "dropped", const char* words = "is lost") {
    return note(node, fate, [&] {
      if (is_element(node)) return fmt::format("the element {} {}", paths_.of(node), words);
      const std::string what = node->type == XML_COMMENT_NODE ? "comment " + in_quotes(trim(view(node->content)))
                                                              : "processing instruction " + in_quotes(local_name(node));
      return fmt::format("the {} in {} {}", what, is_element(node->parent) ? paths_.of(node->parent) : "the prolog",
                         words);
    });
  }

  bool holds_quietly(const xmlNode* input, const xmlNode* holder) const {
    return Comparison(blanks_, false).holds(input, holder);
  }

  bool holds_own(const xmlNode* input, const xmlNode* holder) {
    bool held = true;
    for (const xmlAttr* each = input->properties; each; each = each->next) {
      const xmlAttr* other = matching_attribute(holder, each);
      if ((other && same_value(each, other)) || is_schema_hint(reinterpret_cast<const xmlNode*>(each))) continue;
      held = note(reinterpret_cast<const xmlNode*>(each), other ? "rewritten" : "dropped", [&] {
        return fmt::format(
            "the attribute {}/@{} {}", paths_.of(input), written_name(each),
            other ? fmt::format("changes from {} to {}", in_quotes(value_of(each)), in_quotes(value_of(other)))
                  : fmt::format("({}) is lost", in_quotes(value_of(each))));
      });
    }
    if (holds_text(input, holder)) return held;

    const std::string before = own_text(input);
    const std::string after = own_text(holder);
    return note(
        input, "rewritten",
        [&] {
          if (before == after)
            return fmt::format("the text of {} changes its place among the elements", paths_.of(input));
          return fmt::format("the value of {} changes from {} to {}", paths_.of(input), in_quotes(before),
                             in_quotes(after));
        },
        after);
  }

  bool holds_text(const xmlNode* input, const xmlNode* holder) const {
    if (has_layout_only(input, blanks_)) return !has_words(holder);
    const std::string text = own_text(input);
    if (text != own_text(holder)) return only_gains_layout(input, holder);

    // In running text, each element must stand at the same place as before.
    const auto places = [](const xmlNode* parent) {
      std::vector<std::pair<size_t, std::string_view>> found;
      size_t length = 0;
      for (const xmlNode* child = parent->children; child; child = child->next) {
        if (is_text(child)) length += view(child->content).size();
        if (is_element(child)) found.emplace_back(length, local_name(child));
      }
      std::ranges::sort(found);
      return found;
    };
    return !has_child_elements(input) || std::ranges::includes(places(holder), places(input));
  }

  bool only_gains_layout(const xmlNode* input, const xmlNode* holder) const {
    if (has_words(input) || has_words(holder) || xmlNodeGetSpacePreserve(input) == 1) return false;
    if (!has_child_elements(input)) return has_child_elements(holder);
    return blanks_(input) == Blanks::kUnknown && count_gaps(holder) >= count_gaps(input);
  }

  // Comments and processing instructions go with the elements that they speak of, so their order is free.
  bool holds_notes(const Nodes& inputs, const Nodes& holders) {
    std::multiset<std::string_view> texts;
    for (const xmlNode* each : holders) texts.insert(view(each->content));

    bool held = true;
    for (const xmlNode* each : inputs) {
      if (texts.extract(view(each->content))) continue;
      held = holders.size() < inputs.size() ? lose(each) : lose(each, "rewritten", "is altered");
    }
    return held;
  }

  bool holds_children(const Nodes& inputs, const Nodes& holders) {
    std::map<std::tuple<int, std::string_view, std::string_view>, size_t> group_of;
    std::vector<std::pair<Nodes, Nodes>> groups;
    for (const Nodes* side : {&inputs, &holders}) {
      for (size_t at = 0, group = 0; at < side->size(); ++at) {
        const xmlNode* node = (*side)[at];
        if (at == 0 || !alike(node, (*side)[at - 1])) {
          group = group_of
                      .try_emplace({node->type, local_name(node), is_element(node) ? namespace_of(node) : ""},
                                   groups.size())
                      .first->second;
        }
        if (group == groups.size()) groups.emplace_back();
        (side == &inputs ? groups[group].first : groups[group].second).push_back(node);
      }
    }
    bool held = true;
    for (const auto& [from, in] : groups) {
      if (from.empty() || (!held && !explains_)) continue;
      held = (is_element(from[0]) ? holds_list(from, in) : holds_notes(from, in)) && held;
    }
    return held;
  }

  bool is_wrapper(const xmlNode* node) const { return !node->properties && has_layout_only(node, blanks_); }

  bool holds_list(const Nodes& inputs, const Nodes& holders) {
    if (inputs.size() > 1 && holders.size() == 1 &&
        std::ranges::all_of(inputs, [&](const xmlNode* each) { return is_wrapper(each); })) {
      Nodes merged;
      for (const xmlNode* wrapper : inputs) std::ranges::copy(child_markup(wrapper), std::back_inserter(merged));
      if (Comparison(blanks_, false).holds_children(merged, child_markup(holders[0]))) return true;
    }
    bool held = true;
    size_t next = 0;
    for (size_t at = 0; at < inputs.size() && (held || explains_); ++at) {
      const size_t wanted = inputs.size() - at;
      const size_t left = holders.size() - next;
      const size_t last = next + (left > wanted ? left - wanted + 1 : std::min<size_t>(left, 1));
      size_t found = next;
      while (found < last && !holds_quietly(inputs[at], holders[found])) ++found;
      if (found < last) {
        next = found + 1;
        continue;
      }
      held = false;
      if (left < wanted) {
        lose(inputs[at]);
      } else if (explains_) {
        stands_elsewhere(inputs[at], holders, next) ? lose(inputs[at], "moved", "is out of order in its list")
                                                    : holds(inputs[at], holders[next]);
        ++next;
      }
    }
    return held;
  }

  bool stands_elsewhere(const xmlNode* input, const Nodes& holders, size_t place) const {
    const auto is_it = [&](const xmlNode* each) { return same_tree(input, each); };
    const size_t first = place > kLookAhead ? place - kLookAhead : 0;
    return is_it(holders.back()) ||
           std::ranges::any_of(std::span(holders).subspan(first, std::min(holders.size() - first, 2 * kLookAhead)),
                               is_it);
  }

  const BlankRule& blanks_;
  bool explains_;
  Paths paths_;
  std::vector<Loss> losses_;
};

}  // namespace

std::vector<Loss> find_losses(const xmlDoc* input, const xmlDoc* holder, const BlankRule& blanks) {
  Comparison comparison(blanks, true);
  comparison.holds(as_node(input), as_node(holder));
  return comparison.take();
}

}  // namespace xsdlift
