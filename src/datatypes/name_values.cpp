#include "datatypes/name_values.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::datatypes {

NameValue NameValue::from(std::string_view word) {
  NameValue value{QName::from_expanded(word)};
  const size_t colon = value.name.local.find(':');
  if (!word.starts_with('{') || colon == std::string::npos) return value;

  value.prefix = value.name.local.substr(0, colon);
  value.name.local.erase(0, colon + 1);
  return value;
}

WrittenValue as_written(const Type& type, const std::string& text) {
  if (!type.may_hold_names() || text.find('{') == std::string::npos) return {text};

  WrittenValue written;
  std::vector<std::string> words = split_words(text);
  for (std::string& word : words) {
    if (!word.starts_with('{')) continue;
    const NameValue value = NameValue::from(word);
    const std::string prefix = value.prefix.value_or(fmt::format("p{}", written.prefixes.size()));
    written.prefixes[prefix] = value.name.ns;
    word = prefix.empty() ? value.name.local : prefix + ":" + value.name.local;
  }
  written.text = join(words, " ");
  return written;
}

std::string with_prefix(const std::string& text, const std::string& prefix) {
  std::vector<std::string> words = split_words(text);
  for (std::string& word : words) {
    const NameValue value = NameValue::from(word);
    if (word.starts_with('{') && !value.prefix)
      word = fmt::format("{{{}}}{}:{}", value.name.ns, prefix, value.name.local);
  }
  return join(words, " ");
}

std::string in_namespace(const std::string& written, const std::string& ns) {
  std::vector<std::string> words = split_words(written);
  for (std::string& word : words) {
    if (ns.empty() || !xml::is_qname(word) || word.starts_with("xml:")) continue;
    word = fmt::format("{{{}}}{}{}", ns, word.find(':') == std::string::npos ? ":" : "", word);
  }
  return join(words, " ");
}

}  // namespace xsdlift::datatypes
