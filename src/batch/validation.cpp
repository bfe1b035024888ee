#include "batch/validation.h"

#include <fmt/format.h>

#include "base/files.h"
#include "base/paths.h"
#include "base/text.h"
#include "migrate/recognition.h"
#include "splice/source_map.h"

namespace xsdlift {
namespace {

constexpr size_t kMaxWarningsOfOneRule = 100;
constexpr size_t kStartOfLargeFile = 4096;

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

void add_warnings(const std::vector<Warning>& warnings, Validation& result) {
  for (const Warning& each : warnings) result.warnings.push_back({each.where, each.text, "", "", each.rule});
}

}  // namespace

void StoreValidator::run_checks(const Entry& entry, const Checks& checks, const Document& document,
                                Validation& result) {
  std::map<std::string, size_t> counts;
  std::vector<Warning> if_shared;
  for (const Remark& remark : checks.run(document.tree(), entry.name.location)) {
    if (++counts[remark.rule] > kMaxWarningsOfOneRule) continue;
    if (remark.only_if_shared) {
      if_shared.push_back({document.locate(remark.node), remark.message, remark.rule});
    } else {
      result.warnings.emplace_back(message_at(document, remark.node, remark.message)).rule = remark.rule;
    }
  }

  std::vector<Warning> repeats;
  shared_warnings_.add_repeats(entry.name.location, if_shared, repeats);
  add_warnings(repeats, result);
}

void StoreValidator::check(const Entry& entry, const Document& document, Validation& result) {
  const QName root = name_of(document.root());
  const Migration* migration = migrations_.for_root(root);
  if (!schema_ && !migration) {
    add_warnings(judge_other_root(migrations_, root, document.locate(document.root())), result);
    if (!entry.named) return;
    const std::string advice =
        fmt::format("no built-in schema has the root '{}'; give one with --schema", root.expanded());
    return result.warnings.push_back(message_at(document, document.root(), advice));
  }

  for (const Problem& problem : (schema_ ? *schema_ : migration->to).problems(document.tree())) {
    result.errors.push_back(message_at(document, problem.node, problem.message));
  }
  result.status = result.errors.empty() ? Validation::Status::kValid : Validation::Status::kInvalid;
  if (!migration) return;

  if (!schema_ && !result.errors.empty() && migration->from.problems(document.tree()).empty()) {
    result.still_valid_under = migration->plan.from_label;
  }
  run_checks(entry, migration->checks, document, result);
}

void StoreValidator::read_and_check(const Entry& entry, std::string& bytes, Validation& result) {
  // Nothing is written here, so a link to a file is followed.
  if (entry.kind == Entry::Kind::kLink || entry.kind == Entry::Kind::kSpecial) {
    const auto target = status_of(entry.name.path);
    if (!target || !S_ISREG(target->st_mode)) {
      return add_warnings({{{entry.name.path}, "skipped, because it is not a plain file"}}, result);
    }
  }

  const std::unique_ptr<StoredBytes> stored = store_.open(entry);
  const bool is_large = stored->expected_size() > kMaxFileBytes;
  bytes = is_large ? read_some(*stored, kStartOfLargeFile) : read_all(*stored, entry.name.path);
  if (const auto warnings = entry.named ? std::nullopt : reason_to_skip(migrations_, bytes, entry.name)) {
    return add_warnings(*warnings, result);
  }

  result.examined = true;
  if (is_large) read_all(*stored, entry.name.path);
  check(entry, Document::parse(bytes, entry.name.path), result);
}

Validation StoreValidator::validate(const Entry& entry) {
  Validation result{entry.name.path};
  std::string bytes;
  try {
    read_and_check(entry, bytes, result);
  } catch (const Error& error) {
    result.status = Validation::Status::kInvalid;
    result.examined = true;

    const Location where = error.where().file.empty() ? Location{result.file} : error.where();
    const std::string_view line = bytes.find('\0') == std::string::npos ? line_at(bytes, where.line) : "";
    result.errors.push_back({where, error.cause(), to_utf8(to_characters(line))});
  }
  return result;
}

}  // namespace xsdlift
