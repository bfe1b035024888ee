// Bytes are decoded a block at a time into a window, from which libxml2 reads. libxml2 tells only where a tag ends, so
// the window keeps the text since the last tag: there the tag's '<' is found, and lines and columns are counted.
#include <algorithm>

#include "base/text.h"
#include "xml/events.h"
#include "xml/guarded_parser.h"
#include "xml/library.h"
#include "xml/tag_limit.h"

namespace xsdlift::xml {
namespace {

constexpr size_t kBlockBytes = size_t{64} << 10;

class TextWindow {
 public:
  TextWindow(ByteSource& source, const std::string& file)
      : source_(source), file_(file), undecoded_(read_some(source, 1024)), decoder_(detect_encoding(undecoded_), file) {
    undecoded_ = std::string(decoder_.after_mark(undecoded_));
  }

  // The next text for the parser; empty at the end.
  std::string_view take(size_t most) {
    while (taken_ == text_.size() && !ended_) fill();
    const std::string_view part = std::string_view(text_).substr(taken_, most);
    taken_ += part.size();
    return part;
  }

  // Offsets count from the start of the document, and never go back.
  TextPosition start_of_tag_ending_at(uint64_t offset) {
    const size_t end = index_of(offset);
    const auto* open = static_cast<const char*>(memrchr(&text_[counted_], '<', end - counted_));
    count_up_to(open ? static_cast<size_t>(open - text_.data()) : end);
    return position_;
  }

  void pass(uint64_t offset) {
    if (index_of(offset) > counted_ + kBlockBytes) count_up_to(index_of(offset));
  }

  TextPosition position() const { return position_; }
  bool has_non_blank_text() const { return has_non_blank_text_; }

  std::string explain(int line) const {
    return explain_copy_damage(std::string_view(text_).substr(counted_), line - position_.line + 1);
  }

 private:
  size_t index_of(uint64_t offset) const { return std::clamp<uint64_t>(offset - dropped_, counted_, text_.size()); }

  void count_up_to(size_t index) {
    std::string_view passed = std::string_view(text_).substr(counted_, index - counted_);
    counted_ = index;
    for (size_t end = passed.find('\n'); end != std::string_view::npos; end = passed.find('\n')) {
      passed.remove_prefix(end + 1);
      position_ = {position_.line + (position_.line < INT_MAX ? 1 : 0), 1};
    }
    position_.column += count_characters(passed);
  }

  void fill() {
    text_.erase(0, counted_);
    dropped_ += counted_;
    taken_ -= std::exchange(counted_, 0);

    // Small documents are many, and a block is cleared before it is filled.
    const size_t expected = source_.expected_size();
    const std::string block = read_some(source_, expected > 0 ? std::min(expected + 1, kBlockBytes) : kBlockBytes);
    ended_ = block.empty();
    undecoded_ += block;

    std::string_view rest = undecoded_;
    const size_t start = text_.size();
    decoder_.decode(rest, text_);
    has_non_blank_text_ = has_non_blank_text_ || !is_blank(std::string_view(text_).substr(start));

    if (const size_t nul = text_.find('\0', start); nul != std::string::npos) {
      throw ParseError({file_, line_at_index(nul)}, "not well-formed XML: the line holds a NUL byte", {});
    }
    if (const size_t excess = tag_limit_.find_excess(std::string_view(text_).substr(start));
        excess != std::string::npos) {
      throw ParseError({file_, line_at_index(start + excess)}, TagLimit::cause(), {});
    }
    if (rest.size() >= (ended_ ? 1 : Decoder::kLongestCharacter))
      throw decoder_.error(rest, line_at_index(text_.size()));
    undecoded_ = std::string(rest);
  }

  int line_at_index(size_t index) {
    count_up_to(index);
    return position_.line;
  }

  ByteSource& source_;
  const std::string& file_;
  std::string undecoded_;
  Decoder decoder_;
  TagLimit tag_limit_;
  bool ended_ = false;
  bool has_non_blank_text_ = false;

  std::string text_;
  uint64_t dropped_ = 0;  // How much came before `text_`.
  size_t taken_ = 0;
  size_t counted_ = 0;
  TextPosition position_{1, 1};  // Of `counted_`.
};

class StreamParser : public GuardedParser, NameScope {
 public:
  StreamParser(ByteSource& source, const std::string& file, XmlEvents& events)
      : GuardedParser(xmlCreateIOParserCtxt(nullptr, nullptr, supply, nullptr, this, XML_CHAR_ENCODING_NONE), file),
        file_(file),
        window_(source, file),
        events_(events) {}

 private:
  struct Binding {
    std::string_view prefix;
    std::string_view ns;
  };

  static int supply(void* context, char* buffer, int size) {
    auto& self = *static_cast<StreamParser*>(context);
    try {
      const std::string_view part = self.window_.take(static_cast<size_t>(size));
      if (part.empty() && !self.window_.has_non_blank_text())
        throw ParseError({self.file_, 1}, "the file is empty", {});
      return static_cast<int>(part.copy(buffer, part.size()));
    } catch (...) {
      self.refuse(std::current_exception());
      return 0;
    }
  }

  // libxml2 interns names, so the last namespace is known by its address.
  std::string_view namespace_view(const xmlChar* ns) {
    if (ns != last_namespace_.first) last_namespace_ = {ns, view(ns)};
    return last_namespace_.second;
  }

  void on_start(const RawTag& tag) override {
    binding_counts_.push_back(bindings_.size());
    for (ptrdiff_t at = 0; at < tag.binding_count; ++at) {
      bindings_.push_back({view(tag.bindings[2 * at]), view(tag.bindings[2 * at + 1])});
    }

    attributes_.clear();
    for (ptrdiff_t at = 0; at < tag.attribute_count; ++at) {
      const xmlChar* const* parts = tag.attributes + 5 * at;
      const std::string_view value(reinterpret_cast<const char*>(parts[3]), static_cast<size_t>(parts[4] - parts[3]));
      attributes_.push_back({{view(parts[2]), view(parts[0])}, value, view(parts[1])});
    }

    // What an entity holds is placed at the reference's line.
    const TextPosition position =
        is_in_entity() ? TextPosition{parser()->inputTab[0]->line} : window_.start_of_tag_ending_at(offset());
    events_.start({{namespace_view(tag.ns), view(tag.local)}, attributes_, position, view(tag.prefix)}, *this);
  }

  void on_end() override {
    events_.end(*this);
    bindings_.resize(binding_counts_.back());
    binding_counts_.pop_back();
  }

  void on_text(const xmlChar* text, int length) override {
    window_.pass(offset());
    events_.text({reinterpret_cast<const char*>(text), static_cast<size_t>(length)});
  }

  void on_comment(const xmlChar* /*text*/) override { window_.pass(offset()); }
  void on_instruction(const xmlChar* /*target*/, const xmlChar* /*data*/) override { window_.pass(offset()); }
  std::string explain(int line) const override { return window_.explain(line); }

  std::optional<std::string_view> namespace_of_prefix(std::string_view prefix) const override {
    const auto found = std::ranges::find(bindings_.rbegin(), bindings_.rend(), prefix, &Binding::prefix);
    return found == bindings_.rend() ? bound_namespace(nullptr, prefix) : found->ns;
  }

  bool has_unparsed_entity(std::string_view name) const override {
    return xml::has_unparsed_entity(parser()->myDoc, name);
  }

  const std::string& file_;
  TextWindow window_;
  XmlEvents& events_;
  std::vector<Binding> bindings_;
  std::vector<size_t> binding_counts_;
  std::vector<AttributeView> attributes_;
  std::pair<const xmlChar*, std::string_view> last_namespace_;
};

}  // namespace

void stream_document(ByteSource& source, const std::string& file, XmlEvents& events) {
  events.name_file(file);
  initialise_libraries();
  StreamParser(source, file, events).parse(0);
}

}  // namespace xsdlift::xml
