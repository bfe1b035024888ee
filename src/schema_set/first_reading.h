// The first pass over a document whose schema depends on its root.
#pragma once

#include <map>

#include "validate/schema_validator.h"

namespace xsdlift::schema_set {

// Gives a document's events. It may be called several times.
using DocumentReader = std::function<void(xml::XmlEvents& events)>;

struct Outline {
  QName root;
  int root_line = 0;
  std::map<QName, int> names;  // Of the elements and attributes, each with its first line.
};

class FirstReading : public xml::XmlEvents {
 public:
  using Choice = std::function<const validate::SchemaValidator*(const QName& root)>;

  // The names are always collected if `choose` gives no schema.
  FirstReading(Choice choose, bool collects_names) : choose_(std::move(choose)), collects_names_(collects_names) {}

  void name_file(const std::string& file) override { file_ = file; }
  void start(const xml::StartTag& tag, const xml::NameScope& scope) override;
  void text(std::string_view part) override {
    if (run) run->events().text(part);
  }
  void end(const xml::NameScope& scope) override {
    if (run) run->events().end(scope);
  }

  Outline outline;
  std::optional<validate::SchemaValidator::Run> run;

 private:
  void note(const xml::NameView& name, int line);

  Choice choose_;
  bool collects_names_;
  std::string file_;
  QName name_;  // Reused, to spare its memory.
};

std::vector<validate::Fault> faults_under(const validate::SchemaValidator& validator, const DocumentReader& read,
                                          validate::Detail detail);

}  // namespace xsdlift::schema_set
