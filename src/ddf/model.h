// OMA-DM device descriptions (DDF 1.2). The DTD is never loaded.
#pragma once

#include "schema/model.h"

namespace xsdlift::ddf {

// One entry of DFProperties. If it is absent, `source` is the node's own.
struct DdfProperty {
  std::vector<std::string> values;
  schema::Source source;

  std::string text() const;
};

struct DdfNode {
  std::string name;  // "<X>" if it has none. Older files of Windows write "*".
  std::string path;
  Occurs occurs;
  DdfProperty occurrence, format, access, type, default_value, scope, case_sense;
  DdfProperty value;                           // The node's own Value.
  DdfProperty allowed_values;                  // Microsoft's extension, spelled out.
  std::map<std::string, DdfProperty> unknown;  // By name, spelled out.
  bool ignores_case = false;                   // By its own CaseSense, or one above it.
  std::vector<DdfNode> children;
  schema::Source source;

  bool is_unnamed() const { return name == "<X>" || name == "*"; }
  bool is_interior() const { return format.text() == "node"; }
};

bool is_ddf(const Document& document);
// The nodes at the top. They point into `document`.
std::vector<DdfNode> read_ddf(const Document& document);

}  // namespace xsdlift::ddf
