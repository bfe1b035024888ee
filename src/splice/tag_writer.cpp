#include "splice/tag_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "base/text.h"

namespace xsdlift::splice {
namespace {

bool is_binding(const WrittenAttribute& written) {
  return written.name == "xmlns" || written.name.starts_with("xmlns:");
}

std::string_view prefix_in(std::string_view name) {
  return name.find(':') == std::string_view::npos ? "" : name.substr(0, name.find(':'));
}

std::string rewritten(const WrittenAttribute& written, std::string_view name, std::string_view value) {
  return std::string(written.lead).append(name).append(written.equals).append(value) + written.quote();
}

// The internal subset supplies it, and will again.
bool comes_from_default(const xmlAttr* attribute, const IndexNode& before, const WrittenTag& tag,
                        std::string_view name) {
  const IndexNode* old = tag.name == name ? matching_attribute(before, attribute) : nullptr;
  return old && same_value(*old, attribute) && old->written_name() == xml::written_name(attribute) &&
         std::ranges::count(tag.attributes, old->written_name(), &WrittenAttribute::name) == 0;
}

// Replaces only the words that differ where it can, so that a value that spans lines keeps them.
std::string edited_value(const WrittenAttribute& written, std::string_view before, std::string_view after) {
  if (before == after) return std::string(written.value);
  const std::vector<std::string> old_words = split_words(before);
  const std::vector<std::string> new_words = split_words(after);
  if (old_words.size() == new_words.size() && old_words == split_words(written.value)) {
    const auto with_new_words = [&](std::string_view text, bool escaped) {
      std::string result;
      for (size_t at = 0; at < old_words.size(); ++at) {
        const size_t start = text.find(old_words[at]);
        result.append(text.substr(0, start))
            .append(escaped ? escape_attribute(new_words[at], written.quote()) : new_words[at]);
        text.remove_prefix(start + old_words[at].size());
      }
      return result.append(text);
    };
    if (with_new_words(before, false) == after) return with_new_words(written.value, true);
  }
  return escape_attribute(after, written.quote());
}

}  // namespace

TagWriter::TagWriter(const SourceText& source, const IndexNode& old_root, const xmlNode* new_root, Prefixes prefixes,
                     std::vector<TreeEdit>& edits)
    : source_(source),
      edits_(edits),
      follows_result_(prefixes == Prefixes::kCompared),
      moved_from_(old_root.name().ns),
      moved_to_(xml::namespace_of(new_root)) {}

std::optional<std::string_view> TagWriter::bound(std::string_view prefix) const {
  if (prefix == "xml") return xml::kXmlNamespace;
  const auto found =
      std::find_if(bindings_.rbegin(), bindings_.rend(), [&](const Binding& each) { return each.prefix == prefix; });
  if (found != bindings_.rend()) return found->ns;
  return prefix.empty() ? std::optional<std::string_view>("") : std::nullopt;
}

TagWriter::Binding* TagWriter::bound_here(std::string_view prefix) {
  for (size_t at = frames_.back().first_binding; at < bindings_.size(); ++at) {
    if (bindings_[at].prefix == prefix) return &bindings_[at];
  }
  return nullptr;
}

void TagWriter::bind(std::string_view prefix, std::string_view ns) {
  frames_.back().touched = true;
  if (Binding* here = bound_here(prefix)) {
    here->ns = ns;
  } else {
    bindings_.push_back({std::string(prefix), std::string(ns)});
  }
}

// Unless it follows the result, it prefers the input's prefix, then the result's, then any that is in scope, and only
// then declares one.
std::string TagWriter::spell(xml::NameView name, std::string_view old_prefix, std::string_view new_prefix,
                             bool may_use_default) {
  if (name.ns.empty() && !may_use_default) return std::string(name.local);
  const auto serves = [&](std::string_view prefix) {
    return (may_use_default || !prefix.empty()) && bound(prefix) == name.ns;
  };
  const auto with = [&](std::string_view prefix) {
    return prefix.empty() ? std::string(name.local) : std::string(prefix).append(":").append(name.local);
  };
  if (follows_result_ && (may_use_default || !new_prefix.empty())) {
    if (!serves(new_prefix)) bind(new_prefix, name.ns);
    return with(new_prefix);
  }

  if (serves(old_prefix)) return with(old_prefix);
  if (serves(new_prefix)) return with(new_prefix);
  for (size_t at = bindings_.size(); at-- > 0;) {
    if (serves(bindings_[at].prefix)) return with(bindings_[at].prefix);
  }
  std::string prefix(new_prefix);
  for (int number = 1; prefix.empty() ? !may_use_default : bound(prefix).has_value(); ++number)
    prefix = fmt::format("ns{}", number);
  bind(prefix, name.ns);
  return with(prefix);
}

// Whatever looks like a prefix in a value keeps the binding that the result has for it.
void TagWriter::bind_prefixes_in(std::string_view value, const xmlNode* element) {
  for (const std::string_view prefix : xml::prefixes_in(value)) {
    const auto ns = xml::bound_namespace(element, prefix);
    if (ns && (follows_result_ ? bound(prefix) != ns : !bound(prefix))) bind(prefix, *ns);
  }
}

// A declaration of the input stays even if the result lacks it, since a value may use it.
void TagWriter::keep_binding(const IndexNode& declaration, const xmlNode* element) {
  const std::string_view prefix = declaration.prefix();
  const std::string_view ns = declaration.value();
  bindings_.push_back({std::string(prefix), std::string(ns)});

  const std::string_view in_result =
      follows_result_ || !prefix.empty() ? xml::bound_namespace(element, prefix).value_or("") : "";
  const bool can_move = !moved_from_.empty() && moved_from_ != moved_to_ && (!moved_to_.empty() || prefix.empty());
  if (!in_result.empty()) {
    if (in_result != ns) bind(prefix, in_result);
  } else if (can_move && ns == moved_from_) {
    bind(prefix, moved_to_);
  }
}

std::string TagWriter::value_for(const xmlAttr* attribute) {
  std::string value = xml::value_of(attribute);
  const auto type = xml::is_xsi_type(attribute) ? xml::resolve_name(attribute->parent, value) : std::nullopt;
  const std::string_view prefix = prefix_in(trim(value));
  if (type && follows_result_ && bound(prefix) != type->ns) bind(prefix, type->ns);
  if (type && bound(prefix) != type->ns) return spell({type->ns, type->local}, prefix, prefix, bound("") == type->ns);
  bind_prefixes_in(value, attribute->parent);
  return value;
}

std::string TagWriter::kept_attribute(const WrittenAttribute& written, const IndexNode& before, const xmlNode* after,
                                      std::vector<const xmlAttr*>& unwritten) {
  const std::span<const IndexNode> attributes = before.attributes();
  const auto found = std::ranges::find(attributes, written.name, &IndexNode::written_name);
  if (found == attributes.end()) return rewritten(written, written.name, written.value);

  const IndexNode& old = *found;
  auto kept = std::ranges::find_if(unwritten, [&](const xmlAttr* each) { return same_name(old, each); });
  if (kept == unwritten.end()) {
    kept = std::ranges::find_if(
        unwritten, [&](const xmlAttr* each) { return !matching_attribute(before, each) && same_value(old, each); });
  }
  if (kept == unwritten.end()) {
    edits_.push_back({TreeEdit::Kind::kRemoved, &before, after, old.written_name()});
    return "";
  }
  const xmlAttr* now = *kept;
  unwritten.erase(kept);
  const std::string name =
      spell({xml::namespace_of(now), xml::local_name(now)}, old.prefix(), xml::prefix_of(now), false);
  const std::string value = value_for(now);
  if (xml::local_name(now) != old.name().local) edits_.push_back({TreeEdit::Kind::kRenamed, &before, after, name});
  if (value != old.value()) edits_.push_back({TreeEdit::Kind::kChanged, &before, after, name});
  return rewritten(written, name, edited_value(written, old.value(), value));
}

std::string TagWriter::open(const IndexNode* before, const xmlNode* element, std::string& out) {
  frames_.push_back({bindings_.size(), !scope_is_untouched()});
  const WrittenTag tag = before ? source_.start_tag(*before) : WrittenTag{};
  const auto declared_prefix = [](const WrittenAttribute& written) {
    return written.name.substr(std::min<size_t>(6, written.name.size()));
  };
  if (before) {
    for (const IndexNode& declaration : before->namespaces()) keep_binding(declaration, element);
  }

  const size_t first_new_binding = bindings_.size();
  std::string name = spell({xml::namespace_of(element), xml::local_name(element)},
                           before ? before->prefix() : xml::prefix_of(element), xml::prefix_of(element), true);
  std::vector<const xmlAttr*> unwritten;
  for (const xmlAttr* each = element->properties; each; each = each->next) unwritten.push_back(each);
  for (const xmlNode* child = element->children; child; child = child->next) {
    if (xml::is_text(child)) bind_prefixes_in(xml::view(child->content), element);
  }
  // Before any declaration is written, because these can change one.
  for (const xmlAttr* each = element->properties; each && follows_result_; each = each->next) value_for(each);

  out.append("<").append(name);
  std::string_view lead = " ";
  for (const WrittenAttribute& written : tag.attributes) {
    quote_ = written.quote();
    if (&written != tag.attributes.data()) lead = written.lead;
    if (!is_binding(written)) {
      out += kept_attribute(written, *before, element, unwritten);
    } else {
      const std::string_view prefix = declared_prefix(written);
      out += rewritten(
          written, written.name,
          edited_value(written, before->namespace_of_prefix(prefix).value_or(""), bound(prefix).value_or("")));
    }
  }

  const auto append = [&](std::string& text, std::string_view attribute, std::string_view value) {
    text.append(lead).append(attribute) += '=';
    (text += quote_).append(escape_attribute(value, quote_)) += quote_;
  };
  std::string added;
  for (const xmlAttr* each : unwritten) {
    if (before && comes_from_default(each, *before, tag, name)) continue;
    const std::string attribute =
        spell({xml::namespace_of(each), xml::local_name(each)}, xml::prefix_of(each), xml::prefix_of(each), false);
    append(added, attribute, value_for(each));
    if (before) edits_.push_back({TreeEdit::Kind::kAdded, before, element, attribute});
  }
  for (size_t at = first_new_binding; at < bindings_.size(); ++at) {
    append(out, bindings_[at].prefix.empty() ? "xmlns" : "xmlns:" + bindings_[at].prefix, bindings_[at].ns);
  }
  out.append(added).append(tag.padding);
  return name;
}

void TagWriter::close() {
  bindings_.resize(frames_.back().first_binding);
  frames_.pop_back();
}

}  // namespace xsdlift::splice
