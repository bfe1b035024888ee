// Resolution follows clauses 7.1.2 and 7.2.2. In one file, a whole match goes before the longest rewriting, that before
// the longest suffix, and that before delegation. The first answer stands, whether or not a file is there. A delegation
// that matches ends the search for that kind of identifier. Otherwise the file's nextCatalog entries come before the
// next file of the list.
#include "xml/catalog.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/paths.h"
#include "base/text.h"

namespace xsdlift::xml {
namespace {

constexpr std::string_view kCatalogNamespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
constexpr std::string_view kPublicIdUrn = "urn:publicid:";
constexpr size_t kMostCatalogs = 1000;

bool is_catalog(const Document& document) { return namespace_of(document.root()) == kCatalogNamespace; }

// Clause 6.3.
std::string normalised_uri(std::string_view text) { return percent_encode(trim(text), "!#$%&'()*+,/:;=?@[]"); }

// Clauses 6.2 and 6.4.
std::string normalised_public_id(std::string_view text) {
  if (!lower_case(text).starts_with(kPublicIdUrn)) return collapse(text);
  const std::string_view wrapped = text.substr(kPublicIdUrn.size());
  return collapse(percent_decode(replace_all(replace_all(replace_all(wrapped, "+", " "), ":", "//"), ";", "::")));
}

// As a URI is resolved, so a final slash stays, and "." gains one.
std::string resolved_against(const FileSystem& files, const std::string& base, std::string_view address) {
  if (is_remote(address)) return std::string(address);
  if (is_remote(base) && !address.starts_with("file:")) return base.substr(0, base.rfind('/') + 1).append(address);

  const std::string relative = path_of_address(address);
  const std::string path = files.beside(base, relative);
  const std::string_view last = last_step_of(relative);
  const bool is_folder_name = last.empty() || last == "." || last == "..";
  return is_folder_name && !path.ends_with('/') ? (path.empty() ? "./" : path + "/") : path;
}

}  // namespace

bool is_remote(std::string_view address) {
  const size_t colon = address.find(':');
  const bool has_scheme = colon != std::string_view::npos && colon > 1 && colon < address.find('/');
  return has_scheme && !address.starts_with("file:") && !is_builtin_path(address) &&
         (address.substr(colon).starts_with("://") || address.starts_with("urn:"));
}

std::string path_of_address(std::string_view address) {
  for (const std::string_view scheme : {"file://localhost/", "file:///", "file:/"}) {
    if (address.starts_with(scheme)) return percent_decode(address.substr(scheme.size() - 1));
  }
  return percent_decode(address.substr(address.starts_with("file:") ? 5 : 0));
}

void Catalogs::add(const std::string& path) {
  const Document catalog = Document::load(files_, path);
  if (!is_catalog(catalog)) {
    throw Error(catalog.locate(catalog.root()),
                fmt::format("not an XML catalog: the root must be in the namespace {}", kCatalogNamespace));
  }

  read(catalog, catalog.root(), path, by_path_[path].emplace());
  first_files_.push_back(path);
}

const std::optional<Catalogs::File>& Catalogs::file_at(const std::string& path) {
  const auto [entry, is_new] = by_path_.try_emplace(path);
  if (!is_new || !files_.is_file(path)) return entry->second;
  if (by_path_.size() > kMostCatalogs)
    throw Error({path}, fmt::format("there are more than the limit of {} catalogs", kMostCatalogs));

  const Document catalog = Document::load(files_, path);
  if (is_catalog(catalog)) read(catalog, catalog.root(), path, entry->second.emplace());
  return entry->second;
}

void Catalogs::read(const Document& catalog, const xmlNode* element, std::string base, File& file) const {
  struct Form {
    std::string_view tag, text, target;
    Kind kind;
    Method method;
  };
  static constexpr std::array<Form, 10> kForms{{
      {"system", "systemId", "uri", kSystem, Method::kWhole},
      {"rewriteSystem", "systemIdStartString", "rewritePrefix", kSystem, Method::kRewrite},
      {"systemSuffix", "systemIdSuffix", "uri", kSystem, Method::kSuffix},
      {"delegateSystem", "systemIdStartString", "catalog", kSystem, Method::kDelegate},
      {"uri", "name", "uri", kUri, Method::kWhole},
      {"rewriteURI", "uriStartString", "rewritePrefix", kUri, Method::kRewrite},
      {"uriSuffix", "uriSuffix", "uri", kUri, Method::kSuffix},
      {"delegateURI", "uriStartString", "catalog", kUri, Method::kDelegate},
      {"public", "publicId", "uri", kPublic, Method::kWhole},
      {"delegatePublic", "publicIdStartString", "catalog", kPublic, Method::kDelegate},
  }};

  // An element of another namespace is passed over with all inside it.
  if (namespace_of(element) != kCatalogNamespace) return;
  const XmlString own_base(xmlGetNsProp(element, xml_chars("base"), XML_XML_NAMESPACE));
  if (own_base) base = resolved_against(files_, base, trim(view(own_base.get())));

  const auto required = [&](std::string_view name) {
    const auto value = attribute(element, name);
    if (!value)
      throw Error(catalog.locate(element), fmt::format("<{}> needs the attribute '{}'", local_name(element), name));
    return std::string(trim(*value));
  };

  if (const auto form = std::ranges::find(kForms, local_name(element), &Form::tag); form != kForms.end()) {
    const std::string text =
        form->kind == kPublic ? normalised_public_id(required(form->text)) : normalised_uri(required(form->text));
    file.entries.push_back({form->kind, form->method, text, resolved_against(files_, base, required(form->target)),
                            catalog.locate(element)});
  }
  if (local_name(element) == "nextCatalog") file.next.push_back(resolved_against(files_, base, required("catalog")));
  for (const xmlNode* child : child_elements(element)) read(catalog, child, base, file);
}

Catalogs::Search Catalogs::resolve(const std::string& address) {
  Query query{normalised_uri(address), normalised_public_id(address)};
  unsigned kinds = kSystem | kUri | kPublic;
  for (const std::string& path : first_files_) {
    if (!query.result.match && file_at(path)) search({path}, kinds, query);
  }
  return query.result;
}

// `kinds` are those that are still looked for.
void Catalogs::search(const std::vector<std::string>& paths, unsigned& kinds, Query& query) {
  for (const std::string& path : paths) {
    if (query.result.match || kinds == 0) return;
    if (!query.visited.emplace(files_.is_file(path) ? files_.canonical(path) : path, kinds).second) continue;

    const std::optional<File>& file = file_at(path);
    const std::string note = file ? path : path + (is_remote(path) ? " (not downloaded)" : " (no catalog is there)");
    if (std::ranges::count(query.result.consulted, note) == 0) query.result.consulted.push_back(note);
    if (!file) continue;

    for (const Kind kind : {kSystem, kUri, kPublic}) {
      if ((kinds & kind) != 0 && !query.result.match && search_entries(*file, kind, query)) kinds &= ~kind;
    }
    search(file->next, kinds, query);
  }
}

// Says whether an entry matched.
bool Catalogs::search_entries(const File& file, Kind kind, Query& query) {
  const std::string& wanted = kind == kPublic ? query.public_id : query.uri;
  std::vector<const Entry*> matches;
  for (const Entry& each : file.entries) {
    const bool fits = each.method == Method::kWhole    ? wanted == each.text
                      : each.method == Method::kSuffix ? wanted.ends_with(each.text)
                                                       : wanted.starts_with(each.text);
    if (each.kind == kind && fits) matches.push_back(&each);
  }
  if (matches.empty()) return false;

  std::ranges::stable_sort(matches, {},
                           [](const Entry* each) { return std::pair(each->method, -std::ssize(each->text)); });
  const Entry& best = *matches[0];
  if (best.method != Method::kDelegate) {
    const std::string rest = best.method == Method::kRewrite ? percent_decode(wanted.substr(best.text.size())) : "";
    query.result.match = {best.target + rest, best.where};
    return true;
  }

  std::vector<std::string> delegates;
  delegates.reserve(matches.size());
  for (const Entry* each : matches) delegates.push_back(each->target);
  unsigned only_this_kind = kind;
  search(delegates, only_this_kind, query);
  return true;
}

}  // namespace xsdlift::xml
