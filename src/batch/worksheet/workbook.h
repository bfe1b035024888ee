// The little of .xlsx (ECMA-376) that a worksheet needs.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace xsdlift::batch {

struct SheetRow {
  std::vector<std::string> cells;  // As they are shown.
  int row = 0;
  bool open_quote = false;
  bool is_from_workbook = false;         // Its cells have no guards.
  std::set<size_t> numbers;              // The cells that the spreadsheet holds as numbers.
  std::map<size_t, std::string> doubts;  // For a cell whose text is not known: why, and what to do.
};

struct Sheet {
  std::string part;  // Its name in the zip file.
  std::vector<SheetRow> rows;
};

// Those that are not hidden.
std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& file);

// Every cell is text, and so are the empty ones below.
std::string workbook_bytes(const std::vector<std::vector<std::string>>& rows);

// New texts, by row and column.
using CellEdits = std::map<int, std::map<size_t, std::string>>;
// All else stays as it is, and so does a cell with a formula. `edits` are by the part of a sheet.
std::string edited_workbook(std::string_view bytes, const std::string& file,
                            const std::map<std::string, CellEdits>& edits);

// For the reader and the writer.
// "C7" is in column 2, and in row 7.
size_t column_in(std::string_view reference, size_t otherwise);
int row_in(std::string_view reference, int otherwise);
// "_x000D_"
bool is_escape_at(std::string_view text, size_t at);

}  // namespace xsdlift::batch
