// A change as release notes tell it: a sentence in parts, so that like changes can share one.
//
//   subjects             verb                 noun       objects
//   Station and Channel  may now have the     attribute  sourceID
#pragma once

#include <string>
#include <vector>

#include "base/text.h"

namespace xsdlift::changes {

// In all texts of a note, a name or value stands between two of these. No XML file can hold the character.
constexpr char kCodeMark = '\x1F';

inline std::string as_code(std::string_view text) {
  if (text.empty()) return "the empty text";
  // Blanks at the ends of a value would not show.
  const std::string quote = trim(text) == text ? "" : "\"";
  return kCodeMark + quote + printable(text) + quote + kCodeMark;
}

struct Note {
  enum class Section { kAdded, kChanged, kRemoved };

  struct Subject {
    std::string attribute;  // Empty for the element itself.
    std::string element;

    auto operator<=>(const Subject&) const = default;
  };

  // What a new part holds, and what the schema says of it.
  struct Detail {
    std::string text;
    std::string documentation;

    auto operator<=>(const Detail&) const = default;
  };

  Section section = Section::kChanged;
  std::vector<Subject> subjects;
  std::string verb;  // It fits one subject and several.
  std::string noun;  // It takes an "s" before several objects.
  std::vector<std::string> objects;
  bool are_alternatives = false;
  std::vector<Detail> details;
  bool is_implied = false;  // The notes of other changes say all that a reader needs.
};

}  // namespace xsdlift::changes
