// Tells a migration's documents, however damaged, from files that are none of its business.
#pragma once

#include "index/indexed_document.h"
#include "migrate/document_name.h"
#include "migrate/migration.h"

namespace xsdlift::migrate {

// None if the file is to be parsed. Otherwise it is skipped, with the warnings given. Throws if it is a document that
// is too damaged to parse. `start` may be just the first few KB.
std::optional<std::vector<Warning>> reason_to_skip(const Migrations& migrations, std::string_view start,
                                                   const DocumentName& name);

// For a well-formed document that no migration takes. Throws if it is another version of one that a migration does.
std::vector<Warning> judge_other_root(const Migrations& migrations, const QName& root, const DocumentName& name,
                                      const Location& where);

// Null if it is not signed.
inline const IndexNode* signature_in(const IndexedDocument& document) {
  return document.find_element({"http://www.w3.org/2000/09/xmldsig#", "Signature"});
}

// For a skipped document, such as a SOAP message or a feed, that holds the root of a known kind.
Warning warning_about_envelope(const QName& inner, const Location& where);
// Both of the above, for a document that is held whole. It also finds one that stands in it as text.
std::vector<Warning> warnings_about_other_kind(const Migrations& migrations, const IndexedDocument& document,
                                               const DocumentName& name);

}  // namespace xsdlift::migrate
