// Walks the wanted tree. Each node that came from the input is written from the input's text, with the gap before it;
// a new node borrows the indentation of its neighbours. Nothing here has to be right for the result to be safe,
// because the result is parsed and compared.
#include "splice/splice.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/text.h"
#include "splice/child_matching.h"
#include "splice/doctype.h"
#include "xml/same_tree.h"

namespace xsdlift {
namespace {

// The line end and indentation with which a gap ends; for a gap within one line, its last blanks.
std::string_view line_start(std::string_view gap) {
  size_t start = gap.size();
  while (start > 0 && (gap[start - 1] == ' ' || gap[start - 1] == '\t')) --start;
  if (start == 0 || !is_blank(gap[start - 1])) return gap.substr(start);
  --start;
  if (start > 0 && gap.substr(start - 1, 2) == "\r\n") --start;
  return gap.substr(start);
}

bool breaks_line(std::string_view gap) {
  return std::ranges::any_of(gap, [](char c) { return c == '\n' || c == '\r'; });
}

bool has_same_texts(const xmlNode* a, const xmlNode* b) {
  for (a = a->children, b = b->children; a && b; a = a->next, b = b->next) {
    if (a->type != b->type || (is_text(a) && !same_text(a->content, b->content))) return false;
  }
  return a == b;
}

// Lines that began with `from` now begin with `to`.
struct Shift {
  std::string from, to;

  bool none() const { return from == to || !breaks_line(from) || !breaks_line(to); }
  std::string applied(std::string_view gap) const { return none() ? std::string(gap) : replace_all(gap, from, to); }
};

class Writer {
 public:
  Writer(const Document& input, const SourceMap& source, const xmlDoc* wanted, const SpliceRules& rules)
      : source_(source),
        wanted_(as_node(wanted)),
        rules_(rules),
        changes_doctype_(asks_for_other_doctype(input.tree(), wanted)),
        tags_(source, input.root(), xmlDocGetRootElement(wanted), rules.prefixes, edits_) {
    const size_t line_end = input.text().find_first_of("\r\n");
    if (line_end != std::string::npos && input.text()[line_end] == '\r')
      line_end_ = input.text()[line_end + 1] == '\n' ? "\r\n" : "\r";
    out_.reserve(input.text().size() + input.text().size() / 8);
  }

  std::string write_document() {
    const Piece& whole = source_.whole();
    const std::vector<const Piece*> own = whole.children();
    const std::vector<const xmlNode*> wanted = child_markup(wanted_);
    const bool in_place =
        std::ranges::equal(own, wanted, [](const Piece* a, const xmlNode* b) { return a->node->type == b->type; });
    // Gaps hold the declaration and the DOCTYPE here, so none may go missing.
    for (const Piece* piece : own) {
      if (!in_place && !is_blank(gap_of(*piece))) out_ += gap_of(*piece);
    }
    const std::vector<const Piece*> matched = in_place ? own : match_children(own, wanted, strays_);
    for (size_t at = 0; at < wanted.size(); ++at) {
      if (in_place || at > 0) out_ += in_place ? gap_of(*own[at]) : line_end_;
      write(matched[at], wanted[at], {.line = line_end_, .at_home = true});
    }
    note_removed(own, matched);
    out_.append(source_.text(whole.last_gap, whole.end));

    if (changes_doctype_) write_doctype(out_, wanted_->doc, line_end_);
    return std::move(out_);
  }

  std::vector<std::string> describe_changes() const {
    std::vector<std::string> lines;
    if (changes_doctype_) lines.emplace_back("changed the DOCTYPE");
    Paths paths;
    for (const TreeEdit& edit : edits_) {
      const bool went_elsewhere =
          edit.kind == TreeEdit::Kind::kRemoved && edit.attribute.empty() && adopted_.contains(edit.before);
      if (!went_elsewhere) lines.push_back(describe(edit, paths));
    }
    return lines;
  }

 private:
  struct Place {
    std::string line;      // The line start of the node being written, or the blanks before it.
    bool at_home = false;  // It stands under the same parents as in the input.
    bool inside_new = false;
    Shift shift;
  };

  static std::string describe(const TreeEdit& edit, Paths& paths) {
    const std::string attribute = edit.attribute.empty() ? "" : "/@" + edit.attribute;
    const std::string path = paths.of(edit.after ? edit.after : edit.before) + attribute;
    if (edit.kind == TreeEdit::Kind::kAdded) return "added " + path;
    if (edit.kind == TreeEdit::Kind::kRemoved) return "removed " + path;
    if (edit.kind == TreeEdit::Kind::kChanged) return "changed the value of " + path;
    if (edit.kind == TreeEdit::Kind::kMoved) return fmt::format("moved {} from line {}", path, line_of(edit.before));
    if (!attribute.empty()) return "renamed an attribute to " + path;
    if (local_name(edit.before) != local_name(edit.after))
      return fmt::format("renamed {} to {}", local_name(edit.before), path);
    if (same_name(edit.before, edit.after)) return "changed the prefix of " + path;
    return fmt::format("moved {} to the namespace '{}'", path, namespace_of(edit.after));
  }

  std::string_view gap_of(const Piece& piece) const { return source_.text(piece.gap, piece.begin); }

  // A comment after other markup on its line. Parted from that, it would seem to speak of its new neighbour.
  bool ends_line_of_markup(const Piece& piece) const {
    const xmlNode* before = piece.node->prev;
    if (before && is_text(before)) before = before->prev;
    return !is_element(piece.node) && before && is_blank(gap_of(piece)) && !breaks_line(gap_of(piece));
  }

  std::string with_line_ends(std::string_view text) const { return replace_all(text, "\n", line_end_); }

  void note_removed(const std::vector<const Piece*>& own, const std::vector<const Piece*>& matched) {
    if (matched == own) return;
    const std::unordered_set<const Piece*> kept(matched.begin(), matched.end());
    for (const Piece* each : own) {
      if (!kept.contains(each)) edits_.push_back({TreeEdit::Kind::kRemoved, each->node});
    }
  }

  void write(const Piece* piece, const xmlNode* node, const Place& place) {
    const bool can_copy =
        piece && (!is_element(node) || (place.at_home && place.shift.none() && tags_.scope_is_untouched()));
    if (piece && (can_copy || piece->from_entity) && same_tree(piece->node, node, rules_.prefixes, rules_.blanks)) {
      out_ += source_.text(piece->begin, piece->end);
      return;
    }
    if (piece && piece->from_entity) piece = nullptr;  // This fails the final check, and the caller tries again.
    if (!piece && !place.inside_new) edits_.push_back({TreeEdit::Kind::kAdded, nullptr, node});
    if (is_element(node)) return write_element(piece, node, place);
    if (piece) edits_.push_back({TreeEdit::Kind::kChanged, piece->node, node});
    const std::string content = with_line_ends(view(node->content));
    out_ += node->type == XML_COMMENT_NODE
                ? fmt::format("<!--{}-->", content)
                : fmt::format("<?{}{}{}?>", local_name(node), content.empty() ? "" : " ", content);
  }

  void write_element(const Piece* piece, const xmlNode* element, const Place& place) {
    const bool gets_prefix =
        piece && rules_.prefixes == Prefixes::kCompared && prefix_of(piece->node) != prefix_of(element);
    if (piece && (gets_prefix || !same_name(piece->node, element))) {
      const bool follows_parent = local_name(piece->node) == local_name(element) && is_element(element->parent) &&
                                  namespace_of(element) == namespace_of(element->parent) &&
                                  (!gets_prefix || prefix_of(element) == prefix_of(element->parent));
      if (!follows_parent) edits_.push_back({TreeEdit::Kind::kRenamed, piece->node, element});
    }
    const std::string name = tags_.open(piece, element, out_);
    out_ += '>';
    const size_t content_begin = out_.size();
    write_content(piece, element, place);
    if (piece && !piece->self_closed()) {
      const std::string_view end_tag = source_.text(piece->end_tag, piece->end);
      const size_t name_end = trim(end_tag.substr(0, end_tag.size() - 1)).size();
      out_.append("</").append(name).append(end_tag.substr(name_end));
    } else if (out_.size() == content_begin) {
      out_.insert(content_begin - 1, "/");
    } else {
      out_.append("</").append(name).append(">");
    }
    tags_.close();
  }

  // The text before `child`, or at the end, where text is content.
  void write_text(const Piece* parent, const Piece* next, const xmlNode* element, const xmlNode* child) {
    const std::string text = text_before(element, child);
    if (parent && (next || !child)) {
      const std::string_view raw = next ? gap_of(*next) : source_.text(parent->last_gap, parent->end_tag);
      const std::string before = text_before(parent->node, next ? next->node : nullptr);
      if (before == text) {
        out_ += raw;
        return;
      }
      if (!is_blank(before) || !is_blank(text)) edits_.push_back({TreeEdit::Kind::kChanged, parent->node, element});
      if (raw.starts_with("<![CDATA[") && raw.ends_with("]]>") && text.find_first_of("]\r") == std::string::npos) {
        out_.append("<![CDATA[").append(with_line_ends(text)).append("]]>");
        return;
      }
    }
    out_ += with_line_ends(escape_text(text));
  }

  // The line start for a new child: that of an element beside it, or one step in from the parent.
  std::string line_for_new_child(const std::vector<const Piece*>& own, const Place& place) {
    const auto beside =
        std::find_if(own.rbegin(), own.rend(), [](const Piece* each) { return is_element(each->node); });
    if (beside == own.rend()) return breaks_line(place.line) && !step_.empty() ? place.line + step_ : "";
    std::string line = place.shift.applied(line_start(gap_of(**beside)));
    if (breaks_line(line) && line.starts_with(place.line) && line != place.line) step_ = line.substr(place.line.size());
    return line;
  }

  void write_content(const Piece* piece, const xmlNode* element, const Place& place) {
    const std::vector<const Piece*> own = piece ? piece->children() : std::vector<const Piece*>{};
    const std::vector<const xmlNode*> wanted = child_markup(element);
    const bool outermost_strays = strays_.empty();
    const std::vector<const Piece*> matched = match_children(own, wanted, strays_);
    if (piece && matched != own) {
      for (const size_t at : moved_positions(matched, piece->node))
        edits_.push_back({TreeEdit::Kind::kMoved, matched[at]->node, wanted[at]});
    }

    // Gaps that stay as they are need no word from the schema on whether they are layout.
    const bool keeps_gaps = piece && matched == own && place.shift.none() && has_same_texts(piece->node, element);
    const bool layout = keeps_gaps || (has_layout_only(element, rules_.blanks) && !(piece && has_words(piece->node)));
    const std::string new_line = line_for_new_child(own, place);
    for (size_t at = 0; at < wanted.size(); ++at) {
      const Piece* child = matched[at];
      const bool at_home = child && piece && child->node->parent == piece->node;
      Place inner{new_line, place.at_home && at_home, !piece};
      if (at_home) {
        inner.shift = place.shift;
        inner.line = place.shift.applied(line_start(gap_of(*child)));
      } else if (child) {
        inner.shift = {std::string(line_start(gap_of(*child))), new_line};
        edits_.push_back({TreeEdit::Kind::kMoved, child->node, wanted[at]});
        adopted_.insert(child->node);
      }
      if (!layout) {
        write_text(piece, at_home ? child : nullptr, element, wanted[at]);
      } else if (child && ends_line_of_markup(*child)) {
        const bool still_follows = at > 0 && matched[at - 1] && matched[at - 1]->end == child->gap;
        out_ += still_follows || !breaks_line(new_line) ? gap_of(*child) : new_line;
      } else {
        out_ += at_home ? place.shift.applied(gap_of(*child)) : new_line;
      }
      write(child, wanted[at], inner);
    }
    if (!layout) {
      write_text(piece, nullptr, element, nullptr);
    } else if (piece && (piece->last_gap < piece->end_tag || !own.empty())) {
      out_ += place.shift.applied(source_.text(piece->last_gap, piece->end_tag));
    } else if (breaks_line(new_line) && !wanted.empty()) {
      out_ += place.line;
    }
    note_removed(own, matched);
    if (outermost_strays) strays_.clear();
  }

  const SourceMap& source_;
  const xmlNode* wanted_;
  const SpliceRules& rules_;
  bool changes_doctype_;
  std::vector<TreeEdit> edits_;
  TagWriter tags_;
  Strays strays_;
  std::unordered_set<const xmlNode*> adopted_;
  std::string line_end_ = "\n";
  std::string step_;  // One level of indentation, once it has been seen.
  std::string out_;
};

}  // namespace

bool needs_no_edit(const Document& input, const xmlDoc* wanted, const SpliceRules& rules) {
  return same_tree(as_node(input.tree()), as_node(wanted), rules.prefixes, rules.blanks) &&
         !asks_for_other_doctype(input.tree(), wanted);
}

Spliced splice(const Document& input, const xmlDoc* wanted, const SpliceRules& rules) {
  const SourceMap source(input);
  Writer writer(input, source, wanted, rules);
  std::string bytes = encode(writer.write_document(), input.encoding(), input.file());
  std::string cause = fmt::format("it would not read back the same in {}", input.encoding().name);
  try {
    Document written = Document::parse_read_only(bytes, input.file(), input.max_bytes());
    if (needs_no_edit(written, wanted, rules)) {
      return {std::move(bytes), std::move(written),
              rules.describe_changes ? writer.describe_changes() : std::vector<std::string>{}};
    }
  } catch (const Error& error) {
    cause = error.cause();
  }
  const std::string expanded = source.with_entities_expanded();
  if (expanded == input.text()) throw Error({input.file()}, "the result cannot be written: " + cause);
  const std::string expanded_bytes = encode(expanded, input.encoding(), input.file());
  return splice(Document::parse(expanded_bytes, input.file(), input.max_bytes()), wanted, rules);
}

}  // namespace xsdlift
