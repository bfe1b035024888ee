// XSLT 1.0 with EXSLT. A stylesheet can read local files, but cannot write any or reach the network.
#pragma once

#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "base/per_thread.h"
#include "xslt/stylesheet_source.h"

namespace xsdlift::xslt {

// The namespace of the extension functions below.
constexpr const char* kFunctionNamespace = "urn:xsdlift:functions";

// The context node of a call.
struct CallPlace {
  const xmlNode* node;  // May be in a temporary tree, and is valid only during the call.
  std::string path;     // "/order/line[2]"
};

// Answers a stylesheet's calls.
class ValueSource {
 public:
  virtual ~ValueSource() = default;
  // lift:value(field, key?): the operator's value, or "" if there is none.
  virtual std::string value(const CallPlace& place, const std::string& field,
                            const std::optional<std::string>& key) = 0;
  // lift:mark(field): notes that the stylesheet itself supplies this field here.
  virtual void mark(const CallPlace& place, const std::string& field) = 0;
  // lift:supplied(field): whether the other direction asked for this field, or marked it, at the same place.
  virtual bool supplied(const CallPlace& place, const std::string& field) = 0;
};

struct StylesheetMessage {
  std::string instruction;  // The file and line of its xsl:message.
  std::string text;
};

struct Transformed {
  xml::Tree tree;  // Has a DOCTYPE only if the stylesheet asks for one.
  std::vector<StylesheetMessage> messages;
};

// What xsl:output says, apart from the DOCTYPE. Empty where it is silent.
struct OutputSettings {
  std::string encoding;
  std::string version;
  std::optional<bool> standalone;
  bool indent = false;
};

// May be shared between threads.
class Stylesheet {
 public:
  // `files` must outlive it, since document() reads from there.
  Stylesheet(const FileSystem& files, const std::string& path);

  // Throws if the stylesheet fails, terminates, or gives anything but one root element. `file` is where `input` lies.
  // The result must stay on this thread. xsl:strip-space deletes nodes from `input`.
  Transformed apply(xmlDoc* input, const std::string& file, const std::map<std::string, std::string>& parameters,
                    ValueSource& values) const;

  bool has_parameter(const std::string& name) const { return parameters_.contains(name); }
  bool strips_space() const { return strips_space_; }
  const OutputSettings& output() const { return output_; }
  const std::string& path() const { return path_; }
  // Its own file and those that it imports or includes, with their bytes.
  const std::map<std::string, std::string>& files() const { return files_; }

 private:
  xsltStylesheet* own_copy() const;

  const FileSystem& file_system_;
  std::string path_;
  std::map<std::string, std::string> files_;
  std::set<std::string> parameters_;
  OutputSettings output_;
  bool disables_escaping_ = false;
  bool strips_space_ = false;

  // libxslt writes into a compiled stylesheet while it runs (xsl:sort does), so each thread needs a copy of its own.
  mutable std::mutex source_mutex_;
  mutable StylesheetSource source_;
  mutable PerThread<CompiledStylesheet> copies_;
};

}  // namespace xsdlift::xslt
