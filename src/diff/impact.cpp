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
    const auto relocate = [&](QName& name) {
      if (!move) return;
      const auto imported = move->imported.find(name.ns);
      if (imported != move->imported.end()) {
        name.ns = imported->second;
      } else if (name.ns == move->from) {
        name.ns = move->to;
      }
    };
    if (&item == &root || !item.name.ns.empty() || (move && move->qualify_locals)) relocate(item.name);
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

bool uses_moved_import(const Document& document, const prove::SchemaPair& pair) {
  const auto has_moved = [&](const auto* node) {
    return pair.move(kOld)->imported.contains(std::string(xml::namespace_of(node)));
  };
  for (const xmlNode* each = document.root(); each && pair.has_moved_imports(); each = xml::next_element(each)) {
    if (has_moved(each)) return true;
    for (const xmlAttr* attribute = each->properties; attribute; attribute = attribute->next) {
      if (has_moved(attribute)) return true;
    }
  }
  return false;
}

// One side's schema under its own target namespace.
class SideChecker {
 public:
  SideChecker(const prove::SchemaPair& pair, size_t side)
      : unmoved_(pair.move(side) ? std::optional(schema::read_schema_leniently(pair.schema(side).files,
                                                                               {{}, pair.schema(side).version}))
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

void DocumentImpact::use_sets(Session& session, const std::vector<FilePair>& pairs, const CompareOptions& options) {
  if (pairs.size() < 2 || !options.roots.empty()) return;
  for (const size_t side : {kOld, kNew}) {
    std::vector<std::string> paths;
    for (const FilePair& each : pairs) {
      if (!each.paths.at(side).empty() && !is_in_other_language(each.name)) paths.push_back(each.paths.at(side));
    }
    sets_.at(side) = std::make_unique<schema_set::SchemaSet>(session, schema_set::schemas_among(session.files, paths),
                                                             options.own_catalogs.at(side));
  }
}

void DocumentImpact::walk(const std::function<bool(const QName&)>& declares, const Taker& take) {
  const auto offer = [&](const std::string& name, const std::function<StoredDocument()>& load) {
    std::optional<Document> document;
    try {
      const StoredDocument stored = load();
      document = Document::parse(stored.bytes, stored.path);
    } catch (const xml::ParseError& error) {
      if (declares(error.root())) impact_.invalid_before.add(name);
      return declares(error.root());
    } catch (const UnreadDocuments&) {
      throw;
    } catch (const Error&) {
      // A document that cannot be read may be one that breaks.
      if (lower_case(name).ends_with(".xml")) throw;
      return false;
    }
    return declares(xml::name_of(document->root())) && take(name, *document);
  };

  size_t number = 0;
  documents_([&](const std::string& name, const std::function<StoredDocument()>& load) {
    if (number == is_taken_.size()) is_taken_.push_back(false);
    if (!is_taken_[number]) is_taken_[number] = offer(name, load);
    ++number;
  });
}

std::optional<bool> DocumentImpact::set_accepts(size_t side, const Document& document) const {
  using enum schema_set::SetJudgement::Verdict;
  if (!sets_.at(side)) return std::nullopt;
  const auto verdict =
      sets_.at(side)->judge([&](xml::XmlEvents& events) { xml::walk_tree(document.tree(), events); }).verdict;
  const bool is_open = verdict == kUnchecked || (verdict == kOtherKind && side == kOld);
  return is_open ? std::nullopt : std::optional(verdict == kValid);
}

void DocumentImpact::add(const prove::SchemaPair& pair, Judged& judged) {
  SideChecker before(pair, kOld);
  SideChecker after(pair, kNew);
  DocumentCauses causes(judged);
  const auto add_broken = [&](const Document& document, const std::string& name) {
    std::set<ChangeId> changes = causes.find(as_modelled(document, pair.move(kOld)));
    if (pair.has_moved() || uses_moved_import(document, pair)) changes.insert(judged.changes.size() - 1);
    impact_.broken.add(name);
    if (changes.empty()) impact_.untraced.add(name);
    for (const ChangeId change : changes) judged.changes[change].broken.add(name);
  };

  const auto take = [&](const std::string& name, const Document& document) {
    const std::optional<bool> by_old_set = set_accepts(kOld, document);
    if (!(by_old_set ? *by_old_set : before.accepts(document))) {
      impact_.invalid_before.add(name);
      return true;
    }
    const std::optional<bool> by_new_set = set_accepts(kNew, document);
    if (by_new_set ? *by_new_set : after.accepts(document)) {
      ++impact_.valid;
      return true;
    }

    // Where a set has decided, it may have been by another schema than this pair's.
    if ((by_old_set && !before.accepts(document)) || (by_new_set && after.accepts(document))) return false;
    add_broken(document, name);
    return true;
  };
  walk([&](const QName& root) { return before.declares(root); }, take);
}

// What no pair has taken: a document of a removed schema, or one that breaks in an extension.
void DocumentImpact::finish(Comparison& comparison) {
  const auto take = [&](const std::string& name, const Document& document) {
    if (!set_accepts(kOld, document).value_or(true)) {
      impact_.invalid_before.add(name);
    } else if (set_accepts(kNew, document).value_or(false)) {
      ++impact_.valid;
    } else {
      impact_.broken.add(name);
      impact_.untraced.add(name);
    }
    return true;
  };
  if (sets_[kOld]) walk([&](const QName& root) { return sets_[kOld]->declares(root); }, take);

  impact_.other = static_cast<size_t>(std::ranges::count(is_taken_, false));
  comparison.impact = impact_;
  if (impact_.other == is_taken_.size())
    comparison.warn("warning: no file under --documents has a root that the old version declares");
}

}  // namespace xsdlift::diff
