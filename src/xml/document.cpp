#include "xml/document.h"

#include <fmt/format.h>
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>

#include <algorithm>
#include <array>

#include "base/files.h"
#include "base/text.h"
#include "xml/guarded_parser.h"
#include "xml/library.h"
#include "xml/tree_builder.h"

namespace xsdlift {
namespace {

// A node takes far more memory than the bytes that spell it. Only a document of next to nothing but tags is denser.
constexpr size_t kBytesForOneNode = 4;
// An ordinary document then fits one block.
constexpr size_t kArenaBytesForOneByte = 8;
constexpr size_t kMaxFirstBlock = size_t{1} << 20;

thread_local xmlDict* shared_names = nullptr;

int line_of_open_tag(const xmlParserInput* input) {
  const auto* open =
      static_cast<const xmlChar*>(memrchr(input->base, '<', static_cast<size_t>(input->cur - input->base)));
  if (!open || !std::memchr(open, '\n', static_cast<size_t>(input->cur - open))) return input->line;
  return input->line - static_cast<int>(std::count(open, input->cur, '\n'));
}

class TreeParser : public GuardedParser {
 public:
  // Without a `builder`, libxml2 makes the nodes.
  TreeParser(const std::string& text, const std::string& file, xmlDict* names, size_t max_bytes, TreeBuilder* builder)
      : GuardedParser(xmlCreateMemoryParserCtxt(text.data(), static_cast<int>(text.size())), file),
        text_(text),
        builder_(builder),
        max_nodes_(std::max(max_bytes, kMaxFileBytes) / kBytesForOneNode) {
#if LIBXML_VERSION < 21100
    // It has all the text, but near the end would ask for more before every token.
    parser()->input->buf->readcallback = nullptr;
#endif
    if (!names) return;
    xmlDictReference(names);
    xmlDictFree(std::exchange(parser()->dict, names));
  }

 private:
  bool count_nodes(size_t count) {
    if ((nodes_ += count) <= max_nodes_) return true;
    refuse(fmt::format("the document has more than the limit of {} nodes", max_nodes_));
    return false;
  }

  xmlNode* start_element(const RawTag& tag) {
    if (builder_) return builder_->start(parser()->myDoc, tag);
    xmlSAX2StartElementNs(parser(), tag.local, tag.prefix, tag.ns, tag.binding_count, tag.bindings, tag.attribute_count,
                          tag.defaulted_count, tag.attributes);
    return parser()->node;
  }

  void on_start(const RawTag& tag) override {
    if (!count_nodes(1 + 2 * static_cast<size_t>(tag.attribute_count))) return;
    xmlNode* element = start_element(tag);
    if (tag.from_entity || !element) return;

    // NOLINTNEXTLINE(performance-no-int-to-ptr): the field holds a number; see line_of.
    element->_private = reinterpret_cast<void*>(static_cast<intptr_t>(line_of_open_tag(parser()->input)));
  }

  void on_end() override { builder_ ? builder_->end() : xmlSAX2EndElementNs(parser(), nullptr, nullptr, nullptr); }

  void on_text(const xmlChar* text, int length) override {
    if (builder_) {
      if (builder_->text({reinterpret_cast<const char*>(text), static_cast<size_t>(length)})) count_nodes(1);
      return;
    }

    const xmlNode* parent = parser()->node;
    const bool continues = parent && parent->last && is_text(parent->last);
    if (continues || count_nodes(1)) xmlSAX2Characters(parser(), text, length);
  }

  void on_comment(const xmlChar* text) override {
    if (!count_nodes(1)) return;
    builder_ ? builder_->comment(parser()->myDoc, text) : xmlSAX2Comment(parser(), text);
  }

  void on_instruction(const xmlChar* target, const xmlChar* data) override {
    if (!count_nodes(1)) return;
    builder_ ? builder_->instruction(parser()->myDoc, target, data)
             : xmlSAX2ProcessingInstruction(parser(), target, data);
  }

  std::string explain(int line) const override { return explain_copy_damage(text_, line); }

  const std::string& text_;
  TreeBuilder* builder_;
  size_t max_nodes_;
  size_t nodes_ = 0;
};

// Gives the text of a document, if libxml2 can be given it.
std::string parsable_text(std::string_view bytes, const Encoding& encoding, const std::string& file) {
  initialise_libraries();
  std::string text = decode(bytes, encoding, file);

  if (is_blank(text)) throw ParseError({file, 1}, "the file is empty", {});
  if (const size_t nul = text.find('\0'); nul != std::string::npos) {
    const auto line = 1 + std::count(text.begin(), text.begin() + static_cast<ptrdiff_t>(nul), '\n');
    throw ParseError({file, static_cast<int>(line)}, "not well-formed XML: the line holds a NUL byte", {});
  }
  if (text.size() > INT_MAX) throw ParseError({file}, "as UTF-8, the document is larger than libxml2 can hold", {});
  return text;
}

}  // namespace

std::string explain_copy_damage(std::string_view text, int line) {
  if (!text.starts_with("<") && trim(text).starts_with("<?xml")) {
    return "; blank lines or spaces stand before the XML declaration, which must come first: delete them";
  }
  struct Stray {
    std::string_view bytes, name, wanted;
  };
  static constexpr std::array<Stray, 11> kStrays{{{"\u00A0", "a no-break space (U+00A0)", "a plain space"},
                                                  {"\u201C", "a curly quote (U+201C)", "\""},
                                                  {"\u201D", "a curly quote (U+201D)", "\""},
                                                  {"\u201E", "a curly quote (U+201E)", "\""},
                                                  {"\u2018", "a curly quote (U+2018)", "'"},
                                                  {"\u2019", "a curly quote (U+2019)", "'"},
                                                  {"\u2013", "an en dash (U+2013)", "hyphens"},
                                                  {"\u2014", "an em dash (U+2014)", "hyphens"},
                                                  {"\u200B", "a zero-width space (U+200B)", "nothing"},
                                                  {"\uFEFF", "a byte order mark (U+FEFF)", "nothing"},
                                                  {"\f", "a form feed (U+000C)", "nothing"}}};
  const std::string_view source = line_at(text, line);
  for (const Stray& stray : kStrays) {
    if (source.find(stray.bytes) != std::string_view::npos) {
      return fmt::format("; the line holds {}: replace it with {}", stray.name, stray.wanted);
    }
  }
  return "";
}

SharedNames::SharedNames() : names_(xmlDictCreate()) { shared_names = names_.get(); }
SharedNames::~SharedNames() { shared_names = nullptr; }

void Document::FreeTree::operator()(xmlDoc* tree) const {
  if (arena) tree->children = tree->last = nullptr;
  xmlFreeDoc(tree);
}

Document::Document(std::string_view bytes, const std::string& file, size_t max_bytes)
    : file_(file),
      max_bytes_(max_bytes),
      encoding_(detect_encoding(bytes)),
      text_(parsable_text(bytes, encoding_, file)) {}

Document Document::parse(std::string_view bytes, const std::string& file, size_t max_bytes) {
  Document document(bytes, file, max_bytes);
  TreeParser parser(document.text_, file, shared_names, max_bytes, nullptr);
  document.tree_.reset(parser.parse(XML_PARSE_COMPACT).release());
  return document;
}

Document Document::parse_read_only(std::string_view bytes, const std::string& file, size_t max_bytes) {
  Document document(bytes, file, max_bytes);
  if (!TreeBuilder::can_build(document.text_)) return parse(bytes, file, max_bytes);

  const size_t first_block = std::min(kArenaBytesForOneByte * document.text_.size(), kMaxFirstBlock);
  auto arena = std::make_unique<std::pmr::monotonic_buffer_resource>(first_block);
  TreeBuilder builder(*arena);
  Tree tree = TreeParser(document.text_, file, shared_names, max_bytes, &builder).parse(0);

  builder.finish(tree.get());
  document.tree_ = {tree.release(), FreeTree{std::move(arena)}};
  return document;
}

Document Document::load(const std::string& path) { return parse(read_file(path), path); }

Tree parse_for_libxslt(std::string_view bytes, const std::string& file, xmlDict* names) {
  const std::string text = parsable_text(bytes, detect_encoding(bytes), file);
  Tree tree = TreeParser(text, file, names, kMaxFileBytes, nullptr).parse(0);
  set_base(tree.get(), file);
  return tree;
}

void set_base(xmlDoc* tree, const std::string& file) {
  // A colon in a relative path would read as the end of a scheme.
  const std::string address = percent_encode(file, is_embedded(file) ? "/:" : "/");
  const XmlString earlier(const_cast<xmlChar*>(std::exchange(tree->URL, xmlStrdup(xml_chars(address)))));
}

bool looks_like_xml(std::string_view bytes) {
  bytes.remove_prefix(detect_encoding(bytes).byte_order_mark.size());
  const size_t first = bytes.find_first_not_of(std::string_view(" \t\r\n\0", 5));
  return first != std::string_view::npos && bytes[first] == '<';
}

std::string_view line_at(std::string_view text, int line) {
  if (line < 1) return "";
  for (; line > 1; --line) {
    const size_t end = text.find('\n');
    if (end == std::string_view::npos) return "";
    text.remove_prefix(end + 1);
  }
  text = text.substr(0, text.find('\n'));
  return text.ends_with('\r') ? text.substr(0, text.size() - 1) : text;
}

}  // namespace xsdlift
