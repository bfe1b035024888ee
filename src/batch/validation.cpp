#include "batch/validation.h"

#include <fmt/format.h>
#include <unistd.h>

#include "base/files.h"
#include "base/text.h"
#include "migrate/pipeline.h"
#include "splice/source_map.h"

namespace xsdlift {
namespace {

constexpr size_t kMaxWarnings = 100;

Message message_at(const Document& document, const xmlNode* node, const std::string& text) {
  const Location where = document.locate(node);
  const xmlNode* element = node && !is_element(node) ? node->parent : node;
  Message message{where, text, std::string(line_at(document.text(), where.line)),
                  element ? "<" + written_name(element) : ""};
  // A document may be all on one line, with many like-named elements.
  if (message.source_line.size() > 200 && element && element->_private) {
    const SourceMap source(document);
    message.source_line = line_at(std::string_view(document.text()).substr(source.piece_of(element).begin, 200), 1);
  }
  return message;
}

void check(const Document& document, bool named, const Migrations& migrations, const DocumentChecker* schema,
           Validation& result) {
  const QName root = name_of(document.root());
  const Migration* migration = migrations.for_root(root);
  if (!schema && !migration) {
    if (named)
      result.warnings.push_back(
          message_at(document, document.root(),
                     fmt::format("no built-in schema has the root '{}'; give one with --schema", root.expanded())));
    return;
  }
  for (const Problem& problem : (schema ? *schema : migration->to).problems(document.tree())) {
    result.errors.push_back(message_at(document, problem.node, problem.message));
  }
  result.status = result.errors.empty() ? Validation::Status::kValid : Validation::Status::kInvalid;
  if (!migration) return;
  if (!schema && !result.errors.empty() && migration->from.problems(document.tree()).empty())
    result.still_valid_under = migration->plan.from_label;
  for (const Remark& remark : migration->checks.run(document.tree())) {
    if (result.warnings.size() < kMaxWarnings)
      result.warnings.push_back(message_at(document, remark.node, remark.message));
  }
}

}  // namespace

Validation validate_entry(const Entry& entry, const Migrations& migrations, const DocumentChecker* schema) {
  Validation result{entry.path()};
  if (!entry.named && entry.kind != Entry::Kind::kUnreadable && !is_file(result.file)) return result;
  std::string bytes;
  try {
    if (entry.kind == Entry::Kind::kUnreadable) throw Error({result.file}, "the folder cannot be read");
    bytes = entry.kind == Entry::Kind::kStandardInput ? read_all(STDIN_FILENO, "-") : read_file(result.file);
    if (entry.named || is_meant_as_xml(bytes, result.file))
      check(Document::parse(bytes, result.file), entry.named, migrations, schema, result);
  } catch (const Error& error) {
    result.status = Validation::Status::kInvalid;
    const bool readable = bytes.find('\0') == std::string::npos;
    result.errors.push_back(
        {error.where(), error.cause(), readable ? to_utf8(to_characters(line_at(bytes, error.where().line))) : ""});
  }
  return result;
}

}  // namespace xsdlift
