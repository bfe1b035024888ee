#include "diff/impact.h"

#include <algorithm>
#include <filesystem>

#include "base/text.h"
#include "diff/document_causes.h"
#include "diff/file_pairs.h"
#include "language/content.h"
#include "schema/xsd_reader.h"

namespace xsdlift::diff {
namespace {

// The document as the two models see it: with its root in their shared namespace.
ElementItem as_modelled(const Document& document, const std::optional<schema::NamespaceMove>& move) {
  ElementItem root = ElementItem::from(document.root());
  root.walk([&](ElementItem& item) {
    const auto relocate = [&](QName& name) { name.ns = move && name.ns == move->from ? move->to : name.ns; };
    if (&item == &root || !move || !move->from.empty() || move->qualify_locals) relocate(item.name);
    for (auto& [name, value] : item.attributes) {
      if (!name.ns.empty()) relocate(name);
      auto type = name == language::xsi("type") && move ? xml::resolve_name(item.node, value.text) : std::nullopt;
      if (!type) continue;
      relocate(*type);
      value.text = type->expanded();
      item.node = nullptr;
    }
  });
  return root;
}

// One side's schema under its own target namespace.
class SideChecker {
 public:
  SideChecker(const prove::SchemaPair& pair, size_t side)
      : unmoved_(pair.move(side) ? std::optional(schema::read_schema_leniently(pair.schema(side).files))
                                 : std::nullopt),
        schema_(unmoved_ ? *unmoved_ : pair.schema(side)),
        validator_(schema_) {}

  bool declares(const QName& root) const { return schema_.element(root) != nullptr; }

  bool accepts(const Document& document) {
    validator_.begin(validate::Detail::kVerdict);
    xml::walk_tree(document.tree(), validator_);
    return declares(xml::name_of(document.root())) && validator_.take_faults().empty();
  }

 private:
  std::optional<Schema> unmoved_;
  const Schema& schema_;
  validate::Validator validator_;
};

}  // namespace

void DocumentImpact::add(const prove::SchemaPair& pair, Judged& judged) {
  SideChecker before(pair, kOld);
  SideChecker after(pair, kNew);
  DocumentCauses causes(judged);

  const auto add_broken = [&](const Document& document, const std::string& name) {
    std::set<ChangeId> changes = causes.find(as_modelled(document, pair.move(kOld)));
    if (pair.has_moved()) changes.insert(judged.changes.size() - 1);

    impact_.broken.add(name);
    if (changes.empty()) impact_.untraced.add(name);
    for (const ChangeId change : changes) judged.changes[change].broken.add(name);
  };

  const auto take = [&](const std::string& name, const std::function<Document()>& load) {
    std::optional<Document> document;
    try {
      document = load();
    } catch (const xml::ParseError& error) {
      if (before.declares(error.root())) impact_.invalid_before.add(name);
      return before.declares(error.root());
    } catch (const UnreadDocuments&) {
      throw;
    } catch (const Error&) {
      // A document that cannot be read may be one that breaks.
      if (lower_case(name).ends_with(".xml")) throw;
      return false;
    }
    if (!before.declares(xml::name_of(document->root()))) return false;

    if (!before.accepts(*document)) {
      impact_.invalid_before.add(name);
    } else if (after.accepts(*document)) {
      ++impact_.valid;
    } else {
      add_broken(*document, name);
    }
    return true;
  };

  size_t number = 0;
  documents_([&](const std::string& name, const std::function<Document()>& load) {
    if (number == is_taken_.size()) is_taken_.push_back(false);
    if (!is_taken_[number]) is_taken_[number] = take(name, load);
    ++number;
  });
}

Impact DocumentImpact::result() const {
  Impact impact = impact_;
  impact.other = static_cast<size_t>(std::ranges::count(is_taken_, false));
  return impact;
}

}  // namespace xsdlift::diff
