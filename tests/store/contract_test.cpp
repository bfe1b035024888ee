// The three rules of store/store.h, for every kind of store.
#include "store/journal.h"
#include "support/database.h"

namespace xsdlift {
namespace {

std::vector<store::Entry> entries_of(const store::Store& store) {
  std::vector<store::Entry> entries;
  const std::unique_ptr<store::Listing> listing = store.list();
  while (std::optional<store::Entry> entry = listing->next()) entries.push_back(std::move(*entry));
  return entries;
}

class StoreContract : public Databases, public testing::WithParamInterface<std::string> {
 protected:
  // Each holds the documents a and b.
  void SetUp() override {
    const std::string& kind = GetParam();
    put("store/a", ue());
    put("store/b", ue());
    if (kind == "folder") {
      options_.paths = {at("store")};
    } else if (kind == "archive") {
      sh("tar cf store.tar -C store a b");
      options_.paths = {at("store.tar")};
    } else if (kind == "xcap") {
      put("server/document", ue());
      server_.emplace("faulty-xcap", at("server"));
      options_ = {
          .paths = {"http://127.0.0.1:" + server_->port()}, .listed = {{"a", "b"}}, .server = {put("token", "t0ken")}};
    } else {
      start(kind);
      sql(
          fmt::format("CREATE TABLE xcap (doc_uri VARCHAR(9) PRIMARY KEY, doc TEXT, etag VARCHAR(64));"
                      "INSERT INTO xcap VALUES ('a', {0}, 'e'), ('b', {0}, 'e')",
                      literal(ue())));
      options_.paths = {server_ ? store_ : at("xcap.db")};
    }
    opened_ = store::open_store(options_);
  }

  // Another writer has changed b since it was read.
  std::vector<store::Replacement> replacements() const {
    const std::vector<store::Entry> entries = entries_of(*opened_);
    return {{entries.at(0).address, "a", ue(), migrated_ue()}, {entries.at(1).address, "b", "<stale/>", migrated_ue()}};
  }

  void check_before() {
    std::vector<store::Replacement> tried = replacements();
    opened_->check_writes(tried);
    EXPECT_EQ(tried[0].error, "");
    EXPECT_THAT(tried[1].error, HasSubstr("changed since it was read"));
    EXPECT_FALSE(tried[0].replaced);
    EXPECT_EQ(opened_->read(tried[0].address), ue());
  }

  void check_after() {
    std::vector<store::Replacement> made = replacements();
    {
      store::Journal journal(at("j"));
      opened_->replace(made, &journal);
    }
    EXPECT_EQ(made[0].error, "");
    EXPECT_THAT(made[1].error, HasSubstr("changed since it was read"));
    EXPECT_EQ(std::pair(made[0].replaced, made[1].replaced), std::pair(true, false));
    EXPECT_EQ(std::pair(opened_->read(made[0].address), opened_->read(made[1].address)),
              std::pair(migrated_ue(), ue()));

    EXPECT_THAT(sh("PGPASSWORD=s3cret MYSQL_PWD=s3cret XSDLIFT_TOKEN=t0ken xsdlift undo j").exits(1).out,
                testing::StartsWith("1 file restored"));
    EXPECT_EQ(opened_->read(made[0].address), ue());
  }

  // A folder has no count but its end, and a server none but the list.
  void check_count() {
    EXPECT_EQ(entries_of(*opened_).size(), 2U);
    if (GetParam() == "archive") {
      sh("tar cf store.tar -C store a");
      EXPECT_THROW(entries_of(*opened_), store::StoreFailure);
    } else if (!kind_.empty()) {
      const std::unique_ptr<store::Listing> listing = opened_->list();
      listing->next();
      sql("INSERT INTO xcap VALUES ('0', '<behind/>', 'e')");
      listing->next();
      EXPECT_THROW(listing->next(), store::StoreFailure);
    }
  }

  store::StoreOptions options_;
  std::unique_ptr<store::Store> opened_;
};

TEST_P(StoreContract, Holds) {
  if (GetParam() == "archive") {
    std::vector<store::Replacement> refused = replacements();
    EXPECT_THROW(opened_->check_writes(refused), Error);
    refused = replacements();
    EXPECT_THROW(opened_->replace(refused, nullptr), Error);
  } else {
    check_before();
    check_after();
  }
  check_count();
}

INSTANTIATE_TEST_SUITE_P(Each, StoreContract,
                         testing::Values("folder", "archive", "sqlite", "postgresql", "mariadb", "xcap"),
                         [](const auto& each) { return each.param; });

// A new kind that keeps no rule by itself: it stores what it likes, and says that all went well.
class CarelessStore : public store::Store {
 public:
  CarelessStore(std::string stored, bool is_own_doing) : stored_(std::move(stored)), is_own_doing_(is_own_doing) {}

  std::function<std::string(const store::Address&)> uri_naming(const std::set<std::string>& /*roots*/) const override {
    return {};
  }
  std::vector<std::string> lock(Sharing /*sharing*/) override { return {}; }
  void check_replaceable(const store::Address& /*address*/) const override {}
  std::string read(const store::Address& /*address*/) const override { return stored_; }

 private:
  struct Nothing : store::Listing {
    std::optional<store::Entry> next() override { return std::nullopt; }
    std::optional<store::OwnCount> own_count() const override { return store::OwnCount{"careless", 1}; }
  };

  std::unique_ptr<store::Listing> entries(Tidy /*tidy*/) const override { return std::make_unique<Nothing>(); }
  void write(store::Replacements group, Ending /*ending*/) const override { group[0]->replaced = true; }
  bool may_have_altered(const store::Replacement& /*written*/) const override { return is_own_doing_; }

  std::string stored_;
  bool is_own_doing_;
};

using StoreRules = Scratch;

TEST_F(StoreRules, HoldForAKindThatKnowsNothingOfThem) {
  const auto outcome = [&](const std::string& stored, bool is_own_doing) {
    sh("rm -f j");
    std::vector<store::Replacement> one{{{"/store", "a"}, "a", "<old/>", "<new a='1'/>"}};
    {
      store::Journal journal(at("j"));
      CarelessStore(stored, is_own_doing).replace(one, &journal);
    }
    const store::Journal written(at("j"));
    const bool is_known = written.earlier().record(written.earlier().size() - 1).is_after(stored);
    return one[0].error + one[0].warning + (is_known ? " [in the journal]" : "");
  };

  EXPECT_EQ(outcome("<new a='1'/>", false), " [in the journal]");
  EXPECT_EQ(outcome("<old/>", true), "a: the store has accepted the write, but still gives the old bytes");
  EXPECT_EQ(outcome("<new a=\"1\" />", false),
            "the store keeps the same XML, but in other bytes than it was given [in the journal]");
  EXPECT_EQ(outcome("<new/>", true),
            "a: the store keeps other content than it was given; undo puts the old document back [in the journal]");
  EXPECT_EQ(outcome("<new/>", false), "a: another writer has changed it just now, and that change stays; run again");
  EXPECT_THROW(entries_of(CarelessStore("", false)), store::StoreFailure);
}

}  // namespace
}  // namespace xsdlift
