// libxml2 is handed a copy of each file in which every link is already resolved. The copy keeps the line numbers,
// leaves out annotations, and respells the counts that libxml2 gets wrong.
#include "validate/libxml2_validator.h"

#include <fmt/format.h>
#include <libxml/xmlschemas.h>

#include <set>

#include "base/text.h"
#include "xml/library.h"

namespace xsdlift::validate {
namespace {

constexpr std::string_view kAddressPrefix = "xsdlift:/";
constexpr size_t kMostForeignFaults = 100;

std::string address_of(size_t index) { return fmt::format("{}{}", kAddressPrefix, index); }

class CopyWriter {
 public:
  explicit CopyWriter(const xml::SchemaFile& file, const std::map<size_t, size_t>& import_targets)
      : file_(file), import_targets_(import_targets) {
    write(file.document.root());
  }
  std::string take() { return std::move(text_); }

 private:
  bool is_left_out(const xmlNode* element) const {
    if (xml::is_xsd(element, "annotation")) return true;
    if (xml::is_xsd(element, "include") && !file_.links.contains(element)) return true;
    // libxml2 accepts an element that may occur zero times.
    return trim(xml::attribute(element, "maxOccurs").value_or("")) == "0";
  }

  void write(const xmlNode* element) {
    if (is_left_out(element)) return;
    for (const int line = xml::line_of(element); line_ < line; ++line_) text_ += '\n';
    text_.append("<").append(xml::written_name(element));
    for (const xmlNs* binding = element->nsDef; binding; binding = binding->next) {
      write_attribute(binding->prefix ? "xmlns:" + std::string(xml::view(binding->prefix)) : "xmlns",
                      xml::view(binding->href));
    }
    for (const xmlAttr* each = element->properties; each; each = each->next) {
      if (each->ns || xml::local_name(each) == "schemaLocation") continue;
      // libxml2 does not trim it.
      const std::string value =
          xml::local_name(each) == "targetNamespace" ? collapse(xml::value_of(each)) : xml::value_of(each);
      const bool past_int = xml::local_name(each) == "maxOccurs" && std::strtod(value.c_str(), nullptr) >= (1 << 30);
      write_attribute(xml::local_name(each), past_int ? "unbounded" : value);
    }
    if (const auto link = file_.links.find(element); link != file_.links.end()) {
      const bool imports = xml::is_xsd(element, "import");
      write_attribute("schemaLocation", address_of(imports ? import_targets_.at(link->second) : link->second));
    }
    text_ += '>';
    for (const xmlNode* child : xml::child_elements(element)) write(child);
    text_.append("</").append(xml::written_name(element)).append(">");
  }

  void write_attribute(std::string_view name, std::string_view value) {
    text_.append(" ").append(name).append("=\"").append(escape_attribute(value)).append("\"");
  }

  const xml::SchemaFile& file_;
  const std::map<size_t, size_t>& import_targets_;
  std::string text_;
  int line_ = 1;
};

// libxml2 follows only the first import of a namespace. Where imports name several files for one, they are all sent
// to a made-up file that includes each.
std::vector<std::string> copies_of(const xml::SchemaFiles& schema) {
  std::map<std::string, std::set<size_t>> imported;
  for (const xml::SchemaFile& file : schema.files) {
    for (const auto& [link, index] : file.links) {
      if (xml::is_xsd(link, "import")) imported[schema.files[index].target_namespace].insert(index);
    }
  }
  std::vector<std::string> copies(schema.files.size());
  std::map<size_t, size_t> import_targets;
  for (const auto& [ns, indexes] : imported) {
    const size_t target = indexes.size() == 1 ? *indexes.begin() : copies.size();
    std::string includes;
    for (const size_t index : indexes) {
      import_targets[index] = target;
      includes += fmt::format("<include schemaLocation='{}'/>", address_of(index));
    }
    if (indexes.size() == 1) continue;
    const std::string declared = ns.empty() ? "" : fmt::format("targetNamespace=\"{}\"", escape_attribute(ns));
    copies.push_back(fmt::format("<schema xmlns='{}' {}>{}</schema>", xml::kXsdNamespace, declared, includes));
  }
  for (size_t index = 0; index < schema.files.size(); ++index) {
    copies[index] = CopyWriter(schema.files[index], import_targets).take();
  }
  return copies;
}

struct Compilation {
  const std::vector<std::string>& files;
  std::optional<Error> error;
};

void on_schema_error(void* context, xml::XmlErrorArgument error) {
  auto& compilation = *static_cast<Compilation*>(context);
  if (error->level < XML_ERR_ERROR || compilation.error) return;
  const std::string_view address = error->file ? error->file : "";
  size_t index = address.starts_with(kAddressPrefix) ? std::strtoul(&address[kAddressPrefix.size()], nullptr, 10) : 0;
  if (index >= compilation.files.size()) index = 0;
  compilation.error.emplace(Location{compilation.files[index], error->line},
                            replace_all(collapse(error->message), fmt::format("{{{}}}", xml::kXsdNamespace), "xs:"));
}

Owned<xmlSchema, xmlSchemaFree> compile(const Libxml2Schema& input) {
  xml::initialise_libraries();
  std::map<std::string, std::string> texts;
  for (size_t index = 0; index < input.texts.size(); ++index) texts[address_of(index)] = input.texts[index];
  const xml::ServedTexts served(texts);

  Compilation compilation{input.paths};
  const Owned<xmlSchemaParserCtxt, xmlSchemaFreeParserCtxt> parser(xmlSchemaNewParserCtxt(address_of(0).c_str()));
  xmlSchemaSetParserStructuredErrors(parser.get(), on_schema_error, &compilation);
  Owned<xmlSchema, xmlSchemaFree> schema(xmlSchemaParse(parser.get()));
  if (!schema) throw compilation.error.value_or(Error({compilation.files[0]}, "it gives no reason"));
  return schema;
}

// Drops the element's own namespace from libxml2's message, and words its wildcards.
std::string tidy_message(std::string message, const xmlNode* node) {
  message = std::string(trim(message));
  for (size_t at = message.find("##other{"); at != std::string::npos; at = message.find("##other{")) {
    message.replace(at, message.find("}*", at) + 2 - at, "an element of another namespace");
  }
  const xmlNode* element = node && !xml::is_element(node) ? node->parent : node;
  const bool shares_namespace = element && element->parent && xml::is_element(element->parent) &&
                                xml::namespace_of(element) == xml::namespace_of(element->parent);
  if (element && (shares_namespace || !xml::is_element(element->parent))) {
    message = replace_all(message, fmt::format("{{{}}}", xml::namespace_of(element)), "");
  }
  return replace_all(replace_all(message, "( ", ""), " ).", ".");
}

void on_validity_error(void* context, xml::XmlErrorArgument error) {
  auto& faults = *static_cast<std::vector<ForeignFault>*>(context);
  if (error->level < XML_ERR_ERROR || faults.size() >= kMostForeignFaults) return;
  const auto* node = static_cast<const xmlNode*>(error->node);
  faults.push_back({xml::line_of(node), tidy_message(error->message, node)});
}
std::vector<ForeignFault> faults_under(xmlSchema* schema, const std::string& text) {
  const Document document = Document::parse(text, "witness");
  const Owned<xmlSchemaValidCtxt, xmlSchemaFreeValidCtxt> validator(xmlSchemaNewValidCtxt(schema));
  if (!validator) throw std::bad_alloc();

  std::vector<ForeignFault> faults;
  xmlSchemaSetValidStructuredErrors(validator.get(), on_validity_error, &faults);
  if (xmlSchemaValidateDoc(validator.get(), document.tree()) != 0 && faults.empty()) {
    faults.push_back({xml::line_of(document.root()), "libxml2 could not finish validating the document."});
  }
  return faults;
}

}  // namespace

Libxml2Schema Libxml2Schema::of(const xml::SchemaFiles& schema) {
  Libxml2Schema result{.texts = copies_of(schema)};
  for (const xml::SchemaFile& file : schema.files) result.paths.push_back(file.document.file());
  return result;
}

ForeignValidator compile_with_libxml2(const Libxml2Schema& schema) {
  const std::shared_ptr<xmlSchema> compiled = compile(schema);
  return [compiled](const std::string& document) { return faults_under(compiled.get(), document); };
}

// libxml2 compares the names of a content model pair by pair, with substitution groups spelt out.
uint64_t seconds_to_compile(const Schema& schema) {
  constexpr uint64_t kMostPairsInASecond = 1'000'000;  // Four times what it manages.
  uint64_t pairs = 0;
  for (const Type& type : schema.all_types) {
    uint64_t names = 0;
    for (const Particle* leaf : type.particle.leaves()) names += leaf->substitution_group().size();
    pairs += names * names;
  }
  return pairs / kMostPairsInASecond;
}

Error too_slow_to_compile(const Schema& schema, unsigned seconds) {
  return {{schema.file()}, fmt::format("it needs more than {} s; --wait-for-libxml2 gives it more", seconds)};
}

}  // namespace xsdlift::validate
