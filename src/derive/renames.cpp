#include "derive/renames.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "schema/roots.h"

namespace xsdlift {
namespace {

std::string without_prefix(const std::string& name) { return name.substr(name.find(':') + 1); }

std::vector<const Type*> types_of(const std::vector<const Element*>& elements) {
  std::vector<const Type*> types;
  for (const Element* element : elements) {
    types.push_back(element->type);
    std::ranges::copy(alternative_types(*element), std::back_inserter(types));
  }
  return types;
}

std::vector<const Element*> children_named(const std::vector<const Element*>& parents, const std::string& local) {
  std::set<const Element*> children;
  for (const Type* type : types_of(parents)) {
    for (const Particle* leaf : type->particle.leaves()) {
      for (const Element* each : leaf->stand_ins()) {
        if (each->name.local == local) children.insert(each);
      }
    }
  }
  return {children.begin(), children.end()};
}

// A path that does not start with a single slash can start anywhere.
std::vector<const xmlNode*> declarations_at(const Schema& schema, const std::string& path) {
  const bool rooted = path.starts_with('/') && !path.starts_with("//");
  std::vector<const Element*> reached;
  for (const Element& each : schema.all_elements) reached.push_back(&each);
  std::vector<const xmlNode*> found;
  bool first = true;
  for (const std::string& written : split_words(replace_all(path, "/", " "))) {
    const std::string step = written.substr(0, written.find('['));
    found.clear();
    if (step.starts_with('@')) {
      for (const Type* type : types_of(std::exchange(reached, {}))) {
        for (const Attribute& each : type->attributes) {
          if (each.name.local == without_prefix(step.substr(1))) found.push_back(each.source.node);
        }
      }
      continue;
    }
    const std::string local = without_prefix(step);
    if (std::exchange(first, false)) {
      std::erase_if(reached,
                    [&](const Element* each) { return each->name.local != local || (rooted && !each->global); });
    } else {
      reached = children_named(reached, local);
    }
    for (const Element* each : reached) found.push_back(each->source.node);
  }
  return found;
}

// The share of letter pairs that two names have in common, in percent.
size_t name_likeness(const std::string& a, const std::string& b) {
  const auto pairs_of = [](const std::string& name) {
    std::string letters = lower_case(name);
    std::erase_if(letters, [](char c) { return c == '-' || c == '_' || c == '.'; });
    std::set<std::string> pairs;
    for (size_t at = 0; at < letters.size(); ++at) pairs.insert(letters.substr(at, 2));
    return pairs;
  };
  const std::set<std::string> first = pairs_of(a);
  const std::set<std::string> second = pairs_of(b);
  const auto shared =
      static_cast<size_t>(std::ranges::count_if(first, [&](const std::string& each) { return second.contains(each); }));
  return 200 * shared / std::max<size_t>(first.size() + second.size(), 1);
}

bool looks_the_same(const Type& a, const Type& b) {
  if (a.content != b.content) return false;
  return a.content == Type::Content::kSimple
             ? a.text_type().builtin_ancestor().name == b.text_type().builtin_ancestor().name
             : (!a.name.empty() && a.name == b.name) || a.particle.text() == b.particle.text();
}

}  // namespace

Renames::Renames(const Schema& schema, const std::vector<std::string>& requests) {
  for (const std::string& request : requests) {
    const Location where{"--rename " + request};
    const size_t equals = request.rfind('=');
    if (equals == 0 || equals == std::string::npos || equals + 1 == request.size())
      throw Error(where, "write OLDPATH=NEWNAME, such as /order/zip=postcode");
    const std::vector<const xmlNode*> found = declarations_at(schema, request.substr(0, equals));
    if (found.empty()) throw Error(where, fmt::format("{} has nothing at this path", schema.file()));
    const std::string name = without_prefix(request.substr(request.find_last_of("=/@") + 1));
    for (const xmlNode* declaration : found) {
      const Request& known = requests_.try_emplace(declaration, Request{request, name}).first->second;
      if (known.name != name)
        throw Error(where, fmt::format("--rename {} gives the same declaration another name", known.text));
      waiting_.insert(known.text);
    }
  }
}

const std::string* Renames::new_name(const Source& declaration) const {
  const auto found = requests_.find(declaration.node);
  return found == requests_.end() ? nullptr : &found->second.name;
}

void Renames::apply(const Source& declaration, const Source& target, const std::string& old_name) {
  waiting_.erase(requests_.at(declaration.node).text);
  inverse_[target.node] = {"", old_name};
}

Renames Renames::inverse() const {
  Renames back;
  back.requests_ = inverse_;
  return back;
}

void Renames::check_all_applied() const {
  if (!waiting_.empty())
    throw Error({"--rename " + *waiting_.begin()}, "the new schema has no such name in that place");
}

void Renames::propose(const std::string& prefix, const std::vector<Candidate>& gone,
                      const std::vector<Candidate>& come) {
  constexpr size_t kLikely = 75;
  std::set<QName> taken;
  for (const Candidate& old : gone) {
    const Candidate* best = nullptr;
    size_t best_score = kLikely - 1;
    for (const Candidate& other : come) {
      const auto is_alike = [&](const Candidate& each) { return looks_the_same(*old.type, *each.type); };
      const bool only_match = std::ranges::count_if(come, is_alike) == 1 && std::ranges::count_if(gone, is_alike) == 1;
      const size_t score = name_likeness(old.name.local, other.name.local) + (!is_alike(other) ? 0
                                                                              : only_match     ? kLikely
                                                                                               : 25);
      if (score > best_score && !taken.contains(other.name)) std::tie(best, best_score) = std::pair(&other, score);
    }
    if (!best) continue;
    taken.insert(best->name);
    proposals_.push_back(prefix + old.name.local + "=" + best->name.local);
  }
}

}  // namespace xsdlift
