// Process-wide set-up of libxml2, and the gate through which libxml2 reads anything external.
#pragma once

#include <map>
#include <string>

namespace xsdlift::xml {

// Runs once, however often and from whichever thread it is called.
void initialise_libraries();

// While one lives, libxml2 on this thread can load these texts by address. It can never load anything else.
class ServedTexts {
 public:
  explicit ServedTexts(const std::map<std::string, std::string>& texts);
  ServedTexts(const ServedTexts&) = delete;
  ServedTexts& operator=(const ServedTexts&) = delete;
  ~ServedTexts();
};

[[gnu::format(printf, 2, 3)]] void collect_library_message(void* context, const char* format, ...);
// What libxml2 and libxslt printed on this thread since the last call. They print nothing by themselves.
std::string take_library_messages();

}  // namespace xsdlift::xml
