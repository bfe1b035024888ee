#pragma once

#include "support/store.h"

namespace xsdlift {

class Derived : public Stored {
 protected:
  Ran derive(const std::string& before, const std::string& after, const std::string& options = "") const {
    sh("rm -f m/proposals.txt");
    put("old.xsd", before);
    put("new.xsd", after);
    return sh("xsdlift derive old.xsd new.xsd --out m " + options);
  }

  // The migrated bytes, or the first line of the complaint. What migrates must be left alone by a second run.
  std::string migrated(const std::string& document, const std::string& options = "") const {
    put("d.xml", document);
    const Ran ran = sh("xsdlift migrate d.xml --using m " + options);
    if (ran.exit != 0) return ran.err.substr(0, ran.err.find('\n'));
    put("again.xml", ran.out);
    EXPECT_THAT(sh("xsdlift migrate again.xml --using m --dry-run").out, HasSubstr("1 current")) << ran.out;
    return ran.out;
  }

  static std::string holding(const std::string& name, const std::string& content, const std::string& counts = "") {
    return "<element name='" + name + "' " + counts + "><complexType>" + content + "</complexType></element>";
  }
  static std::string text(const std::string& name, const std::string& more = "") {
    return "<element name='" + name + "' type='xs:string' " + more + "/>";
  }
  static std::string in_order(const std::string& members) { return "<sequence>" + members + "</sequence>"; }
};

}  // namespace xsdlift
