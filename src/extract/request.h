// Applies a change request to the text of its specification.
#pragma once

#include <string>
#include <vector>

#include "base/sides.h"
#include "extract/text_line.h"

namespace xsdlift::extract {

struct AppliedRequest {
  struct Remark {
    enum class Kind {
      kMisquoted,  // The request is not written on this text.
      kNotApplied,
      kWarning,
    };
    Kind kind;
    std::string text;  // It begins with the clause.
  };

  TextLines lines;  // Inserted lines of XML are tracked.
  std::vector<Remark> remarks;
};

// `request` is its text before and after its changes.
AppliedRequest apply_request(const Pair<TextLines>& request, const TextLines& specification);

}  // namespace xsdlift::extract
