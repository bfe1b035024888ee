// The fixture of the property tests. tools/oracle runs them for longer, and against an outside judge too: the JDK
// for XSD 1.0, and Python's xmlschema for 1.1.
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
  // XSDLIFT_JUDGE holds its command. None without that, or if it does not compile the schema. Otherwise its complaint,
  // or "".
  std::optional<std::string> ask_judge(const std::string& schema, const std::string& document);
  // For a known departure of the judge from the standard, the reason; otherwise "". Takes the two first complaints.
  std::string excuse_for(const std::string& schema, const std::string& own, const std::string& judge) const;
  // As above, for the departures that make a verdict `risky`. They never excuse a `compatible`.
  std::string excuse_or_dispute(const std::string& schema, const std::string& own, const std::string& judge) const;

  bool is_11_ = false;

 private:
  FILE* questions_ = nullptr;
  FILE* answers_ = nullptr;
};

}  // namespace xsdlift
