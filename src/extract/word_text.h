#pragma once

#include "extract/text_line.h"

namespace xsdlift::extract {

enum class TrackedChanges { kRejected, kAccepted };

// The style of the notes in our own change requests, which are no part of any schema.
constexpr const char* kNoteStyle = "Omission";

// `body` is word/document.xml. `styles` is word/styles.xml, or empty.
TextLines lines_of_word_file(std::string_view body, std::string_view styles, const std::string& file,
                             TrackedChanges tracked);

}  // namespace xsdlift::extract
