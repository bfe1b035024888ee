// An edit is read off the two files, so the sentence is true whether `lint --fix` or a person made it:
//
//   <xs:element name="a" minOccurs="0"/>     minOccurs="0" is removed from the global element a.
//   <xs:element name="a"/>
#include "diff/repairs.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "ddf/lint.h"
#include "ddf/model.h"
#include "diff/compared_pair.h"
#include "diff/file_pairs.h"
#include "diff/schema_errors.h"
#include "extract/mending.h"
#include "lint/rules.h"
#include "schema/xsd_reader.h"

namespace xsdlift::diff {
namespace {

constexpr const char* kIllegal = "the schema is not legal XML Schema";

// For the reason for change.
std::string fault_of(const lint::Rule& rule) {
  static const std::map<std::string_view, std::string> faults{
      {"required-extension", "an extension point is mandatory, so that even a document without extensions must use it"},
      {"redundant-extension", "an extension point stands both in a repeated choice and after it"},
      {"list-without-index", "the members of some lists lack the attributes that the members of the other lists have"},
      {"list-of-one", "a list allows only one member"}};
  if (faults.contains(rule.name)) return faults.at(rule.name);
  return lower_case(rule.summary.substr(0, 1)).append(rule.summary.substr(1));
}

std::string own_name(const xmlNode* node) {
  return xml::attribute(node, "name").value_or(xml::attribute(node, "ref").value_or(""));
}

// "the element b in T", "the global element a"
std::string place_phrase(const xmlNode* node) {
  std::string owner;
  for (const xmlNode* each = node->parent; xml::is_element(each) && owner.empty(); each = each->parent)
    owner = own_name(each);
  const std::string_view tag = xml::local_name(node);
  const bool is_global = (tag == "element" || tag == "attribute") && xml::is_xsd(node->parent, "schema");
  const std::string_view kind = tag.ends_with("Type") ? "type" : tag.starts_with("any") ? "wildcard" : tag;
  return collapse(fmt::format("the {} {} {} {}", is_global ? "global" : "", kind, own_name(node),
                              owner.empty() ? "" : "in " + owner));
}

// By its tag and name, or else by its position if no sibling came or went.
const xmlNode* counterpart_of(const xmlNode* node, const Document& other) {
  if (!xml::is_element(node->parent)) return other.root();
  const xmlNode* parent = counterpart_of(node->parent, other);
  if (!parent) return nullptr;

  const Pair<std::vector<const xmlNode*>> siblings{xml::child_elements(node->parent), xml::child_elements(parent)};
  const auto is_namesake = [&](const xmlNode* each) {
    return xml::local_name(each) == xml::local_name(node) && own_name(each) == own_name(node);
  };
  if (std::ranges::count_if(siblings[kOld], is_namesake) == 1 &&
      std::ranges::count_if(siblings[kNew], is_namesake) == 1)
    return *std::ranges::find_if(siblings[kNew], is_namesake);
  if (siblings[kOld].size() != siblings[kNew].size()) return nullptr;
  const xmlNode* opposite =
      siblings[kNew][static_cast<size_t>(std::ranges::find(siblings[kOld], node) - siblings[kOld].begin())];
  return xml::local_name(opposite) == xml::local_name(node) ? opposite : nullptr;
}

std::vector<std::string> attributes_not_in(const xmlNode* node, const xmlNode* other) {
  std::vector<std::string> lacking;
  for (const xmlAttr* each = node->properties; each; each = each->next) {
    if (!each->ns && xml::attribute(other, xml::local_name(each)) != xml::value_of(each))
      lacking.push_back(fmt::format("{}=\"{}\"", xml::local_name(each), xml::value_of(each)));
  }
  return lacking;
}

// Empty if the attributes are the same.
std::string attribute_sentence(const xmlNode* before, const xmlNode* after) {
  const std::vector<std::string> gone = attributes_not_in(before, after);
  const std::vector<std::string> come = attributes_not_in(after, before);
  const auto subject = [](const std::vector<std::string>& all) {
    return join_some(all, all.size()) + (all.size() > 1 ? " are" : " is");
  };
  if (gone.empty()) return come.empty() ? "" : fmt::format("{} added to {}.", subject(come), place_phrase(before));
  if (come.empty()) return fmt::format("{} removed from {}.", subject(gone), place_phrase(before));
  return fmt::format("In {}, {} corrected to {}.", place_phrase(before), subject(gone), join_some(come, come.size()));
}

std::vector<std::string> imports_not_in(const Document& file, const Document& other) {
  std::vector<std::string> lacking;
  const std::set<std::string> others = xml::imported_namespaces(other);
  std::ranges::set_difference(xml::imported_namespaces(file), others, std::back_inserter(lacking));
  return lacking;
}

class RepairFinder {
 public:
  RepairFinder(const Session& session, const CompareOptions& options, const FilePair& pair,
               std::vector<Repair>& repairs)
      : session_(session), options_(options), pair_(pair), repairs_(repairs) {}

  void run() try {
    Document after = Document::load(session_.files, pair_.paths[kNew]);
    add_mended_damage();
    const std::string bytes = session_.files.read(pair_.paths[kOld]);
    const bool is_unreadable = pair_.printed && pair_.printed->damage && !pair_.printed->is_mended;
    Document before = Document::parse(is_unreadable ? extract::with_all_mended(bytes) : bytes, pair_.paths[kOld]);
    if (ddf::is_ddf(before)) return add_for_ddf();

    const Pair<Schema> schemas{read(std::move(before), kOld), read(std::move(after), kNew)};
    const bool mends_imports = add_for_imports(schemas);
    for (const lint::Rule& rule : lint::schema_rules()) {
      if (rule.can_run_on(schemas[kNew])) add_for_rule(rule, schemas, mends_imports);
    }
  } catch (const Error&) {
    // The comparison has reported what cannot be read.
  }

 private:
  void add(const std::string& fault, const std::string& sentence, int line = 0, bool is_error = true) {
    const auto is_same = [&](const Repair& each) {
      return each.where.file == pair_.paths[kOld] && each.fault == fault && each.sentence == sentence;
    };
    if (std::ranges::none_of(repairs_, is_same))
      repairs_.push_back({{pair_.paths[kOld], line}, is_error, fault, sentence});
  }

  Schema read(Document document, size_t side) const {
    return schema::read_schema_leniently(xml::SchemaFiles::load(
        session_, std::move(document), link_options_for(session_.files, options_, pair_.paths, side)));
  }

  void add_mended_damage() {
    const ContainerMember* member = session_.files.containers.find(pair_.paths[kNew]);
    if (!pair_.printed || !pair_.printed->damage || (member && !member->unmended.empty())) return;
    const std::string text = session_.files.read_as_written(pair_.paths[kOld]);
    const Error& damage = *pair_.printed->damage;
    if (extract::with_plain_spaces_between_tags(text) != text)
      add(kIllegal, "No-break spaces between tags are replaced by plain spaces.");
    if (pair_.printed->is_well_formed) return;
    const bool is_about_tags = damage.cause().find("tag mismatch") != std::string::npos ||
                               damage.cause().find("Premature end") != std::string::npos;
    add("the text is not well-formed XML", fmt::format("{} are corrected, so that the text is well-formed XML.",
                                                       pair_.printed->is_mended ? "Quotation marks and blanks in tags"
                                                       : is_about_tags          ? "Start and end tags that do not match"
                                                                                : "Faulty tags"));
  }

  void add_for_ddf() {
    const std::vector<lint::LintFinding> left = ddf::lint(session_, pair_.paths[kNew], {}).findings;
    for (const lint::LintFinding& each : ddf::lint(session_, pair_.paths[kOld], {}).findings) {
      if (std::ranges::count(left, each.message, &lint::LintFinding::message) == 0)
        add(fault_of(*each.rule), "", 0, each.rule->severity == lint::Rule::Severity::kError);
    }
  }

  // An import is a repair if the old file used its namespace already.
  bool add_for_imports(const Pair<Schema>& schemas) {
    const Document& before = schemas[kOld].files->main().document;
    const Document& after = schemas[kNew].files->main().document;
    const std::set<std::string> used = xml::referenced_namespaces(before);
    std::vector<std::string> come = imports_not_in(after, before);
    std::erase_if(come, [&](const std::string& each) { return !used.contains(each); });
    const std::vector<std::string> gone = imports_not_in(before, after);
    for (const std::string& each : come) {
      add(kIllegal, gone.size() == 1 && come.size() == 1
                        ? fmt::format("The namespace of an import is corrected from {} to {}.", gone[0], each)
                        : fmt::format("The missing import of {} is added.", each));
    }
    return !come.empty();
  }

  void add_for_rule(const lint::Rule& rule, const Pair<Schema>& schemas, bool mends_imports) {
    std::multiset<std::string> left;
    for (const lint::Diagnostic& each : rule.diagnostics_for(schemas[kNew])) left.insert(identity_of(each));

    for (const lint::Diagnostic& each : rule.diagnostics_for(schemas[kOld])) {
      if (each.source.document != &schemas[kOld].files->main().document) continue;
      const auto same = left.extract(identity_of(each));
      if (same) continue;
      const xmlNode* before = each.source.node;
      const xmlNode* after = counterpart_of(before, schemas[kNew].files->main().document);
      std::string edit = after ? attribute_sentence(before, after) : "";
      if (!after && rule.name == "redundant-extension")
        edit = fmt::format("T{} is removed from the repeated choice.", place_phrase(before).substr(1));

      if (rule.severity == lint::Rule::Severity::kWarning) {
        // What is only advice counts as a defect if lint knows the one way to mend it.
        if (each.fix_hint.apply && rule.name != "missing-import")
          add(fault_of(rule), edit, edit.empty() ? 0 : xml::line_of(before), false);
      } else if (!edit.empty()) {
        add(kIllegal, edit, xml::line_of(before));
      } else if (rule.name != "unresolved-reference" || !mends_imports) {
        add(kIllegal, fmt::format("An error at {} is corrected.", place_phrase(before)));
      }
    }
  }

  const Session& session_;
  const CompareOptions& options_;
  const FilePair& pair_;
  std::vector<Repair>& repairs_;
};

}  // namespace

void add_repairs(const Session& session, const CompareOptions& options, Comparison& comparison) {
  for (const FilePair& pair : comparison.files) {
    const bool is_paired = !pair.paths[kOld].empty() && !pair.paths[kNew].empty();
    if (!is_paired || have_same_bytes(session.files, pair.paths) ||
        extract::is_container(session.files, pair.paths[kOld]))
      continue;
    RepairFinder(session, options, pair, comparison.repairs).run();
  }
}

}  // namespace xsdlift::diff
