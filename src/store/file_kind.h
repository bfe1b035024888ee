// Keeps an output from replacing a file of another kind.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace xsdlift::store {

// Whether the plain file at `path` is blank, or of the same kind as one of `versions`: XML with a root of that name, or
// not XML at all. Only its own copy is of the same kind as a journal.
bool is_same_kind(const std::string& path, std::span<const std::string_view> versions);

// Throws if another kind of file is there.
void write_over_same_kind(const std::string& path, std::string_view bytes);

}  // namespace xsdlift::store
