#include "support/compared.h"

#include <fmt/format.h>

#include "validate/schema_validator.h"

namespace xsdlift {

diff::Comparison Compared::compared(const std::string& before, const std::string& after,
                                    const std::vector<std::string>& roots) const {
  const Pair<std::string> paths{put("old.xsd", before), put("new.xsd", after)};
  diff::Comparison comparison = diff::compare(session_, {paths, roots});
  const bool is_xsd_11 = (before + after).find("xs:assert") != std::string::npos;
  Pair<std::optional<validate::SchemaValidator>> checkers;
  for (const diff::JudgedChange& change : comparison.changes) {
    for (const Direction direction : kDirections) {
      const prove::Judgement& judgement = change.judgements.at(direction);
      EXPECT_TRUE(judgement.verdict == prove::Verdict::kCompatible || !judgement.reason.empty()) << change.message;
      if (judgement.verdict != prove::Verdict::kBreaking || comparison.is_about_ddf || is_xsd_11) continue;
      for (const size_t side : {kOld, kNew}) {
        if (!checkers.at(side)) checkers.at(side).emplace(session_, paths.at(side));
        const auto namespace_of = [&](size_t each) {
          return "\"" + xml::SchemaFiles::load(session_, paths.at(each))->main().target_namespace + "\"";
        };
        const bool moves = side != direction && change.kind != "namespace";
        const std::string witness =
            moves ? replace_all(judgement.witness, namespace_of(direction), namespace_of(side)) : judgement.witness;
        EXPECT_EQ(checkers.at(side)->is_valid(Document::parse(witness, "witness").tree()), side == direction)
            << change.message << "\n"
            << witness;
      }
    }
  }
  return comparison;
}

std::vector<std::string> Compared::lines_of(const diff::Comparison& comparison) {
  std::vector<std::string> lines;
  lines.reserve(comparison.changes.size());
  for (const diff::JudgedChange& each : comparison.changes) {
    lines.push_back(fmt::format("{} {} {} {} {}", each.kind, each.action(), each.path,
                                prove::name_of(each.verdict(kBackward)), prove::name_of(each.verdict(kForward))));
  }
  return lines;
}

void Compared::expect_changes(const std::string& before, const std::string& after,
                              const std::vector<std::string>& expected) const {
  EXPECT_EQ(std::multiset(expected.begin(), expected.end()),
            [&] {
              const std::vector<std::string> lines = lines_of(compared(before, after));
              return std::multiset(lines.begin(), lines.end());
            }())
      << before << after;
  EXPECT_THAT(lines_of(compared(after, after)), IsEmpty());
}

}  // namespace xsdlift
