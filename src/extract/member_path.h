// CONTAINER!NAME, the path of a schema inside a container. Only this file knows its form.
#pragma once

#include "extract/container.h"

namespace xsdlift::extract {

// "spec.docx!", or for one side of its tracked changes "spec.docx!before!" and "spec.docx!after!".
std::string member_prefix(const std::string& container, std::optional<TrackedChanges> tracked);

// The container that `path` is, or names a member of. None for any other path.
std::optional<std::string> container_named_by(const SessionFiles& files, const std::string& path);

// Whether `path` exists, or the container of which it names a member.
inline bool is_there(const SessionFiles& files, const std::string& path) {
  return files.exists(path) || container_named_by(files, path);
}

// "request.docx!applied!", for the schemas of a specification as that request leaves them.
inline std::string revised_member_prefix(const std::string& revision) { return revision + "!applied!"; }

}  // namespace xsdlift::extract
