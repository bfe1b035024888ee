#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace xsdlift::xml {

constexpr std::string_view kXsdNamespace = "http://www.w3.org/2001/XMLSchema";
constexpr std::string_view kXsiNamespace = "http://www.w3.org/2001/XMLSchema-instance";
constexpr std::string_view kXmlNamespace = "http://www.w3.org/XML/1998/namespace";
constexpr std::string_view kWsdlNamespace = "http://schemas.xmlsoap.org/wsdl/";

// An expanded name. An empty `ns` is no namespace; an empty `local` is no name.
struct QName {
  std::string ns;
  std::string local;

  bool empty() const { return local.empty(); }
  bool operator==(const QName&) const = default;
  // Local names first: they differ early, while namespaces are long and mostly equal.
  std::strong_ordering operator<=>(const QName& other) const {
    const int order = local.compare(other.local);
    return (order != 0 ? order : ns.compare(other.ns)) <=> 0;
  }

  std::string expanded() const { return ns.empty() ? local : "{" + ns + "}" + local; }
  static QName from_expanded(std::string_view text) {
    const size_t end = text.starts_with('{') ? text.rfind('}') : std::string_view::npos;
    return {end == std::string_view::npos ? "" : std::string(text.substr(1, end - 1)),
            std::string(text.substr(end + 1))};
  }
  // For people: the local name, with the customary prefix of the W3C's own namespaces.
  std::string display() const {
    if (ns == kXsdNamespace) return "xs:" + local;
    if (ns == kXsiNamespace) return "xsi:" + local;
    return ns == kXmlNamespace ? "xml:" + local : local;
  }
};

}  // namespace xsdlift::xml

// Every folder uses it.
namespace xsdlift {
using xml::QName;
}  // namespace xsdlift
