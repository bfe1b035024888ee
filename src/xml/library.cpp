#include "xml/library.h"

#include <libxml/parserInternals.h>
#include <libxml/xmlschemastypes.h>

#include <array>
#include <cstdarg>
#include <mutex>
#include <utility>

#include "xml/tree.h"

namespace xsdlift::xml {
namespace {

constexpr size_t kMaxMessageBytes = 1 << 16;

thread_local const std::map<std::string, std::string>* served = nullptr;
thread_local std::string collected;

xmlParserInput* load_served_text(const char* address, const char* /*public_id*/, xmlParserCtxt* parser) {
  const std::string wanted = address ? address : "";
  if (!served || !served->contains(wanted)) return nullptr;
  xmlParserInput* input = xmlNewStringInputStream(parser, xml_chars(served->at(wanted)));
  if (input) input->filename = reinterpret_cast<char*>(xmlStrdup(xml_chars(wanted)));
  return input;
}

// A second gate, for whatever libxml2 opens without asking the entity loader.
xmlParserInputBuffer* open_local_file(const char* address, xmlCharEncoding encoding) {
  const std::string_view name = address;
  if (name.find("://") != std::string_view::npos && !name.starts_with("file://")) return nullptr;
  return __xmlParserInputBufferCreateFilename(address, encoding);
}

}  // namespace

void collect_library_message(void* /*context*/, const char* format, ...) {
  std::array<char, 2048> text{};
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text.data(), text.size(), format, arguments);
  va_end(arguments);
  if (collected.size() < kMaxMessageBytes) collected += text.data();
}

void initialise_libraries() {
  static std::once_flag once;
  std::call_once(once, [] {
    xmlInitParser();
    xmlSchemaInitTypes();  // Not safe to run lazily from two threads.
    xmlSetExternalEntityLoader(load_served_text);
  });
  // libxml2 keeps these two settings per thread.
  thread_local bool thread_ready = false;
  if (std::exchange(thread_ready, true)) return;
  xmlSetGenericErrorFunc(nullptr, collect_library_message);
  xmlParserInputBufferCreateFilenameDefault(open_local_file);
}

ServedTexts::ServedTexts(const std::map<std::string, std::string>& texts) { served = &texts; }
ServedTexts::~ServedTexts() { served = nullptr; }

std::string take_library_messages() { return std::exchange(collected, {}); }

}  // namespace xsdlift::xml
