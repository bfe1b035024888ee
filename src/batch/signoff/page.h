// The page about a run that a change board signs: one HTML file without scripts.
#pragma once

#include "batch/log/findings.h"
#include "migrate/migration_result.h"

namespace xsdlift::batch {

enum class Tone { kGood, kPlain, kDoubtful, kBad };

// The operator's values that went into documents.
struct SuppliedValues {
  struct Use {
    std::string first_key;
    bool has_other_keys = false;
    size_t documents = 0;
  };

  void add_document(const std::set<migrate::GivenValue>& values);

  std::map<std::pair<std::string, std::string>, Use> uses;  // By field and value.
};

struct SignOff {
  struct Total {
    std::string label;
    size_t count = 0;
    Tone tone = Tone::kPlain;
  };
  struct Differences {
    std::string heading;
    Tone tone = Tone::kPlain;
    account::AccountLines lines;
  };

  std::string title;
  std::string outcome;
  std::vector<std::string> obstacles;  // Why the run is not complete.
  std::vector<std::string> notes;
  std::string date;
  std::string command;
  std::vector<std::string> assignments;                     // Of --set.
  std::vector<std::pair<std::string, std::string>> hashes;  // Files and their SHA-256.
  std::vector<Total> totals;
  std::vector<Differences> differences;
  SuppliedValues supplied;
  std::vector<Findings::Group> findings;
  std::vector<std::string> warnings;
  std::vector<std::string> way_back;  // A sentence, and maybe a command.
};

// It stays under 2 MB: each section has its share, and says how much it leaves out.
std::string signoff_html(const SignOff& page);
// Whether a file that begins so is such a page.
bool is_signoff_page(std::string_view start);

}  // namespace xsdlift::batch
