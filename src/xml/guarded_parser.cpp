// libxml2 reads an entity's text with a parser of its own. Left alone, that parser builds the entity's nodes once, with
// no namespace in scope, and copies them to each reference. Here its events go to our class instead, so the entity
// keeps no nodes, and libxml2 reads it again at each reference.
#include "xml/guarded_parser.h"

#include <fmt/format.h>
#include <libxml/SAX2.h>

#include "base/text.h"
#include "xml/tag_limit.h"

namespace xsdlift::xml {
namespace {

constexpr size_t kMaxEntityBytes = size_t{8} << 20;
constexpr int kMaxEntityDepth = 16;

}  // namespace

struct GuardedParser::Hooks {
  static xmlParserCtxt* parser_of(void* context) { return static_cast<xmlParserCtxt*>(context); }
  static GuardedParser& owner_of(void* context) { return *static_cast<GuardedParser*>(parser_of(context)->_private); }

  // No exception may pass through libxml2.
  template <class Event>
  static void deliver(void* context, Event event) {
    GuardedParser& owner = owner_of(context);
    owner.is_in_entity_ = context != owner.parser();
    try {
      if (!owner.has_failed()) event(owner);
    } catch (...) {
      owner.refuse(std::current_exception());
    }
    if (owner.has_failed()) xmlStopParser(parser_of(context));
  }

  static void error(void* context, XmlErrorArgument error) {
    // A namespace name that is no URI is common, and harmless.
    if (error->level < XML_ERR_ERROR || error->code == XML_WAR_NS_URI || error->domain == XML_FROM_VALID) return;
    owner_of(context).refuse(owner_of(context).cause_of(*error));
  }

  static void start(void* context, const xmlChar* local, const xmlChar* prefix, const xmlChar* ns, int binding_count,
                    const xmlChar** bindings, int attribute_count, int defaulted_count, const xmlChar** attributes) {
    deliver(context, [&](GuardedParser& owner) {
      const RawTag tag{local, prefix, ns, binding_count, bindings, attribute_count, defaulted_count, attributes};
      owner.enter_element(tag);
      if (!owner.has_failed()) owner.on_start(tag);
    });
  }

  static void end(void* context, const xmlChar* /*local*/, const xmlChar* /*prefix*/, const xmlChar* /*ns*/) {
    deliver(context, [](GuardedParser& owner) {
      owner.namespaces_in_scope_.pop_back();
      owner.on_end();
    });
  }

  // libxml2 goes on using its buffer after this event, so the parser is stopped only at the next tag.
  static void text(void* context, const xmlChar* text, int length) {
    GuardedParser& owner = owner_of(context);
    try {
      if (!owner.has_failed()) owner.on_text(text, length);
    } catch (...) {
      owner.refuse(std::current_exception());
    }
  }

  static void comment(void* context, const xmlChar* text) {
    deliver(context, [&](GuardedParser& owner) { owner.on_comment(text); });
  }

  static void instruction(void* context, const xmlChar* target, const xmlChar* data) {
    deliver(context, [&](GuardedParser& owner) { owner.on_instruction(target, data); });
  }

  static xmlEntity* counted_reference(void* context, xmlEntity* entity) {
    xmlEntity* result = nullptr;
    deliver(context, [&](GuardedParser& owner) { result = owner.count_reference(entity); });
    return result;
  }

  static xmlEntity* entity(void* context, const xmlChar* name) {
    xmlEntity* found = xmlGetDocEntity(owner_of(context).parser()->myDoc, name);
    // libxml2 also looks an entity up while declaring it.
    bool declaring = parser_of(context)->inSubset != 0;
#if LIBXML_VERSION < 21200
    // Later versions bound the defaults of attributes themselves, and no longer keep this state.
    declaring = declaring && parser_of(context)->instate != XML_PARSER_ATTRIBUTE_VALUE;
#endif
    return declaring ? found : counted_reference(context, found);
  }

  static xmlEntity* parameter_entity(void* context, const xmlChar* name) {
    return counted_reference(context, xmlSAX2GetParameterEntity(context, name));
  }
};

GuardedParser::GuardedParser(xmlParserCtxt* parser, std::string file) : parser_(parser), file_(std::move(file)) {
  if (!parser_) throw std::bad_alloc();
}

uint64_t GuardedParser::offset() const {
  const xmlParserInput& input = *parser_->inputTab[0];
  return input.consumed + static_cast<uint64_t>(input.cur - input.base);
}

void GuardedParser::refuse(const std::string& cause) {
  if (has_failed()) return;
  cause_ = cause;
  line_ = parser_->inputNr > 0 ? parser_->inputTab[0]->line : 0;
}

void GuardedParser::refuse(std::exception_ptr failure) {
  if (!has_failed()) failure_ = std::move(failure);
}

std::string GuardedParser::cause_of(const xmlError& error) const {
  if (error.code == XML_ERR_ENTITY_LOOP) return "entity expansion is past the limit, or an entity refers to itself";

  if (error.code == XML_WAR_UNDECLARED_ENTITY && error.str1 && parser_->extSubURI) {
    return fmt::format(
        "the entity '{}' is not declared in the file, and the DTD '{}' is never read; declare it in the DOCTYPE, or "
        "write its text",
        error.str1, view(parser_->extSubURI));
  }
  return "not well-formed XML: " + collapse(error.message ? error.message : "");
}

void GuardedParser::enter_element(const RawTag& tag) {
  if (root_.empty()) root_ = {std::string(view(tag.ns)), std::string(view(tag.local))};
  namespaces_in_scope_.push_back(tag.binding_count + (namespaces_in_scope_.empty() ? 0 : namespaces_in_scope_.back()));
  if (std::ssize(namespaces_in_scope_) > kMaxDepth)
    refuse(fmt::format("elements nest deeper than the limit of {}", kMaxDepth));
  if (tag.attribute_count > kMaxAttributes || namespaces_in_scope_.back() > kMaxNamespacesInScope)
    refuse(TagLimit::cause());

  // A default from the internal subset multiplies like an entity.
  for (ptrdiff_t at = tag.attribute_count - tag.defaulted_count; at < tag.attribute_count; ++at) {
    entity_bytes_ += 1 + static_cast<size_t>(tag.attributes[5 * at + 4] - tag.attributes[5 * at + 3]);
  }
  if (entity_bytes_ > kMaxEntityBytes) refuse("attribute defaults add more than the limit of 8 MB");
}

// Adds what one use of an entity expands to, and stops early once past the limit.
void GuardedParser::add_expansion_size(const xmlEntity* entity, int depth) {
  const std::string_view content = view(entity->content);
  entity_bytes_ += depth > kMaxEntityDepth ? kMaxEntityBytes + 1 : content.size() + 1;
  if (TagLimit().find_excess(content) != std::string_view::npos) refuse(TagLimit::cause());

  for (size_t at = content.find('&'); at != std::string_view::npos; at = content.find('&', at + 1)) {
    if (entity_bytes_ > kMaxEntityBytes) return;
    const std::string name(content.substr(at + 1, content.find_first_of(";& <", at + 1) - at - 1));
    const xmlEntity* inner = xmlGetDocEntity(entity->doc, xml_chars(name));
    if (inner && inner->etype != XML_INTERNAL_PREDEFINED_ENTITY) add_expansion_size(inner, depth + 1);
  }
}

xmlEntity* GuardedParser::count_reference(xmlEntity* entity) {
  if (!entity || entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) return entity;
  if (entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY || entity->etype == XML_EXTERNAL_PARAMETER_ENTITY) {
    refuse(fmt::format("the external entity '{}' is never read; put its text in the file", view(entity->name)));
  }

  // The outermost reference has paid for those inside it.
  if (!is_in_entity_) add_expansion_size(entity, 0);
  if (entity_bytes_ > kMaxEntityBytes) refuse("entity expansion is past the limit of 8 MB and 16 levels");
  return has_failed() ? nullptr : entity;
}

Tree GuardedParser::parse(int more_options) {
  // HUGE lifts libxml2's own limits, in favour of the ones above.
  xmlCtxtUseOptions(parser(), XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOCDATA | XML_PARSE_IGNORE_ENC |
                                  XML_PARSE_HUGE | XML_PARSE_DTDATTR | more_options);
  parser_->_private = this;

  xmlSAXHandler& hooks = *parser_->sax;
  hooks.serror = Hooks::error;
  hooks.externalSubset = nullptr;
  hooks.reference = nullptr;
  hooks.startElementNs = Hooks::start;
  hooks.endElementNs = Hooks::end;
  hooks.characters = hooks.ignorableWhitespace = Hooks::text;
  hooks.comment = Hooks::comment;
  hooks.processingInstruction = Hooks::instruction;
  hooks.getEntity = Hooks::entity;
  hooks.getParameterEntity = Hooks::parameter_entity;

  xmlParseDocument(parser());
  Tree tree(std::exchange(parser_->myDoc, nullptr));
  if (failure_) std::rethrow_exception(failure_);
  if (!tree || parser_->wellFormed == 0) refuse("not well-formed XML");
  if (!cause_.empty()) throw ParseError({file_, line_}, cause_ + explain(line_), root_);
  return tree;
}

}  // namespace xsdlift::xml
