#include "wsdl/contract.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "changes/annotations.h"
#include "xml/schema_files.h"
#include "xml/soap_idioms.h"

namespace xsdlift::wsdl {
namespace {

using extract::is_wsdl;

// Empty for any other extension.
std::string protocol_of(const xmlNode* extension) {
  static const std::map<std::string_view, std::string> protocols{
      {"http://schemas.xmlsoap.org/wsdl/soap/", "SOAP 1.1"},
      {"http://schemas.xmlsoap.org/wsdl/soap12/", "SOAP 1.2"},
      {"http://schemas.xmlsoap.org/wsdl/http/", "HTTP"}};
  const auto found = protocols.find(xml::namespace_of(extension));
  return found == protocols.end() ? "" : found->second;
}

std::string text_of(const xmlNode* node, std::string_view attribute) {
  return collapse(xml::attribute(node, attribute).value_or(""));
}

// Without prefixes, layout or the order of attributes.
std::string meaning_of(const xmlNode* element) {
  std::set<std::string> attributes;
  for (const xmlAttr* each = element->properties; each; each = each->next)
    attributes.insert(fmt::format(" {}={}", xml::local_name(each), collapse(xml::value_of(each))));
  std::string text = fmt::format("<{}{}>{}", xml::name_of(element).expanded(), fmt::join(attributes, ""),
                                 collapse(xml::own_text(element)));
  for (const xmlNode* child : xml::child_elements(element)) text += meaning_of(child);
  return text + "</>";
}

// WSDL 1.1 lets operations share a name.
template <class Value>
Value& add_named(std::map<std::string, Value>& known, const std::string& name) {
  std::string free = name;
  for (int number = 2; known.contains(free); ++number) free = fmt::format("{}[{}]", name, number);
  return known[free];
}

class ContractReader {
 public:
  Contract run(const extract::WsdlFiles& files) {
    // Each kind refers only to those before it.
    for (const auto& [kind, read] : kReaders) {
      for (const Document& each : files.definitions) {
        file_ = &each;
        for (const xmlNode* node : children(each.root(), kind)) (this->*read)(node);
      }
    }

    for (const Document& each : files.definitions) {
      file_ = &each;
      add_extensions(each.root(), "", contract_.properties);
    }
    file_ = &files.definitions.front();
    contract_.properties["namespace"] = {text_of(file_->root(), "targetNamespace"), at(file_->root()),
                                         Property::Weight::kAroundIt};
    return std::move(contract_);
  }

 private:
  Location at(const xmlNode* node) const { return file_->locate(node); }
  void warn(const xmlNode* node, const std::string& text) {
    contract_.warnings.push_back({at(node), "warning: " + text});
  }

  static std::vector<const xmlNode*> children(const xmlNode* parent, std::string_view kind) {
    std::vector<const xmlNode*> found = xml::child_elements(parent);
    std::erase_if(found, [&](const xmlNode* each) { return !is_wsdl(each, kind); });
    return found;
  }

  QName name_in(const xmlNode* node, std::string_view attribute) {
    const std::string written = text_of(node, attribute);
    if (written.empty()) return {};
    if (const std::optional<QName> name = xml::resolve_name(node, written)) return *name;
    warn(node, fmt::format("the prefix of '{}' is not declared, and is taken for the file's own namespace", written));
    return {text_of(file_->root(), "targetNamespace"), written.substr(written.find(':') + 1)};
  }

  // A name without a prefix is often meant to be one of the same file.
  Message message_of(const xmlNode* user) {
    const QName name = name_in(user, "message");
    auto found = messages_.find(name);
    if (found == messages_.end()) found = messages_.find({text_of(file_->root(), "targetNamespace"), name.local});
    Message message = found == messages_.end() ? Message{name} : found->second;
    message.where = at(user);
    return message;
  }

  void read_types(const xmlNode* types) {
    for (const xmlNode* schema : xml::child_elements(types)) {
      for (const xmlNode* type : xml::child_elements(schema)) {
        const xmlNode* content = xml::is_xsd(type, "complexType") ? xml::first_child(type, "complexContent") : nullptr;
        const xmlNode* restriction = content ? xml::first_child(content, "restriction") : nullptr;
        if (restriction && std::ranges::any_of(xml::child_elements(restriction), xml::declares_array_items))
          contract_.encoded_arrays.push_back({text_of(schema, "targetNamespace"), text_of(type, "name")});
      }
    }
  }

  void read_message(const xmlNode* node) {
    Message message{{text_of(file_->root(), "targetNamespace"), text_of(node, "name")}, true};
    for (const xmlNode* part : children(node, "part")) {
      Part& read = message.parts.emplace_back(
          Part{text_of(part, "name"), name_in(part, "element"), name_in(part, "type"), at(part)});
      if (read.element.empty() != read.type.empty()) continue;
      warn(part, "a part needs either an element or a type");
      read.type = read.element.empty() ? QName{std::string(xml::kXsdNamespace), "anyType"} : QName{};
    }
    messages_[message.name] = message;
  }

  void read_port_type(const xmlNode* node) {
    PortType& port_type = add_named(contract_.port_types, text_of(node, "name")) = {at(node)};
    for (const xmlNode* each : children(node, "operation")) {
      Operation& operation = add_named(port_type.operations, text_of(each, "name"));
      operation = {.where = at(each), .documentation = changes::documentation_of(each)};
      add_extensions(each, "", operation.properties);
      for (const xmlNode* fault : children(each, "fault")) operation.faults[text_of(fault, "name")] = message_of(fault);

      for (const Role role : {kInput, kOutput}) {
        for (const xmlNode* user : children(each, kRoleNames.at(role))) {
          operation.messages.at(role) = message_of(user);
          add_addressing_action(user, operation.properties);
        }
      }
    }
  }

  void add_addressing_action(const xmlNode* user, Properties& properties) const {
    for (const xmlAttr* each = user->properties; each; each = each->next) {
      if (each->ns && xml::local_name(each) == "Action")
        properties[fmt::format("action of the {}", xml::local_name(user))] = {collapse(xml::value_of(each)), at(user)};
    }
  }

  // `of` ends the name of each property: " of the input".
  void add_extensions(const xmlNode* parent, const std::string& of, Properties& properties) const {
    for (const xmlNode* each : xml::child_elements(parent)) {
      if (xml::namespace_of(each) == xml::kWsdlNamespace || is_header(each)) continue;
      if (protocol_of(each).empty()) {
        Property& property = properties[fmt::format("extension {}{}", xml::local_name(each), of)];
        property = {property.value + meaning_of(each), at(each), Property::Weight::kNotKnown};
        continue;
      }

      if (!each->properties && protocol_of(each) == "HTTP")
        properties["encoding" + of] = {std::string(xml::local_name(each)), at(each)};
      for (const xmlAttr* attribute = each->properties; attribute; attribute = attribute->next) {
        const std::string name(xml::local_name(attribute));
        const Property property{collapse(xml::value_of(attribute)), at(each)};
        const bool is_default = property.value.empty() || (name == "use" && property.value == "literal");
        if (attribute->ns || is_default || name == "name") continue;
        if (xml::local_name(each) == "address") {
          properties["address"] = {property.value, property.where, Property::Weight::kAroundIt};
        } else {
          properties[(name == "soapAction" ? "SOAP action" : name) + of] = property;
        }
      }
    }
  }

  static bool is_header(const xmlNode* node) { return xml::local_name(node) == "header" && !protocol_of(node).empty(); }

  // A part of the operation's own message that goes into a header is none of its body.
  std::vector<Part> take_headers(const xmlNode* user, std::optional<Message>* body) {
    std::vector<Part> headers;
    for (const xmlNode* each : xml::child_elements(user)) {
      if (!is_header(each)) continue;
      const Message message = message_of(each);
      const auto is_named = [&](const Part& part) { return part.name == text_of(each, "part"); };
      const auto part = std::ranges::find_if(message.parts, is_named);
      headers.push_back(part == message.parts.end() ? Part{.name = text_of(each, "part")} : *part);
      headers.back().where = at(each);
      if (body && *body && (*body)->name == message.name) std::erase_if((*body)->parts, is_named);
    }
    return headers;
  }

  void read_bound_operation(const xmlNode* node, Binding& binding) {
    BoundOperation& bound = add_named(binding.operations, text_of(node, "name")) = {at(node)};
    add_extensions(node, "", bound.properties);
    const auto of_binding = binding.properties.find("style");
    bound.properties.try_emplace(
        "style", of_binding == binding.properties.end() ? Property{"document", at(node)} : of_binding->second);

    Operation* operation = nullptr;
    if (const auto port_type = contract_.port_types.find(binding.port_type); port_type != contract_.port_types.end()) {
      const auto found = port_type->second.operations.find(text_of(node, "name"));
      if (found != port_type->second.operations.end()) operation = &found->second;
    }
    for (const Role role : {kInput, kOutput}) {
      for (const xmlNode* user : children(node, kRoleNames.at(role))) {
        add_extensions(user, std::string(" of the ") + kRoleNames.at(role), bound.properties);
        bound.headers.at(role) = take_headers(user, operation ? &operation->messages.at(role) : nullptr);
        drop_parts_if_all(bound.properties, role, operation);
      }
    }
    for (const xmlNode* fault : children(node, "fault")) add_extensions(fault, " of a fault", bound.properties);
  }

  // Without the attribute, the body has all parts too.
  static void drop_parts_if_all(Properties& properties, Role role, const Operation* operation) {
    const auto listed = properties.find(std::string("parts of the ") + kRoleNames.at(role));
    if (listed == properties.end() || !operation || !operation->messages.at(role)) return;
    if (split_words(listed->second.value).size() == operation->messages.at(role)->parts.size())
      properties.erase(listed);
  }

  void read_binding(const xmlNode* node) {
    Binding& binding = add_named(contract_.bindings, text_of(node, "name")) = {at(node), name_in(node, "type").local};
    add_extensions(node, "", binding.properties);
    for (const xmlNode* each : xml::child_elements(node)) {
      if (!protocol_of(each).empty()) binding.properties["protocol"] = {protocol_of(each), at(each)};
    }
    for (const xmlNode* each : children(node, "operation")) read_bound_operation(each, binding);
    binding.properties.erase("style");  // Each operation has it by now.
  }

  void read_service(const xmlNode* node) {
    for (const xmlNode* each : children(node, "port")) {
      Port& port = add_named(contract_.ports, text_of(each, "name")) = {at(each), name_in(each, "binding").local};
      add_extensions(each, "", port.properties);
      port.properties["service"] = {text_of(node, "name"), at(node), Property::Weight::kAroundIt};
    }
  }

  using Reader = void (ContractReader::*)(const xmlNode*);
  static constexpr std::array<std::pair<const char*, Reader>, 5> kReaders{
      {{"types", &ContractReader::read_types},
       {"message", &ContractReader::read_message},
       {"portType", &ContractReader::read_port_type},
       {"binding", &ContractReader::read_binding},
       {"service", &ContractReader::read_service}}};

  const Document* file_ = nullptr;
  std::map<QName, Message> messages_;
  Contract contract_;
};

}  // namespace

Contract read_contract(const extract::WsdlFiles& files) { return ContractReader().run(files); }

}  // namespace xsdlift::wsdl
