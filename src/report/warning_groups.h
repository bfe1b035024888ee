// Gathers a run's warnings by kind, so that one which many documents share is printed once, and hides no other.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "base/error.h"

namespace xsdlift::report {

class WarningGroups {
 public:
  struct Shown {
    Warning warning;
    std::string detail;  // Lines to print below it.
    std::string tally;   // " (12 times, in 7 documents)", or empty.
  };

  // Gives false if there are too many kinds to keep. `detail` is called only for a warning that may be shown.
  bool add(const Warning& warning, const std::function<std::string()>& detail = {});

  // In the order in which the kinds first came.
  std::vector<Shown> shown() const;
  // Whether any is only counted.
  bool hides_any() const;

 private:
  struct Group {
    std::vector<Shown> first;
    size_t count = 0;
    size_t documents = 0;
    std::string last_file;
    bool texts_differ = false;

    bool is_shown_whole() const;
  };
  std::vector<Group> groups_;
  std::map<std::string, size_t> by_kind_;
};

}  // namespace xsdlift::report
