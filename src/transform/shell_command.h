// A transformer that is a program: `sh -c COMMAND`, from standard input to standard output.
#pragma once

#include "transform/transformer.h"

namespace xsdlift::transform {

class ShellCommand final : public Transformer {
 public:
  ShellCommand(const std::string& command, uint64_t seconds);

  Transformed apply(const Call& call) const override;

 private:
  std::string command_;
  uint64_t seconds_;
};

}  // namespace xsdlift::transform
