#include "transform/transformers.h"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "transform/libxslt_stylesheet.h"
#include "transform/shell_command.h"

namespace xsdlift::transform {
namespace {

// Each takes about 200 MB, and seconds to start and to warm up. The checks need the other cores.
size_t most_saxon_processes() { return std::clamp<size_t>(std::thread::hardware_concurrency() / 2, 1, 8); }

}  // namespace

Transformers::Transformers(uint64_t seconds)
    : seconds_(seconds > 0 ? seconds : kUsualSecondsForOneDocument),
      processes_([] { return std::make_unique<SaxonProcess>(); }, most_saxon_processes()) {}

std::unique_ptr<const Transformer> Transformers::stylesheet(const FileSystem& files, const std::string& path) {
  std::unique_ptr<const Transformer> made;
  try {
    made = std::make_unique<LibxsltStylesheet>(files, path);
  } catch (const LaterXslt&) {
    made = std::make_unique<SaxonStylesheet>(files, path, processes_, ++stylesheets_in_saxon_, seconds_);
  }

  if (const std::string& method = made->description().output.method; !method.empty() && method != "xml")
    throw Error({path}, fmt::format("xsl:output asks for the method '{}', but a migration writes XML", method));
  return made;
}

std::unique_ptr<const Transformer> Transformers::command(const std::string& text) const {
  return std::make_unique<ShellCommand>(text, seconds_);
}

}  // namespace xsdlift::transform
