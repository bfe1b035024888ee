// Process-wide set-up of libxml2 and libxslt, and the gate through which libxml2 reads anything external.
#pragma once

#include <map>
#include <string>

namespace xsdlift {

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

// What libxml2 and libxslt printed on this thread since the last call. They print nothing by themselves.
std::string take_library_messages();

}  // namespace xsdlift
