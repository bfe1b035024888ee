// Replaces files atomically and durably, with the access that they had. At any moment each is whole, old or new.
#pragma once

#include "store/store.h"

namespace xsdlift::store {

void replace_files(Replacements replacements);
// Gives it the error if the file is locked or has changed.
void rehearse_replacing(Replacement& replacement);
// Throws what replacing the file would meet, short of a fault or a full disk. Changes nothing.
void check_file_replaceable(const Address& address);
// Follows no link below the root.
std::string read_stored_file(const Address& address);

}  // namespace xsdlift::store
