// The fixture of the property tests. tools/oracle runs them for longer, and against the JDK too.
#pragma once

#include <cstdio>

#include "base/sides.h"
#include "support/oracle/naive_validator.h"
#include "support/scratch.h"

namespace xsdlift {

class Oracle : public Scratch {
 protected:
  Oracle();
  ~Oracle() override;

  // From XSDLIFT_ROUNDS and XSDLIFT_SEED, if they are set.
  static uint64_t rounds(uint64_t usual);
  static uint64_t first_seed();

  // Writes the schema to the file, and says whether lint finds no error in it. Fails the test if the JDK finds none
  // where lint does.
  bool put_if_legal(const std::string& name, const SmallSchema& schema);
  // With XSDLIFT_KEEP naming a folder, a pair that is worth a look goes there.
  static void keep_pair(uint64_t seed, const Pair<std::string>& schemas);
  // None without XSDLIFT_JDK, or if the JDK does not compile the schema. Otherwise its complaint, or "".
  std::optional<std::string> ask_jdk(const std::string& schema, const std::string& document);
  // For a known departure of the JDK from the standard, the reason; otherwise "". Takes the two first complaints.
  static std::string jdk_excuse(const std::string& schema, const std::string& own, const std::string& jdk);

  // As above, for the departures that make a verdict `risky`. They never excuse a `compatible`.
  static std::string jdk_excuse_or_dispute(const std::string& schema, const std::string& own, const std::string& jdk);

 private:
  FILE* questions_ = nullptr;
  FILE* answers_ = nullptr;
};

}  // namespace xsdlift
