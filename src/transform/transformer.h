// What turns a document of one version into the other: a stylesheet, or a command. Its result is never trusted.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "index/indexed_document.h"

namespace xsdlift::transform {

// The namespace of the extension functions below.
constexpr const char* kFunctionNamespace = "urn:xsdlift:functions";
constexpr uint64_t kUsualSecondsForOneDocument = 30;
constexpr size_t kMostMessages = 1000;

// Answers a stylesheet's calls. `place` is the path of the context node, such as "/order/line[2]" or "/order/@id".
class ValueSource {
 public:
  virtual ~ValueSource() = default;

  // lift:value(field, key?): the operator's value, or "" if there is none.
  virtual std::string value(const std::string& place, const std::string& field,
                            const std::optional<std::string>& key) = 0;
  // lift:mark(field): notes that the stylesheet itself supplies this field here.
  virtual void mark(const std::string& place, const std::string& field) = 0;
  // lift:supplied(field): whether the other direction asked for this field, or marked it, at the same place.
  virtual bool supplied(const std::string& place, const std::string& field) = 0;
};

struct Call {
  const IndexedDocument& input;
  const std::string& file;  // Where the input lies.
  const std::map<std::string, std::string>& parameters;
  ValueSource& values;
  const std::string& clock;  // The current time, as an xs:dateTime.
};

struct Message {
  std::string source;  // The file and line of an xsl:message.
  std::string text;
};

struct Transformed {
  xml::Tree tree;  // Has a DOCTYPE only if the transformer asks for one.
  std::vector<Message> messages;
};

// What xsl:output says, apart from the DOCTYPE. Empty where it is silent.
struct OutputSettings {
  std::string method;
  std::string encoding;
  std::string version;
  std::optional<bool> standalone;
  bool indent = false;
};

// What is known of a transformer before it runs.
struct Description {
  std::string name;                          // Of a stylesheet, its path.
  std::map<std::string, std::string> files;  // A stylesheet and those that it imports or includes, with their bytes.
  std::set<std::string> parameters;
  OutputSettings output;
  bool edits_input_tree = false;  // xsl:strip-space does, in libxslt.

  bool may_read_clock() const;
};

// May be shared between threads.
class Transformer {
 public:
  virtual ~Transformer() = default;

  const Description& description() const { return description_; }
  // Throws if it fails, stops, or gives anything but one root element. The result must stay on this thread.
  virtual Transformed apply(const Call& call) const = 0;

 protected:
  // Throws if the bytes are no XML document.
  xml::Tree read_result(std::string_view bytes, const Call& call) const;

  Description description_;
};

// In UTC, to the second.
std::string current_time();

}  // namespace xsdlift::transform
