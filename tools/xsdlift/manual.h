// The man page and the completion, made from the same tables as the parser.
#pragma once

#include "command.h"

namespace xsdlift::cli {

constexpr const char* kDescription =
    "Tells what changed between two XML schemas and what that breaks, and migrates documents across the change.";
constexpr const char* kExitCodes = "Exit 0: nothing to act on. Exit 1: findings. Exit 2: could not run.";

std::string man_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace xsdlift::cli
