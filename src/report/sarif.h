// A log in SARIF 2.1.0.
#pragma once

#include "base/error.h"
#include "base/session.h"
#include "report/json.h"

namespace xsdlift::report {

class SarifLog {
 public:
  // `help` says what to do about any result.
  SarifLog(const SessionFiles& files, std::string help) : files_(files), help_(std::move(help)) {}

  // The result may be given further properties, until the next one is added.
  Json& add(const std::string& rule, const std::string& summary, std::string_view level, const std::string& message,
            const Location& where);
  std::string text() const;

  Json location(const Location& given) const;

 private:
  const SessionFiles& files_;
  std::string help_;
  Json rules_ = Json::array();
  Json results_ = Json::array();
};

}  // namespace xsdlift::report
