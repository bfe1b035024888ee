#include "migrate/pipeline.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.h"
#include "migrate/loss.h"
#include "splice/splice.h"
#include "xml/same_tree.h"

namespace xsdlift {
namespace {

constexpr std::string_view kEncryptionNamespace = "http://www.w3.org/2001/04/xmlenc#";
constexpr std::string_view kSignatureNamespace = "http://www.w3.org/2000/09/xmldsig#";
constexpr size_t kMaxRemarks = 100;

const xmlNode* find_element(const Document& document, std::string_view ns, std::string_view local) {
  if (document.text().find(local) == std::string::npos) return nullptr;
  const xmlNode* element = document.root();
  while (element && (local_name(element) != local || namespace_of(element) != ns)) element = next_element(element);
  return element;
}

// The element of `input` that stands where `node` stands in its own tree, or the nearest around that place.
const xmlNode* counterpart(const Document& input, const xmlNode* node) {
  if (node && !is_element(node)) return counterpart(input, node->parent);
  if (!node || !is_element(node->parent)) return input.root();
  const auto is_namesake = [&](const xmlNode* each) {
    return is_element(each) && local_name(each) == local_name(node);
  };
  size_t position = 0;
  for (const xmlNode* before = node->prev; before; before = before->prev) position += is_namesake(before) ? 1 : 0;
  const xmlNode* parent = counterpart(input, node->parent);
  for (const xmlNode* child = parent->children; child; child = child->next) {
    if (is_namesake(child) && position-- == 0) return child;
  }
  return parent;
}

// One end of the journey.
struct Side {
  const DocumentChecker& checker;
  const std::string& label;
  const Stylesheet* leaving;
};

class Journey : ValueSource {
 public:
  Journey(const Pipeline& pipeline, const Migration& migration, const Document& input, const std::string& key)
      : pipeline_(pipeline), migration_(migration), input_(input), key_(key) {}

  Outcome run() {
    const Side old_side{migration_.from, migration_.plan.from_label, &migration_.up};
    const Side new_side{migration_.to, migration_.plan.to_label, migration_.down ? &*migration_.down : nullptr};
    pipeline_.reverse ? travel(new_side, old_side) : travel(old_side, new_side);
    return std::move(outcome_);
  }

 private:
  std::string value(const xmlNode* place, const std::string& field, const std::optional<std::string>& key) override {
    const bool below_root = !key && place->parent && is_element(place->parent);
    const Question question{field, below_root ? key_ + "#" + paths_.of(place) : key.value_or("").empty() ? key_ : *key};
    const std::string* answer = pipeline_.answers.find(question);
    if (!returning_) {
      asked_.emplace(paths_.of(place), field);
      if (!answer && outcome_.missing.empty()) first_gap_ = place;
      if (!answer) outcome_.missing.insert(question);
    }
    return answer ? *answer : "";
  }

  void mark(const xmlNode* place, const std::string& field) override {
    if (!returning_) asked_.emplace(paths_.of(place), field);
  }

  bool supplied(const xmlNode* place, const std::string& field) override {
    return asked_.contains({paths_.of(place), field});
  }

  Transformed apply(const Stylesheet& stylesheet, xmlDoc* tree) {
    std::map<std::string, std::string> parameters = pipeline_.answers.general();
    std::erase_if(parameters, [&](const auto& entry) { return !stylesheet.has_parameter(entry.first); });
    paths_ = {};
    return stylesheet.apply(tree, parameters, *this);
  }

  std::string at(const xmlNode* node, const std::string& message) const {
    return input_.locate(counterpart(input_, node)).text() + ": " + message;
  }

  void fail(const xmlNode* node, const std::string& cause) {
    outcome_.status = Status::kFailed;
    outcome_.round_trip = RoundTrip::kNone;
    outcome_.error = at(node, cause);
  }

  void travel(const Side& source, const Side& target) {
    // A root that only the target declares has been migrated already, or is beyond help.
    const bool arrived = !source.checker.schema().element(name_of(input_.root()));
    Transformed result = arrived ? Transformed{} : apply(*source.leaving, input_.tree());
    if (!outcome_.missing.empty()) return ask();
    for (const std::string& message : result.messages) outcome_.warnings.push_back(input_.file() + ": " + message);
    if (arrived || same_tree(as_node(input_.tree()), as_node(result.tree.get()))) {
      if (!is_valid(input_, source, target)) return;
      outcome_.status = Status::kCurrent;
      return check(input_);
    }
    if (const xmlNode* signature = find_element(input_, kSignatureNamespace, "Signature")) {
      return fail(
          signature,
          "the document is signed, and migrating it would break the signature; migrate it unsigned, and sign it again");
    }
    Spliced output = splice(input_, result.tree.get(), pipeline_.describe_changes);
    result.tree.reset();
    if (!is_valid(output.document, source, target) || !comes_back(output.document, source, target)) return;
    check(output.document);
    outcome_.status = Status::kMigrated;
    outcome_.changes = std::move(output.changes);
    outcome_.bytes = std::move(output.bytes);
  }

  void ask() {
    std::vector<std::string> gaps;
    for (const Question& each : outcome_.missing) gaps.push_back(fmt::format("the {} for '{}'", each.field, each.key));
    outcome_.status = Status::kNeedsInput;
    outcome_.error =
        at(first_gap_, fmt::format("needs {}; supply it with --set {}=VALUE, or with --worksheet and --values",
                                   join_some(gaps, 5), outcome_.missing.begin()->field));
  }

  bool is_valid(const Document& output, const Side& source, const Side& target) {
    const std::vector<Problem> problems = target.checker.problems(output.tree());
    if (problems.empty()) return true;
    const bool was_valid = source.checker.problems(input_.tree()).empty();
    const std::string more = problems.size() > 1 ? fmt::format(" ({} more)", problems.size() - 1) : "";
    fail(problems[0].node, fmt::format("{}invalid under the {} schema after migration, at {}: {}{}",
                                       was_valid ? "" : fmt::format("invalid under the {} schema, and ", source.label),
                                       target.label, Paths().of(problems[0].node), problems[0].message, more));
    return false;
  }

  bool comes_back(const Document& output, const Side& source, const Side& target) {
    if (!target.leaving || !source.checker.problems(input_.tree()).empty()) {
      outcome_.round_trip = RoundTrip::kOneWay;
      return accept(losses_in(output.tree(), source), "");
    }
    returning_ = true;
    const Tree back = apply(*target.leaving, output.tree()).tree;
    const bool exact = same_tree(as_node(input_.tree()), as_node(back.get()), Prefixes::kCompared);
    outcome_.round_trip = exact ? RoundTrip::kExact : RoundTrip::kLossless;
    // What equals a valid document is valid.
    if (exact) return true;
    if (!accept(losses_in(back.get(), source), " on the round trip")) return false;
    const std::vector<Problem> problems = source.checker.problems(back.get());
    if (problems.empty() || outcome_.round_trip == RoundTrip::kLossy) return true;
    fail(problems[0].node, fmt::format("the way back is invalid under the {} schema, at {}: {}", source.label,
                                       Paths().of(problems[0].node), problems[0].message));
    return false;
  }

  std::vector<Loss> losses_in(const xmlDoc* holder, const Side& source) const {
    return find_losses(input_.tree(), holder, [&](const xmlNode* element) {
      const Type* type = source.checker.type_at(element);
      return type ? std::optional(type->content == Type::Content::kElements) : std::nullopt;
    });
  }

  bool accept(const std::vector<Loss>& losses, const char* when) {
    if (losses.empty()) return true;
    if (pipeline_.allow_loss) {
      outcome_.round_trip = RoundTrip::kLossy;
      for (const Loss& loss : losses) outcome_.warnings.push_back(input_.locate(loss.node).text() + ": " + loss.what);
      return true;
    }
    const std::string more = losses.size() > 1 ? fmt::format(" ({} more)", losses.size() - 1) : "";
    fail(losses[0].node, fmt::format("{}{}{}; nothing is written without --allow-loss", losses[0].what, when, more));
    outcome_.would_lose = true;
    return false;
  }

  // The checks speak of documents under the new schema.
  void check(const Document& output) {
    if (pipeline_.reverse) return;
    const std::vector<Remark> remarks = migration_.checks.run(output.tree());
    for (size_t index = 0; index < std::min(remarks.size(), kMaxRemarks); ++index) {
      outcome_.warnings.push_back(at(remarks[index].node, remarks[index].message));
    }
    if (remarks.size() > kMaxRemarks)
      outcome_.warnings.push_back(at(nullptr, counted(remarks.size() - kMaxRemarks, "more warning")));
  }

  const Pipeline& pipeline_;
  const Migration& migration_;
  const Document& input_;
  const std::string& key_;
  Outcome outcome_;
  bool returning_ = false;
  const xmlNode* first_gap_ = nullptr;
  Paths paths_;
  std::set<std::pair<std::string, std::string>> asked_;
};

Outcome skip(const Migrations& migrations, const Document& input) {
  Outcome outcome;
  const QName root = name_of(input.root());
  for (const Migration& migration : migrations.all()) {
    for (const QName& known : migration.plan.roots) {
      if (known.local != root.local) continue;
      outcome.warnings.push_back(fmt::format("{}: skipped, because the root is in the namespace '{}' and not in '{}'",
                                             input.locate(input.root()).text(), root.ns, known.ns));
    }
  }
  return outcome;
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array<std::string_view, 5> kNames{"migrated", "current", "skipped", "needs-input", "failed"};
  return kNames.at(static_cast<size_t>(status));
}

std::string_view name_of(RoundTrip round_trip) {
  constexpr std::array<std::string_view, 5> kNames{"", "exact", "lossless", "one-way", "lossy"};
  return kNames.at(static_cast<size_t>(round_trip));
}

bool is_meant_as_xml(std::string_view bytes, const std::string& file) {
  if (is_blank(bytes)) return lower_case(file).ends_with(".xml");
  const std::string start = lower_case(trim(bytes.substr(0, 64)));
  return looks_like_xml(bytes) && !start.starts_with("<!doctype html") && !start.starts_with("<html");
}

Outcome Pipeline::run(std::string_view bytes, const std::string& file, const std::string& key) const {
  if (!is_meant_as_xml(bytes, file)) {
    // Text in front of a document, such as HTTP headers or a second byte order mark, must not hide it.
    const bool suspect =
        lower_case(file).ends_with(".xml") || bytes.substr(0, 2048).find("<?xml ") != std::string_view::npos;
    return suspect ? Outcome{.warnings = {file + ": skipped, because it does not begin like XML"}} : Outcome{};
  }
  try {
    const Document input = Document::parse(bytes, file);
    const Migration* migration = migrations.for_root(name_of(input.root()));
    const xmlNode* encrypted = find_element(input, kEncryptionNamespace, "EncryptedData");
    if (encrypted && (migration || encrypted == input.root())) {
      throw Error(input.locate(encrypted),
                  "the content is encrypted, and cannot be checked; decrypt it, migrate it, and encrypt it again");
    }
    return migration ? Journey(*this, *migration, input, key).run() : skip(migrations, input);
  } catch (const Error& error) {
    return Outcome::failure(error.where().file == file ? error.what() : file + ": " + error.what());
  } catch (const std::bad_alloc&) {
    return Outcome::failure(file + ": out of memory");
  }
}

}  // namespace xsdlift
