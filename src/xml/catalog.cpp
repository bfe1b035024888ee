#include "xml/catalog.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/files.h"
#include "base/text.h"

namespace xsdlift {
namespace {

constexpr std::string_view kCatalogNamespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

bool is_catalog(const Document& document) { return namespace_of(document.root()) == kCatalogNamespace; }

}  // namespace

std::string path_of_address(std::string_view address) {
  for (const std::string_view scheme : {"file://localhost/", "file:///", "file:/"}) {
    if (address.starts_with(scheme)) return percent_decode(address.substr(scheme.size() - 1));
  }
  return percent_decode(address.substr(address.starts_with("file:") ? 5 : 0));
}

void Catalogs::add(const std::string& path) {
  const Document catalog = Document::load(path);
  if (!is_catalog(catalog)) {
    throw Error(catalog.locate(catalog.root()),
                fmt::format("not an XML catalog: the root must be in the namespace {}", kCatalogNamespace));
  }
  read(catalog, catalog.root(), path);
}

void Catalogs::read(const Document& catalog, const xmlNode* parent, const std::string& base) {
  struct Form {
    std::string_view element, text, target;
    Entry::Match match;
  };
  static constexpr std::array<Form, 7> kForms{
      {{"system", "systemId", "uri", Entry::Match::kWhole},
       {"uri", "name", "uri", Entry::Match::kWhole},
       {"public", "publicId", "uri", Entry::Match::kWhole},
       {"rewriteSystem", "systemIdStartString", "rewritePrefix", Entry::Match::kStart},
       {"rewriteURI", "uriStartString", "rewritePrefix", Entry::Match::kStart},
       {"systemSuffix", "systemIdSuffix", "uri", Entry::Match::kEnd},
       {"uriSuffix", "uriSuffix", "uri", Entry::Match::kEnd}}};
  const XmlString own_base(xmlGetNsProp(parent, xml_chars("base"), XML_XML_NAMESPACE));
  const std::string here = own_base ? path_beside(base, path_of_address(view(own_base.get()))) : base;
  const auto file = [&](std::string_view name) {
    return path_beside(here, path_of_address(trim(attribute(parent, name).value_or(""))));
  };
  const auto* form = std::ranges::find(kForms, local_name(parent), &Form::element);
  if (form != kForms.end())
    entries_.push_back({form->match, collapse(attribute(parent, form->text).value_or("")), file(form->target)});
  // nextCatalog, and the delegates.
  if (attribute(parent, "catalog")) waiting_.push_back(file("catalog"));
  for (const xmlNode* child : child_elements(parent)) read(catalog, child, here);
}

std::optional<std::string> Catalogs::resolve(const std::string& address) {
  while (true) {
    const Entry* best = nullptr;
    std::string found;
    for (const Entry& entry : entries_) {
      const bool rewrites = entry.match == Entry::Match::kStart && address.starts_with(entry.text);
      const bool matches =
          rewrites || address == entry.text || (entry.match == Entry::Match::kEnd && address.ends_with(entry.text));
      if (!matches || (best && best->text.size() >= entry.text.size())) continue;
      const std::string path = entry.target + (rewrites ? percent_decode(address.substr(entry.text.size())) : "");
      if (is_file(path)) std::tie(best, found) = std::pair(&entry, path);
    }
    if (best) return found;
    if (waiting_.empty()) return std::nullopt;
    const std::string next = std::filesystem::path(waiting_.front()).lexically_normal().string();
    waiting_.erase(waiting_.begin());
    if (!is_file(next) || !opened_.insert(next).second) continue;
    const Document catalog = Document::load(next);
    if (is_catalog(catalog)) read(catalog, catalog.root(), next);
  }
}

}  // namespace xsdlift
