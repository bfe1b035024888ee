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

  // Also the way back, and the same stylesheet in xsltproc.
  void expect_both_ways(const std::string& before, const std::string& after) const {
    EXPECT_EQ(migrated(before), after);
    EXPECT_EQ(sh("xsltproc m/up.xsl d.xml | xmllint --noout --schema new.xsd -").exit, 0);
    put("back.xml", after);
    EXPECT_EQ(sh("xsdlift migrate back.xml --using m --reverse | xmllint --c14n -").out,
              sh("xmllint --c14n d.xml").out);
  }

  // A named simple type. The values are parted by '|'.
  static std::string one_of(const std::string& name, const std::string& values) {
    std::string listed;
    for (const std::string_view each : split_at(values, '|'))
      listed += "<enumeration value=\"" + std::string(each) + "\"/>";
    return "<simpleType name='" + name + "'><restriction base='xs:string'>" + listed + "</restriction></simpleType>";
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
