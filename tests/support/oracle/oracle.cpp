#include "support/oracle/oracle.h"

#include <sys/stat.h>

#include <array>
#include <regex>

#include <fmt/format.h>
#include <fstream>
#include "ddf/lint.h"
#include "support/oracle/xmlschema_excuses.h"

namespace xsdlift {
namespace {

uint64_t number_from_environment(const char* name, uint64_t usual) {
  const char* given = std::getenv(name);
  return given ? std::stoull(given) : usual;
}

}  // namespace

Oracle::Oracle() {
  const char* judge = std::getenv("XSDLIFT_JUDGE");
  if (!judge) return;

  mkfifo(at("answers").c_str(), 0600);
  const std::string command = fmt::format("{} > '{}'", judge, at("answers"));
  questions_ = popen(command.c_str(), "w");
  answers_ = std::fopen(at("answers").c_str(), "r");
}

Oracle::~Oracle() {
  if (questions_) pclose(questions_);
  if (answers_) std::fclose(answers_);
}

uint64_t Oracle::rounds(uint64_t usual) { return number_from_environment("XSDLIFT_ROUNDS", usual); }

uint64_t Oracle::first_seed() { return number_from_environment("XSDLIFT_SEED", 1); }

bool Oracle::put_if_legal(const std::string& name, const SmallSchema& schema) {
  const auto is_error = [](const lint::LintFinding& each) {
    return each.rule->severity == lint::Rule::Severity::kError;
  };
  const std::string text = schema.text();
  const std::vector<lint::LintFinding> findings = ddf::lint(session_, put(name, text), {}).findings;
  const auto error = std::ranges::find_if(findings, is_error);
  if (error == findings.end()) return true;

  // Neither of them sees an ID in simple content.
  // No second program reads XSD 1.1, and xmlschema overlooks too many faults to judge legality alone.
  if (error->clause == "e-props-correct.5" || is_11_) return false;

  // The JDK overlooks some faults, so libxml2 must agree with it.
  const bool is_legal = ask_judge(text, "<a/>") && sh("xmllint --noout --schema " + name + " " + name).exit != 5;
  EXPECT_FALSE(is_legal) << "CALLED ILLEGAL " << error->message << "\n" << text;
  return false;
}

void Oracle::keep_pair(uint64_t seed, const Pair<std::string>& schemas) {
  const char* folder = std::getenv("XSDLIFT_KEEP");
  if (!folder) return;
  std::ofstream(fmt::format("{}/{}-old.xsd", folder, seed)) << schemas[kOld];
  std::ofstream(fmt::format("{}/{}-new.xsd", folder, seed)) << schemas[kNew];
}

std::optional<std::string> Oracle::ask_judge(const std::string& schema, const std::string& document) {
  if (!questions_) return std::nullopt;

  const std::string question = replace_all(schema, "\n", "\v") + "\n" + replace_all(document, "\n", "\v") + "\n";
  std::fputs(question.c_str(), questions_);
  std::fflush(questions_);

  std::array<char, 4096> line{};
  if (!std::fgets(line.data(), line.size(), answers_)) throw std::runtime_error("the judge does not answer");
  const std::string answer(trim(line.data()));
  if (answer.starts_with("no schema")) return std::nullopt;
  return answer == "valid" ? "" : answer;
}

namespace {

std::string jdk_excuse(const std::string& schema, const std::string& own, const std::string& jdk) {
  static const std::regex preset("<xs:attribute [^>]*(default|fixed)=");
  const bool is_about_ids = own.starts_with("no element has the ID");
  if (is_about_ids && std::regex_search(schema, preset)) return "passes over an IDREF that a default gives";

  // It turns the counts of a group's leaves into counters, which it then applies to the group as a whole.
  static const std::regex counted_group("<xs:(sequence|choice|group) [^>]*minOccurs=.*maxOccurs='[23]'");
  const bool is_about_counts = jdk.starts_with("cvc-complex-type.2.4") || own.starts_with("children are missing");
  if (is_about_counts && std::regex_search(schema, counted_group)) return "miscounts in a counted group";

  const bool is_about_keys = jdk.starts_with("cvc-id") || own.find("xs:key") != std::string::npos;
  if (is_about_keys && schema.find("xpath='.//") != std::string::npos)
    return "lets .//a select the a that it starts at";
  static const std::regex respelt_number(R"(^cvc-elt\.5\.1\.1.*(\.0|E0)')");
  if (std::regex_search(jdk, respelt_number)) return "respells a number that is a default";

  static const std::regex preset_at_24("(default|fixed)='24:");
  const bool is_about_midnight = jdk.find("'00:00:00'") != std::string::npos;
  if (is_about_midnight && std::regex_search(schema, preset_at_24)) return "respells a default of 24:00:00";
  return "";
}

std::string jdk_excuse_or_dispute(const std::string& schema, const std::string& own, const std::string& jdk) {
  const bool is_about_uri = jdk.find("'t:' is not a valid value") != std::string::npos;
  if (is_about_uri && schema.find("xs:anyURI") != std::string::npos) return "refuses a URI that is only a scheme";

  const bool is_about_keyref =
      jdk.starts_with("cvc-identity-constraint.4.3") && jdk.find("'null'") != std::string::npos;
  if (is_about_keyref && schema.find("<xs:anyAttribute") != std::string::npos)
    return "refers with an undeclared attribute";
  return jdk_excuse(schema, own, jdk);
}

}  // namespace

std::string Oracle::excuse_for(const std::string& schema, const std::string& own, const std::string& judge) const {
  return is_11_ ? xmlschema_excuse(schema, own, judge) : jdk_excuse(schema, own, judge);
}

std::string Oracle::excuse_or_dispute(const std::string& schema, const std::string& own,
                                      const std::string& judge) const {
  return is_11_ ? xmlschema_excuse(schema, own, judge) : jdk_excuse_or_dispute(schema, own, judge);
}

}  // namespace xsdlift
