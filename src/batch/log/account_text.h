// The account with which a dry run ends.
#pragma once

#include "account/line.h"

namespace xsdlift::batch {

// "'1' to '2', '3' to '4' and others"
std::string shown_values(const account::Occurrences& found);
// "dropped /a/b: 3 documents, such as a.xml:4: 'x'"
std::string account_line(const account::AccountLine& line, const account::Occurrences& found);
// By the number of their documents.
std::vector<const account::AccountLines::value_type*> commonest_first(const account::AccountLines& lines);
// A line for each kind, those that need approval first. Empty if there is none. `list` is the file of --write-accept.
std::string account_text(const account::AccountLines& account, const std::string& list);

}  // namespace xsdlift::batch
