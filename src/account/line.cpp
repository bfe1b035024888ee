#include "account/line.h"

#include <algorithm>

#include "base/text.h"

namespace xsdlift::account {

void Occurrences::add_value(const std::optional<LineValue>& value) {
  if (value && std::ranges::count(values, *value) > 0) return;
  if (!value || values.size() == kFewValues) {
    has_more_values = true;
    return;
  }

  LineValue& added = values.emplace_back(*value);
  for (std::optional<std::string>* text : {&added.before, &added.after}) {
    if (!*text || (*text)->size() <= kLongestNamedValue) continue;
    *text = shorten(**text, kLongestNamedValue);
    has_more_values = true;
  }
}

void add_lines(const AccountLines& more, AccountLines& all) {
  for (const auto& [line, found] : more) {
    const auto [entry, is_new] = all.try_emplace(line, found);
    if (is_new) continue;

    Occurrences& known = entry->second;
    known.approval = std::max(known.approval, found.approval);
    known.places += found.places;
    known.documents += found.documents;
    known.has_more_values = known.has_more_values || found.has_more_values;
    for (const LineValue& value : found.values) known.add_value(value);
  }
}

}  // namespace xsdlift::account
