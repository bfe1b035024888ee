#include "support/models.h"

#include <algorithm>
#include <array>

#include "base/text.h"

namespace xsdlift {
namespace {

constexpr std::array<Occurs, 6> kCounts{
    {{1, 1}, {0, 1}, {0, schema::kUnbounded}, {2, 3}, {1, schema::kUnbounded}, {2, 2}}};

}  // namespace

std::string SmallModel::notation() const {
  std::vector<std::string> texts(parts.size());
  std::ranges::transform(parts, texts.begin(), &SmallModel::notation);
  return (parts.empty() ? std::string(1, kind) : "(" + join(texts, std::string(1, kind)) + ")") + occurs.suffix();
}

std::string SmallModel::pattern() const {
  std::vector<std::string> texts(parts.size());
  std::ranges::transform(parts, texts.begin(), &SmallModel::pattern);
  return (parts.empty() ? std::string(1, kind) : "(" + join(texts, kind == '|' ? "|" : "") + ")") + occurs.suffix();
}

std::set<size_t> SmallModel::ends_of_one(const std::string& word, size_t start) const {
  if (parts.empty()) return start < word.size() && word[start] == kind ? std::set{start + 1} : std::set<size_t>{};
  std::set<size_t> all;
  std::vector<size_t> order(parts.size());
  for (size_t at = 0; at < order.size(); ++at) order[at] = at;
  do {
    std::set<size_t> reached{start};
    for (const size_t index : order) {
      if (kind == '|') all.merge(parts[index].ends(word, start));
      for (const size_t from : std::exchange(reached, {})) reached.merge(parts[index].ends(word, from));
    }
    if (kind != '|') all.merge(reached);
  } while (kind == '&' && std::next_permutation(order.begin(), order.end()));
  return all;
}

std::set<size_t> SmallModel::ends(const std::string& word, size_t start) const {
  std::set<size_t> all;
  std::set<size_t> reached{start};
  for (uint64_t round = 0; round <= std::min<uint64_t>(occurs.max, word.size() + occurs.min) && !reached.empty();
       ++round) {
    if (round >= occurs.min) all.insert(reached.begin(), reached.end());
    for (const size_t from : std::exchange(reached, {})) reached.merge(ends_of_one(word, from));
  }
  return all;
}

std::vector<SmallModel> all_small_models(bool with_all) {
  std::vector<SmallModel> models;
  const std::array<Occurs, 4> counts{kCounts[0], kCounts[1], kCounts[2], kCounts[3]};
  for (const Occurs first : counts) {
    models.push_back({'a', first});
    for (const Occurs second : counts) {
      for (const Occurs outer : counts) {
        for (const char* shape : {",ab", ",ba", ",aa", "|ab"})
          models.push_back({shape[0], outer, {{shape[1], first}, {shape[2], second}}});
        if (with_all && first.max == 1 && second.max == 1 && outer.max == 1)
          models.push_back({'&', outer, {{'a', first}, {'b', second}}});
      }
    }
  }
  return models;
}

SmallModel random_model(sample::Random& random, int depth) {
  SmallModel model{static_cast<char>('a' + random.below(4)), random.chance(50) ? Occurs{} : random.pick(kCounts)};
  if (depth == 0 || random.chance(depth == 1 ? 65 : 0)) return model;
  model.kind = random.chance(60) ? ',' : '|';
  model.parts.resize(2 + random.below(2));
  for (SmallModel& part : model.parts) part = random_model(random, depth - 1);
  return model;
}

void mutate(SmallModel& model, sample::Random& random) {
  if (!model.parts.empty() && random.chance(55)) return mutate(model.parts[random.below(model.parts.size())], random);
  const uint64_t edit = random.below(model.parts.empty() ? 2 : 6);
  if (edit == 0) model.occurs = random.pick(kCounts);
  if (edit == 1) model = {random.chance(50) ? ',' : '|', {}, {model, random_model(random, 0)}};
  if (edit == 2) model.kind = model.kind == ',' ? '|' : ',';
  if (edit == 3) std::swap(model.parts.front(), model.parts.back());
  if (edit == 4) model.parts.insert(model.parts.begin(), random_model(random, 1));
  if (edit == 5 && model.parts.size() > 1) model.parts.pop_back();
}

std::vector<std::string> all_words(const std::string& letters, size_t longest) {
  std::vector<std::string> words{""};
  for (size_t next = 0; words[next].size() < longest; ++next) {
    for (const char letter : letters) words.push_back(words[next] + letter);
  }
  return words;
}

}  // namespace xsdlift
