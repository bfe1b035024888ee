#include "store/sql/connection.h"

#include "base/text.h"

namespace xsdlift::store {

Sql& Sql::operator+=(const Sql& more) {
  text += more.text;
  values.insert(values.end(), more.values.begin(), more.values.end());
  return *this;
}

std::string SqlConnection::quoted(const std::string& name) const { return '"' + replace_all(name, "\"", "\"\"") + '"'; }

Sql SqlConnection::comes_after(const SqlColumns& order, const SqlRow& ids) const {
  std::vector<std::string> names;
  for (const SqlColumn& each : order) names.push_back(quoted(each.name));
  return {"(" + join(names, ", ") + ") > (" + join(std::vector<std::string>(ids.size(), "?"), ", ") + ")", ids};
}

}  // namespace xsdlift::store
