// Answers the calls of the stylesheets for one document, and notes what it could not answer.
#pragma once

#include "migrate/answers.h"
#include "migrate/document_name.h"

namespace xsdlift {

class Questions : public ValueSource {
 public:
  Questions(const Answers& answers, const DocumentName& name, std::string_view bytes, const Document& input)
      : answers_(answers), name_(name), bytes_(bytes), input_(input) {}

  std::string value(const CallPlace& place, const std::string& field, const std::optional<std::string>& key) override;
  void mark(const CallPlace& place, const std::string& field) override;
  bool supplied(const CallPlace& place, const std::string& field) override;

  // Ends the way up. Later calls come from checks, and are answered but not noted.
  void close() { closed_ = true; }
  const std::set<Question>& missing() const { return missing_; }
  // With those of --set, which a stylesheet can also take as parameters.
  std::set<std::string> supplied_values() const;
  const Location& first_gap() const { return first_gap_; }
  const std::vector<LooseMatch>& loose_matches() const { return loose_matches_; }

 private:
  // `place` is empty, or '#' and a path.
  const std::string* row_for_document(const Question& question, const std::string& place);

  const Answers& answers_;
  const DocumentName& name_;
  std::string_view bytes_;
  const Document& input_;
  std::string id_;
  bool closed_ = false;
  std::set<std::pair<std::string, std::string>> asked_;  // Paths and fields.
  std::set<Question> missing_;
  std::set<std::string> answered_;
  Location first_gap_;
  std::vector<LooseMatch> loose_matches_;
};

// The element of `input` that stands where `node` stands in its own tree, or the nearest around that place.
const xmlNode* counterpart(const Document& input, const xmlNode* node);

}  // namespace xsdlift
