// Walks the wanted tree. Each node that came from the input is written from the input's text, with the gap before it;
// a new node borrows the indentation of its neighbours. Nothing here has to be right for the result to be safe,
// because the result is parsed and compared.
#include "splice/splice.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/text.h"
#include "index/positions.h"
#include "splice/child_matching.h"
#include "splice/doctype.h"

namespace xsdlift::splice {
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

bool has_same_texts(const IndexNode& source, const xmlNode* wanted) {
  const xmlNode* child = wanted->children;
  const auto is_next = [&](std::string_view text) {
    const std::string_view found =
        child && xml::is_text(child) ? xml::view(std::exchange(child, child->next)->content) : "";
    return found == text;
  };
  for (const IndexNode& each : source.markup()) {
    if (!is_next(each.text_before()) || !child) return false;
    child = child->next;
  }
  return is_next(source.value()) && !child;
}

// Lines that began with `from` now begin with `to`.
struct Shift {
  std::string from, to;

  bool none() const { return from == to || !breaks_line(from) || !breaks_line(to); }
  std::string applied(std::string_view gap) const { return none() ? std::string(gap) : replace_all(gap, from, to); }
};

class Writer {
 public:
  Writer(const IndexedDocument& input, const xmlDoc* wanted, const SpliceRules& rules)
      : input_(input),
        source_(input),
        wanted_(xml::as_node(wanted)),
        rules_(rules),
        changes_doctype_(asks_for_other_doctype(input, wanted)),
        tags_(source_, input.root(), xmlDocGetRootElement(wanted), rules.prefixes, edits_) {
    const size_t line_end = input.text().find_first_of("\r\n");
    if (line_end != std::string::npos && input.text()[line_end] == '\r')
      line_end_ = input.text()[line_end + 1] == '\n' ? "\r\n" : "\r";
    out_.reserve(input.text().size() + input.text().size() / 8);
  }

  std::string write_document() {
    const IndexNodes originals = markup_in(input_.top());
    const std::vector<const xmlNode*> wanted = xml::child_markup(wanted_);
    const bool in_place = std::ranges::equal(
        originals, wanted, [](const IndexNode* a, const xmlNode* b) { return a->kind() == kind_of(b); });
    // Gaps hold the declaration and the DOCTYPE here, so none may go missing.
    for (const IndexNode* original : originals) {
      if (!in_place && !is_blank(source_.gap_before(*original))) out_ += source_.gap_before(*original);
    }
    const IndexNodes matched = in_place ? originals : match_children(originals, wanted, unmatched_);
    for (size_t at = 0; at < wanted.size(); ++at) {
      if (in_place || at > 0) out_ += in_place ? source_.gap_before(*originals[at]) : line_end_;
      write(matched[at], wanted[at], {.line = line_end_, .at_home = true});
    }
    note_removed(originals, matched);
    out_.append(source_.last_gap(input_.top()));

    if (changes_doctype_) write_doctype(out_, wanted_->doc, line_end_);
    return std::move(out_);
  }

  std::vector<std::string> describe_changes() const {
    std::vector<std::string> lines;
    if (!rules_.describe_changes) return lines;
    if (changes_doctype_) lines.emplace_back("changed the DOCTYPE");
    xml::Paths paths;
    index::Positions positions(input_);
    for (const TreeEdit& edit : edits_) {
      const bool went_elsewhere =
          edit.kind == TreeEdit::Kind::kRemoved && edit.attribute.empty() && adopted_.contains(edit.before);
      if (!went_elsewhere)
        lines.push_back(describe(edit, edit.after ? paths.of(edit.after) : positions.path_of(*edit.before)));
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

  std::string describe(const TreeEdit& edit, const std::string& node_path) const {
    const std::string attribute = edit.attribute.empty() ? "" : "/@" + edit.attribute;
    const std::string path = node_path + attribute;
    if (edit.kind == TreeEdit::Kind::kAdded) return "added " + path;
    if (edit.kind == TreeEdit::Kind::kRemoved) return "removed " + path;
    if (edit.kind == TreeEdit::Kind::kChanged) return "changed the value of " + path;
    if (edit.kind == TreeEdit::Kind::kMoved)
      return fmt::format("moved {} from line {}", path, input_.locate(*edit.before).line);
    if (!attribute.empty()) return "renamed an attribute to " + path;
    if (edit.before->name().local != xml::local_name(edit.after))
      return fmt::format("renamed {} to {}", edit.before->name().local, path);
    if (same_name(*edit.before, edit.after)) return "changed the prefix of " + path;
    return fmt::format("moved {} to the namespace '{}'", path, xml::namespace_of(edit.after));
  }

  // A comment after other markup on its line. Parted from that, it would seem to speak of its new neighbour.
  bool ends_line_of_markup(const IndexNode& original) const {
    if (original.is_element() || !previous_markup(original)) return false;
    return is_blank(source_.gap_before(original)) && !breaks_line(source_.gap_before(original));
  }

  std::string with_line_ends(std::string_view text) const { return replace_all(text, "\n", line_end_); }

  void note_removed(const IndexNodes& originals, const IndexNodes& matched) {
    if (matched == originals) return;
    const std::unordered_set<const IndexNode*> kept(matched.begin(), matched.end());
    for (const IndexNode* each : originals) {
      if (!kept.contains(each)) edits_.push_back({TreeEdit::Kind::kRemoved, each});
    }
  }

  // Whether the input's bytes mean here what they meant there, and are laid out rightly.
  bool can_copy_to(const Place& place) const {
    return place.at_home && place.shift.none() && tags_.scope_is_untouched();
  }

  void write(const IndexNode* original, const xmlNode* node, const Place& place) {
    const bool can_copy = original && (!xml::is_element(node) || original->is_from_entity() || can_copy_to(place));
    if (can_copy && same_tree(*original, node, rules_.prefixes, rules_.blanks)) {
      out_ += source_.of(*original);
      return;
    }
    if (original && original->is_from_entity())
      original = nullptr;  // This fails the final check, and the caller tries again.
    if (!original && !place.inside_new) edits_.push_back({TreeEdit::Kind::kAdded, nullptr, node});
    if (xml::is_element(node)) return write_element(original, node, place);
    if (original) edits_.push_back({TreeEdit::Kind::kChanged, original, node});
    const std::string content = with_line_ends(xml::view(node->content));
    out_ += node->type == XML_COMMENT_NODE
                ? fmt::format("<!--{}-->", content)
                : fmt::format("<?{}{}{}?>", xml::local_name(node), content.empty() ? "" : " ", content);
  }

  void write_element(const IndexNode* original, const xmlNode* element, const Place& place) {
    const bool gets_prefix =
        original && rules_.prefixes == Prefixes::kCompared && original->prefix() != xml::prefix_of(element);
    if (original && (gets_prefix || !same_name(*original, element))) {
      const bool follows_parent = original->name().local == xml::local_name(element) &&
                                  xml::is_element(element->parent) &&
                                  xml::namespace_of(element) == xml::namespace_of(element->parent) &&
                                  (!gets_prefix || xml::prefix_of(element) == xml::prefix_of(element->parent));
      if (!follows_parent) edits_.push_back({TreeEdit::Kind::kRenamed, original, element});
    }
    const size_t earlier_edits = edits_.size();
    const std::string name = tags_.open(original, element, out_);
    out_ += '>';

    const size_t content_begin = out_.size();
    const bool may_differ_in_tag_only = original && edits_.size() > earlier_edits && can_copy_to(place);
    if (may_differ_in_tag_only && same_content(*original, element, rules_.prefixes, rules_.blanks)) {
      out_ += source_.content_of(*original);
    } else {
      write_content(original, element, place);
    }
    if (const std::string_view end_tag = original ? source_.end_tag(*original) : ""; !end_tag.empty()) {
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
  void write_text(const IndexNode* parent, const IndexNode* next, const xmlNode* element, const xmlNode* child) {
    const std::string text = text_before(element, child);
    if (parent && (next || !child)) {
      const std::string_view raw = next ? source_.gap_before(*next) : source_.last_gap(*parent);
      const std::string_view before = next ? next->text_before() : parent->value();
      if (before == text) {
        out_ += raw;
        return;
      }
      if (!is_blank(before) || !is_blank(text)) edits_.push_back({TreeEdit::Kind::kChanged, parent, element});
      if (raw.starts_with("<![CDATA[") && raw.ends_with("]]>") && text.find_first_of("]\r") == std::string::npos) {
        out_.append("<![CDATA[").append(with_line_ends(text)).append("]]>");
        return;
      }
    }
    out_ += with_line_ends(escape_text(text));
  }

  // The line start for a new child: that of an element beside it, or one step in from the parent.
  std::string line_for_new_child(const IndexNodes& originals, const Place& place) {
    const auto beside =
        std::find_if(originals.rbegin(), originals.rend(), [](const IndexNode* each) { return each->is_element(); });
    if (beside == originals.rend()) return breaks_line(place.line) && !step_.empty() ? place.line + step_ : "";
    std::string line = place.shift.applied(line_start(source_.gap_before(**beside)));
    if (breaks_line(line) && line.starts_with(place.line) && line != place.line) step_ = line.substr(place.line.size());
    return line;
  }

  void write_content(const IndexNode* original, const xmlNode* element, const Place& place) {
    const IndexNodes originals = original ? markup_in(*original) : IndexNodes{};
    const std::vector<const xmlNode*> wanted = xml::child_markup(element);
    const bool outermost_strays = unmatched_.empty();
    const IndexNodes matched = match_children(originals, wanted, unmatched_);
    if (original && matched != originals) {
      for (const size_t at : moved_positions(matched, *original))
        edits_.push_back({TreeEdit::Kind::kMoved, matched[at], wanted[at]});
    }

    // Gaps that stay as they are need no word from the schema on whether they are layout.
    const bool keeps_gaps =
        original && matched == originals && place.shift.none() && has_same_texts(*original, element);
    const bool layout =
        keeps_gaps || (has_layout_only(element, rules_.blanks) && !(original && has_non_blank_text(*original)));
    const std::string new_line = line_for_new_child(originals, place);
    for (size_t at = 0; at < wanted.size(); ++at) {
      const IndexNode* child = matched[at];
      const bool at_home = child && original && child->parent() == original;
      Place inner{new_line, place.at_home && at_home, !original};
      if (at_home) {
        inner.shift = place.shift;
        inner.line = place.shift.applied(line_start(source_.gap_before(*child)));
      } else if (child) {
        inner.shift = {std::string(line_start(source_.gap_before(*child))), new_line};
        edits_.push_back({TreeEdit::Kind::kMoved, child, wanted[at]});
        adopted_.insert(child);
      }
      if (!layout) {
        write_text(original, at_home ? child : nullptr, element, wanted[at]);
      } else if (child && ends_line_of_markup(*child)) {
        const bool still_follows = at > 0 && matched[at - 1] == previous_markup(*child);
        out_ += still_follows || !breaks_line(new_line) ? source_.gap_before(*child) : new_line;
      } else {
        out_ += at_home ? place.shift.applied(source_.gap_before(*child)) : new_line;
      }
      write(child, wanted[at], inner);
    }
    if (!layout) {
      write_text(original, nullptr, element, nullptr);
    } else if (original && (!originals.empty() || !source_.last_gap(*original).empty())) {
      out_ += place.shift.applied(source_.last_gap(*original));
    } else if (breaks_line(new_line) && !wanted.empty()) {
      out_ += place.line;
    }
    note_removed(originals, matched);
    if (outermost_strays) unmatched_.clear();
  }

  const IndexedDocument& input_;
  const SourceText source_;
  const xmlNode* wanted_;
  const SpliceRules& rules_;
  bool changes_doctype_;
  std::vector<TreeEdit> edits_;
  TagWriter tags_;
  UnmatchedNodes unmatched_;
  std::unordered_set<const IndexNode*> adopted_;
  std::string line_end_ = "\n";
  std::string step_;  // One level of indentation, once it has been seen.
  std::string out_;
};

}  // namespace

bool needs_no_edit(const IndexedDocument& input, const xmlDoc* wanted, const SpliceRules& rules) {
  return same_tree(input.top(), xml::as_node(wanted), rules.prefixes, rules.blanks) &&
         !asks_for_other_doctype(input, wanted);
}

Spliced splice(const IndexedDocument& input, const xmlDoc* wanted, const SpliceRules& rules) {
  Writer writer(input, wanted, rules);
  auto bytes = std::make_unique<std::string>(xml::encode(writer.write_document(), input.encoding(), input.file()));
  std::string cause = fmt::format("it would not read back the same in {}{}", input.encoding().name,
                                  input.doctype() ? ", with the defaults of its DOCTYPE" : "");
  try {
    IndexedDocument written(*bytes, input.options().without_tree(), rules.checker);
    if (needs_no_edit(written, wanted, rules)) return {std::move(bytes), std::move(written), writer.describe_changes()};
  } catch (const schema::UnusableSchema&) {
    throw;
  } catch (const Error& error) {
    cause = error.cause();
  }

  if (input.entity_references().empty()) throw Error({input.file()}, "the result cannot be written: " + cause);
  const std::string expanded = xml::encode(SourceText(input).with_entities_expanded(), input.encoding(), input.file());
  return splice(IndexedDocument(expanded, input.options().without_tree()), wanted, rules);
}

}  // namespace xsdlift::splice
