// XSLT 1.0 with EXSLT. A stylesheet can read local files, but cannot write any or reach the network.
#pragma once

#include <libxslt/xsltInternals.h>

#include <map>
#include <string>
#include <vector>

#include "xml/tree.h"

namespace xsdlift {

// The namespace of the extension functions below.
constexpr const char* kFunctionNamespace = "urn:xsdlift:functions";

// Answers a stylesheet's calls. `place` is the context node.
class ValueSource {
 public:
  virtual ~ValueSource() = default;
  // lift:value(field, key?): the operator's value, or "" if there is none.
  virtual std::string value(const xmlNode* place, const std::string& field, const std::optional<std::string>& key) = 0;
  // lift:mark(field): notes that the stylesheet itself supplies this field here.
  virtual void mark(const xmlNode* place, const std::string& field) = 0;
  // lift:supplied(field): whether the other direction asked for this field, or marked it, at the same place.
  virtual bool supplied(const xmlNode* place, const std::string& field) = 0;
};

struct Transformed {
  Tree tree;
  std::vector<std::string> messages;  // from xsl:message
};

// May be shared between threads.
class Stylesheet {
 public:
  explicit Stylesheet(const std::string& path);

  // Throws if the stylesheet fails, terminates, or gives anything but one root element.
  Transformed apply(xmlDoc* input, const std::map<std::string, std::string>& parameters, ValueSource& values) const;
  bool has_parameter(const std::string& name) const;
  const std::string& path() const { return path_; }

 private:
  std::string path_;
  Owned<xsltStylesheet, xsltFreeStylesheet> compiled_;
};

}  // namespace xsdlift
