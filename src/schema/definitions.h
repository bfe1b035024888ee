// The top-level definitions of a schema's files, and how names written in them resolve. Internal to the XSD reader.
#pragma once

#include <array>

#include "schema/model.h"

namespace xsdlift::schema {

struct Definition;
class Overrides;

// Two definitions may share a name if they are in different ones (XSD 1.0 part 1, 2.5).
enum class SymbolSpace { kType, kElement, kAttribute, kGroup, kAttributeGroup, kNotation };
constexpr std::array<std::string_view, 6> kSymbolSpaceNames{"type",  "element",        "attribute",
                                                            "group", "attributeGroup", "notation"};
inline std::string name_of(SymbolSpace space) { return std::string(kSymbolSpaceNames.at(static_cast<size_t>(space))); }

// A node of a schema file, with what is needed to interpret it.
struct SchemaNode {
  const xmlNode* node = nullptr;
  const xml::SchemaFile* file = nullptr;
  const Definition* definition = nullptr;  // The top-level definition around it.

  explicit operator bool() const { return node != nullptr; }
  Source source() const { return {&file->document, node}; }
  std::string_view tag() const { return xml::local_name(node); }
  std::optional<std::string> raw(std::string_view name) const { return xml::attribute(node, name); }
  std::optional<std::string> get(std::string_view name) const;  // Trimmed.
  bool flag(std::string_view name) const;
  bool is_top_level() const;
  // The XSD children, without annotations.
  std::vector<SchemaNode> children() const;
  SchemaNode child(std::string_view wanted) const;
  // The xs:schema whose defaults apply.
  SchemaNode schema() const;
};

struct Definition {
  SymbolSpace symbol_space;
  QName name;
  SchemaNode place;
  const Definition* redefined = nullptr;
  const std::string* label = nullptr;
  const xml::SchemaFile* home = nullptr;  // The file that it counts as part of. In xs:override, that of the original.
};

// The lint rule under which a defect is filed, and the clause of XSD 1.0 that it breaks.
struct Citation {
  const char* rule;
  const char* clause;
};

// None if the element defines nothing.
std::optional<SymbolSpace> space_of(std::string_view tag);
// The element with its attributes and children, on one line.
std::string spelled_out(const xmlNode* element);

class Definitions {
 public:
  Definitions(Schema& schema, std::optional<NamespaceMove> move);

  const std::deque<Definition>& all() const { return all_; }
  bool is_current(const Definition& definition) const;
  std::set<QName> names_in(SymbolSpace space) const;
  XsdVersion version() const { return schema_.version; }
  // Reports a defect and gives null if there is none. In a redefinition, its own name means the original if
  // `may_mean_original`.
  const Definition* find(SymbolSpace space, const QName& name, const SchemaNode& user, bool may_mean_original);

  // Reports a defect unless the file of `user` imports that namespace.
  void check_imported(const QName& name, const SchemaNode& user);

  QName resolve(const SchemaNode& place, std::string_view written);
  QName resolve_ref(const SchemaNode& reference) { return resolve(reference, reference.get("ref").value_or("")); }
  PrefixBindings prefixes_in(const SchemaNode& place, std::string_view value) const;
  std::string target_namespace(const SchemaNode& place) const { return moved(place.file->target_namespace); }
  QName local_name_of(const SchemaNode& declaration);
  std::string moved(const std::string& ns) const;
  QName as_written(const QName& name) const { return {move_ ? move_->original(name.ns) : name.ns, name.local}; }

  void report(const Citation& cited, const SchemaNode& place, const std::string& message, const std::string& fix,
              bool fatal = true, std::optional<Pair<QName>> meant = {});

 private:
  void add(SchemaNode place, const xml::SchemaFile& home, bool replaces);
  void add_redefinitions(const Overrides& overrides, const xml::SchemaFile& file,
                         std::set<const xml::SchemaFile*>& visited);
  std::set<const xml::SchemaFile*> files_within(const xml::SchemaFile& file) const;
  void redefine(const SchemaNode& place, const xml::SchemaFile& home,
                const std::set<const xml::SchemaFile*>& originals);
  std::vector<QName> names_like(SymbolSpace space, const QName& name) const;
  void report_undeclared(SymbolSpace space, const QName& name, const SchemaNode& user);

  Schema& schema_;
  std::optional<NamespaceMove> move_;
  std::deque<Definition> all_;
  std::map<SymbolSpace, std::map<QName, const Definition*>> current_;
  std::map<const xml::SchemaFile*, std::set<std::string>> imported_;
};

// Guards against cycles and runaway depth while a definition is being read. `open` holds those around it.
class CycleGuard {
 public:
  CycleGuard(Definitions& names, std::vector<const xmlNode*>& open, const SchemaNode& place);
  CycleGuard(const CycleGuard&) = delete;
  ~CycleGuard() { open_.pop_back(); }

  bool circular() const { return circular_; }

 private:
  std::vector<const xmlNode*>& open_;
  bool circular_;
};

Uninterpreted uninterpreted_at(const SchemaNode& place, const std::string& name);

}  // namespace xsdlift::schema
