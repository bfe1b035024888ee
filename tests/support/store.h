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

  // An identity transform with these further templates.
  static std::string stylesheet(const std::string& templates) {
    return "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' "
           "xmlns:exsl='http://exslt.org/common' extension-element-prefixes='exsl'>"
           "<xsl:template match='@*|node()' priority='-9'><xsl:copy><xsl:apply-templates "
           "select='@*|node()'/></xsl:copy></xsl:template>" +
           templates + "</xsl:stylesheet>";
  }

  // A migration folder for the root `r`, whose new version requires the attribute `v`.
  void put_migration(const std::string& name, const std::string& templates) const {
    put(name + "/old.xsd", root_with(particles("a*, b?")));
    put(name + "/new.xsd", root_with(particles("a*, b?") + "<attribute name='v' use='required'/>"));
    put(name + "/up.xsl", stylesheet(templates));
    put(name + "/migration.xml",
        "<migration xmlns='urn:xsdlift:migration' format-version='1'><from schema='old.xsd'/><to schema='new.xsd'/>"
        "<up stylesheet='up.xsl'/></migration>");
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
