#include "migrate/output_settings.h"

#include <fmt/format.h>

#include "base/text.h"

namespace xsdlift::migrate {

std::vector<Warning> warnings_about_output_settings(const transform::OutputSettings& asked,
                                                    const IndexedDocument& input) {
  const xmlDoc& tree = *input.tree();
  std::vector<Warning> warnings;
  const auto warn = [&](const std::string& setting) {
    warnings.push_back(
        {{input.file()}, fmt::format("xsl:output asks for {}, but the document keeps its own", setting)});
  };

  // "UTF-16" covers both byte orders.
  const bool same_encoding = lower_case(input.encoding().name).starts_with(lower_case(asked.encoding));
  if (!same_encoding) warn("the encoding " + asked.encoding);
  if (!asked.version.empty() && asked.version != xml::view(tree.version)) warn("XML version " + asked.version);
  if (asked.standalone.value_or(tree.standalone == 1) != (tree.standalone == 1)) warn("another standalone declaration");
  return warnings;
}

}  // namespace xsdlift::migrate
