#include "report/verdict_json.h"

#include "base/text.h"

namespace xsdlift::report {
namespace {

using Status = schema_set::DocumentVerdict::Status;

Json message_as_json(const schema_set::Message& message) {
  const Location& demand = message.demanded_by;
  return {{"file", message.where.file},
          {"line", message.where.line},
          {"message", message.text},
          {"source", shorten(trim(message.source_line), 200)},
          {"column", message.column > 0 ? Json(message.column) : Json()},
          {"path", or_null(message.path)},
          {"clause", or_null(message.clause)},
          {"schema", demand.file.empty() ? Json() : Json{{"file", demand.file}, {"line", demand.line}}}};
}

}  // namespace

Json verdict_as_json(const schema_set::DocumentVerdict& result) {
  Json json{{"path", result.file},
            {"status", schema_set::kValidationStatusNames.at(static_cast<size_t>(result.status))}};
  const bool has_verdict = result.status == Status::kValid || result.status == Status::kInvalid;
  json["valid"] = has_verdict ? Json(result.status == Status::kValid) : Json();
  json["root"] = result.root.empty() ? Json() : Json(result.root.expanded());
  json["valid_under"] = result.valid_under;
  json["note"] = or_null(result.note);
  for (const auto* messages : {&result.errors, &result.warnings}) {
    Json& list = json[messages == &result.errors ? "errors" : "warnings"] = Json::array();
    for (const schema_set::Message& message : *messages) list.push_back(message_as_json(message));
  }
  return json;
}

}  // namespace xsdlift::report
