// Reads the files that libxslt asks for, and refuses a stylesheet that libxslt would misread.
#pragma once

#include <libxslt/documents.h>
#include <libxslt/xsltInternals.h>

#include <functional>
#include <map>
#include <string>

#include "base/error.h"
#include "base/file_system.h"
#include "xml/tree.h"

namespace xsdlift::transform {

using CompiledStylesheet = Owned<xsltStylesheet, xsltFreeStylesheet>;

// A file of the stylesheet declares version 2.0 or later.
class LaterXslt : public Error {
  using Error::Error;
};

// A stylesheet with all that it imports and includes. Each file is read once, however often it is compiled.
class StylesheetSource {
 public:
  StylesheetSource(const FileSystem& files, std::string path) : file_system_(files), path_(std::move(path)) {}

  CompiledStylesheet compile();

  // These are known once it has been compiled.
  bool disables_escaping() const { return disables_escaping_; }
  const std::map<std::string, std::string>& files() const { return files_; }

 private:
  xml::Tree read(const std::string& path, xmlDict* names);

  const FileSystem& file_system_;
  std::string path_;
  std::map<std::string, std::string> files_;  // Bytes by path.
  bool disables_escaping_ = false;
};

// While it lives, it serves xsl:include, xsl:import and document() on this thread. libxslt has one loader for the
// whole process, and passes it no context of ours.
class LibxsltLoader {
 public:
  // libxslt frees only the strings that `names` does not hold, so the tree must be parsed into that dictionary.
  using Parse = std::function<xml::Tree(const std::string& path, xmlDict* names)>;

  explicit LibxsltLoader(Parse parse);
  LibxsltLoader(const LibxsltLoader&) = delete;
  ~LibxsltLoader();

  // Why a file could not be served; empty if all were. libxslt would go on without the file.
  const std::string& failure() const { return failure_; }

  static xmlDoc* load(const xmlChar* address, xmlDict* names, int options, void* context, xsltLoadType kind);

 private:
  Parse parse_;
  std::string failure_;
};

}  // namespace xsdlift::transform
