#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/paths.h"
#include "base/session.h"
#include "base/text.h"
#include "report/asset.h"
#include "report/diff/diff_wording.h"
#include "report/review/review.h"

namespace xsdlift::report {
namespace {

// These keep the page quick. Past them, changes start folded, and the source shows only what a change links to.
constexpr size_t kMaxUnfolded = 25;
constexpr size_t kMaxChangedRows = 4000;
constexpr size_t kMaxRowsInHunk = 200;
constexpr int kWitnessContext = 7;

std::string tree_item(const changes::Diagram& shape) {
  std::string html = fmt::format("<li><{0}>{1}</{0}>", shape.marked ? "em" : "span", as_markup_text(shape.label));
  if (!shape.occurs.empty()) html += "<small>" + as_markup_text(shape.occurs) + "</small>";
  std::string children;
  for (const changes::Diagram& child : shape.children) children += tree_item(child);
  return html + (children.empty() ? "" : "<ul>" + children + "</ul>") + "</li>";
}

std::string witness_block(const prove::Judgement& judgement) {
  std::string html;
  int previous = 0;
  for (const NumberedLine& line : witness_lines(judgement, kWitnessContext)) {
    if (line.number > previous + 1) html += "…\n";
    const std::string text = as_markup_text(shorten(line.text, 400));
    html += line.marked ? "<mark>" + text + "</mark>" : text + "\n";
    previous = line.number;
  }
  return "<pre>" + html + (previous < std::ranges::count(judgement.witness, '\n') ? "…" : "") + "</pre>";
}

std::string badge(const Answer& answer) {
  return fmt::format(R"(<span class="badge {1}">{0}: {1}</span>)", answer.question,
                     prove::name_of(answer.judgement.verdict));
}

std::string verdict_box(std::string_view heading, prove::Verdict verdict, const std::string& sentence,
                        const std::string& counts) {
  return fmt::format(
      R"(<section class="verdict {0}"><span class="faint">{1}</span><strong>{0}</strong><p>{2}</p><p class="faint">{3}</p></section>)",
      prove::name_of(verdict), heading, sentence, counts);
}

std::string source_cells(const SourceRow& row, size_t side, const std::string& id) {
  if (row.numbers.at(side) == 0) return "<th></th><td></td>";
  std::string html = fmt::format("<th{}>{}</th><td{}>", id.empty() ? "" : " id=\"" + id + "\"", row.numbers.at(side),
                                 !row.is_changed() ? ""
                                 : side == kOld    ? " class=\"o\""
                                                   : " class=\"n\"");
  for (const Fragment& each : row.fragments) {
    if (each.side == (side == kOld ? Fragment::Side::kAdded : Fragment::Side::kRemoved)) continue;
    const bool plain = each.side == Fragment::Side::kBoth || row.numbers.at(1 - side) == 0;
    html += plain ? as_markup_text(each.text)
                  : fmt::format("<{0}>{1}</{0}>", side == kOld ? "del" : "ins", as_markup_text(each.text));
  }
  return html + "</td>";
}

class Page {
 public:
  explicit Page(const Review& review) : review_(review), comparison_(review.comparison) {
    for (size_t index = 0; index < review.sources.size(); ++index) {
      for (const size_t side : {kOld, kNew}) {
        const std::string& path = review.sources[index].versions.file.paths.at(side);
        if (!path.empty()) indexes_.at(side)[review_.files.canonical(path)] = index;
      }
      changed_rows_ += static_cast<size_t>(std::ranges::count_if(review.sources[index].rows, &SourceRow::is_changed));
    }
  }

  std::string body() {
    std::string page = fmt::format(
        R"(<header><h1>{0}</h1><p class="faint">From <code>{1}</code> to <code>{2}</code></p>{3}</header><main>
{5}<h2>{4}</h2>
<div id="filters" role="search" hidden><input id="search" type="search" aria-label="Search the changes" placeholder="Press / to search paths and messages">
<label>Verdict <select id="verdict"><option value="">any</option><option>breaking</option><option>unknown</option><option>risky</option><option>compatible</option></select></label>
<label>Direction <select id="direction"><option>backward</option><option>forward</option><option value="backward forward">either</option></select></label>
<output id="shown" class="faint"></output></div>
)",
        as_markup_text(review_.title),

        as_markup_text(comparison_.names[kOld]), as_markup_text(comparison_.names[kNew]), verdicts(),
        counted(comparison_.changes.size(), "change"), overview_as_html(review_));
    size_t position = 0;
    for (const auto& group : folded(worst_first(comparison_, review_.gate)))
      page += card(group, ++position <= kMaxUnfolded);
    page += review_.sources.empty() ? "<h2>Source</h2><p>The files are the same.</p>\n" : "<h2>Source</h2>\n";
    for (size_t index = 0; index < review_.sources.size(); ++index) page += source(index);
    return page + "</main>";
  }

 private:
  std::string verdicts() const {
    std::string html = "<div class=\"two\">";
    for (const Direction direction : kDirections) {
      html += verdict_box(heading_of(direction), comparison_.verdict(direction),
                          verdict_sentence(comparison_, direction), verdict_counts(comparison_, direction));
    }
    if (comparison_.has_contracts)
      html += verdict_box("Clients", comparison_.clients(), clients_sentence(comparison_), "");
    html += "</div>";
    for (const std::string& sentence : further_sentences(comparison_))
      html += "<p>" + as_markup_text(sentence) + "</p>";
    return html;
  }

  static std::string anchor(size_t file, size_t side, int line) {
    return fmt::format("f{}{}{}", file, side == kOld ? 'o' : 'n', line);
  }

  std::string link(const Location& where, size_t side) {
    const auto [known, is_new] = identities_.try_emplace(where.file);
    if (is_new) known->second = review_.files.canonical(where.file);
    const auto file = indexes_.at(side).find(known->second);
    const std::string label = as_markup_text(Location{std::string(last_step_of(where.file)), where.line}.text());
    if (file == indexes_.at(side).end() || where.line == 0) return R"( <span class="faint">)" + label + "</span>";

    const ContainerMember* held = review_.files.containers.find(where.file);
    return fmt::format(
        R"( <a class="faint" href="#{}">{}</a>)",
        *linked_.insert(anchor(file->second, side, held ? held->line_in_text(where.line) : where.line)).first, label);
  }

  static std::string evidence(const diff::JudgedChange& change, const Answer& answer) {
    const prove::Judgement& judgement = answer.judgement;
    std::string html = fmt::format("<div><h3>{} {}</h3>", badge(answer), answer.effect);
    if (!judgement.witness.empty()) html += witness_block(judgement);
    if (!judgement.reason.empty())
      html += "<p class=\"faint\">" + as_markup_text(evidence_sentence(judgement)) + "</p>";
    if (!judgement.witness.empty())
      html += fmt::format(R"(<p class="faint">The whole document is <a href="{0}">{0}</a>.</p>)",
                          witness_file(change, answer.question));
    return html + "</div>";
  }

  static std::string others_in(const std::vector<const diff::JudgedChange*>& group) {
    std::string html;
    for (const diff::JudgedChange* each : std::span(group).subspan(1)) {
      html += fmt::format(R"(<li id="c{0}"><code>{1}</code> <span class="faint">id {0}</span>)", each->id,
                          as_markup_text(each->path));
      for (const Direction direction : kDirections) {
        if (!each->judgements.at(direction).witness.empty())
          html += fmt::format(R"( <a href="{}">{}</a>)", witness_file(*each, prove::name_of(direction)),
                              prove::name_of(direction));
      }
      html += "</li>";
    }
    return html.empty() ? "" : R"(<p>The same holds for:</p><ul class="others">)" + html + "</ul>";
  }

  std::string card(const std::vector<const diff::JudgedChange*>& group, bool unfolded) {
    const diff::JudgedChange& change = *group[0];
    const std::string more = group.size() > 1 ? fmt::format(", and {} more like it", group.size() - 1) : "";
    std::vector<std::string> badges;
    std::string proofs;
    for (const Answer& each : answers(comparison_, change)) {
      badges.push_back(badge(each));
      proofs += evidence(change, each);
    }

    std::string html = fmt::format(
        R"(<details class="change {0}" id="c{1}" data-kind="{2}" data-backward="{0}" data-forward="{3}"{4}>)"
        "<summary><b>{5}</b><span>{6}</span><code>{7}</code></summary><div>",
        prove::name_of(change.verdict(kBackward)), change.id, change.kind, prove::name_of(change.verdict(kForward)),
        unfolded ? " open" : "", as_markup_text(change.message + more), join(badges, " "), as_markup_text(change.path));
    if (!change.other_places.empty()) html += "<p>It is " + as_markup_text(places_phrase(change)) + ".</p>";
    if (change.broken.count > 0) html += "<p><b>Breaks " + as_markup_text(tally_phrase(change.broken)) + "</b></p>";
    if (!root_remark(change).empty()) html += "<p>" + root_remark(change) + "</p>";
    html += others_in(group) + "<div class=\"two\">";
    for (const size_t side : {kOld, kNew}) {
      const std::optional<changes::ChangeSide>& state = change.sides.at(side);
      const changes::Diagram shape =
          change.diagrams.at(side).value_or(changes::Diagram{state ? state->value : "nothing"});
      html += fmt::format("<div><h3>{}{}</h3><ul class=\"tree\">{}</ul></div>", side == kOld ? "Before" : "After",
                          state ? link(state->where, side) : "", tree_item(shape));
    }
    return fmt::format("{}</div><div class=\"two\">{}</div><p class=\"faint\">{} {}, id {}</p></div></details>\n", html,
                       proofs, change.kind, change.action(), change.id);
  }

  std::string source(size_t index) const {
    const ChangedSource& file = review_.sources[index];
    const auto id_of = [&](const SourceRow& row, size_t side) {
      const std::string id = anchor(index, side, row.numbers.at(side));
      return linked_.contains(id) ? id : "";
    };
    const bool whole = changed_rows_ <= kMaxChangedRows;
    std::vector<bool> wanted;
    for (const SourceRow& row : file.rows)
      wanted.push_back((whole && row.is_changed()) || !id_of(row, kOld).empty() || !id_of(row, kNew).empty());
    const std::vector<bool> shown = with_context(wanted, whole ? 3 : 1);
    std::string html = "<section class=\"file\"><h3>" + as_markup_text(file.heading()) + "</h3>";
    size_t left_out = 0;
    for (size_t at = 0, in_hunk = 0; at < shown.size(); ++at) {
      const SourceRow& row = file.rows[at];
      left_out += !shown[at] && row.is_changed() ? 1 : 0;
      if (!shown[at]) continue;
      if (in_hunk++ == 0) html += "<div class=\"hunk\"><table class=\"source\">";
      html +=
          "<tr>" + source_cells(row, kOld, id_of(row, kOld)) + source_cells(row, kNew, id_of(row, kNew)) + "</tr>\n";
      if (in_hunk < kMaxRowsInHunk && at + 1 < shown.size() && shown[at + 1]) continue;
      html += "</table></div>";
      in_hunk = 0;
    }
    if (left_out > 0)
      html += fmt::format("<p class=\"faint\">Not shown here: {}. They are in changes.diff and changes.docx.</p>",
                          counted(left_out, "further changed line"));
    return html + "</section>\n";
  }

  const Review& review_;
  const diff::Comparison& comparison_;
  Pair<std::map<std::string, size_t>> indexes_;
  std::map<std::string, std::string> identities_;
  std::set<std::string> linked_;
  size_t changed_rows_ = 0;
};

}  // namespace

std::string review_as_html_body(const Review& review) { return Page(review).body(); }

std::string review_as_html(const Review& review) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title><style>
{}{}</style></head><body>
{}<script>
{}setUpReview();
</script></body></html>
)",
                     as_markup_text(review.title), asset("base.css"), asset("page.css"), review_as_html_body(review),
                     asset("page.js"));
}

}  // namespace xsdlift::report
