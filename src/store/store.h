// Where documents lie. Everything that a run does to a store goes through this interface.
//
// A store does not always hold what it was given: servers tidy, triggers rewrite, and paging skips rows. So `Store`
// itself keeps three rules, and a kind of store supplies only their parts.
//   Before  `check_writes` makes each test that `replace` could fail, on a write that is rolled back.
//   After   `replace` reads back what is committed, and the journal and the result go by that.
//   Count   `list` holds the entries that it gave against the store's own count.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>

#include "migrate/document_name.h"
#include "store/access.h"
#include "store/disk.h"
#include "store/failure_limit.h"

struct archive_entry;

namespace xsdlift::store {

// What finds a document again, from any folder and in a later run. The journal holds it.
struct Address {
  std::string root;    // The store: for files, a canonical folder. It never holds a password.
  std::string inside;  // The document's key there.

  // The same for one document, whatever settings were used to connect to its store.
  std::string location() const;
};

// What the listing of an archive or a table has read already.
struct HeldBytes {
  std::string bytes;
  std::shared_ptr<FileDescriptor> spooled;  // A nameless file instead, for a large member.
  Access access;
  std::string link;                       // The target of a symbolic link.
  std::shared_ptr<archive_entry> header;  // Of a member.
  bool is_text = false;                   // Characters in UTF-8, whatever encoding their XML declaration names.
};

struct Entry {
  // Only an archive lists its folders, which are no part of any count.
  enum class Kind { kDocument, kLink, kSpecial, kUnreadable, kFolder };

  Kind kind = Kind::kDocument;
  migrate::DocumentName name;
  Address address;
  std::string label;           // In reports and under --out. No other entry of the run has it.
  std::string uri;             // In resource lists and for shards: its XCAP name, if it has one. Not percent-decoded.
  bool named = false;          // Given by itself, not found in a folder.
  std::optional<Error> error;  // Why it is unreadable.
  std::shared_ptr<const HeldBytes> held;
  std::optional<size_t> size;  // If the listing tells it.

  // Otherwise its location is no path of this machine.
  bool is_file() const {
    return name.location.empty() || (address.root.empty() ? name.location : address.root).starts_with('/');
  }
};

// A document that a list names, and that the store does not have.
class NoSuchDocument : public Error {
  using Error::Error;
};

// How many entries a store says that it has.
struct OwnCount {
  std::string store;  // For messages.
  size_t entries = 0;
};

// Gives the entries in a fixed order, each document once, without ever holding all their names.
class Listing {
 public:
  virtual ~Listing() = default;
  // A part that cannot be listed is an unreadable entry or a StoreFailure, and never the end.
  virtual std::optional<Entry> next() = 0;
  // Asked for after the last entry. None if `next` has met an end mark instead.
  virtual std::optional<OwnCount> own_count() const = 0;
};

class StoredBytes : public ByteSource {
 public:
  // Who may read them. None if the store has no such notion.
  virtual std::optional<Access> access() const = 0;
  // Text is given with a declaration that says UTF-8. This is what it says in the store, if that is something else.
  virtual std::string stored_encoding_name() const { return ""; }
};

std::unique_ptr<StoredBytes> open_held(std::shared_ptr<const HeldBytes> held, const std::string& name);

struct Replacement {
  Address address;
  std::string path;    // For messages.
  std::string before;  // What the document must still hold.
  std::string after;   // Becomes what the store has made of it.
  std::string error;
  bool replaced = false;  // Also true with an error, if the store may no longer hold the old bytes.
  std::string warning;
  std::optional<std::string> etag;  // From a server that has confirmed the write. It may be empty.

  void fail(const std::string& cause) { error = path + ": " + cause; }
};
using Replacements = std::span<Replacement* const>;

// Another document that a relative path could mean.
struct SameNamedDocument {
  migrate::DocumentName name;
  bool certain;  // Otherwise it lies outside the store, and may be a copy or have nothing to do with it.
};

// Empty ones have the defaults, which fit Kamailio.
struct TableOptions {
  std::string table, key_column, document_column, etag_column;
};

struct ServerOptions {
  std::string token_file, ca_file;
  uint64_t timeout_seconds = 30;
  uint64_t requests_a_second = 100;
};

struct StoreOptions {
  std::vector<std::string> paths;
  std::optional<std::vector<std::string>> listed;  // From --files-from. With one folder in `paths`, they lie in it.
  std::set<std::string> excluded;                  // Canonical paths of the run's own files.
  std::string standard_input_path;                 // Where the document on standard input is stored.
  bool follows_named_links = true;
  TableOptions table;
  ServerOptions server;
  size_t max_expansion = 0;  // Of an archive; 0 for the default.
  size_t max_answer_bytes = kMaxFileBytes;
};

class Journal;

// May be shared between threads. Each function throws a StoreFailure once the store cannot be used any more.
class Store {
 public:
  enum class Tidy { kNo, kYes };
  enum class Sharing { kAlone, kShared };
  enum class Ending { kRollBack, kCommit };

  virtual ~Store() = default;

  // With `tidy`, it removes what a killed run left behind.
  std::unique_ptr<Listing> list(Tidy tidy = Tidy::kNo) const;
  std::unique_ptr<StoredBytes> open(const Entry& entry) const;
  // Whether listing it reads no document.
  virtual bool is_quick_to_list() const { return false; }
  // Whether every user of this machine could read the names in it.
  virtual bool is_public() const { return false; }
  // Calls `visit` until it gives true.
  virtual void find_same_named(const Entry& /*entry*/, const std::string& /*path*/,
                               const std::function<bool(const SameNamedDocument&)>& /*visit*/) const {}
  // The name that `list` gives such a document as its `uri`, in a run that also covers `other_roots`.
  virtual std::function<std::string(const Address&)> uri_naming(const std::set<std::string>& other_roots) const = 0;

  // Keeps other in-place runs off until the store is destroyed. Throws if one is at work; gives warnings.
  virtual std::vector<std::string> lock(Sharing sharing) = 0;
  // Throws what `replace` would report, as far as that can be told without trying.
  virtual void check_replaceable(const Address& address) const = 0;
  // Gives each the error that `replace` would, and changes nothing.
  void check_writes(std::span<Replacement> replacements) const;
  // Replaces each document that is unchanged, atomically and durably, after `journal` has its old bytes. Takes several,
  // to make them durable together. Even if it throws, each has its result.
  void replace(std::span<Replacement> replacements, Journal* journal) const;
  // How many threads may wait in `replace`, beside those that keep the cores busy.
  virtual unsigned waiting_threads() const { return 0; }

  // For undo, which restores a document by reading it and replacing it with what the journal holds.
  virtual std::string read(const Address& address) const = 0;
  virtual void tidy_around(const Address& /*address*/) {}

 private:
  virtual std::unique_ptr<Listing> entries(Tidy tidy) const = 0;
  virtual std::unique_ptr<StoredBytes> bytes_of(const Entry& entry) const {
    return open_held(entry.held, entry.name.path);
  }
  virtual const Store& part_with(const Address& /*address*/) const { return *this; }

  // Sets `error` or `replaced` in each. A store that cannot roll back does nothing for kRollBack.
  virtual void write(Replacements group, Ending ending) const = 0;
  virtual size_t most_in_a_group() const { return SIZE_MAX; }
  // What each holds now. One that cannot be read gets an error instead.
  virtual std::vector<std::string> read_back(Replacements group) const;
  // Whether other bytes than were written may be the store's own doing, and not a later writer's.
  virtual bool may_have_altered(const Replacement& /*written*/) const { return false; }

  void for_each_group(std::span<Replacement> replacements,
                      const std::function<void(const Store& part, Replacements group)>& work) const;
  void check_stored(Replacement& written, std::string stored, Journal* journal) const;

  static constexpr size_t kMostAlteredDocuments = 3;
  mutable FailureLimit altered_{kMostAlteredDocuments};
};

// Throws if something named is not there.
std::unique_ptr<Store> open_store(StoreOptions options);
// The store in which a journal's documents lie.
std::unique_ptr<Store> open_store_at(const std::set<std::string>& roots, const ServerOptions& server);

// Of this user, with this mode less the umask.
Access own_access(mode_t mode);

}  // namespace xsdlift::store
