#include "migrate/account.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/version_marks.h"

namespace xsdlift {
namespace {

using enum Approval;

std::string in_apostrophes(std::string_view text) { return "'" + shorten(text, 60) + "'"; }

bool is_note(const DocumentPart& part) { return part.kind == DocumentPart::Kind::kNote; }
bool is_written_text(const DocumentPart* part) { return part->kind == DocumentPart::Kind::kText && !part->is_default; }

// Then the element is a mere parent that went or came, and the moves of its content say so.
bool has_partner_inside(const DocumentPart& element) {
  return std::ranges::any_of(element.children, [](const DocumentPart* each) {
    return !each->is_default && !is_note(*each) && (each->partner || has_partner_inside(*each));
  });
}

bool is_version_mark(const DocumentPart& value) {
  const DocumentPart& named = value.kind == DocumentPart::Kind::kText ? *value.parent : value;
  const DocumentPart& root = *named.parent;
  const bool is_on_root = root.parent && !root.parent->parent;
  return is_on_root && looks_like_version(value.value) && names_version_mark(named.local, name_of(root.node));
}

// How many characters of the text stand before each child element.
std::vector<size_t> offsets_of_children(const xmlNode* element) {
  std::vector<size_t> offsets;
  size_t length = 0;
  for (const xmlNode* child = element->children; child; child = child->next) {
    if (is_text(child)) length += view(child->content).size();
    if (is_element(child)) offsets.push_back(length);
  }
  return offsets;
}

class Accountant {
 public:
  Accountant(const DocumentParts& input, const DocumentParts& output, const std::set<std::string>& supplied)
      : input_(input), output_(output), supplied_(supplied) {}

  std::vector<AccountEntry> run() {
    follow_children(input_.top());
    trace_children(output_.top());
    return std::move(entries_);
  }

 private:
  // In the order of how little it is backed.
  enum class Origin { kNone, kSchema, kOperator, kStylesheet };

  // "the attribute /order/line[2]/@unit"
  std::string named(const DocumentPart& part) {
    const std::string around = part.parent->parent ? paths_.of(part.parent->node) : "the prolog";
    if (part.is_element()) return "the element " + paths_.of(part.node);
    if (part.kind == DocumentPart::Kind::kText) return "the value of " + around;
    if (!is_note(part))
      return fmt::format("the attribute {}/@{}", around,
                         part.is_default ? std::string(part.local) : written_name(part.node));
    return part.local.empty() ? fmt::format("the comment {} in {}", in_apostrophes(trim(part.value)), around)
                              : fmt::format("the processing instruction {} in {}", in_apostrophes(part.local), around);
  }

  // A text stands for its element, unless that stays.
  static std::string path_of(const DocumentParts& parts, const DocumentPart& part) {
    return parts.path_of(part.kind == DocumentPart::Kind::kText && !part.parent->partner ? *part.parent : part);
  }

  void enter(const DocumentPart& part, const char* fate, std::string detail, Approval approval,
             const std::string& words) {
    const bool is_rewritten_text = part.kind == DocumentPart::Kind::kText && fate == std::string_view("rewritten");
    const std::string path = is_rewritten_text                   ? input_.path_of(*part.parent)
                             : fate == std::string_view("moved") ? path_of(input_, part)
                                                                 : input_.path_of(part);
    entries_.push_back({{"", path, fate, std::move(detail)},
                        part.is_hint() ? std::min(approval, kUnderAList) : approval,
                        part.node,
                        named(part) + " " + words});
  }

  void enter_default(const DocumentPart& part, const char* fate, const std::string& words) {
    const bool says_nothing = is_version_mark(part) || (part.is_forced && !part.partner);
    enter(part, fate, "by default", says_nothing ? kUnderAList : kNeeded, words);
    entries_.back().is_about_default = true;
  }

  void follow_children(const DocumentPart& element) {
    for (const DocumentPart* each : element.children) each->partner ? compare(*each, *each->partner) : drop(*each);
    if (element.partner) compare_order(element);
  }

  void drop(const DocumentPart& part) {
    if (part.is_element() && has_partner_inside(part)) return follow_children(part);
    if (part.is_default)
      return enter_default(part, "dropped",
                           fmt::format("was {} by default, and now has no value", in_apostrophes(part.value)));
    enter(part, "dropped", "", kNeeded,
          part.is_value() ? fmt::format("({}) is lost", in_apostrophes(part.value)) : "is lost");
  }

  void compare(const DocumentPart& before, const DocumentPart& after) {
    const bool is_in_place = before.parent->partner == after.parent && before.kind == after.kind;
    if (!is_in_place && !is_note(before) && !before.is_default) {
      const std::string target = path_of(output_, after);
      enter(before, "moved", "to " + target, kNeeded, "moves to " + target);

      // A parent that goes may leave dozens of attributes to its child.
      const bool keeps_name = before.kind == DocumentPart::Kind::kAttribute && after.kind == before.kind &&
                              before.local == after.local && before.ns == after.ns;
      if (keeps_name && !before.parent->partner)
        entries_.back().difference = {"", input_.path_of(*before.parent) + "/@*", "moved",
                                      "to " + output_.path_of(*after.parent)};
    }
    if (is_in_place) compare_names(before, after);
    before.is_element() ? follow_children(before) : compare_values(before, after);
  }

  // The namespaces of the two schemas are partners.
  bool moves_with_schema(const DocumentPart& before, const DocumentPart& after) const {
    const bool is_left = input_.checker().has_namespace(before.ns) && !output_.checker().has_namespace(before.ns);
    if (before.is_declared) return after.is_declared && (is_left || before.ns.empty() || after.ns.empty());
    return is_left && output_.checker().has_namespace(after.ns);
  }

  void compare_names(const DocumentPart& before, const DocumentPart& after) {
    if (before.local == after.local && before.ns == after.ns) return;

    const auto braced = [](std::string_view ns) { return "{" + percent_encode(ns, ":/#?&=@") + "}"; };
    if (before.local == after.local && moves_with_schema(before, after)) {
      if (!namespaces_.emplace(before.ns, after.ns).second) return;
      return entries_.push_back({{"", braced(before.ns), "renamed", "to " + braced(after.ns)},
                                 kNeverNeeded,
                                 before.node,
                                 named(before) + " has the new namespace"});
    }

    const std::string name = fmt::format("{}{}{}", before.is_element() ? "" : "@",
                                         before.local == after.local ? braced(after.ns) : "", after.local);
    enter(before, "renamed", "to " + name, kNeeded, "is renamed to " + name);
  }

  void compare_values(const DocumentPart& before, const DocumentPart& after) {
    const bool is_spelt_alike = before.value == after.value;
    const bool is_equal = is_spelt_alike || (!before.canonical.empty() && before.canonical == after.canonical);
    const std::string change =
        fmt::format("changes from {} to {}", in_apostrophes(before.value), in_apostrophes(after.value));

    if (before.is_default) {
      if (!is_equal) enter_default(before, "rewritten", change + ", since the document left it to its default");
      if (is_equal && !after.is_default)
        enter(before, "added", "from the old default", kNeverNeeded,
              "is written out as " + in_apostrophes(after.value));
    } else if (after.is_default) {
      is_equal ? enter(before, "dropped", "for the default", kUnderAList, "is left to its default")
               : enter(before, "dropped", "", kNeeded, fmt::format("({}) is lost", in_apostrophes(before.value)));
    } else if (!is_spelt_alike) {
      const bool is_emptied = is_blank(after.value) && !is_equal;
      enter(before, is_emptied ? "dropped" : "rewritten", is_equal ? "in spelling" : "",
            is_equal ? kUnderAList : kNeeded, is_note(before) ? "is altered" : change);
    } else if (before.kind == DocumentPart::Kind::kText && after.kind == before.kind) {
      if (!std::ranges::includes(offsets_of_children(after.node), offsets_of_children(before.node)))
        enter(before, "moved", "among the elements", kNeeded, "changes its place among the elements");
    }
  }

  // The order of a list always counts, and in running text any order does.
  void compare_order(const DocumentPart& element) {
    const bool is_running_text = std::ranges::any_of(element.children, is_written_text);
    std::map<std::string_view, uint32_t> last_by_name;
    uint32_t last = 0;
    for (const DocumentPart* each : element.children) {
      if (!each->is_element() || !each->partner || each->partner->parent != element.partner) continue;

      const uint32_t position = each->partner->position;
      if (position < std::exchange(last_by_name[each->local], position)) {
        enter(*each, "moved", "in its list", kNeeded, "is out of order in its list");
      } else if (position < last) {
        enter(*each, "moved", "among its siblings", is_running_text ? kNeeded : kNeverNeeded,
              "changes its place among its siblings");
      }
      last = position;
    }
  }

  Origin origin_of(const DocumentPart& part) const {
    if (part.is_default) return Origin::kNone;
    if (part.is_value() && supplied_.contains(part.value)) return Origin::kOperator;
    if (part.is_forced) return Origin::kSchema;

    Origin origin = Origin::kNone;
    for (const DocumentPart* each : part.children) origin = std::max(origin, origin_of(*each));
    return origin == Origin::kNone ? Origin::kStylesheet : origin;
  }

  void trace_children(const DocumentPart& element) {
    for (const DocumentPart* each : element.children) {
      const bool is_layout = each->kind == DocumentPart::Kind::kText && is_blank(each->value);
      each->partner || has_partner_inside(*each) ? trace_children(*each) : is_layout ? void() : add(*each);
    }
  }

  void add(const DocumentPart& part) {
    constexpr std::array<const char*, 4> kDetails{"by default", "from the schema", "from the operator", ""};
    const Origin origin = origin_of(part);

    const DocumentPart* around = part.parent;
    while (!around->partner) around = around->parent;
    const std::string value = part.is_value() ? fmt::format(" ({})", in_apostrophes(part.value)) : "";
    entries_.push_back({{"", output_.path_of(part), "added", kDetails.at(static_cast<size_t>(origin))},
                        origin == Origin::kStylesheet ? kUnderAList : kNeverNeeded,
                        around->partner->node,
                        named(part) + value + " is added"});
  }

  const DocumentParts& input_;
  const DocumentParts& output_;
  const std::set<std::string>& supplied_;
  Paths paths_;
  std::set<std::pair<std::string_view, std::string_view>> namespaces_;
  std::vector<AccountEntry> entries_;
};

}  // namespace

std::vector<AccountEntry> account_for(const DocumentParts& input, const DocumentParts& output,
                                      const std::set<std::string>& supplied) {
  return Accountant(input, output, supplied).run();
}

}  // namespace xsdlift
