// libxml2's second opinion in a child process, which can be stopped when it does not finish.
#pragma once

#include "validate/libxml2_validator.h"
#include "validate/second_opinion.h"

namespace xsdlift::cli {

// The child is this program, with this flag and the seconds as its only arguments.
constexpr const char* kServeLibxml2Flag = "--serve-libxml2";

// All but the largest schemas take a tenth of this.

// `seconds` is how long libxml2 may take to compile one schema.
validate::SecondOpinion libxml2_in_child_process(unsigned seconds = validate::kUsualSecondsForLibxml2);

// The child's part. Its standard input is a socket, on which it answers until the parent closes that.
void serve_libxml2(unsigned seconds);

}  // namespace xsdlift::cli
