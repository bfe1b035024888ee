#pragma once

#include "diff/compare.h"
#include "support/scratch.h"

namespace xsdlift {

class Compared : public Scratch {
 protected:
  // Also holds every witness against both schemas, with the checker that `validate` uses.
  diff::Comparison compared(const std::string& before, const std::string& after,
                            const std::vector<std::string>& roots = {}) const;

  // "kind action path backward forward" for each change.
  static std::vector<std::string> lines_of(const diff::Comparison& comparison);
  void expect_changes(const std::string& before, const std::string& after,
                      const std::vector<std::string>& expected) const;
};

}  // namespace xsdlift
