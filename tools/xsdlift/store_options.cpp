#include "store_options.h"

namespace xsdlift::cli {

std::vector<Option> with_server_options(store::ServerOptions& server, std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--token-file", "FILE", &server.token_file, "The bearer token for an XCAP server; by default XSDLIFT_TOKEN"},
       {"--ca-file", "FILE", &server.ca_file, "The certificate of the CA that signed the XCAP server's"},
       {"--timeout", "SECONDS", &server.timeout_seconds, "For one request to an XCAP server; by default 30"},
       {"--rate", "N", &server.requests_a_second, "The most requests a second to an XCAP server; by default 100"}});
  return options;
}

std::vector<Option> with_store_options(batch::StoreChoice& store, std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--select", "LIST", &store.select, "Take only what this RFC 4826 resource list names"},
       {"--files-from", "FILE", &store.files_from, "Read the paths from this file, or from standard input if it is -"},
       {"--max-expansion", "SIZE", &store.max_expansion,
        "How far an archive may expand; by default 256M, or 200 times its size"},
       {"--table", "NAME", &store.table.table, "The table of a database; by default xcap"},
       {"--key-column", "NAME", &store.table.key_column, "Its column that names a document; by default doc_uri"},
       {"--document-column", "NAME", &store.table.document_column,
        "Its column that holds the document; by default doc"},
       {"--etag-column", "NAME", &store.table.etag_column,
        "Its column that changes with each write; by default etag"}});
  return with_server_options(store.server, std::move(options));
}

}  // namespace xsdlift::cli
