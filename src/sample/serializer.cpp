#include "sample/serializer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "datatypes/name_values.h"
#include "language/content.h"

namespace xsdlift::sample {
namespace {

class Writing {
 public:
  Writing(const std::map<std::string, std::string>& customary, const std::optional<schema::NamespaceMove>& move)
      : customary_(customary), move_(move) {}

  SerializedDocument run(const ElementItem& root) {
    survey(root);
    if (needs_no_namespace_) default_namespace_ = "";
    if (!default_namespace_) default_namespace_ = actual(root);

    const std::string doctype = entities_.empty() ? "" : doctype_for(root);
    line_ += doctype.empty() ? 0 : 1;
    write(root, 0);

    std::string declarations;
    if (!default_namespace_->empty())
      declarations = fmt::format(" xmlns=\"{}\"", escape_attribute(*default_namespace_));
    for (const auto& [prefix, ns] : bound_) {
      if (!ns.empty()) declarations += fmt::format(" xmlns:{}=\"{}\"", prefix, escape_attribute(ns));
    }
    result_.text.insert(1 + spell(root).size(), declarations).insert(0, doctype);
    return std::move(result_);
  }

 private:
  // In a union, a word without braces may be no name at all. It is then written as it is, and so is one that is a name.
  static bool holds_names(const QName& attribute, const SimpleValue& value) {
    return attribute == language::xsi("type") || (value.type && value.type->may_hold_names());
  }

  std::string actual(const std::string& ns) const { return move_ ? move_->original(ns) : ns; }
  std::string actual(const ElementItem& item) const {
    const bool is_declared = item.declaration && item.declaration->name == item.name;
    return move_ && is_declared ? move_->original(*item.declaration) : actual(item.name.ns);
  }

  void survey(const ElementItem& item) {
    needs_no_namespace_ = needs_no_namespace_ || actual(item.name.ns).empty();
    survey({}, item.content);
    for (const auto& [name, value] : item.attributes) survey(name, value);
    for (const ElementItem& child : item.children) survey(child);
    if (item.content.text.empty() && item.declaration) survey_default(*item.declaration);
  }

  // The JDK looks up the prefixes of an element's default in the document, and not in the schema.
  void survey_default(const Element& element) {
    if (!element.value_constraint || !element.type->text_type().may_hold_names()) return;
    const bool is_bare = element.value_constraint->value.find(':') == std::string::npos;
    const auto usual = element.value_constraint->prefixes.find("");
    if (is_bare && (usual == element.value_constraint->prefixes.end() || usual->second.empty()))
      needs_no_namespace_ = true;

    for (const auto& [prefix, ns] : element.value_constraint->prefixes) {
      const bool is_used = !prefix.empty() && element.value_constraint->value.find(prefix + ":") != std::string::npos;
      if (is_used) bound_.try_emplace(prefix, actual(ns));
    }
  }

  // Notes what the value asks of the bindings and the DOCTYPE.
  void survey(const QName& attribute, const SimpleValue& value) {
    const bool has_names = holds_names(attribute, value);
    const bool has_entities = value.type && value.type->may_hold_entities();
    if (!has_names && !has_entities && !(value.pinned && value.text.find(':') != std::string::npos)) return;

    for (const std::string& word : split_words(value.text)) {
      const size_t colon = word.find(':');
      const datatypes::NameValue name = has_names ? datatypes::NameValue::from(word) : datatypes::NameValue{};
      if (has_entities && colon == std::string::npos && xml::is_qname(word)) entities_.insert(word);

      if (name.prefix && name.prefix->empty()) {
        default_namespace_ = actual(name.name.ns);
      } else if (name.prefix) {
        std::string& ns = bound_[*name.prefix];
        if (!ns.empty() && ns != actual(name.name.ns)) contested_.insert(*name.prefix);
        ns = actual(name.name.ns);
      } else if (has_names && actual(name.name.ns).empty()) {
        needs_no_namespace_ = true;
      } else if (!has_names && colon != std::string::npos) {
        // A witness may depend on this being no declared prefix.
        bound_.try_emplace(word.substr(0, colon));
      }
    }
  }

  std::string doctype_for(const ElementItem& root) {
    std::string text = fmt::format("<!DOCTYPE {} [<!NOTATION data SYSTEM \"data\">", spell(root));
    for (const std::string& name : entities_) text += fmt::format("<!ENTITY {0} SYSTEM \"{0}\" NDATA data>", name);
    return text + "]>\n";
  }

  std::string spell(const ElementItem& item) { return spell(actual(item), item.name, false); }
  std::string spell(const QName& name, bool is_attribute = false) { return spell(actual(name.ns), name, is_attribute); }

  std::string spell(const std::string& ns, const QName& name, bool is_attribute) {
    if (ns.empty() || (ns == default_namespace_ && !is_attribute)) return name.local;
    if (ns == xml::kXmlNamespace) return "xml:" + name.local;
    const auto known = customary_.find(ns);
    const std::string stem = known == customary_.end() ? "ns" : known->second;
    std::string prefix = stem;
    for (int number = 2; bound_.try_emplace(prefix, ns).first->second != ns; ++number)
      prefix = stem + std::to_string(number);
    return prefix + ":" + name.local;
  }

  std::string spell_value(const std::string& word) {
    const auto [name, prefix] = datatypes::NameValue::from(word);
    if (!prefix) return spell(name);
    return prefix->empty() ? name.local : *prefix + ":" + name.local;
  }

  std::string text_of(const QName& attribute, const SimpleValue& value) {
    if (!holds_names(attribute, value)) return value.text;

    std::vector<std::string> words = split_words(value.text);
    const std::vector<std::string> expanded = words;
    for (std::string& word : words) word = spell_value(word);
    return words == expanded ? value.text : join(words, " ");
  }

  std::string own_declarations(const ElementItem& item) const {
    std::map<std::string, std::string> bindings;
    const auto add = [&](const SimpleValue& value) {
      for (const std::string& word : split_words(value.text)) {
        const auto [name, prefix] = datatypes::NameValue::from(word);
        if (prefix && contested_.contains(*prefix)) bindings[*prefix] = actual(name.ns);
      }
    };
    add(item.content);
    for (const auto& [attribute, value] : item.attributes) add(value);

    std::string declarations;
    for (const auto& [prefix, ns] : bindings)
      declarations += fmt::format(" xmlns:{}=\"{}\"", prefix, escape_attribute(ns));
    return declarations;
  }

  void write(const ElementItem& item, size_t depth) {
    std::string& out = result_.text;
    if (item.focus) result_.focus_first = line_;
    const std::string name = spell(item);
    out.append(2 * depth, ' ').append("<").append(name);
    if (depth > 0 && !contested_.empty()) out += own_declarations(item);
    for (const auto& [attribute, value] : item.attributes) {
      out.append(" ").append(spell(attribute, true)).append("=\"");
      out.append(escape_attribute(text_of(attribute, value))).append("\"");
    }
    if (item.children.empty() && item.content.text.empty()) {
      out += "/>\n";
    } else {
      out.append(">").append(replace_all(escape_text(text_of({}, item.content)), "\n", "&#10;"));
      if (!item.children.empty()) {
        out += '\n';
        ++line_;
        for (const ElementItem& child : item.children) write(child, depth + 1);
        out.append(2 * depth, ' ');
      }
      out.append("</").append(name).append(">\n");
    }
    if (item.focus) result_.focus_last = line_;
    ++line_;
  }

  const std::map<std::string, std::string>& customary_;
  const std::optional<schema::NamespaceMove>& move_;
  bool needs_no_namespace_ = false;
  std::optional<std::string> default_namespace_;
  std::map<std::string, std::string> bound_;  // An empty namespace keeps the prefix unbound.
  std::set<std::string> contested_;           // Prefixes that values want for different namespaces.
  std::set<std::string> entities_;
  SerializedDocument result_;
  int line_ = 1;
};

}  // namespace

Serializer::Serializer(const Schema& schema, std::optional<schema::NamespaceMove> move)
    : prefixes_{{std::string(xml::kXsiNamespace), "xsi"},
                {std::string(xml::kXsdNamespace), "xs"},
                {language::kForeignNamespace, "other"}},
      move_(std::move(move)) {
  for (const xml::SchemaFile& file : schema.files->files) {
    for (const xmlNs* binding = file.document.root()->nsDef; binding; binding = binding->next) {
      if (binding->prefix) prefixes_.emplace(xml::view(binding->href), xml::view(binding->prefix));
    }
  }
}

SerializedDocument Serializer::serialize(const ElementItem& root) const { return Writing(prefixes_, move_).run(root); }

}  // namespace xsdlift::sample
