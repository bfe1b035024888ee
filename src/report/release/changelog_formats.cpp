#include <fmt/format.h>

#include "report/markdown.h"
#include "report/release/changelog.h"
#include "report/terminal.h"

namespace xsdlift::report {
namespace {

// The patterns are those of fmt.
struct Markup {
  const char* title;
  const char* section;  // With its title and its entries.
  const char* entry;    // With its sentence and its details.
  const char* detail;
  const char* documentation;
  const char* conclusion;
  std::string (*text)(std::string_view);
  std::string (*code)(std::string_view);

  std::string of(const std::string& marked) const {
    std::string written;
    bool is_code = true;
    for (const std::string_view part : split_at(marked, changes::kCodeMark)) {
      is_code = !is_code;
      written += is_code ? code(part) : text(part);
    }
    return written;
  }
};

std::string written_in(const Markup& markup, const Changelog& changelog) {
  std::string text = fmt::format(fmt::runtime(markup.title), markup.of(changelog.title));
  for (const Changelog::Section& section : changelog.sections) {
    std::string entries;
    for (const Changelog::Entry& entry : section.entries) {
      std::string details;
      for (const auto& [words, documentation] : entry.details) {
        const std::string quoted =
            documentation.empty() ? "" : fmt::format(fmt::runtime(markup.documentation), markup.text(documentation));
        details += fmt::format(fmt::runtime(markup.detail), markup.of(words) + quoted);
      }
      entries += fmt::format(fmt::runtime(markup.entry), markup.of(entry.sentence), details);
    }
    text += fmt::format(fmt::runtime(markup.section), section.title, entries);
  }
  return text + fmt::format(fmt::runtime(markup.conclusion), markup.of(changelog.conclusion));
}

}  // namespace

std::string changelog_as_markdown(const Changelog& changelog) {
  return written_in(
      {"## {}\n\n", "### {}\n\n{}", "- {}\n\n{}", "  {}\n\n", " *{}*", "{}\n", markdown_text, markdown_code},
      changelog);
}

std::string changelog_as_text(const Changelog& changelog) {
  return written_in({"{}\n\n", "{}:\n{}\n", "  - {}\n{}", "      {}\n", " \"{}\"", "{}\n", one_line, one_line},
                    changelog);
}

std::string changelog_as_html(const Changelog& changelog) {
  const auto code = [](std::string_view text) { return "<code>" + as_markup_text(text) + "</code>"; };
  return written_in({"<h2>{}</h2>\n", "<h3>{}</h3><ul>\n{}</ul>\n", "<li>{}{}</li>\n", "<p class=\"faint\">{}</p>",
                     " <i>{}</i>", "<p>{}</p>\n", as_markup_text, code},
                    changelog);
}

}  // namespace xsdlift::report
