// A migrated document keeps its own XML declaration, whatever xsl:output asks for.
#pragma once

#include "index/indexed_document.h"
#include "transform/transformer.h"

namespace xsdlift::migrate {

std::vector<Warning> warnings_about_output_settings(const transform::OutputSettings& asked,
                                                    const IndexedDocument& input);

}  // namespace xsdlift::migrate
