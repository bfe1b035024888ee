// Reads the files that libxslt asks for, and refuses a stylesheet that libxslt would misread.
#pragma once

#include <libxslt/documents.h>
#include <libxslt/xsltInternals.h>

#include <map>
#include <string>

#include "xml/tree.h"

namespace xsdlift {

using CompiledStylesheet = Owned<xsltStylesheet, xsltFreeStylesheet>;

// A stylesheet with all that it imports and includes. Each file is read once, however often it is compiled.
class StylesheetSource {
 public:
  explicit StylesheetSource(std::string path) : path_(std::move(path)) {}

  CompiledStylesheet compile();

  // These are known once it has been compiled.
  bool disables_escaping() const { return disables_escaping_; }
  const std::map<std::string, std::string>& files() const { return files_; }

 private:
  static xmlDoc* load(const xmlChar* address, xmlDict* names, int options, void* context, xsltLoadType kind);
  Tree read(const std::string& path, xmlDict* names);

  std::string path_;
  std::map<std::string, std::string> files_;  // Bytes by path.
  bool disables_escaping_ = false;
};

// Why libxslt could not be given a file on this thread, since the last call. It would go on without it.
std::string take_load_failure();

}  // namespace xsdlift
