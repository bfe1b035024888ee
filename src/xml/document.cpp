#include "xml/document.h"

#include <fmt/format.h>
#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>

#include <algorithm>
#include <array>

#include "base/files.h"
#include "base/text.h"
#include "xml/library.h"

namespace xsdlift {
namespace {

constexpr size_t kMaxEntityBytes = size_t{8} << 20;
constexpr int kMaxAttributes = 1000;

thread_local xmlDict* shared_names = nullptr;

struct ParseState {
  xmlParserCtxt* outermost = nullptr;  // Entities are parsed by parsers of their own.
  std::string cause;
  int line = 0;
  QName root;
  int depth = 0;
  size_t nodes = 0;
  size_t entity_bytes = 0;
};

xmlParserCtxt* parser_of(void* context) { return static_cast<xmlParserCtxt*>(context); }
ParseState& state_of(void* context) { return *static_cast<ParseState*>(parser_of(context)->_private); }

void record(void* context, const std::string& cause) {
  ParseState& state = state_of(context);
  if (!state.cause.empty()) return;
  state.cause = cause;
  state.line = state.outermost->inputNr > 0 ? state.outermost->inputTab[0]->line : 0;
}

void refuse(void* context, const std::string& cause) {
  record(context, cause);
  xmlStopParser(parser_of(context));
}

bool count_nodes(void* context, size_t count) {
  if ((state_of(context).nodes += count) <= kMaxNodes) return true;
  refuse(context, fmt::format("the document has more than the limit of {} nodes", kMaxNodes));
  return false;
}

void on_error(void* context, XmlErrorArgument error) {
  // A namespace name that is no URI is common, and harmless.
  if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI || error->domain == XML_FROM_VALID) return;
  record(context, error->code == XML_ERR_ENTITY_LOOP
                      ? "entity expansion is past the limit, or an entity refers to itself"
                      : "not well-formed XML: " + collapse(error->message ? error->message : ""));
}

int line_of_open_tag(const xmlParserInput* input) {
  const auto* open =
      static_cast<const xmlChar*>(memrchr(input->base, '<', static_cast<size_t>(input->cur - input->base)));
  if (!open || !std::memchr(open, '\n', static_cast<size_t>(input->cur - open))) return input->line;
  return input->line - static_cast<int>(std::count(open, input->cur, '\n'));
}

void on_start_tag(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* ns, int binding_count,
                  const xmlChar** bindings, int attribute_count, int defaulted_count, const xmlChar** attributes) {
  ParseState& state = state_of(context);
  if (state.root.empty()) state.root = {std::string(view(ns)), std::string(view(local))};
  if (++state.depth > kMaxDepth) {
    return refuse(context, fmt::format("elements nest deeper than the limit of {}", kMaxDepth));
  }
  if (attribute_count > kMaxAttributes) {
    return refuse(context, fmt::format("an element has more than the limit of {} attributes", kMaxAttributes));
  }
  // A default from the internal subset multiplies like an entity. Each attribute is five pointers, the value last.
  for (ptrdiff_t at = attribute_count - defaulted_count; at < attribute_count; ++at) {
    state.entity_bytes += static_cast<size_t>(attributes[5 * at + 4] - attributes[5 * at + 3]);
  }
  if (state.entity_bytes > kMaxEntityBytes)
    return refuse(context, "attribute defaults add more than the limit of 8 MB");
  if (!count_nodes(context, 1 + 2 * static_cast<size_t>(attribute_count))) return;
  xmlSAX2StartElementNs(context, local, prefix, ns, binding_count, bindings, attribute_count, defaulted_count,
                        attributes);
  xmlParserCtxt* parser = parser_of(context);
  if (parser == state.outermost && parser->node) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the field holds a number; see line_of.
    parser->node->_private = reinterpret_cast<void*>(static_cast<intptr_t>(line_of_open_tag(parser->input)));
  }
}

void on_end_tag(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* ns) {
  --state_of(context).depth;
  xmlSAX2EndElementNs(context, local, prefix, ns);
}

void on_text(void* context, const xmlChar* text, int length) {
  const xmlNode* parent = parser_of(context)->node;
  const bool continues = parent && parent->last && is_text(parent->last);
  if (continues || count_nodes(context, 1)) xmlSAX2Characters(context, text, length);
}

void on_comment(void* context, const xmlChar* text) {
  if (count_nodes(context, 1)) xmlSAX2Comment(context, text);
}

void on_instruction(void* context, const xmlChar* target, const xmlChar* data) {
  if (count_nodes(context, 1)) xmlSAX2ProcessingInstruction(context, target, data);
}

// Adds what one use of an entity expands to, and stops early once past the limit.
void charge_entity(const xmlEntity* entity, int depth, ParseState& state) {
  const std::string_view content = view(entity->content);
  state.entity_bytes += depth > 16 ? kMaxEntityBytes + 1 : content.size() + 1;
  state.nodes += 2 * static_cast<size_t>(std::count(content.begin(), content.end(), '<'));
  for (size_t at = content.find('&'); at != std::string_view::npos && state.entity_bytes <= kMaxEntityBytes;
       at = content.find('&', at + 1)) {
    const std::string name(content.substr(at + 1, content.find_first_of(";& <", at + 1) - at - 1));
    const xmlEntity* inner = xmlGetDocEntity(entity->doc, xml_chars(name));
    if (inner && inner->etype != XML_INTERNAL_PREDEFINED_ENTITY) charge_entity(inner, depth + 1, state);
  }
}

xmlEntity* admit_entity(void* context, xmlEntity* entity) {
  if (!entity || entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) return entity;
  if (entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY || entity->etype == XML_EXTERNAL_PARAMETER_ENTITY) {
    refuse(context,
           fmt::format("the external entity '{}' is never read; put its text in the file", view(entity->name)));
    return nullptr;
  }
  charge_entity(entity, 0, state_of(context));
  if (state_of(context).entity_bytes <= kMaxEntityBytes) return count_nodes(context, 0) ? entity : nullptr;
  refuse(context, "entity expansion is past the limit of 8 MB and 16 levels");
  return nullptr;
}

xmlEntity* on_entity(void* context, const xmlChar* name) {
  xmlEntity* entity = xmlGetDocEntity(parser_of(context)->myDoc, name);
  // libxml2 also looks an entity up while declaring it.
  bool declaring = parser_of(context)->inSubset != 0;
#if LIBXML_VERSION < 21200
  // Later versions bound the defaults of attributes themselves, and no longer keep this state.
  declaring = declaring && parser_of(context)->instate != XML_PARSER_ATTRIBUTE_VALUE;
#endif
  return declaring ? entity : admit_entity(context, entity);
}

xmlEntity* on_parameter_entity(void* context, const xmlChar* name) {
  return admit_entity(context, xmlSAX2GetParameterEntity(context, name));
}

Tree parse_text(const std::string& text, const std::string& file, xmlDict* names, int more_options) {
  if (is_blank(text)) throw ParseError({file, 1}, "the file is empty", {});
  if (const size_t nul = text.find('\0'); nul != std::string::npos) {
    const auto line = 1 + std::count(text.begin(), text.begin() + static_cast<ptrdiff_t>(nul), '\n');
    throw ParseError({file, static_cast<int>(line)}, "not well-formed XML: the line holds a NUL byte", {});
  }
  const Owned<xmlParserCtxt, xmlFreeParserCtxt> parser(
      xmlCreateMemoryParserCtxt(text.data(), static_cast<int>(text.size())));
  if (!parser) throw std::bad_alloc();
  if (names) {
    xmlDictReference(names);
    xmlDictFree(std::exchange(parser->dict, names));
  }
  // HUGE lifts libxml2's own limits, in favour of the ones above.
  xmlCtxtUseOptions(parser.get(), XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOCDATA | XML_PARSE_IGNORE_ENC |
                                      XML_PARSE_HUGE | XML_PARSE_DTDATTR | more_options);
  ParseState state{parser.get()};
  parser->_private = &state;
  xmlSAXHandler& hooks = *parser->sax;
  hooks.serror = on_error;
  hooks.externalSubset = nullptr;
  hooks.startElementNs = on_start_tag;
  hooks.endElementNs = on_end_tag;
  hooks.characters = hooks.ignorableWhitespace = on_text;
  hooks.comment = on_comment;
  hooks.processingInstruction = on_instruction;
  hooks.getEntity = on_entity;
  hooks.getParameterEntity = on_parameter_entity;
  xmlParseDocument(parser.get());
  Tree tree(std::exchange(parser->myDoc, nullptr));
  if (state.cause.empty() && tree && parser->wellFormed != 0) return tree;
  if (state.cause.empty()) state.cause = "not well-formed XML";
  throw ParseError({file, state.line}, state.cause + explain_copy_damage(text, state.line), state.root);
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

Document Document::parse(std::string_view bytes, const std::string& file) {
  initialise_libraries();
  Document document;
  document.file_ = file;
  document.encoding_ = detect_encoding(bytes);
  document.text_ = decode(bytes, document.encoding_, file);
  document.tree_ = parse_text(document.text_, file, shared_names, XML_PARSE_COMPACT);
  return document;
}

Document Document::load(const std::string& path) { return parse(read_file(path), path); }

Tree parse_for_libxslt(std::string_view bytes, const std::string& file, xmlDict* names) {
  initialise_libraries();
  Tree tree = parse_text(decode(bytes, detect_encoding(bytes), file), file, names, 0);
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
