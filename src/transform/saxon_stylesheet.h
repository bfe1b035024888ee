// XSLT 2.0 and 3.0, in Saxon-HE. A stylesheet can read local files, but cannot write any or reach the network.
#pragma once

#include "base/file_system.h"
#include "posix/pool.h"
#include "transform/saxon_process.h"
#include "transform/transformer.h"

namespace xsdlift::transform {

// The stylesheets of one run share these. One that crashes or hangs is replaced.
using SaxonProcesses = posix::Pool<SaxonProcess>;

class SaxonStylesheet final : public Transformer {
 public:
  // `number` tells it from the other stylesheets in these processes. `files` and `processes` must outlive it.
  SaxonStylesheet(const FileSystem& files, const std::string& path, SaxonProcesses& processes, size_t number,
                  uint64_t seconds);

  Transformed apply(const Call& call) const override;

 private:
  // What Saxon has said about one request.
  struct Exchange {
    std::map<std::string, std::string> files;  // Those that it read.
    std::vector<Message> messages;
    posix::Strings answer;
  };

  Exchange exchange(SaxonProcess& process, const posix::Strings& request, uint64_t seconds, ValueSource* values) const;
  Exchange compile_in(SaxonProcess& process) const;
  posix::Strings read_for_saxon(const std::string& address, Exchange& exchange) const;
  std::string address_of(const std::string& path) const;
  std::string path_of(const std::string& address) const;
  std::string place_of(const std::string& address, const std::string& line) const;

  const FileSystem& files_;
  SaxonProcesses& processes_;
  std::string number_;
  uint64_t seconds_;
};

}  // namespace xsdlift::transform
