#include "account/difference_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "validate/value_messages.h"

namespace xsdlift::account {
namespace {

using enum DifferenceKind;

// The node that a line or a sentence is about.
const IndexNode& named_node(const Difference& difference) {
  return difference.source && difference.kind != kAdded ? *difference.source : *difference.target;
}

// The outermost ancestor with the same name and type, or null.
const IndexNode* recursion_start(const IndexNode& node) {
  const IndexNode* found = nullptr;
  for (const IndexNode* each = node.parent(); each && node.is_element(); each = each->parent()) {
    if (each->name() == node.name() && each->type() == node.type()) found = each;
  }
  return found;
}

bool holds_only_text(const IndexNode& element) {
  return element.markup().empty() && std::ranges::all_of(element.attributes(), &IndexNode::is_default);
}

// The first namespace that differs between two expanded names, or lists of them.
std::pair<std::string, std::string> changed_namespace(const std::string& source, const std::string& target) {
  const std::vector<std::string> before = split_words(source);
  const std::vector<std::string> after = split_words(target);
  const auto [first, second] = std::ranges::mismatch(before, after);
  if (first == before.end() || second == after.end()) return {};
  return {QName::from_expanded(*first).ns, QName::from_expanded(*second).ns};
}

}  // namespace

std::string braced_namespace(std::string_view ns) { return "{" + percent_encode(ns, ":/#?&=@") + "}"; }

std::string step_of(const IndexNode& node, bool shows_namespace) {
  if (node.is_text()) return "text()";
  if (node.kind() == index::NodeKind::kNamespace) return "namespace()";
  if (node.kind() == index::NodeKind::kDoctype) return "doctype()";
  if (node.kind() == index::NodeKind::kComment) return "comment()";
  if (node.kind() == index::NodeKind::kInstruction) return fmt::format("processing-instruction({})", node.name().local);

  std::string qualifier = shows_namespace ? braced_namespace(node.name().ns) : "";
  if (node.name().ns == xml::kXsiNamespace) qualifier = "xsi:";
  if (node.name().ns == xml::kXmlNamespace) qualifier = "xml:";
  return fmt::format("{}{}{}", node.is_attribute() ? "@" : "", qualifier, node.name().local);
}

bool DifferenceText::shows_namespace(const IndexNode& node) const {
  if (!node.is_element()) return !node.name().ns.empty();
  if (node.parent()->is_element()) {
    const std::set<std::string_view> declared = declared_namespaces(node);
    return node.name().ns != (declared.size() == 1 ? *declared.begin() : node.parent()->name().ns);
  }

  const validate::SchemaValidator* checker = account_.document_of(node).checker();
  if (!checker) return !node.name().ns.empty();
  const auto is_namesake = [&](const Element* each) { return each->name.local == node.name().local; };
  return node.name().ns != checker->schema().files->main().target_namespace &&
         std::ranges::count_if(checker->schema().elements_in_order, is_namesake) > 1;
}

const std::string& DifferenceText::path_of(const IndexNode& node) {
  if (const auto known = paths_.find(&node.path()); known != paths_.end()) return known->second;
  if (!node.parent()) return paths_[&node.path()];

  const IndexNode* outer = recursion_start(node);
  const std::string above = outer ? path_of(*outer) + "/" : path_of(*node.parent());
  return paths_[&node.path()] = above + "/" + step_of(node, !outer && shows_namespace(node));
}

// A text stands for its element, unless that stays.
const std::string& DifferenceText::path_of_moved(const IndexNode& node) {
  return path_of(node.is_text() && !account_.pairing.partner(*node.parent()) ? *node.parent() : node);
}

std::string DifferenceText::filled(std::string_view pattern, const Difference& difference) {
  const IndexNode* source = difference.source;
  const IndexNode* target = difference.target;
  const auto shown = [&](const IndexNode* node) {
    return node ? validate::quoted_value(account_.comparer.value_of(*node)) : "";
  };
  const bool has_same_local_name = source && target && source->name().local == target->name().local;

  return fmt::format(fmt::runtime(pattern), fmt::arg("before", shown(source)), fmt::arg("after", shown(target)),
                     fmt::arg("path", target ? path_of_moved(*target) : ""),
                     fmt::arg("name", target ? step_of(*target, has_same_local_name || shows_namespace(*target)) : ""));
}

AccountLine DifferenceText::new_line(const Difference& difference) {
  const DifferenceRule& rule = rule_for(difference.kind);
  const IndexNode& node = named_node(difference);
  AccountLine line{.path = path_of(node), .verb = rule.verb, .detail = filled(rule.detail, difference)};

  if (rule.verb == Verb::kMoved) line.path = path_of_moved(node);
  if (rule.verb == Verb::kRewritten && node.is_text()) line.path = path_of(*node.parent());
  if (difference.kind == kOutOfGroupOrder) line.path = path_of(account_.pairing.anchor(node)) + "/*";

  if (difference.kind == kNewNamespace) {
    const IndexNode& target = *difference.target;
    std::pair<std::string, std::string> namespaces(node.name().ns, target.name().ns);
    if (node.name() == target.name())
      namespaces = changed_namespace(account_.comparer.value_of(node), account_.comparer.value_of(target));
    line.path = braced_namespace(namespaces.first);
    line.detail = "to " + braced_namespace(namespaces.second);
  }

  // A parent that goes may leave dozens of attributes to another element.
  const bool is_inherited = difference.kind == kMoved && node.is_attribute() && difference.target->is_attribute() &&
                            node.name() == difference.target->name() && !account_.pairing.partner(*node.parent());
  if (is_inherited) {
    line.path = path_of(*node.parent()) + "/@*";
    line.detail = "to " + path_of(*difference.target->parent());
  }
  return line;
}

const AccountLine& DifferenceText::line_of(const Difference& difference) {
  const auto path = [](const IndexNode* node) { return node ? &node->path() : nullptr; };
  const auto keeps_parent = [&](const IndexNode* node) { return node && account_.pairing.partner(*node->parent()); };
  const auto [known, is_new] = lines_.try_emplace({difference.kind, path(difference.source), path(difference.target),
                                                   keeps_parent(difference.source), keeps_parent(difference.target)});
  if (is_new) known->second = new_line(difference);
  return known->second;
}

std::optional<LineValue> DifferenceText::value_of(const Difference& difference) const {
  const NameAndValueComparer& comparer = account_.comparer;
  const Verb verb = rule_for(difference.kind).verb;
  if (verb == Verb::kRewritten)
    return LineValue{comparer.value_of(*difference.source), comparer.value_of(*difference.target)};

  if (verb == Verb::kAdded && (!difference.target->is_element() || difference.target->text()))
    return LineValue{.after = comparer.value_of(*difference.target)};
  if (verb == Verb::kDropped && (!difference.source->is_element() || holds_only_text(*difference.source)))
    return LineValue{.before = comparer.value_of(*difference.source)};
  return std::nullopt;
}

std::string DifferenceText::subject_of(const IndexNode& node) {
  index::Positions& positions = account_.pairing.is_source(node) ? in_source_ : in_target_;
  const std::string around = node.parent()->is_element() ? positions.path_of(*node.parent()) : "the prolog";
  if (node.is_element()) return "the element " + positions.path_of(node);
  if (node.is_text()) return "the value of " + around;
  if (node.is_attribute()) return fmt::format("the attribute {}/@{}", around, node.written_name());
  if (node.kind() == index::NodeKind::kDoctype) return "the DOCTYPE";
  if (node.kind() == index::NodeKind::kNamespace)
    return fmt::format("the declaration xmlns:{} of {}, which a value uses,", node.prefix(), around);
  if (node.kind() == index::NodeKind::kComment)
    return fmt::format("the comment {} in {}", validate::quoted_value(trim(node.value())), around);
  return fmt::format("the processing instruction {} in {}", validate::quoted_value(node.name().local), around);
}

std::string DifferenceText::sentence_of(const Difference& difference) {
  const IndexNode& node = named_node(difference);
  const bool shows_value =
      difference.kind == kAdded ? node.is_value() || node.text() : difference.kind == kDropped && node.is_value();
  const std::string value =
      shows_value ? fmt::format(" ({})", validate::quoted_value(account_.comparer.value_of(node))) : "";
  return fmt::format("{}{} {}", subject_of(node), value, filled(rule_for(difference.kind).sentence, difference));
}

}  // namespace xsdlift::account
