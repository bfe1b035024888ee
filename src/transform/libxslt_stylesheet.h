// XSLT 1.0 with EXSLT. A stylesheet can read local files, but cannot write any or reach the network.
#pragma once

#include <mutex>

#include "base/per_thread.h"
#include "transform/stylesheet_source.h"
#include "transform/transformer.h"

namespace xsdlift::transform {

class LibxsltStylesheet final : public Transformer {
 public:
  // `files` must outlive it, since document() reads from there. Throws LaterXslt if that is what it is.
  LibxsltStylesheet(const FileSystem& files, const std::string& path);

  Transformed apply(const Call& call) const override;

 private:
  xsltStylesheet* own_copy() const;

  const FileSystem& file_system_;
  bool disables_escaping_ = false;

  // libxslt writes into a compiled stylesheet while it runs (xsl:sort does), so each thread needs a copy of its own.
  mutable std::mutex source_mutex_;
  mutable StylesheetSource source_;
  mutable PerThread<CompiledStylesheet> copies_;
};

}  // namespace xsdlift::transform
