// Writes the CSV file or workbook in which the operator fills in missing values.
#pragma once

#include "batch/worksheet/worksheet_reader.h"

namespace xsdlift::batch {

class Worksheet {
 public:
  // What an earlier worksheet at `path` holds is kept, so that writing it again loses no work: its values, and the
  // operator's own columns, rows and sheets.
  void keep_earlier(const std::string& path);
  void add(const migrate::MissingValue& question, const std::string& document);
  size_t open_count() const;
  // A workbook if the earlier one was, or the name says so.
  std::string bytes_for(const std::string& path) const;

 private:
  struct Row {
    std::string value;
    bool marked_as_text = false;
    size_t documents = 0;
    std::string example;
    std::vector<std::string> notes;  // The cells in the operator's own columns.
  };
  using Cells = std::vector<std::string>;

  void keep_notes(const WorksheetTable& table, const std::string& path);
  std::string csv() const;
  std::string new_workbook() const;
  std::string earlier_workbook_updated(const std::string& path) const;

  std::map<migrate::MissingValue, Row> rows_;

  // A workbook is edited.
  std::string earlier_workbook_;
  std::vector<WorksheetTable> earlier_tables_;

  // A CSV file is written anew, with these.
  std::vector<Cells> above_header_;
  Cells header_{"field", "key", "value", "documents", "example"};
  std::vector<Cells> other_rows_;
};

}  // namespace xsdlift::batch
