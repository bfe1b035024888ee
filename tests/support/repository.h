// A git repository whose tag v1 has xsd/main.xsd, which includes common/units.xsd.
#pragma once

#include "support/scratch.h"

namespace xsdlift {

class InRepository : public Scratch {
 protected:
  InRepository() {
    put("repo/xsd/main.xsd", xsd("<include schemaLocation='../common/units.xsd'/><element name='unit' type='Unit'/>"));
    put_units({"inch", "yard"});
    sh("git init -q -b main repo");
    release("v1");
  }

  // Standard error goes with the output.
  Ran in_repository(const std::string& command, Caller caller = {}) const {
    return sh("exec 2>&1; export HOME=$PWD GIT_{AUTHOR,COMMITTER}_{NAME=Editor,EMAIL=editor@example.org}; cd repo\n" +
                  command,
              caller);
  }

  void release(const std::string& tag) const { in_repository("git add -A && git commit -qm step && git tag " + tag); }

  void put_units(const std::vector<std::string>& values) const {
    std::string facets;
    for (const std::string& each : values) facets += "<enumeration value='" + each + "'/>";
    put("repo/common/units.xsd",
        xsd("<simpleType name='Unit'><restriction base='xs:string'>" + facets + "</restriction></simpleType>"));
  }

  static std::string loss_of(const std::string& value) {
    return "backward breaking, forward compatible\nfacet removed /unit breaking compatible: the enumeration lost '" +
           value + "'\n";
  }

  static constexpr const char* kNoChange = "backward compatible, forward compatible\n";
};

}  // namespace xsdlift
