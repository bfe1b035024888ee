// libxslt's context for one transformation, without the cost of making each from nothing. Internal to xml/.
#pragma once

#include <libxslt/transform.h>

#include "xml/tree.h"

namespace xsdlift {

// Not for sharing between threads, and nor are the results of its transformations.
class TransformContexts {
 public:
  struct Free {
    bool is_copy;
    void operator()(xsltTransformContext* context) const;
  };
  using Context = std::unique_ptr<xsltTransformContext, Free>;

  explicit TransformContexts(xsltStylesheet* stylesheet);

  // Only one may live at a time.
  Context for_input(xmlDoc* input);
  // After a transformation has failed, nothing that it touched is used again.
  void renew();

 private:
  Context from_libxslt(xmlDoc* input) const;

  xsltStylesheet* stylesheet_;
  Tree empty_;
  Context original_;  // Never runs. Null if contexts of this stylesheet cannot be copied.
};

}  // namespace xsdlift
