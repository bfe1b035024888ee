// The libFuzzer targets. Refusing input with an Error is right; anything else that goes wrong is a finding.
#include <fmt/format.h>
#include <sys/mman.h>

#include <map>

#include "account/decide.h"
#include "base/text.h"
#include "base/zip.h"
#include "batch/worksheet/worksheet_reader.h"
#include "datatypes/simple_types.h"
#include "ddf/changes.h"
#include "diff/compare.h"
#include "diff/judge.h"
#include "extract/container.h"
#include "extract/request.h"
#include "language/ambiguity.h"
#include "lint_run/lint_run.h"
#include "splice/splice.h"
#include "store/disk.h"
#include "store/journal.h"
#include "validate/schema_validator.h"

#ifndef FUZZ_TARGET
#define FUZZ_TARGET "xsd"
#endif

namespace xsdlift {
namespace {

void demand(bool holds) {
  if (!holds) std::abort();
}

// A form feed, which XML cannot hold, parts two versions.
Pair<Document> two_documents(std::string_view bytes) {
  const size_t cut = std::min(bytes.find('\f'), bytes.size());
  return {Document::parse(bytes.substr(0, cut), "/none/a"),
          Document::parse(cut < bytes.size() ? bytes.substr(cut + 1) : bytes, "/none/b")};
}

void fuzz_xsd(std::string_view bytes) {
  Pair<Document> documents = two_documents(bytes);
  const Session session(std::make_unique<MemoryFileSystem>());
  const auto files = [&](size_t side) { return xml::SchemaFiles::load(session, std::move(documents.at(side))); };
  const prove::SchemaPair pair(session, {files(kOld), files(kNew)}, {prove::SchemaPair::Defects::kSetAside});
  for (const Type& type : pair.schema(kOld).all_types) language::find_ambiguities(type.particle, type.version);
  const std::vector<diff::JudgedChange> changes = diff::judge(session, pair).listed();
  demand(changes.empty() || bytes.find('\f') != std::string_view::npos);
}

void fuzz_ddf(std::string_view bytes) {
  const Pair<Document> documents = two_documents(bytes);
  ddf::compare_ddf(documents[kOld], documents[kNew]);
  demand(ddf::compare_ddf(documents[kOld], documents[kOld]).empty());
}

void fuzz_pattern(std::string_view bytes) {
  datatypes::SimpleTypes values;
  const language::Term term = values.pattern(std::string(bytes));
  const language::SearchResult finding = values.search().word_in(term);
  demand(!finding.found() || finding.word.size() > 1000 || values.terms().matches(term, finding.word));
}

// The input is the test of an assertion, which is parsed, and evaluated on values of many types.
void fuzz_xpath(std::string_view bytes) {
  const std::string schema = fmt::format(R"(<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="r"><xs:complexType mixed="true"><xs:sequence>
      <xs:element name="n" type="xs:decimal" maxOccurs="9"/><xs:element name="t" type="xs:dateTime"/>
      <xs:any processContents="skip"/></xs:sequence>
      <xs:attribute name="d" type="xs:duration"/><xs:attribute name="f" type="xs:double" default="NaN"/>
      <xs:attribute name="l" type="xs:NMTOKENS"/><xs:attribute name="q" type="xs:QName"/>
      <xs:assert test="{}"/></xs:complexType></xs:element></xs:schema>)",
                                         escape_attribute(bytes));
  static const Document document = Document::parse(
      "<r d='P1DT2H' l='a b' q='xml:a'>x<n>1.5</n><n>-2</n><t>2030-01-31T08:00:00Z</t><u v='1'>2<w/></u></r>", "d.xml");
  const Session session(std::make_unique<MemoryFileSystem>(MemoryFileSystem::BytesByPath{{"s.xsd", schema}}));
  const validate::SchemaValidator validator(session, "s.xsd");
  demand(validator.faults(document.tree()).size() <= 1);
}

void fuzz_wsdl(std::string_view bytes) {
  const size_t cut = std::min(bytes.find('\f'), bytes.size());
  Session session(std::make_unique<MemoryFileSystem>(
      MemoryFileSystem::BytesByPath{{"a/s.wsdl", std::string(bytes.substr(0, cut))},
                                    {"b/s.wsdl", std::string(cut < bytes.size() ? bytes.substr(cut + 1) : bytes)}}));
  const diff::Comparison comparison = diff::compare(session, {{"a/s.wsdl", "b/s.wsdl"}});
  demand(comparison.verdict(kBackward) != prove::Verdict::kBreaking || cut < bytes.size());
}

void fuzz_splice(std::string_view bytes) {
  const Pair<Document> documents = two_documents(bytes);
  const IndexedDocument input(bytes.substr(0, bytes.find('\f')), {"/none/a"});
  const splice::Prefixes prefixes = bytes.size() % 2 == 0 ? splice::Prefixes::kIgnored : splice::Prefixes::kCompared;
  const splice::Spliced output =
      splice::splice(input, documents[kNew].tree(), {.prefixes = prefixes, .describe_changes = true});
  demand(splice::splice(input, documents[kOld].tree()).document.text() == input.text());

  account::Account account(input, output.document);
  account::decide(account, {});
}

void fuzz_worksheet(std::string_view bytes) { batch::read_worksheet(std::string(bytes), "w.csv"); }

// Mutation rarely gets past a zip file's checksums, so the input is also tried as the XML inside one.
std::string as_container(const std::string& bytes) {
  if (bytes.starts_with("<w:document")) return zip_archive({{"word/document.xml", bytes}}, 0);
  if (!bytes.starts_with("<schemas")) return bytes;

  const std::string body =
      "<document xmlns='http://schemas.openxmlformats.org/wordprocessingml/2006/main'><body/></document>";
  return zip_archive({{"word/document.xml", body}, {"customXml/item1.xml", bytes}}, 0);
}

void fuzz_container(std::string_view bytes) {
  const std::string container = as_container(std::string(bytes));
  Session session(std::make_unique<MemoryFileSystem>(MemoryFileSystem::BytesByPath{{"c", container}}));
  const Pair<extract::Container> sides{extract::read_container(session.files, "c", extract::TrackedChanges::kRejected),
                                       extract::read_container(session.files, "c", extract::TrackedChanges::kAccepted)};
  for (const extract::Container& side : sides) {
    for (const extract::ContainedSchema& each : side.schemas) demand(session.files.is_file(each.path));
  }
  extract::apply_request({sides[kOld].word_lines(), sides[kNew].word_lines()}, sides[kOld].word_lines());
  lint_run::lint_paths(session, {"c"}, {}, {.fix = true});
}

void fuzz_workbook(std::string_view bytes) {
  if (is_zip(bytes)) return void(batch::read_workbook(bytes, "w.xlsx"));

  std::vector<NamedBytes> members =
      unzip(batch::workbook_bytes({{"a"}}), "w.xlsx", [](std::string_view) { return true; });
  for (NamedBytes& each : members) {
    if (each.name.starts_with("xl/worksheets/")) each.bytes = bytes;
  }
  const std::string workbook = zip_archive(members, 0);
  for (const batch::Sheet& sheet : batch::read_workbook(workbook, "w.xlsx"))
    batch::edited_workbook(workbook, "w.xlsx", {{sheet.part, {{2, {{3, "a"}}}}}});
}

void fuzz_journal(std::string_view bytes) {
  const store::FileDescriptor file(memfd_create("journal", 0));
  store::write_all(file.get(), bytes, "journal");
  const store::JournalReader journal(file.get(), "journal");
  for (size_t index = 0; index < journal.size(); ++index) demand(journal.record(index).before.size() < bytes.size());
}

}  // namespace
}  // namespace xsdlift

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace xsdlift;
  static const std::map<std::string, void (*)(std::string_view)> targets{{"xsd", fuzz_xsd},
                                                                         {"ddf", fuzz_ddf},
                                                                         {"pattern", fuzz_pattern},
                                                                         {"xpath", fuzz_xpath},
                                                                         {"wsdl", fuzz_wsdl},
                                                                         {"splice", fuzz_splice},
                                                                         {"worksheet", fuzz_worksheet},
                                                                         {"journal", fuzz_journal},
                                                                         {"container", fuzz_container},
                                                                         {"workbook", fuzz_workbook}};
  try {
    targets.at(FUZZ_TARGET)({reinterpret_cast<const char*>(data), size});
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
