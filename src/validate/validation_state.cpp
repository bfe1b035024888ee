#include "validate/validation_state.h"

#include <algorithm>

namespace xsdlift::validate {

// Namespaces are long and mostly equal, so only the length counts.
size_t ValidationState::NameHash::operator()(const xml::NameView& name) const noexcept {
  return std::hash<std::string_view>()(name.local) + name.ns.size();
}

InternedName& ValidationState::intern(const xml::NameView& name) {
  if (const auto known = names_by_view_.find(name); known != names_by_view_.end()) return *known->second;

  InternedName& added = names_.emplace_back(InternedName{name.owned(), static_cast<uint32_t>(names_.size())});
  added.global = schema_.element(added.name);
  names_by_view_.emplace(xml::NameView{added.name.ns, added.name.local}, &added);
  return added;
}

void ValidationState::begin_document(Detail detail) {
  open_.clear();
  faults_.clear();
  first_serial_ = elements_;
  most_faults_ = detail == Detail::kVerdict ? 1 : detail == Detail::kFirstFaults ? kMostFaultsShown : SIZE_MAX;
  has_unread_part_ = false;
  detail_ = detail;
}

const InternedName& ValidationState::open(const xml::StartTag& tag) {
  // Documents repeat themselves, and comparing with a guess is quicker than hashing.
  InternedName* guess = latest_name_ ? latest_name_->successor : nullptr;
  InternedName& name = guess && tag.name.is(guess->name) ? *guess : intern(tag.name);
  if (latest_name_) latest_name_->successor = &name;
  latest_name_ = &name;

  if (name.counts.size() <= open_.size()) name.counts.resize(open_.size() + 1);

  InternedName::Count& count = name.counts[open_.size()];
  const uint64_t parent = open_.empty() ? elements_ : open_.back().serial;
  count = {parent, count.parent == parent ? count.siblings + 1 : 1};
  open_.push_back({&name, elements_++, count.siblings, tag.position});
  return name;
}

std::shared_ptr<const ElementPlace> ValidationState::place_at(size_t depth) {
  if (depth == 0) return nullptr;

  Open& element = open_[depth - 1];
  if (!element.place) {
    element.place =
        std::make_shared<ElementPlace>(ElementPlace{place_at(depth - 1), element.name->name.local, element.index,
                                                    element.serial - first_serial_, element.position});
  }
  return element.place;
}

void ValidationState::report(Fault fault) {
  if (has_enough_faults()) return;
  if (!fault.place) fault.place = place();
  if (fault.kind != Fault::Kind::kAssertion && fault.kind != Fault::Kind::kIdentity) ++other_faults_;
  faults_.push_back(std::move(fault));
}

std::vector<Fault> ValidationState::take_faults() {
  std::ranges::stable_sort(faults_, {}, [](const Fault& each) { return each.place->number; });
  return std::exchange(faults_, {});
}

}  // namespace xsdlift::validate
