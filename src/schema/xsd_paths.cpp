#include "schema/xsd_paths.h"

#include <fmt/format.h>

#include "base/text.h"
#include "schema/xsd_values.h"

namespace xsdlift::schema {
namespace {

class PathReader {
 public:
  PathReader(Definitions& names, const SchemaNode& place)
      : names_(names), place_(place), text_(place.get("xpath").value_or("")), rest_(text_) {}

  NodePaths read() {
    NodePaths paths;
    bool is_right = true;
    do {
      is_right = read_path(paths.emplace_back());
    } while (is_right && take("|"));
    if (is_right && is_blank(rest_)) return paths;

    const bool is_field = place_.tag() == "field";
    names_.report({"invalid-declaration", is_field ? "c-fields-xpaths" : "c-selector-xpath"}, place_,
                  fmt::format("'{}' is not a path that XSD allows here", text_),
                  fmt::format("use child steps, with an optional .// in front{}",
                              is_field ? " and an attribute at the end" : ", and no attribute"));
    return paths;
  }

 private:
  bool take(std::string_view token) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  // Both, or neither.
  bool take(std::string_view first, std::string_view second) {
    const std::string_view before = rest_;
    if (take(first) && take(second)) return true;
    rest_ = before;
    return false;
  }

  bool read_path(NodePath& path) {
    path.any_depth = take(".", "//");
    do {
      if (take("@") || take("attribute", "::")) {
        path.attribute = read_name_test(true);
        return path.attribute && place_.tag() == "field";
      }
      if (take(".")) continue;

      take("child", "::");
      const auto step = read_name_test(false);
      if (!step) return false;
      path.steps.push_back(*step);
    } while (take("/"));
    return true;
  }

  std::optional<NodePath::NameTest> read_name_test(bool is_attribute) {
    rest_ = trim(rest_);
    const std::string test(rest_.substr(0, rest_.find_first_of("/| \t\r\n")));
    rest_.remove_prefix(test.size());
    if (test == "*") return NodePath::NameTest{};

    const bool takes_any_name = test.ends_with(":*");
    if (!xml::is_qname(takes_any_name ? test.substr(0, test.size() - 1) + "a" : test)) return std::nullopt;
    if (test.find(':') == std::string::npos) {
      return NodePath::NameTest{is_attribute ? "" : xpath_default_namespace(names_, place_), test};
    }

    const QName name = names_.resolve(place_, test);
    return NodePath::NameTest{name.ns, takes_any_name ? "" : name.local};
  }

  Definitions& names_;
  const SchemaNode& place_;
  std::string text_;
  std::string_view rest_;
};

}  // namespace

NodePaths read_paths(Definitions& names, const SchemaNode& selector_or_field) {
  return PathReader(names, selector_or_field).read();
}

}  // namespace xsdlift::schema
