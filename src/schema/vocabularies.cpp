#include "schema/vocabularies.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "base/near_miss.h"
#include "base/text.h"

namespace xsdlift::schema {
namespace {

constexpr std::array<std::string_view, 12> kVersionWords{"v",       "r",     "rc",   "rev",   "rel",   "release",
                                                         "version", "alpha", "beta", "draft", "final", "snapshot"};

// Runs of letters, parted also where a capital follows a small letter. A letter behind a digit, as in 1.0b, is none.
std::vector<std::string> words_of_namespace(std::string_view ns) {
  std::string parted;
  unsigned char previous = ' ';
  for (const unsigned char c : ns) {
    if (std::isupper(c) != 0 && std::islower(previous) != 0) parted += ' ';
    const bool is_letter = std::isalpha(c) != 0 || c >= 0x80;
    parted += is_letter && std::isdigit(previous) == 0 ? static_cast<char>(c) : ' ';
    previous = c;
  }

  std::vector<std::string> words = split_words(lower_case(parted));
  std::erase_if(words, [](const std::string& word) { return std::ranges::count(kVersionWords, word) > 0; });
  return words;
}

}  // namespace

std::vector<std::string> own_words_of(std::string_view ns, std::string_view other) {
  const std::vector<std::string> others = words_of_namespace(other);
  const std::string joined = join(others, "");
  std::vector<std::string> words = words_of_namespace(ns);
  std::erase_if(words, [&](const std::string& word) {
    return joined.find(word) != std::string::npos || near_miss(word, others);
  });
  return words;
}

bool are_sibling_vocabularies(std::string_view first, std::string_view second) {
  return !own_words_of(first, second).empty() && !own_words_of(second, first).empty();
}

}  // namespace xsdlift::schema
