// The function that the page's worker calls, and the two that it supplies in imports.js.
#include "base/error.h"
#include "job.h"

extern "C" {
void show_stage(const char* stage, bool may_not_end);
void give_answer(const char* json, const char* download, size_t download_size);
// `request` lists the path and the size of each file, and `bytes` has their contents one after the other.
void run_job(const char* request, const char* bytes);
}

namespace xsdlift::page {
namespace {

Job job_of(const report::Json& request, const char* bytes) {
  Job job{.cover = request.at("cover"),
          .repairs = request.at("repairs"),
          .disabled = request.at("disabled"),
          .download = request.at("download"),
          .time = request.at("time"),
          .libxml2_runs = request.at("libxml2Runs"),
          .show_stage = [](const std::string& stage) { show_stage(stage.c_str(), stage == kCompilingStage); }};
  for (const report::Json& file : request.at("files")) {
    const std::string path = file.at("path");
    const size_t size = file.at("size");
    if (!job.files.try_emplace(path, bytes, size).second) throw Error({path}, "two of the files have this name");
    bytes += size;
  }
  return job;
}

void give_error(const std::string& text) { give_answer(report::dump({{"error", text}}).c_str(), nullptr, 0); }

}  // namespace
}  // namespace xsdlift::page

void run_job(const char* request, const char* bytes) {
  using namespace xsdlift;
  try {
    const page::Answer answer = page::run(page::job_of(report::Json::parse(request), bytes));
    const report::Json json{
        {"html", answer.html}, {"json", answer.json}, {"cover", answer.cover}, {"fixable", answer.fixable}};
    give_answer(report::dump(json).c_str(), answer.download.data(), answer.download.size());
  } catch (const std::bad_alloc&) {
    page::give_error("the files need more memory than a browser gives");
  } catch (const std::exception& error) {
    page::give_error(error.what());
  }
}
