// What a WSDL 1.1 promises: its operations, their messages, and how these are sent.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "extract/wsdl_files.h"
#include "xml/name.h"

namespace xsdlift::wsdl {

struct Part {
  std::string name;
  QName element;  // One of these two is empty.
  QName type;
  Location where;
};

struct Message {
  QName name;
  bool is_declared = false;
  std::vector<Part> parts;  // Those of the body.
  Location where;
};

// One setting, such as a SOAP action or an address.
struct Property {
  enum class Weight {
    kOnTheWire,  // Messages differ.
    kAroundIt,   // They stay the same, but a client may depend on it.
    kNotKnown,
  };

  std::string value;
  Location where;
  Weight weight = Weight::kOnTheWire;
};

// By their names in a sentence: "SOAP action", "use of the input".
using Properties = std::map<std::string, Property>;

// A client writes the input and reads the output, whichever comes first.
enum Role : size_t { kInput, kOutput };
constexpr std::array<const char*, 2> kRoleNames{"input", "output"};

struct Operation {
  Location where;
  std::array<std::optional<Message>, 2> messages;  // By role.
  std::map<std::string, Message> faults;
  Properties properties;
  std::string documentation;
};

struct PortType {
  Location where;
  std::map<std::string, Operation> operations;
};

struct BoundOperation {
  Location where;
  Properties properties;
  std::array<std::vector<Part>, 2> headers;  // By role.
};

struct Binding {
  Location where;
  std::string port_type;
  Properties properties;
  std::map<std::string, BoundOperation> operations;
};

struct Port {
  Location where;
  std::string binding;
  Properties properties;
};

// All is by its local name, since no message shows the namespace of these.
struct Contract {
  std::map<std::string, PortType> port_types;
  std::map<std::string, Binding> bindings;
  std::map<std::string, Port> ports;
  Properties properties;
  std::vector<QName> encoded_arrays;
  std::vector<Warning> warnings;  // For faults that are read as they are most likely meant.
};

Contract read_contract(const extract::WsdlFiles& files);

}  // namespace xsdlift::wsdl
