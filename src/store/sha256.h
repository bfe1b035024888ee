// SHA-256, in hex digits as sha256sum prints it.
#pragma once

#include "base/byte_source.h"

namespace xsdlift::store {

// Reads to the end.
std::string sha256_of(ByteSource& source);
std::string sha256_of(std::string_view bytes);

}  // namespace xsdlift::store
