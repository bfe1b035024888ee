#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "batch/run_files.h"
#include "command.h"
#include "libxml2_process.h"
#include "lint/legality.h"
#include "report/terminal.h"
#include "sample/sampler.h"
#include "store/safe_files.h"

namespace xsdlift::cli {
namespace {

struct SampleArguments {
  std::string schema, out, root;
  uint64_t count = 10;
  uint64_t seed = 1;
};

int run_sample(Session& session, const SampleArguments& given) {
  const validate::SchemaValidator checker(lint::load_for_use(session, schema_named(session, given.schema)));
  std::ranges::for_each(lint::schema_warnings(checker.schema()), report::print_diagnostic);
  sample::Sampler sampler(checker, given.root, libxml2_in_child_process());

  batch::RunFiles files;
  for (const xml::SchemaFile& file : checker.schema().files->files) files.reads(file.document.file());
  for (uint64_t number = 0; number < given.count; ++number) {
    // Samples differ in their roots, so any XML file may be an earlier one.
    const std::string path = fmt::format("{}/sample-{:04}.xml", given.out, number + 1);
    files.writes(path, "a sample", xml::looks_like_xml);
    store::write_whole(path, sampler.document(given.seed, number));
  }
  print(fmt::format("Wrote {} to {}.\n", counted(given.count, "document"), report::one_line(given.out)));
  return kExitClean;
}

}  // namespace

Command sample_command(Session& session) {
  const auto given = std::make_shared<SampleArguments>();
  return {"sample",
          "Write seeded, varied, valid documents for a schema",
          {"xsdlift sample order.xsd --out samples --count 100 --seed 7"},
          {{"SCHEMA", "", &given->schema, "An XSD file", true},
           {"--out", "DIR", &given->out, "Where the documents go", true},
           {"--count", "N", &given->count, "How many; by default 10"},
           {"--seed", "S", &given->seed, "The same seed gives the same documents; by default 1"},
           {"--root", "NAME", &given->root, "The root element; by default those that nothing else refers to"},
           catalog_option(session)},
          [&session, given] { return run_sample(session, *given); }};
}

}  // namespace xsdlift::cli
