// Two schemas as a comparison reads them: with their defects set aside, and their moved imports paired.
#pragma once

#include "diff/compare.h"

namespace xsdlift::diff {

xml::LinkOptions link_options_for(const FileSystem& files, const CompareOptions& options, size_t side);
// For one of two files. A plain file takes the place of the other in its container.
xml::LinkOptions link_options_for(const SessionFiles& files, const CompareOptions& options,
                                  const Pair<std::string>& paths, size_t side);

class ComparedPair {
 public:
  ComparedPair(const Session& session, const Pair<LoadedVersions::Files>& files, const CompareOptions& options);

  const prove::SchemaPair& pair() const { return pair_; }
  // `amend` may change what was judged before it is listed.
  std::vector<JudgedChange> changes(std::vector<QName> roots, const std::function<void(Judged&)>& amend = {}) const;

 private:
  const Session& session_;
  const CompareOptions& options_;
  prove::SchemaPair pair_;
};

}  // namespace xsdlift::diff
