#include "xpath/written_tests.h"

#include <fmt/format.h>

#include "xpath/expression.h"

namespace xsdlift::xpath {

std::vector<TestDefect> find_test_defects(const Schema& schema) {
  std::vector<TestDefect> defects;
  for (const schema::XPath& test : schema.all_tests) {
    try {
      const Expr expr = parse(test);
      const auto lacks_type = [&](const Expr& part) {
        return !part.test.schema_type.empty() && !schema.type(part.test.schema_type);
      };
      if (const Expr* step = expr.find_part(lacks_type))
        defects.push_back(
            {test.source, fmt::format("the type '{}' is not declared", step->test.schema_type.expanded())});
      if (const Expr* call =
              expr.find_part([](const Expr& part) { return part.kind == Expr::Kind::kCall && !part.function; }))
        defects.push_back(
            {test.source, fmt::format("xsdlift does not have the function {}()", call->function_name), true});
    } catch (const Error& error) {
      defects.push_back({test.source, error.cause()});
    }
  }
  return defects;
}

std::string key_of(const schema::XPath* test) try { return test ? parse(*test).key() : ""; } catch (const Error&) {
  return test->text;
}

std::set<std::string> local_names_in(const schema::XPath& test) try {
  std::set<std::string> names;
  const Expr expr = parse(test);
  for (const Expr* part : expr.parts()) names.insert(part->test.name.local);
  return names;
} catch (const Error&) {
  return {};
}

bool have_same_assertions(const Type& a, const Type& b) {
  return std::ranges::equal(a.assertions, b.assertions, {}, key_of, key_of);
}

bool have_same_tests(const Element& a, const Element& b) {
  const auto key = [](const schema::TypeAlternative& each) { return key_of(each.test); };
  return std::ranges::equal(a.alternatives, b.alternatives, {}, key, key);
}

}  // namespace xsdlift::xpath
