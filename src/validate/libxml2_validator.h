// libxml2's validator as the second opinion. Its compiler has no budget and cannot be stopped, and some schemas make
// it run for ever. So the command calls it in a child process, and the page in a worker that it can end.
#pragma once

#include "validate/second_opinion.h"

namespace xsdlift::validate {

// A schema as plain text. The main file is first.
struct Libxml2Schema {
  std::vector<std::string> texts;
  std::vector<std::string> paths;  // For messages. Texts that we made up come last, and have none.

  static Libxml2Schema of(const xml::SchemaFiles& schema);
};

ForeignValidator compile_with_libxml2(const Libxml2Schema& schema);

constexpr unsigned kUsualSecondsForLibxml2 = 2;
// At least. It can take far longer.
uint64_t seconds_to_compile(const Schema& schema);
Error too_slow_to_compile(const Schema& schema, unsigned seconds);

}  // namespace xsdlift::validate
