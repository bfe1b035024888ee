#include "batch/audit/pair_reader.h"

#include <filesystem>

#include "base/sizes.h"
#include "batch/document_source.h"
#include "batch/relative_keys.h"
#include "store/sha256.h"

namespace xsdlift::batch {
namespace {

using audit::AuditStatus, audit::FailureCause;

std::string link_target_of(const store::Entry& entry) {
  if (entry.kind != store::Entry::Kind::kLink) return "";
  std::error_code unreadable;
  return entry.held ? entry.held->link : std::filesystem::read_symlink(entry.name.path, unreadable).string();
}

class PairAudit {
 public:
  PairAudit(const PairReader& reader, AuditedPair& pair)
      : reader_(reader), pipeline_(reader.auditor.pipeline), pair_(pair) {}

  void run() {
    for (const size_t side : {kOld, kNew}) open(side);
    const auto& [before, after] = pair_.entries;
    if (!before || !after) {
      pair_.result.status = before ? AuditStatus::kMissing : AuditStatus::kExtra;
      pair_.result.error =
          pair_.entry().name.path + (before ? ": AFTER has no such file" : ": BEFORE has no such file");
    } else if (!sources_[kOld] || !sources_[kNew]) {
      compare_links(*before, *after);
    } else if (std::max(size(kOld), size(kNew)) > pipeline_.max_bytes) {
      compare_large_files();
    } else {
      compare_documents();
    }
  }

 private:
  const store::Store& store(size_t side) const { return *reader_.stores.at(side).store; }
  const store::Entry& entry(size_t side) const { return pair_.entries.at(side).value(); }
  size_t size(size_t side) const { return sources_.at(side)->expected_size(); }

  // Whether a server has a document, or a folder a listed file, shows only now.
  void open(size_t side) {
    using enum store::Entry::Kind;
    if (!pair_.entries.at(side) || entry(side).kind == kLink || entry(side).kind == kSpecial) return;
    try {
      sources_.at(side) = store(side).open(entry(side));
    } catch (const store::NoSuchDocument&) {
      if (!pair_.entries.at(1 - side)) throw;
      pair_.entries.at(side).reset();
    }
  }

  void compare_links(const store::Entry& before, const store::Entry& after) {
    const std::string& path = after.name.path;
    if (before.kind != after.kind || link_target_of(before) != link_target_of(after))
      return pair_.result.fail(FailureCause::kOtherBytes,
                               path + ": it has become another kind of file, or a link to another");
    pair_.result.warnings.push_back({{path}, "not read, because it is a symbolic link or no plain file"});
  }

  // The limit on size is for documents. Any other file is compared, however large.
  void compare_large_files() {
    Pair<std::string> hashes;
    for (const size_t side : {kOld, kNew}) {
      const std::string start = read_some(*sources_.at(side), kBytesToRecognise);
      if (!warnings_if_other_file(pipeline_.migrations, start, entry(side).name)) {
        const size_t larger = size(kOld) > size(kNew) ? kOld : kNew;
        throw TooLarge({entry(larger).name.path},
                       "the file is larger than the limit of " + size_text(pipeline_.max_bytes));
      }
      JoinedSource whole(start, sources_.at(side).get());
      hashes.at(side) = store::sha256_of(whole);
    }
    pair_.sha256 = hashes;
    if (hashes[kOld] != hashes[kNew])
      pair_.result.fail(FailureCause::kOtherBytes,
                        entry(kNew).name.path + ": its bytes have changed, and it is not XML");
  }

  void compare_documents() {
    std::unique_lock turn = reader_.resources.turn_for(std::max(size(kOld), size(kNew)));
    Pair<std::string> bytes;
    for (const size_t side : {kOld, kNew}) {
      const std::string& path = entry(side).name.path;
      std::string& own = bytes.at(side) = read_all(*sources_.at(side), path, pipeline_.max_bytes);
      if (reader_.gives_hashes)
        pair_.sha256.at(side) = store::sha256_of(as_stored(own, sources_.at(side)->stored_encoding_name()));
      if (!turn) turn = reader_.resources.turn_for(largest_unpacked_size(own));
      if (is_packed_document(own)) own = store::gunzip(own, path, pipeline_.max_bytes);
      reader_.resources.check_memory_for(own, path);
    }
    if (!Resources::is_large(std::max(bytes[kOld].size(), bytes[kNew].size()))) turn = {};

    const auto check_rows = [&](size_t side, migrate::MigrationResult& values) {
      refuse_ambiguous_rows(pipeline_, store(side), entry(side), bytes[kOld], values);
    };
    pair_.result =
        reader_.auditor.compare({{{bytes[kOld], &entry(kOld).name}, {bytes[kNew], &entry(kNew).name}}}, check_rows);
  }

  const PairReader& reader_;
  const migrate::Pipeline& pipeline_;
  AuditedPair& pair_;
  Pair<std::unique_ptr<store::StoredBytes>> sources_;
};

}  // namespace

void PairReader::process(AuditedPair& pair) const {
  try {
    PairAudit(*this, pair).run();
  } catch (const TooLarge& error) {
    pair.result.fail(FailureCause::kUnreadable, std::string(error.what()) + "; --max-size raises it");
  } catch (const Error& error) {
    pair.result.fail(FailureCause::kUnreadable, error.what());
  } catch (const std::bad_alloc&) {
    pair.result.fail(FailureCause::kUnreadable, pair.entry().name.path + ": out of memory");
  }

  for (const size_t side : {kOld, kNew}) {
    std::optional<store::Entry>& entry = pair.entries.at(side);
    if (!entry) continue;
    if (gives_hashes && pair.sha256.at(side).empty())
      pair.sha256.at(side) = sha256_of_entry(*stores.at(side).store, *entry);
    entry->held.reset();
  }
}

}  // namespace xsdlift::batch
