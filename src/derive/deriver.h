// Derives the two stylesheets of a migration from its schemas. Start reading `derive/` here.
//
// Take an <order> whose <zip> is renamed to <postcode>, and which gains a required attribute "currency":
//
//   plan/member_mapping    pairs the members of two types            zip -> postcode; nothing -> @currency
//   plan/planner           gives each pair of declarations a rule    order: add @currency; zip: take a new name
//   text/                  writes each rule as a template            <xsl:template match="zip"> ...
//
// The rules are the model in edits.h. down.xsl is made in the same way, from the inverse of each request. `folder` then
// puts all files together, and `trial/` runs the result and looks for further requests that help.
#pragma once

#include "base/session.h"
#include "derive/plan/additions.h"
#include "derive/plan/proposals.h"
#include "derive/text/stylesheet_text.h"

namespace xsdlift::derive {

struct Derivation {
  const prove::SchemaPair* pair = nullptr;
  StylesheetText up, down;
  std::string accepted;  // Lines for a list of differences.
  AskedFields fields;    // Of the way up.
  AskedFields fields_of_both;
  Requests namespace_proposals;
  Proposals proposals;
  std::vector<std::string> warnings;
  size_t doubtful_requests = 0;  // They have no effect, or drop what the new schema still takes.
};

// What it derives refers to it.
class Deriver {
 public:
  Deriver(const Session& session, Pair<std::shared_ptr<const xml::SchemaFiles>> files)
      : session_(session), files_(std::move(files)) {}

  // Throws if a request is malformed, or names what its schema does not have.
  Derivation derive(const Requests& requests);
  // Whether the schemas have the place or the namespace that the request starts with.
  bool concerns(const Request& request);

 private:
  const prove::SchemaPair& pair_with(const schema::NamespacePairs& imported);

  const Session& session_;
  Pair<std::shared_ptr<const xml::SchemaFiles>> files_;
  std::map<schema::NamespacePairs, std::unique_ptr<prove::SchemaPair>> pairs_;
};

}  // namespace xsdlift::derive
