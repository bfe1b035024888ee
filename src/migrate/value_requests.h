// Answers the calls of the stylesheets for one document, and notes what it could not answer.
#pragma once

#include "account/operator_values.h"
#include "index/positions.h"
#include "migrate/document_name.h"
#include "migrate/operator_values.h"

namespace xsdlift::migrate {

class ValueRequests : public transform::ValueSource {
 public:
  ValueRequests(const OperatorValues& operator_values, const DocumentName& name, std::string_view bytes)
      : operator_values_(operator_values), name_(name), bytes_(bytes) {}

  std::string value(const std::string& place, const std::string& field, const std::optional<std::string>& key) override;
  void mark(const std::string& place, const std::string& field) override;
  bool supplied(const std::string& place, const std::string& field) override;

  // Call after up.xsl has run. Later lift:value() calls add no worksheet row.
  void close() { closed_ = true; }
  const std::set<MissingValue>& missing() const { return missing_; }
  const std::set<GivenValue>& given() const { return given_; }
  // With those of --set, which a stylesheet can also take as parameters.
  std::vector<account::SuppliedValue> supplied_values(index::Positions& input) const;
  const std::string& path_of_first_gap() const { return path_of_first_gap_; }
  const std::vector<RelativeKeyMatch>& relative_key_matches() const { return relative_key_matches_; }

 private:
  // `place` is empty, or '#' and a path.
  const std::string* row_for_document(const MissingValue& question, const std::string& place);

  const OperatorValues& operator_values_;
  const DocumentName& name_;
  std::string_view bytes_;
  std::string id_;
  bool closed_ = false;
  std::set<std::pair<std::string, std::string>> asked_;  // Paths and fields.
  std::set<MissingValue> missing_;
  std::set<GivenValue> given_;
  std::vector<std::pair<std::string, account::SuppliedValue>> answered_;  // With the path of the call.
  std::string path_of_first_gap_;
  std::vector<RelativeKeyMatch> relative_key_matches_;
};

}  // namespace xsdlift::migrate
