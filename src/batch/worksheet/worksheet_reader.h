// Reads the CSV file or workbook in which the operator fills in missing values.
#pragma once

#include "batch/worksheet/workbook.h"
#include "migrate/operator_values.h"

namespace xsdlift::batch {

// The rows of a CSV file, or of one sheet, among which one is the header.
struct WorksheetTable {
  Sheet sheet;
  size_t header = 0;
  std::map<std::string, size_t> columns;  // By their names in lower case.

  std::span<const SheetRow> body() const { return std::span(sheet.rows).subspan(header + 1); }
  // Its field or key may be empty.
  migrate::MissingValue question_in(const SheetRow& row) const;
};

struct FilledRows {
  std::vector<migrate::FilledRow> rows;  // Those with a value.
  std::vector<Error> errors;             // One for each bad row.
  std::vector<WorksheetTable> tables;
};

// Takes the file as a spreadsheet saves it.
FilledRows read_worksheet(std::string_view bytes, const std::string& file);

// A spreadsheet runs a cell that begins like this as a formula, or eats the apostrophe.
bool needs_guard(std::string_view cell);
// A spreadsheet would take it for a number or a date, and write it back in another way.
bool looks_like_number(std::string_view key);

}  // namespace xsdlift::batch
