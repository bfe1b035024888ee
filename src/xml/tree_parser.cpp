#include "xml/tree_parser.h"

#include <fmt/format.h>
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>

#include <algorithm>

#include "base/text.h"
#include "xml/library.h"
#include "xml/tag_limit.h"

namespace xsdlift::xml {
namespace {

// A node takes far more memory than the bytes that spell it. Only a document of next to nothing but tags is denser.
constexpr size_t kBytesForOneNode = 4;

thread_local xmlDict* shared_names = nullptr;

int line_of_open_tag(const xmlParserInput* input) {
  const auto* open =
      static_cast<const xmlChar*>(memrchr(input->base, '<', static_cast<size_t>(input->cur - input->base)));
  if (!open || !std::memchr(open, '\n', static_cast<size_t>(input->cur - open))) return input->line;
  return input->line - static_cast<int>(std::count(open, input->cur, '\n'));
}

xmlParserCtxt* new_parser(std::string_view text, const std::string& file) {
  initialise_libraries();
  if (is_blank(text)) throw ParseError({file, 1}, "the file is empty", {});
  const auto refuse_at = [&](size_t at, std::string_view cause) {
    if (at == std::string::npos) return;
    throw ParseError({file, static_cast<int>(1 + std::ranges::count(text.substr(0, at), '\n'))}, std::string(cause),
                     {});
  };
  refuse_at(text.find('\0'), "not well-formed XML: the line holds a NUL byte");
  if (text.size() > kBytesOfShortTag) refuse_at(TagLimit().find_excess(text), TagLimit::cause());
  if (text.size() > INT_MAX) throw ParseError({file}, "as UTF-8, the document is larger than libxml2 can hold", {});
  return xmlCreateMemoryParserCtxt(text.data(), static_cast<int>(text.size()));
}

}  // namespace

SharedNames::SharedNames() : names_(xmlDictCreate()) { shared_names = names_.get(); }
SharedNames::~SharedNames() { shared_names = nullptr; }

TreeParser::TreeParser(std::string_view text, const std::string& file, size_t max_bytes)
    : GuardedParser(new_parser(text, file), file),
      text_(text),
      max_nodes_(std::max(max_bytes, kMaxFileBytes) / kBytesForOneNode) {
#if LIBXML_VERSION < 21100
  // It has all the text, but near the end would ask for more before every token.
  parser()->input->buf->readcallback = nullptr;
#endif
  if (shared_names) use_names(shared_names);
}

void TreeParser::use_names(xmlDict* names) {
  if (names) xmlDictReference(names);
  xmlDictFree(std::exchange(parser()->dict, names ? names : xmlDictCreate()));
}

void TreeParser::count_nodes(size_t count) {
  is_in_text_ = false;
  nodes_ += count;
  if (nodes_ > max_nodes_) refuse(fmt::format("the document has more than the limit of {} nodes", max_nodes_));
}

void TreeParser::on_start(const RawTag& tag) {
  count_nodes(1 + 2 * static_cast<size_t>(tag.attribute_count));
  line_ = is_in_entity() ? parser()->inputTab[0]->line : line_of_open_tag(parser()->input);
  if (!builds_tree_) return;

  xmlSAX2StartElementNs(parser(), tag.local, tag.prefix, tag.ns, tag.binding_count, tag.bindings, tag.attribute_count,
                        tag.defaulted_count, tag.attributes);
  if (is_in_entity() || !parser()->node) return;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the field holds a number; see line_of.
  parser()->node->_private = reinterpret_cast<void*>(static_cast<intptr_t>(line_));
}

void TreeParser::on_end() {
  is_in_text_ = false;
  if (builds_tree_) xmlSAX2EndElementNs(parser(), nullptr, nullptr, nullptr);
}

void TreeParser::on_text(const xmlChar* text, int length) {
  count_nodes(is_in_text_ ? 0 : 1);
  is_in_text_ = true;
  if (builds_tree_) xmlSAX2Characters(parser(), text, length);
}

void TreeParser::on_comment(const xmlChar* text) {
  count_nodes(1);
  if (builds_tree_) xmlSAX2Comment(parser(), text);
}

void TreeParser::on_instruction(const xmlChar* target, const xmlChar* data) {
  count_nodes(1);
  if (builds_tree_) xmlSAX2ProcessingInstruction(parser(), target, data);
}

}  // namespace xsdlift::xml
