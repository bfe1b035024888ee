#pragma once

#include "support/scratch.h"

namespace xsdlift {

class Stored : public Scratch {
 protected:
  static std::string ue() { return source_file("corpus/r13/org.3gpp.mcptt.ue-config/global/default.xml"); }
  static std::string migrated_ue() {
    return source_file("corpus/expected/r13/org.3gpp.mcptt.ue-config/global/default.xml");
  }
  static std::string hard(const std::string& name) { return source_file("corpus/hard/" + name + ".xml"); }

  void fill(const std::string& folder, int count) const {
    const std::string text = ue();
    for (int number = 0; number < count; ++number)
      put(folder + "/" + std::to_string(number % 7) + "/" + std::to_string(number), text);
  }

  // "status round_trip" by path.
  std::map<std::string, std::string> statuses(const std::string& name) const {
    std::map<std::string, std::string> found;
    for (const auto& [path, line] : report(name)) {
      found[path] = line["status"].get<std::string>() +
                    (line["round_trip"].is_null() ? "" : " " + line["round_trip"].get<std::string>());
    }
    return found;
  }
};

using Statuses = std::map<std::string, std::string>;

}  // namespace xsdlift
