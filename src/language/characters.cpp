#include "language/characters.h"
#include "base/text.h"
#include "language/unicode_sets.h"

#include <libxml/chvalid.h>

#include <algorithm>
#include <map>

namespace xsdlift::language {
namespace {

// XSD 1.0 takes names from the tables of the first edition of XML, which libxml2 holds.
SymbolSet from_table(const xmlChRangeGroup& table) {
  std::vector<SymbolSet::Range> ranges;
  ranges.reserve(static_cast<size_t>(table.nbShortRange));
  for (int at = 0; at < table.nbShortRange; ++at)
    ranges.emplace_back(table.shortRange[at].low, table.shortRange[at].high);
  return SymbolSet(std::move(ranges));
}

// Unicode also allows looser spellings, which XSD does not.
bool is_property_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-'; };
  if (name.empty() || !std::ranges::all_of(name, is_plain)) return false;
  if (name.starts_with("Is")) return name.size() > 2 && std::isupper(name[2]) != 0;
  return std::isupper(name[0]) != 0 && (name.size() == 1 || (name.size() == 2 && std::islower(name[1]) != 0));
}

// Unicode compares the names of values without case, hyphens and underscores.
std::string loose_name(std::string_view name) {
  std::string loose = lower_case(name);
  std::erase_if(loose, [](char c) { return c == '-' || c == '_'; });
  return loose;
}

std::map<Symbol, Word> read_case_mapping(std::string_view name) {
  std::map<Symbol, Word> mapping;
  Word entry;
  for (const std::string& hex : split_words(std::ranges::find(unicode_sets(), name, &UnicodeSet::value)->ranges)) {
    if (hex == "0") mapping[entry[0]] = entry.substr(1);
    entry = hex == "0" ? Word() : entry + static_cast<Symbol>(std::stoi(hex, nullptr, 16));
  }
  return mapping;
}

const std::map<Symbol, Word>& mapping_to(Case wanted) {
  static const std::array mappings{read_case_mapping("lower"), read_case_mapping("upper")};
  return mappings.at(static_cast<size_t>(wanted));
}

std::optional<SymbolSet> from_unicode(std::string_view property, const std::string& value) {
  const std::string wanted = loose_name(value);
  const auto set = std::ranges::find_if(unicode_sets(), [&](const UnicodeSet& each) {
    return each.property == property && loose_name(each.value) == wanted;
  });
  if (set == unicode_sets().end()) return std::nullopt;

  const std::vector<std::string> ends = split_words(set->ranges);
  std::vector<SymbolSet::Range> ranges;
  for (size_t at = 0; at < ends.size(); at += 2)
    ranges.emplace_back(std::stoi(ends[at], nullptr, 16), std::stoi(ends[at + 1], nullptr, 16));
  return all_but(all_but(SymbolSet(std::move(ranges))));
}

}  // namespace

const SymbolSet& xml_characters() {
  static const SymbolSet set({{9, 10}, {13, 13}, {0x20, 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, 0x10FFFF}});
  return set;
}

SymbolSet all_but(const SymbolSet& set) { return xml_characters().without(set); }

std::optional<SymbolSet> unicode_property(const std::string& name) {
  if (!is_property_name(name)) return std::nullopt;
  // XSD 1.0 follows Unicode 3.1, in which all three areas for private use had this name.
  if (name == "IsPrivateUse") return from_unicode("gc", "Co");
  if (!name.starts_with("Is")) return from_unicode("gc", name);

  // There, too, three blocks ended at their last character, and the byte order mark was one of the specials.
  const std::optional<SymbolSet> block = from_unicode("blk", name.substr(2));
  const SymbolSet mark = SymbolSet::of({0xFEFF});
  if (!block) return std::nullopt;
  if (name == "IsHangulSyllables" || name == "IsCJKUnifiedIdeographsExtensionA" ||
      name == "IsCJKUnifiedIdeographsExtensionB") {
    return block->without(all_but(from_unicode("age", "3.1").value_or(*block)));
  }
  return name == "IsSpecials" ? block->united(mark) : block->without(mark);
}

const SymbolSet& digit_characters() {
  static const SymbolSet set = unicode_property("Nd").value();
  return set;
}

const SymbolSet& word_characters() {
  static const SymbolSet set =
      all_but(unicode_property("P").value().united(*unicode_property("Z")).united(*unicode_property("C")));
  return set;
}

Word in_case(Case wanted, const Word& text) {
  Word result;
  for (const Symbol c : text) {
    const auto found = mapping_to(wanted).find(c);
    result += found == mapping_to(wanted).end() ? Word{c} : found->second;
  }
  return result;
}

SymbolSet in_both_cases(const SymbolSet& set) {
  Word others;
  for (const Case each : {Case::kLower, Case::kUpper}) {
    for (const auto& [from, to] : mapping_to(each)) {
      if (to.size() == 1 && set.contains(from) != set.contains(to[0])) others += {from, to[0]};
    }
  }
  return set.united(SymbolSet::of(others));
}

const SymbolSet& name_start_characters(XsdVersion version) {
  // XSD 1.1 follows the fifth edition of XML.
  static const SymbolSet wide({{':', ':'},
                               {'A', 'Z'},
                               {'_', '_'},
                               {'a', 'z'},
                               {0xC0, 0xD6},
                               {0xD8, 0xF6},
                               {0xF8, 0x2FF},
                               {0x370, 0x37D},
                               {0x37F, 0x1FFF},
                               {0x200C, 0x200D},
                               {0x2070, 0x218F},
                               {0x2C00, 0x2FEF},
                               {0x3001, 0xD7FF},
                               {0xF900, 0xFDCF},
                               {0xFDF0, 0xFFFD},
                               {0x10000, 0xEFFFF}});
  if (version == XsdVersion::k11) return wide;
  static const SymbolSet set =
      SymbolSet({{':', ':'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}, {0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0xFF}})
          .united(from_table(xmlIsBaseCharGroup))
          .united(from_table(xmlIsIdeographicGroup));
  return set;
}

const SymbolSet& name_characters(XsdVersion version) {
  static const SymbolSet wide = SymbolSet({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}})
                                    .united(name_start_characters(XsdVersion::k11));
  if (version == XsdVersion::k11) return wide;
  static const SymbolSet set = SymbolSet({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}})
                                   .united(name_start_characters(XsdVersion::k10))
                                   .united(from_table(xmlIsDigitGroup))
                                   .united(from_table(xmlIsCombiningGroup))
                                   .united(from_table(xmlIsExtenderGroup));
  return set;
}

}  // namespace xsdlift::language
