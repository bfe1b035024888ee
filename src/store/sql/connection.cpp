#include "store/sql/connection.h"

#include "base/text.h"

namespace xsdlift {

Sql& Sql::operator+=(const Sql& more) {
  text += more.text;
  values.insert(values.end(), more.values.begin(), more.values.end());
  return *this;
}

std::string SqlConnection::quoted(const std::string& name) const { return '"' + replace_all(name, "\"", "\"\"") + '"'; }

}  // namespace xsdlift
