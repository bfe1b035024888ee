// What the user asks of `derive`: as flags, or as ticked lines in the folder's list of proposals.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/file_system.h"

namespace xsdlift::derive {

constexpr const char* kProposalsFile = "proposals.txt";

struct Request {
  enum class Kind {
    kRename,
    kMove,
    kNamespace,
    kMap,
    kCompute,
    kNumber,
    kDrop,
    kDropValue,
    kForgetDefault,
    kSchemaLocation
  };
  static constexpr std::array<std::string_view, 10> kFlags{
      "--rename",     "--move",           "--namespace",      "--map", "--compute", "--number", "--drop",
      "--drop-value", "--forget-default", "--schema-location"};

  Kind kind = Kind::kRename;
  std::string value;
  Location line;  // In the list of proposals, if it comes from there.

  std::string flag() const { return std::string(kFlags.at(static_cast<size_t>(kind))); }
  std::string text() const { return flag() + " " + value; }
  std::string path() const { return value.substr(0, value.find('=')); }  // Or the namespace.
  Location where() const { return line.file.empty() ? Location{text()} : line; }
};
using Requests = std::vector<Request>;

// None if there is no such file.
Requests ticked_proposals(const FileSystem& files, const std::string& path);
std::string proposals_text(const Requests& ticked, const Requests& open);

}  // namespace xsdlift::derive
