// Several stores in one run, or in one journal.
#pragma once

#include "store/store.h"

namespace xsdlift::store {

class MixedStore : public Store {
 public:
  struct Part {
    std::string root;    // Of its addresses. The files have none, and come last.
    std::string folder;  // Its labels start with this.
    std::unique_ptr<Store> store;
  };

  // A store that is named twice counts once.
  explicit MixedStore(std::vector<Part> parts);

  void find_same_named(const Entry& entry, const std::string& path,
                       const std::function<bool(const SameNamedDocument&)>& visit) const override {
    store_of(entry.address).find_same_named(entry, path, visit);
  }
  std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& other_roots) const override;

  std::vector<std::string> lock(Sharing sharing) override;
  void check_replaceable(const Address& address) const override { store_of(address).check_replaceable(address); }
  std::string read(const Address& address) const override { return store_of(address).read(address); }
  void tidy_around(const Address& address) override { store_of(address).tidy_around(address); }

 private:
  std::unique_ptr<Listing> entries(Tidy tidy) const override;
  const Store& part_with(const Address& address) const override { return store_of(address); }
  void write(Replacements /*group*/, Ending /*ending*/) const override { throw std::logic_error("only a part writes"); }

  Store& store_of(const Address& address) const;

  std::vector<Part> parts_;
};

}  // namespace xsdlift::store
