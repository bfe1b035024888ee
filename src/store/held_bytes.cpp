#include <unistd.h>

#include "base/text.h"
#include "store/disk.h"
#include "store/store.h"
#include "xml/encoding.h"

namespace xsdlift::store {
namespace {

class HeldSource : public StoredBytes {
 public:
  HeldSource(std::shared_ptr<const HeldBytes> held, const std::string& name)
      : held_(std::move(held)), memory_(held_->bytes, nullptr) {
    if (held_->is_text) declare_utf8();
    if (!held_->spooled) return;
    if (lseek(held_->spooled->get(), 0, SEEK_SET) != 0) throw system_error(name, "read");
    file_.emplace(held_->spooled->get(), name);
  }

  size_t read(std::span<char> buffer) override { return file_ ? file_->read(buffer) : memory_.read(buffer); }
  size_t expected_size() const override { return file_ ? file_->expected_size() : memory_.expected_size(); }
  std::optional<Access> access() const override { return held_->access; }
  std::string stored_encoding_name() const override { return stored_encoding_name_; }

 private:
  // SQLite takes any bytes as text. Those that are not UTF-8 are read as they are declared.
  void declare_utf8() {
    const std::string_view declared = xml::declared_encoding(held_->bytes);
    if (declared.empty() || lower_case(declared) == "utf-8" || !xml::as_utf8(held_->bytes, {})) return;
    stored_encoding_name_ = declared;
    declared_anew_ = xml::with_declared_encoding(held_->bytes, "UTF-8");
    memory_ = JoinedSource(declared_anew_, nullptr);
  }

  std::shared_ptr<const HeldBytes> held_;
  std::string stored_encoding_name_;
  std::string declared_anew_;
  JoinedSource memory_;
  std::optional<FileSource> file_;
};

}  // namespace

std::unique_ptr<StoredBytes> open_held(std::shared_ptr<const HeldBytes> held, const std::string& name) {
  return std::make_unique<HeldSource>(std::move(held), name);
}

Access own_access(mode_t mode) {
  // The umask can only be read by setting it, so the first call must come before any thread.
  static const mode_t mask = [] {
    const mode_t found = umask(S_IRWXG | S_IRWXO);
    umask(found);
    return found;
  }();
  return {geteuid(), getegid(), mode & ~mask};
}

}  // namespace xsdlift::store
