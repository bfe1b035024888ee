#include "splice/source_text.h"

#include <algorithm>

#include "base/text.h"
#include "index/markup_scan.h"

namespace xsdlift::splice {
namespace {

// The child of `parent` in which `node` lies, if that is markup.
const IndexNode* markup_around(const IndexNode* node, const IndexNode& parent) {
  while (node != &parent && node->parent() != &parent) node = node->parent();
  return node != &parent && node->is_markup() ? node : nullptr;
}

}  // namespace

const IndexNode* previous_markup(const IndexNode& markup) { return markup_around(&markup - 1, *markup.parent()); }

uint32_t SourceText::gap_begin(const IndexNode& parent, const IndexNode* previous) const {
  if (previous) return previous->end();
  if (!parent.is_element()) return 0;

  // Only a value can hold a '>'.
  if (parent.has_attributes_or_namespaces()) return index::end_of_markup(text_, parent.begin());
  return static_cast<uint32_t>(text_.find('>', parent.begin()) + 1);
}

std::string_view SourceText::gap_before(const IndexNode& markup) const {
  return between(gap_begin(*markup.parent(), previous_markup(markup)), markup.begin());
}

std::string_view SourceText::last_gap(const IndexNode& parent) const {
  const IndexNode* last = parent.text() ? parent.text() - 1 : &parent.subtree().back();
  return between(gap_begin(parent, markup_around(last, parent)), parent.end() - end_tag(parent).size());
}

std::string_view SourceText::content_of(const IndexNode& element) const {
  return between(gap_begin(element, nullptr), element.end() - end_tag(element).size());
}

std::string_view SourceText::end_tag(const IndexNode& element) const {
  const std::string_view whole = of(element);
  return !element.is_element() || whole.ends_with("/>") ? "" : whole.substr(whole.rfind('<'));
}

WrittenTag SourceText::start_tag(const IndexNode& element) const {
  std::string_view rest = of(element).substr(1);
  const auto take = [&](size_t count) {
    const std::string_view taken = rest.substr(0, count);
    rest.remove_prefix(taken.size());
    return taken;
  };
  const auto take_while = [&](auto belongs) {
    return take(static_cast<size_t>(std::ranges::find_if_not(rest, belongs) - rest.begin()));
  };
  const auto is_space = [](char c) { return is_blank(c); };
  const auto is_in_name = [](char c) { return !is_blank(c) && c != '/' && c != '>' && c != '='; };

  WrittenTag tag{take_while(is_in_name)};
  for (tag.padding = take_while(is_space); rest[0] != '/' && rest[0] != '>'; tag.padding = take_while(is_space)) {
    WrittenAttribute& written = tag.attributes.emplace_back(WrittenAttribute{tag.padding});
    written.name = take_while(is_in_name);
    written.equals = take(rest.find_first_of("\"'") + 1);
    written.value = take(rest.find(written.quote()));
    take(1);
  }
  return tag;
}

std::string SourceText::with_entities_expanded() const {
  std::string expanded;
  size_t copied = 0;
  for (const index::EntityReference& reference : document_.entity_references()) {
    expanded.append(between(copied, reference.begin)).append(reference.replacement);
    copied = reference.end;
  }
  return expanded.append(text_.substr(copied));
}

}  // namespace xsdlift::splice
