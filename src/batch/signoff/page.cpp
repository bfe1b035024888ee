#include "batch/signoff/page.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/file_system.h"
#include "base/text.h"
#include "batch/log/account_text.h"
#include "report/asset.h"

namespace xsdlift::batch {
namespace {

constexpr std::string_view kPageStart = "<!DOCTYPE html>\n<!-- A page of xsdlift about one run. -->\n";
// There are at most nine such lists.
constexpr size_t kMostBytesOfList = size_t{190} << 10;
constexpr size_t kLongestText = 1000;
constexpr size_t kMostExamplesOfMany = 3;

std::string shown(std::string_view text) { return as_markup_text(shorten(text, kLongestText)); }

const char* class_of(Tone tone) {
  constexpr std::array kClasses{"compatible", "plain", "risky", "breaking"};
  return kClasses.at(static_cast<size_t>(tone));
}

// As many of the items as fit, between `open` and `close`.
template <class Items, class Render>
std::string list_of(const Items& items, const std::string& open, const char* close, Render render) {
  std::string html;
  size_t left = items.size();
  for (const auto& item : items) {
    const std::string next = render(item);
    if (html.size() + next.size() > kMostBytesOfList) break;
    html += next + "\n";
    --left;
  }
  if (items.empty()) return "";
  const std::string rest =
      left > 0 ? fmt::format("<p class=\"faint\">And {} more, for which the page has no room.</p>", left) : "";
  return open + "\n" + html + close + rest + "\n";
}

std::string section(std::string_view heading, const std::string& body, std::string_view if_empty = "") {
  if (body.empty() && if_empty.empty()) return "";
  return fmt::format("<section><h2>{}</h2>\n{}</section>\n", heading,
                     body.empty() ? fmt::format("<p>{}</p>", if_empty) : body);
}

std::string paragraphs(const std::vector<std::string>& texts) {
  std::string html;
  for (const std::string& each : std::span(texts).first(std::min<size_t>(texts.size(), 10)))
    html += "<p>" + shown(each) + "</p>";
  return html;
}

std::string outcome_html(const SignOff& page) {
  const auto needs_attention = [](const SignOff::Total& each) {
    return each.count > 0 && each.tone >= Tone::kDoubtful;
  };
  std::pair verdict("No findings", Tone::kGood);
  if (!page.warnings.empty() || !page.notes.empty()) verdict = {"No findings, but read the notes", Tone::kDoubtful};
  if (std::ranges::any_of(page.totals, needs_attention)) verdict = {"Some files need attention", Tone::kBad};
  if (!page.obstacles.empty()) verdict = {"Not complete", Tone::kBad};
  return fmt::format(R"(<div class="verdict {}"><p><strong>{}.</strong> {}</p>{}</div>)", class_of(verdict.second),
                     verdict.first, shown(page.outcome), paragraphs(page.obstacles));
}

// A count that is not zero always gets a bar that can be seen.
std::string totals_html(const std::vector<SignOff::Total>& totals) {
  size_t all = 0;
  for (const SignOff::Total& each : totals) all += each.count;

  std::string html = "<table class=\"totals\">";
  for (const SignOff::Total& each : totals) {
    const double percent =
        each.count == 0 ? 0 : std::max(0.6, 100.0 * static_cast<double>(each.count) / static_cast<double>(all));
    html += fmt::format(
        R"(<tr class="{}"><th>{}</th><td>{}</td><td><svg aria-hidden="true"><rect width="{:.1f}%" height="100%"/></svg></td></tr>)",
        class_of(each.tone), each.label, each.count, percent);
  }
  return html + fmt::format("<tr><th>all files</th><td>{}</td><td></td></tr></table>", all);
}

// Without the indentation that all its lines share.
std::string excerpt_html(const account::Excerpt& excerpt, size_t side) {
  const std::string whole = excerpt.lead + excerpt.marked + excerpt.trail;
  size_t indent = whole.size();
  for (const std::string_view line : split_lines(whole)) indent = std::min(indent, line.find_first_not_of(kBlanks));
  const std::string margin = "\n" + whole.substr(0, std::min(indent, whole.find_first_not_of(" \t")));
  const auto part = [&](const std::string& text) {
    return as_markup_text(replace_all(replace_all(text, "\r", ""), margin, "\n"));
  };

  const std::string marked =
      excerpt.marked.empty() ? "" : fmt::format("<{0}>{1}</{0}>", side == kOld ? "del" : "ins", part(excerpt.marked));
  return fmt::format("<div><h4>{}</h4><pre>{}{}{}</pre></div>", side == kOld ? "Before" : "After",
                     part("\n" + excerpt.lead), marked, part(excerpt.trail));
}

std::string difference_html(const account::AccountLine& line, const account::Occurrences& found) {
  std::string html = fmt::format("<article><h3>{}{}{}</h3><p>{} in {}, such as <code>{}</code>.</p>", shown(line.step),
                                 line.step.empty() ? "" : ": ", shown(line.text()), counted(found.places, "place"),
                                 counted(found.documents, "document"), shown(found.where.text()));
  if (!found.values.empty()) html += "<p>Values: <code>" + shown(shown_values(found)) + "</code></p>";
  if (found.excerpts)
    html += "<div class=\"two\">" + excerpt_html((*found.excerpts)[kOld], kOld) +
            excerpt_html((*found.excerpts)[kNew], kNew) + "</div>";
  return html + "</article>";
}

std::string differences_html(const SignOff& page) {
  std::string html;
  for (const SignOff::Differences& group : page.differences) {
    html += section(group.heading,
                    list_of(commonest_first(group.lines), fmt::format("<div class=\"{}\">", class_of(group.tone)),
                            "</div>", [](const auto* each) { return difference_html(each->first, each->second); }));
  }
  return html.empty() ? section("Differences", "", "None.") : html;
}

std::string supplied_html(const SignOff& page) {
  std::string html;
  for (const std::string& each : page.assignments)
    html += "<p>For every gap that is left: <code>" + shown(each) + "</code></p>";

  // A value that went into many documents comes first.
  std::vector<std::pair<std::pair<std::string, std::string>, SuppliedValues::Use>> uses(page.supplied.uses.begin(),
                                                                                        page.supplied.uses.end());
  std::ranges::stable_sort(uses, std::greater(), [](const auto& each) { return each.second.documents; });
  const auto row = [](const auto& each) {
    const SuppliedValues::Use& use = each.second;
    return fmt::format("<tr><td>{}</td><td>{}{}</td><td><code>{}</code></td><td>{}</td></tr>", shown(each.first.first),
                       use.first_key.empty() ? "any" : shown(use.first_key), use.has_other_keys ? " and others" : "",
                       shown(each.first.second), use.documents);
  };
  if (!html.empty() && uses.empty()) html += "<p>No such value is in a document that passed.</p>";
  return html +
         list_of(uses,
                 "<table class=\"rows\"><thead><tr><th>Field</th><th>Key</th><th>Value</th><th>Files</th></tr></thead>",
                 "</table>", row);
}

std::string finding_html(const Findings::Group& group) {
  const size_t count = group.count == group.examples.size() ? group.count : kMostExamplesOfMany;
  std::string html = fmt::format("<article><h3>{}: {}</h3><ul>", shown(group.label), counted(group.count, "file"));
  for (const std::string& each : std::span(group.examples).first(count)) html += "<li>" + shown(each) + "</li>";
  if (group.count > count)
    html += fmt::format("<li>And {} more like these; --report lists them all.</li>", group.count - count);
  return html + "</ul></article>";
}

std::string run_html(const SignOff& page) {
  const auto row = [](const std::pair<std::string, std::string>& each) {
    return fmt::format("<tr><td>{}</td><td><code>{}</code></td></tr>", shown(each.first), each.second);
  };
  return fmt::format(
             "<dl><dt>Started</dt><dd>{}</dd><dt>Program</dt><dd>xsdlift "
             "{}</dd><dt>Command</dt><dd><code>{}</code></dd></dl>\n",
             page.date, XSDLIFT_VERSION, as_markup_text(shorten(page.command, 4 * kLongestText))) +
         list_of(page.hashes, "<table class=\"rows hashes\"><thead><tr><th>File</th><th>SHA-256</th></tr></thead>",
                 "</table>", row);
}

}  // namespace

void SuppliedValues::add_document(const std::set<migrate::GivenValue>& values) {
  std::set<const Use*> counted_uses;
  for (const migrate::GivenValue& each : values) {
    Use& use = uses.try_emplace({each.field, each.value}, Use{each.key}).first->second;
    use.has_other_keys = use.has_other_keys || each.key != use.first_key;
    if (counted_uses.insert(&use).second) ++use.documents;
  }
}

std::string signoff_html(const SignOff& page) {
  std::string html = fmt::format(
      R"({0}<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{1}, {2}</title><style>
{3}{4}</style></head><body>
<header><h1>{1}</h1><p class="faint">{2}</p>{5}</header><main>
)",
      kPageStart, page.title, page.date, report::asset("base.css"), report::asset("signoff.css"), outcome_html(page));

  std::vector<std::string> notes = page.notes;
  notes.insert(notes.end(), page.warnings.begin(), page.warnings.end());
  const std::string undo_command = page.way_back.size() > 1 ? "<pre>" + shown(page.way_back[1]) + "</pre>" : "";

  html += section("Totals", totals_html(page.totals));
  html += section("What failed, and why", list_of(page.findings, "<div class=\"breaking\">", "</div>", finding_html),
                  "Nothing failed.");
  html +=
      section("Notes and warnings",
              list_of(notes, "<ul>", "</ul>", [](const std::string& each) { return "<li>" + shown(each) + "</li>"; }));
  html += differences_html(page);
  html += section("Values that the operator supplied", supplied_html(page), "None.");
  html += section("How to undo", "<p>" + shown(page.way_back.at(0)) + "</p>" + undo_command);
  html += section("The run", run_html(page));
  html += section("Approval",
                  "<div class=\"signature\"><span>Name and role</span><span>Date</span><span>Signature</span></div>");
  return html + "</main></body></html>\n";
}

bool is_signoff_page(std::string_view start) { return start.starts_with(kPageStart); }

}  // namespace xsdlift::batch
