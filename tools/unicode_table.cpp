// Prints the definition of `unicode_sets()`, from ICU. The program then needs none of ICU's code or data.
#include <unicode/uchar.h>
#include <unicode/uniset.h>

#include <unicode/locid.h>
#include <iostream>
#include <string>

namespace {

void print_set(const char* property, const char* value) {
  icu::UnicodeSet set;
  UErrorCode status = U_ZERO_ERROR;
  set.applyPropertyAlias(property, value, status);
  if (U_FAILURE(status)) return;

  std::cout << "    {\"" << property << "\", \"" << value << "\", \"" << std::hex;
  for (int32_t at = 0; at < set.getRangeCount(); ++at)
    std::cout << set.getRangeStart(at) << " " << set.getRangeEnd(at) << " ";
  std::cout << "\"},\n";
}

// A block has a short name, a long one, and sometimes the one of an earlier version of Unicode.
void print_block(int32_t block) {
  for (const int choice : {0, 1, 2, 3}) {
    const char* name = u_getPropertyValueName(UCHAR_BLOCK, block, static_cast<UPropertyNameChoice>(choice));
    if (name) print_set("blk", name);
  }
}

// Each character that changes, then what it becomes, then 0.
void print_case(const char* name, icu::UnicodeString& (icu::UnicodeString::*convert)(const icu::Locale&)) {
  std::cout << "    {\"case\", \"" << name << "\", \"" << std::hex;
  for (UChar32 c = 0; c <= UCHAR_MAX_VALUE; ++c) {
    icu::UnicodeString text(c);
    if (!u_hasBinaryProperty(c, UCHAR_CHANGES_WHEN_CASEMAPPED) ||
        (text.*convert)(icu::Locale::getRoot()) == icu::UnicodeString(c))
      continue;
    std::cout << c << " ";
    for (int32_t at = 0; at < text.length(); at = text.moveIndex32(at, 1)) std::cout << text.char32At(at) << " ";
    std::cout << "0 ";
  }
  std::cout << "\"},\n";
}

}  // namespace

int main() {
  std::cout << "#include \"language/unicode_sets.h\"\n"
               "std::span<const xsdlift::language::UnicodeSet> xsdlift::language::unicode_sets() {\n"
               "  static constexpr UnicodeSet kSets[] = {\n";
  for (const char* group : {"L", "M", "N", "P", "Z", "S", "C"}) print_set("gc", group);
  for (int32_t each = 0; each <= u_getIntPropertyMaxValue(UCHAR_GENERAL_CATEGORY); ++each)
    print_set("gc", u_getPropertyValueName(UCHAR_GENERAL_CATEGORY, each, U_SHORT_PROPERTY_NAME));
  for (int32_t each = 0; each <= u_getIntPropertyMaxValue(UCHAR_BLOCK); ++each) print_block(each);
  print_set("age", "3.1");
  print_case("upper", &icu::UnicodeString::toUpper);
  print_case("lower", &icu::UnicodeString::toLower);
  std::cout << "  };\n  return kSets;\n}\n";
  return std::cout.flush() ? 0 : 1;
}
