#pragma once

#include <optional>
#include "extract/text_line.h"
#include "xml/tree.h"

namespace xsdlift::extract {

enum class TrackedChanges { kRejected, kAccepted };

// The style of the notes in our own change requests, which are no part of any schema.
constexpr const char* kNoteStyle = "Omission";

// `body` is word/document.xml. `styles` is word/styles.xml, or empty.
TextLines lines_of_word_file(std::string_view body, std::string_view styles, const std::string& file,
                             TrackedChanges tracked);

// Whatever its namespace. Empty if there is none.
std::string word_attribute(const xmlNode* element, std::string_view local);

// From the title page of a specification: "3GPP TS 24.484 V18.4.0 (2023-12)".
struct Edition {
  std::string number;
  std::string version;
};
std::optional<Edition> edition_in(const TextLines& lines);

}  // namespace xsdlift::extract
