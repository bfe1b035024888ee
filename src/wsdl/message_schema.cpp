#include "wsdl/message_schema.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/paths.h"
#include "base/session.h"

namespace xsdlift::wsdl {
namespace {

std::string import_of(const std::string& ns, const std::string& location) {
  const auto attribute = [](const char* name, const std::string& value) {
    return value.empty() ? "" : fmt::format(R"( {}="{}")", name, escape_attribute(value));
  };
  return fmt::format("<xs:import{}{}/>", attribute("namespace", ns), attribute("schemaLocation", location));
}

bool needs_wrapper(const SharedMessage& message) {
  return std::ranges::any_of(message.parts, [](const std::vector<Part>& parts) {
    return std::ranges::any_of(parts, [](const Part& each) { return each.element.empty(); });
  });
}

}  // namespace

MessageSchema::MessageSchema(const Session& session, const extract::Container& wsdl,
                             const std::vector<SharedMessage>& messages, size_t side, const xml::LinkOptions& options) {
  const Document& main = wsdl.wsdl->definitions.front();
  const Location top = main.locate(main.root());
  add_line(fmt::format(R"(<xs:schema xmlns:xs="{}" targetNamespace="{}">)", xml::kXsdNamespace, kMessageNamespace),
           top);

  std::set<std::string> imported{std::string(xml::kXsdNamespace)};
  for (const extract::ContainedSchema& each : wsdl.schemas) {
    const std::filesystem::path path = session.files.absolute(each.path);
    imported.insert(each.ns);
    add_line(import_of(each.ns, path.lexically_relative(folder_of(session.files.absolute(main.file())))), top);
  }
  for (const SharedMessage& message : messages) {
    for (const Part& part : message.parts.at(side)) {
      const std::string& ns = (part.element.empty() ? part.type : part.element).ns;
      if (imported.insert(ns).second) add_line(import_of(ns, ""), part.where);
    }
  }

  std::map<std::string, int> uses;
  for (const SharedMessage& message : messages) {
    if (!needs_wrapper(message)) {
      for (const Part& part : message.parts.at(side)) roots_.at(message.role).push_back(part.element);
      continue;
    }
    const int number = ++uses[message.name];
    const std::string name = number == 1 ? message.name : fmt::format("{}.{}", message.name, number);
    add_wrapper(name, message.parts.at(side), top);
    roots_.at(message.role).push_back({kMessageNamespace, name});
  }

  add_line("</xs:schema>", top);
  files_ = xml::SchemaFiles::load(session, Document::parse(text_, main.file() + "!messages"), options);
}

void MessageSchema::add_line(const std::string& text, const Location& origin) {
  text_ += text + "\n";
  origins_.push_back(origin);
}

void MessageSchema::add_wrapper(const std::string& name, const std::vector<Part>& parts, const Location& fallback) {
  const Location& origin = parts.empty() ? fallback : parts[0].where;
  add_line(fmt::format(R"(<xs:element name="{}"><xs:complexType><xs:sequence>)", escape_attribute(name)), origin);
  for (const Part& each : parts) {
    const QName& named = each.element.empty() ? each.type : each.element;
    const std::string attribute =
        each.element.empty() ? fmt::format(R"(name="{}" type)", escape_attribute(each.name)) : "ref";
    add_line(fmt::format(R"(<xs:element xmlns="{}" {}="{}"/>)", escape_attribute(named.ns), attribute,
                         escape_attribute(named.local)),
             each.where);
  }
  add_line("</xs:sequence></xs:complexType></xs:element>", origin);
}

Location MessageSchema::in_wsdl(const Location& where) const {
  return is_own(where) ? origins_.at(static_cast<size_t>(std::max(where.line, 1)) - 1) : where;
}

}  // namespace xsdlift::wsdl
