#include "schema/version_marks.h"

#include <algorithm>
#include <set>

#include "base/text.h"

namespace xsdlift::schema {
namespace {

// "XMLSchemaVersion" and "xml-schema_version" have the same three.
std::vector<std::string> words_of_name(std::string_view name) {
  const auto is_upper = [&](size_t at) { return at < name.size() && name[at] >= 'A' && name[at] <= 'Z'; };
  const auto is_lower = [&](size_t at) { return at < name.size() && name[at] >= 'a' && name[at] <= 'z'; };

  std::string spaced;
  for (size_t at = 0; at < name.size(); ++at) {
    const bool starts_word = at > 0 && is_upper(at) && (is_lower(at - 1) || is_lower(at + 1));
    const bool is_separator = std::string_view("-_.:/").find(name[at]) != std::string_view::npos;
    if (starts_word || is_separator) spaced += ' ';
    if (!is_separator) spaced += name[at];
  }
  return split_words(lower_case(spaced));
}

}  // namespace

bool names_version_mark(std::string_view local, const QName& root) {
  static const std::set<std::string> of_versions{"version", "ver",    "v",      "release", "revision",     "rev",
                                                 "edition", "format", "schema", "spec",    "schemaversion"};
  static const std::set<std::string> of_documents{
      "model",    "specification", "document", "doc",    "file", "xml", "xsd",   "api",   "config",
      "standard", "protocol",      "message",  "number", "no",   "id",  "level", "major", "minor"};

  const std::vector<std::string> own = words_of_name(root.local + " " + root.ns);
  const auto is_version = [](const std::string& word) { return of_versions.contains(word); };
  const auto fits = [&](const std::string& word) {
    return is_version(word) || of_documents.contains(word) || std::ranges::count(own, word) > 0;
  };

  const std::vector<std::string> words = words_of_name(local);
  return std::ranges::any_of(words, is_version) && std::ranges::all_of(words, fits);
}

bool says_version(std::string_view local) {
  static const std::set<std::string> plain_words{"version", "ver", "v", "schemaversion"};
  return std::ranges::any_of(words_of_name(local), [](const std::string& word) { return plain_words.contains(word); });
}

bool looks_like_version(std::string_view value) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const std::string text = lower_case(trim(value));
  const auto first_digit = std::ranges::find_if(text, is_digit);
  if (first_digit == text.end()) return false;
  if (text.starts_with("urn:") || text.find("://") != std::string::npos) return true;

  const std::string rest(std::find_if_not(first_digit, text.end(), is_digit), text.end());
  if (rest.size() > 1 && rest[0] == '.' && is_digit(rest[1])) return true;

  static const std::set<std::string> leads{"", "v", "r", "rel", "rel-", "release ", "version "};
  return leads.contains({text.begin(), first_digit}) && (rest.empty() || rest[0] < 'a' || rest[0] > 'z');
}

}  // namespace xsdlift::schema
