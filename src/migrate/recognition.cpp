#include "migrate/recognition.h"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>

#include "base/paths.h"
#include "base/text.h"
#include "base/xcap_path.h"
#include "schema/vocabularies.h"

namespace xsdlift::migrate {
namespace {

using namespace std::string_view_literals;

constexpr size_t kSearchedBytes = 4096;

// Whether a migration says that its documents lie in one of the folders around it.
bool lies_among_documents(const Migrations& migrations, const DocumentName& name) {
  const std::string folder = folder_of(name.location);
  for (const Migration& migration : migrations.all()) {
    for (const std::string& pattern : migration.plan.folders) {
      for (const std::string_view step : steps_of(folder)) {
        if (fnmatch(pattern.c_str(), std::string(step).c_str(), 0) == 0) return true;
      }
    }
  }
  return false;
}

bool is_web_page(const Migrations& migrations, std::string_view bytes) {
  bytes.remove_prefix(xml::detect_encoding(bytes).byte_order_mark.size());
  const std::string start = collapse(lower_case(bytes.substr(0, 64)));
  constexpr std::array<std::string_view, 4> kStarts{"<html>", "<html ", "<!doctype html>", "<!doctype html "};
  const bool opens = std::ranges::any_of(kStarts, [&](std::string_view each) { return start.starts_with(each); });
  return opens && migrations.roots_named("html").empty() && migrations.roots_named("HTML").empty();
}

// The roots that have the name of the first such tag in the text.
std::span<const QName> roots_in_text(const Migrations& migrations, std::string_view text) {
  for (size_t open = text.find('<'); open != std::string_view::npos; open = text.find('<', open + 1)) {
    const std::string_view tag = text.substr(open + 1, text.find_first_of(" \t\r\n/><", open + 1) - open - 1);
    const std::span<const QName> roots = migrations.roots_named(tag.substr(tag.find(':') + 1));
    if (!roots.empty()) return roots;
  }
  return {};
}

// Kinds of file in which documents could lie unseen.
std::string_view kind_of_container(std::string_view bytes) {
  constexpr std::array<std::string_view, 5> kCompressed{"\x1F\x8B", "BZh", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD",
                                                        "7z\xBC\xAF"};
  const auto begins = [&](std::string_view magic) { return bytes.starts_with(magic); };
  if (std::ranges::any_of(kCompressed, begins)) return "compressed";
  if (begins("PK\3\4") || (bytes.size() > 262 && bytes.substr(257, 5) == "ustar")) return "an archive";
  return begins("SQLite format 3") ? "a database" : "";
}

std::string spelled_namespace(const std::string& ns) {
  return ns.empty() ? "no namespace" : "the namespace '" + ns + "'";
}

// For a root that has the name of one that a migration takes, in another namespace.
std::vector<Warning> judge_namesake(const Migrations& migrations, const QName& root, const DocumentName& name,
                                    const Location& where) {
  const std::span<const QName> known = migrations.roots_named(root.local);
  for (const QName& each : known) {
    if (schema::are_sibling_vocabularies(each.ns, root.ns) && !lies_among_documents(migrations, name)) continue;
    throw Error(where, fmt::format("the root {} is in {}, which no migration covers; expected is {}", root.local,
                                   spelled_namespace(root.ns), spelled_namespace(each.ns)));
  }

  // It could be a version from before a renaming, unless it lies under an AUID that is named as it is.
  const std::optional<XcapPath> xcap = find_xcap_path(name.location);
  const std::string auid = xcap ? lower_case(name.location.substr(xcap->start, xcap->tree - xcap->start)) : "";
  for (const std::string& word : schema::own_words_of(root.ns, known[0].ns)) {
    if (auid.find(word) != std::string::npos) return {};
  }
  return {{where,
           fmt::format("skipped as another kind of document: its root {} is in {}, and not in '{}'", root.local,
                       spelled_namespace(root.ns), known[0].ns),
           "sibling " + root.ns}};
}

std::vector<Warning> skipped_because(const DocumentName& name, const std::string& cause) {
  return {{{name.path}, "skipped, because " + cause}};
}

}  // namespace

std::optional<std::vector<Warning>> reason_to_skip(const Migrations& migrations, std::string_view start,
                                                   const DocumentName& name) {
  if (xml::looks_like_xml(start) && !is_web_page(migrations, start)) return std::nullopt;

  if (name.origin == DocumentName::Origin::kServer) throw Error({name.path}, "the server's answer is not XML");

  const bool is_hidden = last_step_of(name.path).starts_with('.');
  const bool named_xml = lower_case(name.path).ends_with(".xml");
  const bool expected = name.location.empty() || (!is_hidden && (named_xml || lies_among_documents(migrations, name)));

  const std::string_view text = start.substr(xml::detect_encoding(start).byte_order_mark.size());
  if (expected && text.find_first_not_of(" \t\r\n\0"sv) == std::string_view::npos) {
    throw Error({name.path, 1}, is_blank(text) ? "the file is empty" : "the file holds only zero bytes");
  }
  if (start.starts_with("xsdlift journal ")) return std::vector<Warning>{};
  if (const std::string_view kind = kind_of_container(start); !kind.empty()) {
    return skipped_because(name, fmt::format("it is {}; documents inside it are not read", kind));
  }

  // Text in front of a document, such as HTTP headers or a second byte order mark, must not hide it.
  const std::string_view searched = start.substr(0, kSearchedBytes);
  const bool holds_root = !roots_in_text(migrations, searched).empty();
  if (expected && holds_root) throw Error({name.path, 1}, "other text stands before the document; delete it");
  const bool is_row = name.origin == DocumentName::Origin::kRow;
  if (expected || is_row || holds_root || searched.find("<?xml ") != std::string_view::npos) {
    return skipped_because(name, "it does not begin like XML");
  }
  return std::vector<Warning>{};
}

std::vector<Warning> judge_other_root(const Migrations& migrations, const QName& root, const DocumentName& name,
                                      const Location& where) {
  if (!migrations.roots_named(root.local).empty()) return judge_namesake(migrations, root, name, where);

  for (const Migration& migration : migrations.all()) {
    const bool is_own = root.ns == migration.from.schema().files->main().target_namespace || migrations.leaves(root.ns);
    if (root.ns.empty() || !is_own) continue;
    return {
        {where,
         fmt::format("skipped, because {} is not a root of the migration, though it is in its namespace", root.local),
         "other root"}};
  }

  // The operator has named it, and a gateway's error message can be XML too.
  if (name.origin != DocumentName::Origin::kServer) return {};
  return {{where, fmt::format("skipped, because no migration has the root {}", root.local), "other root"}};
}

Warning warning_about_envelope(const QName& inner, const Location& where) {
  return {where, fmt::format("skipped for its root, though it holds {}, which is of a known kind", inner.expanded()),
          "envelope " + inner.expanded()};
}

std::vector<Warning> warnings_about_other_kind(const Migrations& migrations, const IndexedDocument& document,
                                               const DocumentName& name) {
  std::vector<Warning> warnings =
      judge_other_root(migrations, document.root().name().owned(), name, document.locate(document.root()));
  if (!warnings.empty()) return warnings;
  for (const IndexNode& node : document.root().subtree()) {
    for (const QName& root : node.is_element() ? migrations.roots_named(node.name().local) : std::span<const QName>()) {
      if (node.name().is(root)) return {warning_about_envelope(root, document.locate(node))};
    }
    if (!node.is_text()) continue;
    for (const QName& root : roots_in_text(migrations, node.value())) {
      if (node.value().find(root.ns) != std::string_view::npos)
        return {warning_about_envelope(root, document.locate(*node.parent()))};
    }
  }
  return {};
}

}  // namespace xsdlift::migrate
