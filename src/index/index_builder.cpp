// libxml2 tells where markup ends, but not where it begins. That is the first '<' after the markup before it, CDATA
// sections aside. A text that the document spells as it is, without references or CR, is not copied.
#include "index/index_builder.h"

#include <algorithm>

#include "base/text.h"
#include "index/markup_scan.h"

namespace xsdlift::index {
namespace {

// Few documents are denser, and memory that is reserved but not used costs nothing.
constexpr size_t kBytesForOneIndexNode = 16;

xml::NameView name_from(const xmlChar* ns, const xmlChar* local) {
  return {ns ? xml::view(ns) : std::string_view(), xml::view(local)};
}

std::string_view value_in(const xmlChar* const* raw_attribute) {
  return {reinterpret_cast<const char*>(raw_attribute[3]), static_cast<size_t>(raw_attribute[4] - raw_attribute[3])};
}

// Only the elements that declare a prefix are searched.
bool has_value_with_prefix(std::span<const IndexNode> nodes) {
  const auto declares_prefix = [](const IndexNode& node) { return !node.prefix().empty(); };
  const auto uses_prefix = [](const IndexNode& node) { return !declarations_used_by(node).empty(); };
  for (size_t at = 0; at < nodes.size();) {
    const bool is_searched = std::ranges::any_of(nodes[at].namespaces(), declares_prefix);
    if (is_searched && std::ranges::any_of(nodes[at].subtree(), uses_prefix)) return true;
    at += is_searched ? nodes[at].subtree().size() : 1;
  }
  return false;
}

}  // namespace

std::string_view stored_in(std::pmr::memory_resource& storage, std::string_view text) {
  if (text.empty()) return "";
  auto* copy = static_cast<char*>(storage.allocate(text.size(), 1));
  return {copy, text.copy(copy, text.size())};
}

// A name has one address, that of its copy in the parser's table of names.
size_t IndexBuilder::PathHash::operator()(const IndexPath* path) const noexcept {
  const auto number = [](const void* address) { return reinterpret_cast<uintptr_t>(address); };
  return 31 * number(path->parent) + 7 * number(path->name.ns.data()) + number(path->name.local.data());
}

bool IndexBuilder::PathHash::operator()(const IndexPath* a, const IndexPath* b) const {
  return a->parent == b->parent && a->kind == b->kind && a->name.local.data() == b->name.local.data() &&
         a->name.ns.data() == b->name.ns.data();
}

IndexBuilder::IndexBuilder(IndexedDocument& document, const SchemaForRoot& schema_for)
    : xml::TreeParser(document.text_, document.file(), document.options_.max_bytes),
      document_(document),
      nodes_(document.nodes_),
      schema_for_(schema_for),
      paths_(64, document.storage_.get()) {
  if (!document.options_.builds_tree) leave_tree_empty();

  // The index uses the parser's own copies of names.
  xmlDictReference(parser()->dict);
  document.names_.reset(parser()->dict);
}

void IndexBuilder::run() {
  static constexpr IndexPath kDocumentPath;
  const std::string_view text = source_text();
  nodes_.reserve(text.size() / kBytesForOneIndexNode + 8);
  nodes_.emplace_back().path_ = &kDocumentPath;
  open_.emplace_back();
  if (text.starts_with("<?xml") && text.size() > 5 && is_blank(text[5])) markup_end_ = end_of_markup(text, 0);

  xml::Tree tree = parse(XML_PARSE_COMPACT);
  current().size_ = static_cast<uint32_t>(nodes_.size());
  current().end_ = static_cast<uint32_t>(text.size());
  if (has_value_with_prefix(nodes_)) document_.has_qname_values_ = true;
  if (validation_) document_.faults_ = validation_->finish();
  if (document_.options_.builds_tree) document_.tree_ = std::move(tree);
}

const xmlChar* IndexBuilder::interned(std::string_view name) const {
  const xmlChar* copy = xmlDictLookup(parser()->dict, xml::xml_chars(name.data()), static_cast<int>(name.size()));
  if (!copy) throw std::bad_alloc();
  return copy;
}

const IndexPath* IndexBuilder::path_below(const IndexPath& parent, NodeKind kind, const xml::NameView& name) {
  const IndexPath wanted{.parent = &parent, .kind = kind, .name = name, .depth = parent.depth + 1};
  if (const auto known = paths_.find(&wanted); known != paths_.end()) return *known;

  const auto* added = std::pmr::polymorphic_allocator<>(document_.storage_.get()).new_object<IndexPath>(wanted);
  paths_.insert(added);
  return document_.paths_.emplace_back(added);
}

// Under the current element. `name` and `value` must last as long as the document.
IndexNode& IndexBuilder::add(NodeKind kind, const xml::NameView& name, std::string_view value) {
  IndexNode node;
  node.path_ = path_below(current().path(), kind, name);
  node.value_ = value.data();
  node.value_size_ = static_cast<uint32_t>(value.size());
  node.begin_ = node.end_ = current().begin_;
  node.distance_to_parent_ = static_cast<uint32_t>(nodes_.size()) - open_.back().number;
  return nodes_.emplace_back(node);
}

uint32_t IndexBuilder::next_markup() const {
  const std::string_view text = source_text();
  auto begin = static_cast<uint32_t>(text.find('<', markup_end_));
  while (text[begin + 1] == '!' && text[begin + 2] != '-')
    begin = static_cast<uint32_t>(text.find('<', end_of_markup(text, begin)));
  return begin;
}

void IndexBuilder::note_entity_reference() {
  const auto end = static_cast<uint32_t>(offset());
  if (std::exchange(markup_end_, end) == end) return;

  const auto begin = static_cast<uint32_t>(source_text().rfind('&', end - 1));
  const std::string name(source_text().substr(begin + 1, end - begin - 2));
  const xmlEntity* entity = xmlGetDocEntity(parser()->myDoc, xml::xml_chars(name));
  if (entity) document_.entity_references_.push_back({begin, end, stored(xml::view(entity->content))});
}

// The text since the latest markup, which the document spells up to `end`.
std::string_view IndexBuilder::take_text(uint32_t end) {
  const std::string_view spelled = source_text().substr(markup_end_, end - markup_end_);
  const std::string_view text = spelled == text_ ? spelled : stored(text_);
  text_.clear();

  OpenElement& parent = open_.back();
  parent.has_non_blank_text = parent.has_non_blank_text || !is_blank(text);
  return text;
}

IndexNode& IndexBuilder::add_markup(NodeKind kind, const xml::NameView& name, std::string_view value) {
  if (const xmlDtd* dtd = parser()->myDoc->intSubset; dtd && !document_.doctype_) add_doctype(*dtd);
  if (is_in_entity()) note_entity_reference();
  const uint32_t begin = is_in_entity() ? markup_end_ : next_markup();
  const std::string_view text = take_text(begin);

  // Of a start tag, the parser has read all but the closing bracket.
  const bool is_element = kind == NodeKind::kElement;
  const size_t end = is_element ? source_text().find('>', offset()) + 1 : offset();
  if (!is_in_entity()) markup_end_ = static_cast<uint32_t>(end);

  open_.back().has_markup = true;
  IndexNode& node = add(kind, name, value);
  node.text_before_ = text.data();
  node.text_before_size_ = static_cast<uint32_t>(text.size());
  node.is_from_entity_ = is_in_entity();
  node.begin_ = begin;
  node.end_ = markup_end_;
  return node;
}

// It goes in front of the comments and processing instructions that came before it.
void IndexBuilder::add_doctype(const xmlDtd& dtd) {
  document_.doctype_ = DoctypeHead::of(dtd);
  const auto begin = static_cast<uint32_t>(source_text().find('<', markup_end_));
  const std::string_view text = source_text().substr(begin, end_of_markup(source_text(), begin) - begin);
  add(NodeKind::kDoctype, {}, stored(collapse(text))).begin_ = begin;

  std::rotate(nodes_.begin() + 1, nodes_.end() - 1, nodes_.end());
  for (uint32_t number = 1; number < nodes_.size(); ++number) nodes_[number].distance_to_parent_ = number;
}

void IndexBuilder::add_attributes(const xml::RawTag& tag) {
  for (ptrdiff_t at = 0; at < tag.binding_count; ++at)
    add(NodeKind::kNamespace, {}, xml::view(tag.bindings[2 * at + 1])).prefix_ = tag.bindings[2 * at];

  attributes_.clear();
  for (ptrdiff_t at = 0; at < tag.attribute_count; ++at) {
    const xmlChar* const* raw = tag.attributes + 5 * at;
    IndexNode& node = add(NodeKind::kAttribute, name_from(raw[2], raw[0]), stored(value_in(raw)));
    node.prefix_ = raw[1];
    attributes_.push_back({node.name(), node.value(), node.prefix()});

    if (node.name() == xml::NameView{xml::kXmlNamespace, "space"})
      open_.back().preserves_space = node.value() == "preserve";
  }
}

void IndexBuilder::on_start(const xml::RawTag& tag) {
  xml::TreeParser::on_start(tag);
  const xml::NameView name = name_from(tag.ns, tag.local);
  add_markup(NodeKind::kElement, name).prefix_ = tag.prefix;

  if (open_.size() == 1) {
    document_.root_ = nodes_.size() - 1;
    document_.checker_ = schema_for_(name.owned());
    if (document_.checker_)
      validation_.emplace(*document_.checker_, document_.options_.detail,
                          static_cast<validate::ValidationObserver*>(this));
  }
  open_.push_back({static_cast<uint32_t>(nodes_.size() - 1), open_.back().preserves_space});
  add_attributes(tag);
  if (validation_) validation_->events().start({name, attributes_, {line()}, xml::view(tag.prefix)}, *this);
}

// Where the schema is silent, a blank that parts two elements on one line may part two words.
bool IndexBuilder::has_only_layout() {
  const OpenElement& element = open_.back();
  const Type* type = current().type();
  const bool has_text = element.has_markup || !current().value().empty();
  if (element.has_non_blank_text || (element.preserves_space && has_text)) return false;
  if (type && type->content == Type::Content::kEmpty) return true;

  const validate::Blanks blanks = validate::blanks_of(type);
  if (blanks != validate::Blanks::kUnknown) return blanks == validate::Blanks::kLayout;
  return has_child_elements(current()) && !parts_elements_on_one_line(current());
}

void IndexBuilder::add_text() {
  const OpenElement& element = open_.back();
  const bool is_default = element.content && element.content->is_default;
  std::string_view text = is_default ? element.content->text : current().value();
  if (element.has_markup && !is_default) {
    std::string joined;
    for (const IndexNode& child : current().markup()) joined += child.text_before();
    text = stored(joined.append(text));
  }

  IndexNode& node = add(NodeKind::kText, {}, text);
  node.type_ = element.content ? element.content->type : nullptr;
  node.is_default_ = is_default;
  ++current().size_;
}

void IndexBuilder::on_end() {
  xml::TreeParser::on_end();
  const auto end = static_cast<uint32_t>(offset());
  const bool has_end_tag = !current().is_from_entity() && end > current().end_;
  const uint32_t end_tag = has_end_tag ? next_markup() : markup_end_;
  const std::string_view text = take_text(end_tag);
  if (has_end_tag) current().end_ = markup_end_ = end;

  current().value_ = text.data();
  current().value_size_ = static_cast<uint32_t>(text.size());
  current().size_ = static_cast<uint32_t>(nodes_.size()) - open_.back().number;
  if (validation_) validation_->events().end(*this);
  if (!has_only_layout()) add_text();
  open_.pop_back();
}

void IndexBuilder::on_text(const xmlChar* text, int length) {
  xml::TreeParser::on_text(text, length);
  const std::string_view part(reinterpret_cast<const char*>(text), static_cast<size_t>(length));
  text_ += part;
  if (validation_) validation_->events().text(part);
}

void IndexBuilder::on_comment(const xmlChar* text) {
  xml::TreeParser::on_comment(text);
  if (parser()->inSubset == 0) add_markup(NodeKind::kComment, {}, stored(xml::view(text)));
}

void IndexBuilder::on_instruction(const xmlChar* target, const xmlChar* data) {
  xml::TreeParser::on_instruction(target, data);
  if (parser()->inSubset == 0)
    add_markup(NodeKind::kInstruction, name_from(nullptr, interned(xml::view(target))), stored(xml::view(data)));
}

void IndexBuilder::element(uint64_t /*number*/, const Element& /*declaration*/, const Type* type) {
  current().type_ = type;
}

void IndexBuilder::attribute(uint64_t /*number*/, const QName& name, const validate::TypedValue& value) {
  const xml::NameView attribute_name{name.ns, name.local};
  if (value.is_default) {
    const xml::NameView known = name_from(name.ns.empty() ? nullptr : interned(name.ns), interned(name.local));
    add(NodeKind::kAttribute, known, stored(value.text)).is_default_ = true;
    document_.has_defaults_ = true;
  }

  const auto own_nodes = std::span(nodes_).subspan(open_.back().number + 1);
  std::ranges::find(own_nodes, attribute_name, &IndexNode::name)->type_ = value.type;
  if (value.type->may_hold_names() && name.ns != xml::kXsiNamespace) document_.has_qname_values_ = true;
}

void IndexBuilder::content(uint64_t /*number*/, const validate::TypedValue& value) {
  const bool is_default = value.is_default && !value.text.empty();
  open_.back().content = {value.type, is_default ? stored(value.text) : "", is_default};
  if (is_default) document_.has_defaults_ = true;
  if (value.type->may_hold_names()) document_.has_qname_values_ = true;
}

// The open elements do not have their size yet, so IndexNode cannot answer this.
std::optional<std::string_view> IndexBuilder::namespace_of_prefix(std::string_view prefix) const {
  for (size_t depth = open_.size(); depth-- > 1;) {
    for (size_t at = open_[depth].number + 1; at < nodes_.size() && nodes_[at].kind() == NodeKind::kNamespace; ++at) {
      if (nodes_[at].prefix() == prefix) return nodes_[at].value();
    }
  }
  return xml::bound_namespace(nullptr, prefix);
}

bool IndexBuilder::has_unparsed_entity(std::string_view name) const {
  return xml::has_unparsed_entity(parser()->myDoc, name);
}

}  // namespace xsdlift::index
