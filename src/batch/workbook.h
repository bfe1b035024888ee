// The little of .xlsx (ECMA-376) that a worksheet needs.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace xsdlift {

struct SheetRow {
  std::vector<std::string> cells;
  int row = 0;
  bool open_quote = false;
  bool is_from_workbook = false;  // Its cells have no guards.
  std::set<size_t> numbers;       // The cells that the spreadsheet holds as numbers or dates.
  std::set<size_t> errors;        // Those with an error, or a formula that was never worked out.
};

// Every cell is text, and so are the empty ones below.
std::string workbook_bytes(const std::vector<std::vector<std::string>>& rows);
// The rows of each sheet.
std::vector<std::vector<SheetRow>> read_workbook(std::string_view bytes, const std::string& file);

}  // namespace xsdlift
