#include "changes/properties.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace xsdlift::changes {
namespace {

std::string truth(bool value) { return value ? "true" : "false"; }

std::string content_name(const Type& type) {
  using Content = Type::Content;
  if (type.content == Content::kSimple) return "text of " + type.text_type().label();
  return type.content == Content::kMixed ? "mixed" : type.content == Content::kEmpty ? "empty" : "elements only";
}

// Children are not listed one by one where the other side has only text.
std::string children_remark(const Pair<const Type*>& types) {
  for (const size_t side : {kOld, kNew}) {
    const Particle& model = types.at(side)->particle;
    if (types.at(1 - side)->content != Type::Content::kSimple || model.children.empty()) continue;
    const char* verb = side == kOld ? "no longer takes" : model.can_be_empty() ? "now takes" : "now requires";
    return fmt::format(", and {} the children {}", verb, shorten(model.text(), 120));
  }
  return "";
}

template <class Component>
ChangeId record_property(Recorder& recorder, const char* kind, const Pair<const Component*>& pair,
                         const Pair<std::string>& values, const std::string& path, const std::string& subject,
                         const std::string& remark = "") {
  if (values[kOld] == values[kNew]) return kNoChange;
  return recorder.record(kind, {{pair[kOld], pair[kNew]}, "property"}, [&] {
    return Change{.path = path,
                  .message = fmt::format("{} changed from {} to {}{}", subject, values[kOld], values[kNew], remark),
                  .sides = {side_at(pair[kOld]->source, values[kOld]), side_at(pair[kNew]->source, values[kNew])}};
  });
}

std::string of_type(const char* property, const Pair<const Type*>& types) {
  return fmt::format("{} of {}", property, types[kNew]->name.empty() ? "its type" : "the type " + types[kNew]->label());
}

}  // namespace

std::string blocked_methods(unsigned blocked) {
  std::vector<std::string> words;
  if ((blocked & schema::kExtension) != 0) words.emplace_back("extension");
  if ((blocked & schema::kRestriction) != 0) words.emplace_back("restriction");
  if ((blocked & schema::kSubstitution) != 0) words.emplace_back("substitution");
  return words.empty() ? "nothing" : join(words, " ");
}

ChangeId record_nillable(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path) {
  return record_property(recorder, "nillable", elements,
                         {truth(elements[kOld]->nillable), truth(elements[kNew]->nillable)}, path, "nillable");
}

ChangeId record_abstract(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path) {
  return record_property(recorder, "abstract", elements,
                         {truth(elements[kOld]->abstract), truth(elements[kNew]->abstract)}, path, "abstract");
}

ChangeId record_abstract(Recorder& recorder, const Pair<const Type*>& types, const std::string& path) {
  return record_property(recorder, "abstract", types, {truth(types[kOld]->abstract), truth(types[kNew]->abstract)},
                         path, of_type("abstract", types));
}

ChangeId record_block(Recorder& recorder, const Pair<const Element*>& elements, const std::string& path) {
  return record_property(recorder, "block", elements,
                         {blocked_methods(elements[kOld]->blocked), blocked_methods(elements[kNew]->blocked)}, path,
                         "block");
}

ChangeId record_block(Recorder& recorder, const Pair<const Type*>& types, const std::string& path) {
  return record_property(recorder, "block", types,
                         {blocked_methods(types[kOld]->blocked), blocked_methods(types[kNew]->blocked)}, path,
                         of_type("block", types));
}

ChangeId record_content(Recorder& recorder, const char* kind, const Pair<const Type*>& types, const std::string& path) {
  return record_property(recorder, kind, types, {content_name(*types[kOld]), content_name(*types[kNew])}, path,
                         "the content", children_remark(types));
}

}  // namespace xsdlift::changes
