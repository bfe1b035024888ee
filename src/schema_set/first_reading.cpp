#include "schema_set/first_reading.h"

namespace xsdlift::schema_set {

void FirstReading::start(const xml::StartTag& tag, const xml::NameScope& scope) {
  if (outline.root.empty()) {
    outline.root = tag.name.owned();
    outline.root_line = tag.position.line;
    if (const validate::SchemaValidator* validator = choose_(outline.root))
      run.emplace(*validator, validate::Detail::kFirstFaults).events().name_file(file_);
  }
  if (run) run->events().start(tag, scope);
  if (run && !collects_names_) return;

  note(tag.name, tag.position.line);
  for (const xml::AttributeView& each : tag.attributes) {
    if (!each.name.ns.empty()) note(each.name, tag.position.line);
  }
}

void FirstReading::note(const xml::NameView& name, int line) {
  name_.ns = name.ns;
  name_.local = name.local;
  outline.names.try_emplace(name_, line);
}

std::vector<validate::Fault> faults_under(const validate::SchemaValidator& validator, const DocumentReader& read,
                                          validate::Detail detail) {
  validate::SchemaValidator::Run run(validator, detail);
  read(run.events());
  return run.finish();
}

}  // namespace xsdlift::schema_set
