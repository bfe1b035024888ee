#include "extract/container.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/byte_source.h"
#include "base/paths.h"
#include "base/text.h"
#include "base/zip.h"
#include "extract/carried_schemas.h"
#include "extract/listings.h"
#include "extract/member_path.h"
#include "extract/mending.h"
#include "extract/rfc_text.h"
#include "xml/document.h"

namespace xsdlift::extract {
namespace {

constexpr std::string_view kOldWordFile = "\xD0\xCF\x11\xE0";
constexpr int kMostNestedZipFiles = 3;
constexpr size_t kMostSchemasInAContainer = 5000;

bool has_ending(std::string_view name, std::initializer_list<std::string_view> endings) {
  return std::ranges::any_of(endings, [&](std::string_view each) { return lower_case(name).ends_with(each); });
}

bool is_wsdl_root(const QName& root) {
  return root.ns == xml::kWsdlNamespace || root.ns == "http://www.w3.org/ns/wsdl";
}

QName root_in(std::string_view bytes) {
  try {
    return xml::name_of(Document::parse(bytes, "").root());
  } catch (const xml::ParseError& error) {
    return error.root();
  }
}

// The last part that is a word: "orders" of "urn:example:shop:orders:1.0".
std::string stem_of(const SchemaListing& listing) {
  std::string stem = listing.is_ddf ? "tree" : "schema";
  for (const std::string& part : split_words(replace_all(replace_all(listing.ns, ":", " "), "/", " "))) {
    if (part.size() > 2 && std::isalpha(static_cast<unsigned char>(part[0])) != 0)
      stem = replace_all(percent_encode(part, ""), "%", "_").substr(0, 80);
  }
  return stem;
}

// Without "." and "..", so that it stays below any folder.
std::string safe_name(std::string_view name) {
  std::string safe;
  const std::string slashed = replace_all(name, "\\", "/");
  for (const std::string_view step : steps_of(slashed)) {
    if (step != ".") safe = joined_path(safe, step == ".." ? "up" : step);
  }
  return safe;
}

std::optional<Error> damage_of(const FileSystem& files, const std::string& path) {
  try {
    Document::load(files, path);
    return std::nullopt;
  } catch (const Error& error) {
    return error;
  }
}

std::string namespace_in(std::string_view bytes, const std::string& name) {
  const std::vector<SchemaListing> listings = find_listings(numbered_lines(xml::decode_plain_text(bytes, name)), true);
  return listings.empty() ? "" : listings[0].ns;
}

// They are well-formed inside the root, but no schema may have text there.
std::optional<Error> no_break_spaces_in(const ContainerMember& file, const std::string& mended) {
  if (mended == file.text) return std::nullopt;
  const auto index = std::count(file.text.begin(), std::ranges::mismatch(file.text, mended).in1, '\n');
  const int line = file.lines.empty() ? static_cast<int>(index) + 1 : file.lines.at(static_cast<size_t>(index));
  return Error({file.path, line}, "no-break spaces (U+00A0) stand between its tags");
}

class ContainerReader {
 public:
  ContainerReader(SessionFiles& files, std::string path, std::string prefix, std::optional<TrackedChanges> tracked = {})
      : outer_(files),
        files_(files.containers),
        path_(std::move(path)),
        tracked_(tracked),
        prefix_(std::move(prefix)),
        group_(prefix_) {}

  Container read() {
    result_.path = path_;
    add(outer_.read(path_), path_, 0);
    return std::move(result_);
  }

  Container revise(const Container& original, Revision revision) {
    original_ = original.path;
    if (revision.word) add_listings(revision.word->lines, false, revision.word);
    for (const ContainedSchema& each : original.schemas) {
      if (auto file = revision.files.extract(each.name)) {
        add_file(each, file.mapped());
      } else if (!revision.word || (!each.word && !names_.contains(each.name))) {
        add_copy(each);
      }
    }
    for (const auto& [name, path] : revision.files) add_file({.name = name}, path);
    return std::move(result_);
  }

 private:
  void add(std::string_view bytes, const std::string& name, int depth) {
    result_.has_old_word_file = result_.has_old_word_file || bytes.starts_with(kOldWordFile);
    if (bytes.starts_with(kOldWordFile)) return;
    if (is_zip(bytes)) {
      if (depth < kMostNestedZipFiles) add_zip(bytes, depth);
      return;
    }

    const QName root = xml::looks_like_xml(bytes) ? root_in(bytes) : QName{};
    if (root.local == "rfc") return add_listings(lines_of_rfc_source(bytes, name), false, nullptr);
    if (root.ns == xml::kWsdlNamespace && depth == 0) return add_wsdl(Document::parse(bytes, name));
    result_.has_other_wsdl = result_.has_other_wsdl || is_wsdl_root(root);
    if (is_wsdl_root(root)) return add_listings(numbered_lines(Document::parse(bytes, name).text()), true, nullptr);
    if (depth > 0 && (root.local == "schema" || root.local == "MgmtTree" || has_ending(name, {".xsd", ".ddf"})))
      return add_member(bytes, name, root);
    if (root.empty()) add_listings(lines_of_rfc_text(xml::decode_plain_text(bytes, name)), false, nullptr);
  }

  // The schemas of an imported WSDL are members of that file, and in one group with those of the importer.
  void add_wsdl(Document main) {
    result_.wsdl = std::make_shared<const WsdlFiles>(load_wsdl_files(outer_, std::move(main)));
    for (const Document& each : result_.wsdl->definitions) {
      path_ = each.file();
      prefix_ = member_prefix(path_, tracked_);
      add_listings(numbered_lines(each.text()), true, nullptr);
    }
    for (const Document& each : result_.wsdl->schemas) {
      result_.schemas.push_back({.name = free_name(std::string(last_step_of(each.file()))),
                                 .path = each.file(),
                                 .ns = collapse(xml::attribute(each.root(), "targetNamespace").value_or(""))});
    }
  }

  void add_zip(std::string_view bytes, int depth) {
    const auto is_wanted = [](std::string_view name) {
      return !name.starts_with("__MACOSX/") &&
             has_ending(name, {".xsd", ".ddf", ".xml", ".wsdl", ".txt", ".docx", ".doc", ".zip"});
    };
    const std::vector<NamedBytes> members = unzip(bytes, path_, is_wanted);
    for (const NamedBytes& each : members) unpacked_ += each.bytes.size();
    if (unpacked_ > kMostUnzippedBytes) throw TooLarge({path_}, "it expands to more than the limit of 256 MB");

    const auto body = std::ranges::find(members, "word/document.xml", &NamedBytes::name);
    if (body == members.end()) {
      for (const NamedBytes& each : members) add(each.bytes, each.name, depth + 1);
      return;
    }

    const auto with_styles = std::ranges::find(members, "word/styles.xml", &NamedBytes::name);
    const std::string styles = with_styles == members.end() ? "" : with_styles->bytes;
    TextLines lines = lines_of_word_file(body->bytes, styles, path_, tracked_.value_or(TrackedChanges::kAccepted));
    const bool is_request = std::ranges::any_of(lines, &TextLine::is_tracked) && !edition_in(lines);
    const auto word = std::make_shared<const WordSource>(WordSource{std::move(lines), styles, is_request});
    result_.word_files.push_back(word);
    add_listings(word->lines, false, word);

    // A request that was edited in Word may quote one of these by now.
    for (const auto& [name, text] : carried_schemas(members, path_)) {
      if (!names_.contains(safe_name(name))) add_member(declared_as_utf8(text), name, {});
    }
  }

  void add_member(std::string_view bytes, const std::string& name, const QName& root) {
    ContainedSchema schema{
        .name = free_name(safe_name(name)), .ns = namespace_in(bytes, name), .is_ddf = root.local == "MgmtTree"};
    schema.path = prefix_ + "/" + schema.name;
    keep(std::move(schema), {.text = std::string(bytes)}, false);
  }

  // It keeps its path, so that messages name the file that the user edits.
  void add_file(const ContainedSchema& replaced, const std::string& path) {
    std::string bytes = outer_.read(path);
    ContainedSchema schema{.name = free_name(replaced.name),
                           .path = path,
                           .ns = namespace_in(bytes, path),
                           .is_ddf = replaced.is_ddf || root_in(bytes).local == "MgmtTree",
                           .is_printed = replaced.is_printed,
                           .clause = replaced.clause};
    keep(std::move(schema), {.container = path, .text = std::move(bytes)}, replaced.is_printed);
  }

  void add_copy(ContainedSchema schema) {
    const ContainerMember* member = files_.find(schema.path);
    if (!member) return result_.schemas.push_back(std::move(schema));

    const ContainerMember file{
        .container = member->container, .text = outer_.read_as_written(schema.path), .lines = member->lines};
    schema.name = free_name(schema.name);
    schema.path = prefix_ + (schema.is_printed ? "" : "/") + schema.name;
    keep(schema, file, schema.is_printed);
  }

  void add_listings(const TextLines& lines, bool is_xml, const std::shared_ptr<const WordSource>& word) {
    const std::vector<SchemaListing> listings = find_listings(lines, is_xml);
    std::vector<bool> is_in_listing(lines.size());
    for (const SchemaListing& listing : listings) {
      // A specification may go through a schema piece by piece, and then give it whole.
      const auto is_whole = [&](const SchemaListing& each) {
        return each.is_closed && each.ns == listing.ns && each.is_ddf == listing.is_ddf;
      };
      const bool is_quoted_in_part = word && word->is_request;
      if (!listing.is_closed && (is_quoted_in_part || std::ranges::any_of(listings, is_whole))) continue;

      for (size_t at = listing.first_line; at <= listing.last_line; ++at) is_in_listing[at] = true;
      add_listing(listing, lines, is_xml, word);
    }

    for (size_t at = 0; at < lines.size(); ++at) {
      result_.has_tracked_changes = result_.has_tracked_changes || lines[at].is_tracked;
      if (lines[at].is_tracked && !is_in_listing[at]) note_if_fragment(lines[at]);
    }
  }

  void note_if_fragment(const TextLine& line) {
    const auto has = [&](const char* text) { return line.text.find(text) != std::string::npos; };
    const bool is_schema_text =
        has("<xs:") || has("</xs:") || has("<xsd:") || has("<element ") || has("Occurs=") || has("<Node") || has("<DF");
    if (!is_schema_text) return;
    result_.fragments.emplace_back(
        Location{path_},
        fmt::format("{}a change is in a fragment of a schema, which cannot be compared; quote the whole schema, or the "
                    "lines around it and give the specification too: {}",
                    line.clause.empty() ? "" : clause_label(line.clause) + ": ", shorten(collapse(line.text), 160)));
  }

  void add_listing(const SchemaListing& listing, const TextLines& lines, bool is_xml,
                   const std::shared_ptr<const WordSource>& word) {
    const TextLine& first = lines[listing.first_line];
    const std::string made_up =
        first.clause + (first.clause.empty() ? "" : "-") + stem_of(listing) + (listing.is_ddf ? ".ddf" : ".xsd");
    ContainedSchema schema{.name = free_name(safe_name(first.file_name.empty() ? made_up : first.file_name)),
                           .ns = listing.ns,
                           .is_ddf = listing.is_ddf,
                           .is_printed = !is_xml,
                           .clause = first.clause,
                           .word = word,
                           .first_line = listing.first_line,
                           .last_line = listing.last_line};
    schema.path = prefix_ + (first.file_name.empty() ? "" : "/") + schema.name;

    ContainerMember file{.text = declared_as_utf8(listing.text)};
    for (size_t at = listing.first_line; !word && at <= listing.last_line; ++at) file.lines.push_back(lines[at].number);
    keep(std::move(schema), std::move(file), !is_xml);
  }

  void keep(ContainedSchema schema, ContainerMember file, bool may_mend) {
    if (result_.schemas.size() == kMostSchemasInAContainer)
      throw TooLarge({path_}, fmt::format("it holds more than the limit of {} schemas", kMostSchemasInAContainer));
    file.path = schema.path;
    if (file.container.empty()) file.container = path_;
    file.name = schema.name;
    file.original = original_;
    file.group = schema.is_ddf ? "" : group_;
    file.ns = schema.ns;
    file.is_module =
        file.text.find("include ") == std::string::npos || file.text.find("schemaLocation") == std::string::npos;
    files_.add(file);

    schema.damage = damage_of(files_, schema.path);
    schema.is_well_formed = !schema.damage;
    if (may_mend) mend(schema, file);
    result_.schemas.push_back(std::move(schema));
  }

  // In a well-formed tag, a curly quote or a no-break space may be meant.
  void mend(ContainedSchema& schema, const ContainerMember& file) {
    ContainerMember mended = file;
    mended.unmended = file.text;
    mended.text = with_plain_spaces_between_tags(schema.is_well_formed ? file.text : with_tags_mended(file.text));
    if (schema.is_well_formed) schema.damage = no_break_spaces_in(file, mended.text);
    if (!schema.damage) return;

    files_.add(mended);
    schema.is_mended = !damage_of(files_, schema.path);
    if (!schema.is_mended) files_.add(file);
  }

  std::string free_name(const std::string& wanted) {
    const size_t dot = std::min(wanted.rfind('.'), wanted.size());
    std::string name = wanted;
    for (int number = 2; !names_.insert(name).second; ++number)
      name = fmt::format("{}-{}{}", wanted.substr(0, dot), number, wanted.substr(dot));
    return name;
  }

  const SessionFiles& outer_;
  ContainerFiles& files_;
  std::string path_;
  std::optional<TrackedChanges> tracked_;
  std::string prefix_;
  std::string group_;
  std::string original_;
  Container result_;
  std::set<std::string> names_;
  size_t unpacked_ = 0;
};

}  // namespace

std::string ContainedSchema::damage_report() const {
  return fmt::format("{} is damaged{}: {}", label(), is_mended ? ", and is read with its quotes and blanks mended" : "",
                     damage->cause());
}

bool is_container(const SessionFiles& files, const std::string& path) {
  if (is_builtin_path(path) || files.containers.find(path)) return false;
  if (!files.is_file(path) || has_ending(path, {".xsd", ".ddf"})) return false;
  if (has_ending(path, {".docx", ".doc", ".zip", ".wsdl"})) return true;

  try {
    const std::string bytes = files.read(path);
    if (!xml::looks_like_xml(bytes))
      return is_zip(bytes) || has_ending(path, {".txt"}) || bytes.find("schema") != std::string::npos;
    const QName root = root_in(bytes);
    return root.local == "rfc" || is_wsdl_root(root);
  } catch (const Error&) {
    return false;
  }
}

bool has_schemas_inside(SessionFiles& files, const std::string& path) {
  if (!has_ending(path, {".docx", ".zip", ".txt", ".xml"}) || !is_container(files, path)) return false;
  try {
    return !open_container(files, path).schemas.empty();
  } catch (const Error&) {
    return false;
  }
}

bool Container::is_request() const { return std::ranges::any_of(word_files, &WordSource::is_request); }

bool Container::is_specification() const {
  return !word_files.empty() || std::ranges::any_of(schemas, &ContainedSchema::is_printed);
}

TextLines Container::word_lines() const {
  TextLines lines;
  for (const auto& each : word_files) lines.insert(lines.end(), each->lines.begin(), each->lines.end());
  return lines;
}

Error Container::no_schema() const {
  if (!fragments.empty()) return fragments[0];
  return {{path},
          has_old_word_file ? "no schema was found: an old or encrypted Word file cannot be read; save it as .docx"
                            : "no schema was found in it"};
}

Container read_container(SessionFiles& files, const std::string& path, std::optional<TrackedChanges> tracked) {
  return ContainerReader(files, path, member_prefix(path, tracked), tracked).read();
}

Container open_container(SessionFiles& files, const std::string& path) {
  Container container = read_container(files, path);
  if (container.schemas.empty()) throw container.no_schema();
  return container;
}

Container revised_container(SessionFiles& files, const Container& original, const Revision& revision) {
  return ContainerReader(files, revision.path, revised_member_prefix(revision.path)).revise(original, revision);
}

}  // namespace xsdlift::extract
