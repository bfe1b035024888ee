#include "support/store.h"

namespace xsdlift {
namespace {

// The values are in C2 and C3.
class Workbooks : public Stored {
 protected:
  void SetUp() override {
    put("store/a.xml", hard("recipient-uri-only"));
    sh("xsdlift migrate store --dry-run --worksheet empty.xlsx").exits(1);
  }

  // Runs Python on the workbook `b` and its first sheet `s`, and saves it as w.xlsx.
  std::string edit(const std::string& statements, const std::string& file = "empty.xlsx") const {
    put("edit.py", "import datetime, openpyxl\nb = openpyxl.load_workbook('" + file + "'); s = b.worksheets[0]\n" +
                       statements + "\nb.save('w.xlsx')");
    const Ran ran = sh("/usr/bin/python3 edit.py");
    EXPECT_EQ(ran.err, "");
    return ran.out;
  }

  // The two values in the result, or the error.
  std::string values_after(const std::string& statements) const {
    edit(statements);
    const Ran ran =
        sh("rm -rf out; xsdlift migrate store --out out --values w.xlsx --set User-Info-ID=FFFFFFFFFFFF >/dev/null && "
           "grep -oE '>[0-9A-F]{12}<' out/a.xml | uniq | tr -d '\n'");
    EXPECT_EQ(ran.exit, ran.out.empty() ? 2 : 0);
    return ran.out + ran.err;
  }
};

TEST_F(Workbooks, ACellIsReadAsItIsShownOrRefused) {
  EXPECT_EQ(values_after("s['C2'], s['C3'] = '000000000123', '00000000E123'"), ">000000000123<>00000000E123<");
  EXPECT_EQ(values_after("s['C2'] = 412; s['C2'].number_format = '0' * 12"), ">000000000412<>FFFFFFFFFFFF<");
  EXPECT_EQ(values_after("s['C2'] = '00000000E123'; s.merge_cells('C2:C3')"), ">00000000E123<");
  EXPECT_EQ(values_after("old = b.copy_worksheet(s); old.sheet_state = 'hidden'; old['C2'] = 'bad'"), ">FFFFFFFFFFFF<");

  EXPECT_THAT(values_after("s['C2'] = datetime.date(2026, 3, 1); s['C2'].number_format = 'yyyy-mm-dd'"),
              HasSubstr("w.xlsx:2: the value is held as '46082'"));
  EXPECT_THAT(values_after("s['C2'] = 'A'; s['C2'].number_format = '\"00\"@'"),
              HasSubstr("w.xlsx:2: the value is held as 'A'"));
  EXPECT_THAT(
      values_after("s['C2'], s['C3'] = 123, '=A1'"),
      testing::MatchesRegex(
          "xsdlift: w.xlsx:2: '123' .*dropped leading zeros.*\nxsdlift: w.xlsx:3: .*a formula without a result\n"));
}

TEST_F(Workbooks, WritingOneAgainKeepsWhatTheOperatorHasAdded) {
  edit(
      "s['C2'], s['F1'], s['F2'] = '000000000123', 'notes', 'asked dispatch'; s.delete_rows(3); "
      "b.create_sheet('Contacts')['A1'] = '=1+1'");
  EXPECT_EQ(sh("xsdlift migrate store --dry-run --values w.xlsx --worksheet w.xlsx").exit, 1);
  EXPECT_EQ(edit("for sheet in b:\n  for row in sheet.values: print(*(cell or '-' for cell in row))", "w.xlsx"),
            "field key value documents example notes\n"
            "User-Info-ID sip:control@fire.example.org 000000000123 0 - asked dispatch\n"
            "User-Info-ID tel:+15550100 - 1 a.xml -\n"
            "=1+1\n");
}

TEST_F(Workbooks, SoDoesWritingACsvFileAgain) {
  put("w.csv", "sep=;\nStation 4\nnotes;field;key;value\nasked, twice;User-Info-ID;tel:+15550100;\nsee also;;;\n");
  sh("exits 1 xsdlift migrate store --dry-run --worksheet w.csv; xsdlift migrate store --dry-run --worksheet w.csv")
      .exits(1);
  EXPECT_EQ(get("w.csv"),
            "Station 4\nfield,key,value,documents,example,notes\n"
            "User-Info-ID,sip:control@fire.example.org,,1,a.xml\n"
            "User-Info-ID,tel:+15550100,,1,a.xml,\"asked, twice\"\n"
            ",,,,,see also\n");
}

}  // namespace
}  // namespace xsdlift
