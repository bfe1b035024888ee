// Makes the transformers of one run, each of its right kind.
#pragma once

#include "transform/saxon_stylesheet.h"

namespace xsdlift::transform {

// It must outlive what it makes.
class Transformers {
 public:
  // `seconds` is how long a child process may take for one document. 0: the usual.
  explicit Transformers(uint64_t seconds);

  // It runs in libxslt, unless one of its files is XSLT 2.0 or later. `files` must outlive it too, for document().
  std::unique_ptr<const Transformer> stylesheet(const FileSystem& files, const std::string& path);
  std::unique_ptr<const Transformer> command(const std::string& text) const;

 private:
  uint64_t seconds_;
  SaxonProcesses processes_;
  size_t stylesheets_in_saxon_ = 0;
};

}  // namespace xsdlift::transform
