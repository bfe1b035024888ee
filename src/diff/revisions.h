// A specification as a change request, or a folder with some of its schemas, leaves it.
#pragma once

#include "diff/comparison.h"
#include "extract/container.h"

namespace xsdlift::diff {

// What is misquoted or cannot be applied goes into `comparison`.
extract::Container with_request_applied(SessionFiles& files, const extract::Container& specification,
                                        const std::string& request, Comparison& comparison);

// A file takes the place of the schema that has its name, or else its namespace. Any other is a new schema.
extract::Container with_folder_applied(SessionFiles& files, const extract::Container& specification,
                                       const std::string& folder, const std::vector<std::string>& excluded);

}  // namespace xsdlift::diff
