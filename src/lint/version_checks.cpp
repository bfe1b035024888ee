// What the version of XSD decides: that a schema needs 1.1, which parts vc: takes out, and the tests of 1.1.
#include <fmt/format.h>

#include "lint/checks.h"
#include "xml/versioning.h"
#include "xpath/written_tests.h"

namespace xsdlift::lint {

Diagnostics check_version(const Schema& schema) {
  if (schema.files->is_version_given) return {};
  for (const xml::SchemaFile& file : schema.files->files) {
    const std::optional<xml::NewerConstruct> construct = xml::find_newer_construct(file.document);
    if (!construct) continue;
    if (construct->name == "vc:minVersion") return {};
    return {{{&file.document, construct->node},
             "",
             fmt::format("{} makes this a schema of XSD 1.1, which libxml2 and the JDK do not read", construct->name),
             {R"(if that is meant, write vc:minVersion="1.1" on the xs:schema, or give --xsd-version 1.1)"}}};
  }
  return {};
}

Diagnostics check_tests(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xpath::TestDefect& each : xpath::find_test_defects(schema)) {
    if (!each.is_legal)
      diagnostics.push_back({each.source, "xpath-valid.2", each.message, {"correct the test"}, {}, false});
  }
  return diagnostics;
}

Diagnostics check_functions(const Schema& schema) {
  Diagnostics diagnostics;
  for (const xpath::TestDefect& each : xpath::find_test_defects(schema)) {
    if (each.is_legal)
      diagnostics.push_back(
          {each.source, "", each.message + ", so it cannot judge what needs this test", {"use other functions"}});
  }
  return diagnostics;
}

}  // namespace xsdlift::lint
