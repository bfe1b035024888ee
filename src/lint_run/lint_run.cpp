#include "lint_run/lint_run.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/text_diff.h"
#include "ddf/lint.h"
#include "diff/file_pairs.h"
#include "extract/member_path.h"
#include "extract/mending.h"
#include "extract/pairing.h"
#include "lint_run/example_checks.h"

namespace xsdlift::lint_run {
namespace {

std::vector<std::string> files_to_lint(Session& session, const std::vector<std::string>& paths,
                                       const std::vector<std::string>& excluded) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    if (!session.files.is_folder(path)) {
      files.push_back(path);
      continue;
    }
    const diff::FolderListing listing = diff::list_folder(session.files, path, excluded);
    for (const diff::FilePair& each : diff::pair_folders(session.files, {listing, listing})) {
      if (!diff::is_in_other_language(each.name)) files.push_back(each.paths[kOld]);
    }
  }
  return files;
}

// None if it would still not be well-formed.
std::optional<std::string> mended_text(const SessionFiles& files, const extract::ContainedSchema& schema) try {
  const std::string text = files.read_unpadded(schema.path);
  if (schema.is_mended) return text;
  if (!schema.is_printed) return std::nullopt;
  return Document::parse(extract::with_all_mended(text), schema.path).text();
} catch (const Error&) {
  return std::nullopt;
}

lint::LintFinding damage_finding(const FileSystem& files, const extract::ContainedSchema& schema, bool can_be_mended) {
  static constexpr lint::Rule kDamage{"not-well-formed", lint::Rule::Severity::kError,
                                      "A schema in a container is not well-formed XML"};
  const lint::Rule& stray_text = *std::ranges::find(lint::schema_rules(), "stray-text", &lint::Rule::name);
  const Location& where = schema.damage->where();
  const size_t word_line =
      std::min(schema.first_line + static_cast<size_t>(std::max(where.line, 1)) - 1, schema.last_line);
  const std::string line = schema.word ? schema.word->lines.at(word_line).text
                                       : std::string(xml::line_at(files.read(schema.path), where.line));
  const char* advice = "correct the line in the document, or in the file that xsdlift extract writes";
  if (can_be_mended) advice = schema.is_mended ? "write plain quotes and blanks" : "add the end tags that are missing";
  return {.rule = schema.is_well_formed ? &stray_text : &kDamage,
          .place = {where, line},
          .message = schema.damage_report(),
          .advice = advice,
          .fixable = can_be_mended};
}

// A member of an RFC is read with empty lines that give it the RFC's line numbers.
std::string without_padding(const SessionFiles& files, const std::string& path, const std::string& fixed) {
  const ContainerMember* member = files.containers.find(path);
  if (!member || member->lines.empty()) return fixed;
  const std::string padded = files.read(path);
  const Pair<std::vector<std::string_view>> lines{split_lines(padded), split_lines(fixed)};
  std::string text;
  for (const Stretch& each : align(lines[kOld], lines[kNew])) {
    for (size_t at = each.new_begin; at < each.new_end; ++at) {
      const int number = static_cast<int>(each.old_begin + at - each.new_begin) + 1;
      const bool stands_for_declaration = number == member->lines[0] && member->text.starts_with("<?xml");
      const bool is_padding = each.equal && lines[kNew][at] == "\n" &&
                              (stands_for_declaration || !std::ranges::binary_search(member->lines, number));
      if (!is_padding) text += lines[kNew][at];
    }
  }
  return text;
}

std::set<std::string> files_used_by(const Session& session, Document document) {
  std::set<std::string> paths;
  if (!xml::is_xsd(document.root(), "schema")) return paths;
  const auto schema = xml::SchemaFiles::load(session, std::move(document), {xml::Linking::kLenient});
  for (const xml::SchemaFile& each : schema->files) paths.insert(each.document.file());
  return paths;
}

class Runner {
 public:
  Runner(Session& session, const std::vector<std::string>& given, lint::LintOptions options)
      : session_(session), given_(given), options_(std::move(options)) {}

  LintRun run(const std::vector<std::string>& files) {
    for (const std::string& path : files) add(path);
    if (schemas_.empty() && run_.findings.empty())
      throw Error("no schema was examined: the input holds no XSD or DDF file");

    // Specifications that are given together import each other, and the files that are given with them.
    const std::vector<schema_set::GivenSchema> all = run_.containers.empty()
                                                         ? std::vector<schema_set::GivenSchema>{}
                                                         : schema_set::schemas_among(session_.files, schemas_);
    for (const schema_set::GivenSchema& each : all) {
      if (!each.ns.empty()) options_.by_namespace.emplace(each.ns, each.path);
    }
    for (const std::string& path : schemas_) lint_file(path);
    for (const extract::Container& container : run_.containers) {
      for (const lint::LintFinding& each : check_examples(session_, container, schemas_for(container, all))) {
        if (!is_disabled(each)) run_.findings.push_back(each);
      }
    }
    return std::move(run_);
  }

 private:
  bool is_disabled(const lint::LintFinding& finding) const {
    return std::ranges::count(options_.disabled, finding.rule->name) > 0;
  }

  // A container stands for its schemas.
  void add(const std::string& path) {
    if (!extract::container_named_by(session_.files, path)) return schemas_.push_back(path);
    const extract::Container container = extract::schemas_at(session_.files, path);
    if (container.path == path) run_.containers.push_back(container);
    for (const extract::ContainedSchema& each : container.schemas) {
      if (!each.damage || each.is_mended) schemas_.push_back(each.path);
      if (each.damage) add_damage(each);
    }
  }

  void add_damage(const extract::ContainedSchema& schema) {
    const std::optional<std::string> mended = mended_text(session_.files, schema);
    const lint::LintFinding damage = damage_finding(session_.files, schema, mended.has_value());
    if (is_disabled(damage)) return;
    run_.findings.push_back(damage);
    if (mended && options_.fix) run_.fixed[schema.path] = *mended;
    if (!mended || schema.is_mended) return;

    // With its end tags added, it can be examined too.
    ContainerMember member = *session_.files.containers.find(schema.path);
    member.text = *mended;
    member.lines.clear();
    session_.files.containers.add(std::move(member));
    schemas_.push_back(schema.path);
  }

  // Its own, and the others of those namespaces that it lacks.
  static std::vector<schema_set::GivenSchema> schemas_for(const extract::Container& container,
                                                          std::vector<schema_set::GivenSchema> all) {
    std::erase_if(all, [&](const schema_set::GivenSchema& each) {
      return std::ranges::count(container.schemas, each.path, &extract::ContainedSchema::path) == 0 &&
             std::ranges::count(container.schemas, each.ns, &extract::ContainedSchema::ns) > 0;
    });
    return all;
  }

  // A file that another includes may not stand alone. In a folder, an imported one is not the author's to change.
  void lint_file(const std::string& path) try {
    if (covered_.contains(session_.files.canonical(path)) && std::ranges::count(given_, path) == 0) return;
    const lint::LintResult result = ddf::lint(session_, path, options_);
    for (const std::string& file : result.files) {
      if (result.own_files.contains(file) || !session_.files.containers.find(file))
        covered_.insert(session_.files.canonical(file));
    }
    for (const auto& [file, bytes] : result.fixed) {
      // A file that is given with a specification is only there to be imported.
      if (run_.containers.empty() || session_.files.containers.find(file))
        run_.fixed[file] = without_padding(session_.files, file, bytes);
    }
    for (const lint::LintFinding& each : result.findings) {
      const Location where{session_.files.canonical(each.place.where.file), each.place.where.line};
      const auto [known, is_new] = positions_.try_emplace(where.text() + " " + each.message, run_.findings.size());
      if (is_new) run_.findings.push_back(each);
      if (each.fixable) run_.findings[known->second] = each;
    }
  } catch (const Error& error) {
    if (given_ == std::vector{path}) throw;
    run_.unreadable.push_back(error);
  }

  Session& session_;
  const std::vector<std::string>& given_;
  lint::LintOptions options_;
  LintRun run_;
  std::vector<std::string> schemas_;
  std::set<std::string> covered_;
  std::map<std::string, size_t> positions_;  // Of the findings, by place and message.
};

}  // namespace

LintRun lint_paths(Session& session, const std::vector<std::string>& paths, const std::vector<std::string>& excluded,
                   lint::LintOptions options) {
  return Runner(session, paths, std::move(options)).run(files_to_lint(session, paths, excluded));
}

std::vector<NamedBytes> mended_files(const Session& session, const LintRun& run, const extract::Container& container) {
  std::set<std::string> needed;
  for (const extract::ContainedSchema& each : container.schemas) {
    if (!run.fixed.contains(each.path)) continue;
    needed.insert(each.path);
    needed.merge(files_used_by(session, Document::parse(run.fixed.at(each.path), each.path)));
  }

  std::vector<NamedBytes> files;
  std::string entries;
  for (const extract::ContainedSchema& each : container.schemas) {
    if (!needed.contains(each.path)) continue;
    files.push_back(
        {each.name, run.fixed.contains(each.path) ? run.fixed.at(each.path) : session.files.read_unpadded(each.path)});
    if (!each.ns.empty())
      entries +=
          fmt::format("  <uri name=\"{}\" uri=\"{}\"/>\n", escape_attribute(each.ns), percent_encode(each.name, "/"));
  }
  // A printed schema imports another under a file name that the specification does not give it.
  const auto has_location = [](const NamedBytes& each) {
    return each.bytes.find("schemaLocation") != std::string::npos;
  };
  if (files.size() > 1 && std::ranges::any_of(files, has_location))
    files.push_back({"catalog.xml",
                     "<catalog xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n" + entries + "</catalog>\n"});
  return files;
}

std::vector<std::string> rule_names() {
  std::vector<std::string> names;
  for (const lint::Rule* rule : ddf::all_rules()) names.emplace_back(rule->name);
  for (const lint::Rule& rule : example_rules()) names.emplace_back(rule.name);
  return names;
}

}  // namespace xsdlift::lint_run
