// The tests of a schema as they are written: which cannot be evaluated, and which are the same.
#pragma once

#include "schema/model.h"

namespace xsdlift::xpath {

struct TestDefect {
  schema::Source source;
  std::string message;
  bool is_legal = false;  // It calls a function that we do not have.
};
// At most one for each test.
std::vector<TestDefect> find_test_defects(const Schema& schema);

// Equal for tests that mean the same by their form. Empty for none.
std::string key_of(const schema::XPath* test);
// Of the elements and attributes in its steps.
std::set<std::string> local_names_in(const schema::XPath& test);
bool have_same_assertions(const Type& a, const Type& b);
// Those of their alternatives, in order.
bool have_same_tests(const Element& a, const Element& b);

}  // namespace xsdlift::xpath
