#include "compare_options.h"
#include "batch/document_walk.h"

namespace xsdlift {

std::vector<Option> with_compare_options(CompareOptions& compared, StoreChoice& documents,
                                         std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--root", "NAME", &compared.roots, "Only documents with this root element count; may be repeated"},
       {"--documents", "STORE", &documents.paths, "Say which of these documents break, and by which change"},
       {"--exclude", "GLOB", &compared.excluded, "Leave these files of the two folders out; may be repeated"},
       catalog_option(compared.catalogs),
       {"--old-catalog", "FILE", &compared.own_catalogs[kOld], "A catalog for OLD alone; may be repeated"},
       {"--new-catalog", "FILE", &compared.own_catalogs[kNew], "A catalog for NEW alone; may be repeated"},
       {"--wait-for-libxml2", "SECONDS", &compared.seconds_for_libxml2,
        "How long libxml2 may take to compile a schema, so that it can confirm witnesses; by default 2"}});
  return with_store_options(documents, std::move(options));
}

Comparison compare_with(CompareOptions compared, const StoreChoice& documents) {
  compared.documents = walk_of(documents);
  return compare(compared);
}

}  // namespace xsdlift
