// One document through one migration.
#pragma once

#include "migrate/account.h"
#include "migrate/pipeline.h"
#include "migrate/questions.h"
#include "splice/splice.h"

namespace xsdlift {

// The schema on one side of a migration, and the stylesheet that leads to the other.
struct SchemaVersion {
  const DocumentChecker& checker;
  const std::string& label;
  const Stylesheet* stylesheet;

  static SchemaVersion of(const Migration& migration, bool is_new);
  BlankRule blanks() const {
    return [this](const xmlNode* element) { return checker.blanks_in(element); };
  }
};

class Conversion {
 public:
  // `stored` are the bytes in the store, of which `input` may be a later version.
  Conversion(const Pipeline& pipeline, const Migration& migration, const Document& input, const DocumentName& name,
             std::string_view stored);

  // Gives the output too if it is migrated, or fails only for differences that a person can accept.
  Outcome run(std::optional<Document>& output);
  // Whether a later run would take the input for one of the source version, and change it.
  bool would_convert();

 private:
  // The input and the output, matched.
  struct Matched {
    Matched(const xmlDoc* before, const DocumentChecker& source, const xmlDoc* after, const DocumentChecker& target);
    DocumentParts input, output;
  };

  void convert(std::optional<Document>& output);
  SpliceRules splice_rules() const;
  Transformed apply(const Stylesheet& stylesheet, const Document& document);
  const Matched& matched(const Document& output);

  void fail(const xmlNode* node, const std::string& cause);
  void fail_for(const std::vector<Fault>& faults, const xmlDoc* tree, const std::string& what);
  void ask();
  void keep_as_new();
  void keep_unchanged();

  bool input_is_valid();
  bool would_change(const Document& document);
  bool was_converted_before(const Document& output);
  bool is_signed();
  bool is_valid(const Document& output);
  bool holds_input(const Document& output);
  bool holds_by_round_trip(const Document& output, const Tree& back);
  bool holds_one_way(const Document& output);
  bool needs_account() const;
  std::vector<AccountEntry> account(const Document& output);
  bool is_approved(const std::vector<AccountEntry>& entries);

  void note_objections(const std::vector<Fault>& faults, const Document& output);
  void warn_of_kept(const std::vector<Fault>& faults, const xmlDoc* tree);
  void warn_of_ignored_settings();

  const Pipeline& pipeline_;
  const Migration& migration_;
  const Document& input_;
  const DocumentName& name_;
  const SchemaVersion source_;
  const SchemaVersion target_;
  const SpliceRules rules_;
  Questions questions_;
  std::optional<bool> input_is_valid_;
  std::optional<Matched> matched_;
  Outcome outcome_;
};

// Null if there is none.
const xmlNode* find_element(const Document& document, std::string_view ns, std::string_view local);

}  // namespace xsdlift
