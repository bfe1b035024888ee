// One document in the JSON of `validate`.
#pragma once

#include "report/json.h"
#include "schema_set/document_verdict.h"

namespace xsdlift::report {

Json verdict_as_json(const schema_set::DocumentVerdict& result);

}  // namespace xsdlift::report
