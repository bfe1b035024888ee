// The CSV file or workbook in which the operator fills in missing values.
#pragma once

#include "migrate/answers.h"

namespace xsdlift {

class Worksheet {
 public:
  // Values that an earlier worksheet at `path` holds are kept, so that writing it again loses no work.
  void keep_filled_rows(const std::string& path);
  void add(const Question& question, const std::string& document);
  size_t open_count() const;
  std::string text() const;
  std::string workbook() const;

 private:
  struct Row {
    std::string value;
    bool marked_as_text = false;
    size_t documents = 0;
    std::string example;
  };
  std::map<Question, Row> rows_;
};

struct FilledRows {
  std::vector<FilledRow> rows;
  std::vector<Error> errors;  // One for each bad row.
};

// Takes the file as a spreadsheet saves it. Rows without a value are left out.
FilledRows read_worksheet(std::string_view bytes, const std::string& file);

}  // namespace xsdlift
