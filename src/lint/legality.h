// What the commands that use a schema say when it is not legal.
#pragma once

#include "lint/diagnostic.h"
#include "schema/xsd_reader.h"

namespace xsdlift::lint {

struct Violation {
  std::string_view rule;
  Diagnostic diagnostic;

  std::string text() const { return diagnostic.message + " (" + diagnostic.clause + ")"; }
};

// The errors that lint finds, one for each place and clause. The tests hold the built-in schemas to have none.
std::vector<Violation> violations_in(const Schema& schema);

struct LenientSchema {
  Schema schema;
  std::vector<Violation> violations;  // With the names as the files write them.
};

// Each part whose meaning a defect leaves open is set aside, and the rest can be used.
LenientSchema read_setting_aside(const std::shared_ptr<const xml::SchemaFiles>& files,
                                 const schema::Reading& reading = {});

// Nobody can mend a published specification in order to use it, so the defects of a schema in a container are set
// aside.
bool sets_defects_aside(const Session& session, const std::string& path);
// Any other is refused for its defects, unless the caller asks.
Schema load_for_use(const Session& session, const std::string& path, bool is_asked_to_set_aside = false);

// A few lines, about missing imports too. Throws if a violation leaves the meaning open, and is not set aside.
std::vector<std::string> schema_warnings(const Schema& schema);

}  // namespace xsdlift::lint
