// Derives a migration folder from two schemas. Start reading `derive/` here.
//
// Each stylesheet is made in three stages. Take an <order> whose <zip> is renamed to <postcode>, and which gains a
// required attribute "currency":
//
//   1. member_mapping     pairs the members of two types            zip -> postcode; nothing -> @currency
//   2. element_rules      gives each pair of declarations a rule    order: add @currency; zip: take a new name
//   3. stylesheet_text    writes the rules as templates             <xsl:template match="zip"> ...
//
// Stage 2 gets its XSLT from value_rules (attributes and text), child_order (children), incoming_moves (members that
// come from elsewhere) and additions (what is newly required). `moves` holds what the user asked for, and gives the
// inverse moves from which down.xsl is made. Afterwards `proposal_search` suggests further moves, and `trial` runs the
// result.
#pragma once

#include "derive/additions.h"
#include "derive/requests.h"

namespace xsdlift::derive {

struct DerivedFolder {
  std::map<std::string, std::string> files;  // By path inside the folder. The schemas are copied into it.
  AskedFields fields;
  Requests proposals;
  std::vector<std::string> warnings;
};

DerivedFolder derive_folder(const FileSystem& files, const prove::SchemaPair& pair, const Requests& requests);
// Whether the text still fits the hash that `derive_folder` put in its last line.
bool is_unedited(const std::string& text);

}  // namespace xsdlift::derive
