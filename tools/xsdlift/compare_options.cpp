#include "compare_options.h"

namespace xsdlift {

std::vector<Option> with_compare_options(CompareOptions& compared, std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--root", "NAME", &compared.roots, "Only documents with this root element count; may be repeated"},
       {"--documents", "DIR", &compared.documents, "Say which of these documents break, and by which change"},
       {"--exclude", "GLOB", &compared.excluded, "Leave these files of the two folders out; may be repeated"},
       catalog_option(compared.catalogs),
       {"--old-catalog", "FILE", &compared.own_catalogs[kOld], "A catalog for OLD alone; may be repeated"},
       {"--new-catalog", "FILE", &compared.own_catalogs[kNew], "A catalog for NEW alone; may be repeated"},
       {"--wait-for-libxml2", "SECONDS", &compared.seconds_for_libxml2,
        "How long libxml2 may take to compile a schema, so that it can confirm witnesses; by default 2"}});
  return options;
}

}  // namespace xsdlift
