// The account is complete if the input's tree, with the differences applied, is the output's tree.
#include <fmt/format.h>

#include <list>

#include "account/difference_text.h"
#include "sample/random.h"
#include "support/store.h"

namespace xsdlift {
namespace {

using enum account::DifferenceKind;

// A document as the test makes and edits it. An item without a name is a text, and "!" is a comment.
struct Sketched {
  std::string name;
  std::string text;
  std::map<std::string, std::string> attributes;
  std::vector<Sketched> children;

  bool is_element() const { return !name.empty() && name != "!"; }

  std::string xml() const {
    if (!is_element()) return name.empty() ? text : "<!--" + text + "-->";
    std::string tag = "<" + name;
    for (const auto& [key, value] : attributes) tag += fmt::format(" {}='{}'", key, value);
    tag += ">";
    for (const Sketched& child : children) tag += child.xml();
    return tag + "</" + name + ">";
  }
};

// Few names and values, so that nearly every node has twins to be mistaken for.
class RandomEditor {
 public:
  explicit RandomEditor(uint64_t seed) : random_(seed) {}

  Sketched element(const std::string& name, int depth) {
    Sketched made{name};
    if (random_.chance(40)) made.attributes[random_.pick(std::array{"k", "n", "u"})] = value();
    if (name == "v" || name == "w") made.children.push_back({"", random_.chance(20) ? "" : value()});
    for (uint64_t count = name == "v" || name == "w" || depth == 0 ? 0 : 1 + random_.below(4); count > 0; --count) {
      if (name == "m") made.children.push_back({"", random_.pick(std::array{"", " ", "not", "1"})});
      made.children.push_back(random_.chance(15) ? Sketched{"!", value()} : element(any_name(), depth - 1));
    }
    return made;
  }

  void edit(Sketched& root) {
    Sketched& parent = any_element(root);
    std::vector<Sketched>& children = parent.children;
    const uint64_t kind = random_.below(10);
    if (kind == 0) parent.attributes[random_.pick(std::array{"k", "n", "u"})] = value();
    if (kind == 1) parent.attributes.clear();
    if (kind == 2) insert(parent, element(any_name(), 1));
    if (kind <= 2 || children.empty()) return;

    const auto place = children.begin() + static_cast<ptrdiff_t>(random_.below(children.size()));
    Sketched child = *place;
    const auto next = children.erase(place);
    if (kind == 3) insert(parent, child);
    if (kind == 4) insert(any_element(root), child);
    if (kind == 5) children.insert(next, child.children.begin(), child.children.end());
    if (kind == 6) children.insert(next, Sketched{.name = any_name(), .children = {child}});
    if (kind == 7) parent.attributes["n"] = child.children.empty() ? child.text : child.children[0].text;
    if (kind == 8) {
      (child.is_element() ? child.name : child.text) = any_name();
      children.insert(next, child);
    }
  }

  sample::Random& random() { return random_; }

 private:
  std::string value() { return random_.pick(std::array{"1", "2", "ft", "Station Road"}); }
  std::string any_name() { return random_.pick(std::array{"a", "a", "b", "m", "s", "v", "v", "w"}); }

  void insert(Sketched& parent, const Sketched& child) {
    const auto position = static_cast<ptrdiff_t>(random_.below(parent.children.size() + 1));
    parent.children.insert(parent.children.begin() + position, child);
  }

  Sketched& any_element(Sketched& parent) {
    if (parent.children.empty() || random_.chance(30)) return parent;
    Sketched& child = parent.children[random_.below(parent.children.size())];
    return child.is_element() ? any_element(child) : parent;
  }

  sample::Random random_;
};

// A copy of a document that the differences of an account can be applied to. What no difference names stays as it is.
class EditableTree {
 public:
  explicit EditableTree(const IndexNode& top) : top_(copy_of(top)) { add_children(top); }

  void apply(const account::Pairing& pairing, const account::Differences& differences) {
    pairing_ = &pairing;
    for (const account::Difference& each : differences) apply(each);

    for (const IndexNode* target : placed_) detach(item_for(*target));
    for (const IndexNode* target : placed_) place(*target);
    for (const IndexNode* element : with_new_text_) {
      for (const IndexNode& child : element->markup()) item_for(child).offset = offset_of(child);
    }

    // A text may differ without a line only by the text of the inline elements that have one.
    for (const IndexNode* source : inlined_texts_) {
      const IndexNode& target = *pairing.partner(*source);
      if (flat_text(*source->parent()) == flat_text(*target.parent())) items_.at(source).value = target.value();
    }
  }

  std::string text() const { return text_of(top_); }

 private:
  struct Item {
    index::NodeKind kind;
    std::string name, value;
    size_t offset = 0;  // In the text of its parent.
    Item* parent = nullptr;
    std::list<Item*> children;
  };

  static size_t offset_of(const IndexNode& node) {
    if (!node.is_markup() || !node.parent()->text()) return 0;
    size_t offset = 0;
    for (const IndexNode& each : node.parent()->markup()) offset += &each <= &node ? each.text_before().size() : 0;
    return offset;
  }

  static std::string value_of(const IndexNode& node) { return node.is_element() ? "" : std::string(node.value()); }

  std::string flat_text(const IndexNode& element) const {
    std::string text;
    for (const IndexNode& each : element.markup()) {
      text += each.text_before();
      if (inline_.contains(&each)) text += flat_text(each);
    }
    return text.append(element.value());
  }

  static std::string text_of(const Item& item) {
    std::set<std::string> unordered;
    std::string ordered;
    for (const Item* child : item.children) {
      if (child->kind == index::NodeKind::kText && child->value.empty()) continue;
      if (child->kind == index::NodeKind::kText || child->kind == index::NodeKind::kAttribute) {
        unordered.insert(text_of(*child));
      } else {
        ordered += fmt::format("{}:{}", child->offset, text_of(*child));
      }
    }
    return fmt::format("({} '{}' {}{})", item.name, item.value, fmt::join(unordered, ""), ordered);
  }

  Item& copy_of(const IndexNode& node) {
    return items_[&node] = {node.kind(), account::step_of(node, false), value_of(node), offset_of(node)};
  }

  void add_children(const IndexNode& parent) {
    for (const IndexNode& child : parent.children()) {
      items_.at(&parent).children.emplace_back(&copy_of(child))->parent = &items_.at(&parent);
      add_children(child);
    }
  }

  Item& item_for(const IndexNode& target) {
    return items_.at(pairing_->partner(target) ? pairing_->partner(target) : &target);
  }

  static void detach(Item& item) {
    if (item.parent) std::exchange(item.parent, nullptr)->children.remove(&item);
  }

  void place(const IndexNode& target) {
    Item& item = item_for(target);
    item.parent = &item_for(*target.parent());
    item.offset = offset_of(target);

    std::list<Item*>& siblings = item.parent->children;
    auto position = siblings.begin();
    for (const IndexNode& each : target.parent()->markup()) {
      const auto found = std::ranges::find(siblings, &each < &target ? &item_for(each) : nullptr);
      if (found != siblings.end()) position = std::next(found);
    }
    siblings.insert(position, &item);
  }

  void apply(const account::Difference& difference) {
    const IndexNode* source = difference.source;
    const IndexNode* target = difference.target;
    if (difference.kind == kInlineDropped || difference.kind == kInlineAdded) inline_.insert(source ? source : target);

    if (target && !pairing_->partner(*target)) {
      copy_of(*target);
      placed_.insert(target);
      if (target->is_text()) with_new_text_.insert(target->parent());
    } else if (!target) {
      remove(difference);
    } else {
      change(difference.kind, *source, *target);
    }
  }

  // What has no line may take nothing with it.
  void remove(const account::Difference& difference) {
    const IndexNode& source = *difference.source;
    detach(items_.at(&source));
    const IndexNode* element = source.is_text() ? pairing_->partner(*source.parent()) : nullptr;
    if (element) with_new_text_.insert(element);
    if (difference.kind != kImplied) return;

    EXPECT_TRUE(source.is_element() || source.is_text());
    const bool is_content = source.is_text() && !is_blank(source.value());
    EXPECT_TRUE(!is_content || pairing_->is_inline(*source.parent())) << source.value();
  }

  void change(account::DifferenceKind kind, const IndexNode& source, const IndexNode& target) {
    Item& item = items_.at(&source);
    const account::Verb verb = account::rule_for(kind).verb;
    if (verb == account::Verb::kRenamed ||
        (verb == account::Verb::kMoved && kind != kImplied && !pairing_->is_in_place(source))) {
      item.name = account::step_of(target, false);
      item.kind = target.kind();
    }
    if (verb == account::Verb::kMoved) placed_.insert(&target);
    if (verb == account::Verb::kRewritten || verb == account::Verb::kDropped || verb == account::Verb::kAdded)
      item.value = value_of(target);
    if (kind == kImplied && source.is_text() && source.value() != target.value()) inlined_texts_.push_back(&source);

    if (target.is_text() && (source.value() != target.value() || !pairing_->is_in_place(source)))
      with_new_text_.insert(target.parent());
    const IndexNode* left =
        source.is_text() && !pairing_->is_in_place(source) ? pairing_->partner(*source.parent()) : nullptr;
    if (left) with_new_text_.insert(left);
  }

  std::map<const IndexNode*, Item> items_;
  Item& top_;
  const account::Pairing* pairing_ = nullptr;
  std::set<const IndexNode*> placed_;  // Of the target, and so in its order.
  std::set<const IndexNode*> with_new_text_;
  std::set<const IndexNode*> inline_;
  IndexNodes inlined_texts_;
};

void expect_complete(const account::Pairing& pairing, const account::Differences& differences) {
  EditableTree tree(pairing.source());
  tree.apply(pairing, differences);
  EXPECT_EQ(tree.text(), EditableTree(pairing.target()).text());

  // Each node that goes is named, or lies in one that is dropped whole.
  std::set<const IndexNode*> named;
  std::set<const IndexNode*> dropped;
  for (const account::Difference& each : differences) (each.kind == kDropped ? dropped : named).insert(each.source);
  for (const IndexNode& node : pairing.source().subtree()) {
    if (pairing.partner(node)) continue;
    if (dropped.contains(node.parent())) dropped.insert(&node);
    EXPECT_TRUE(named.contains(&node) || dropped.contains(&node)) << node.name().local;
  }
}

class Completeness : public Stored {
 protected:
  // a and b hold a repeated choice, m is mixed, s is an xs:all, and v and w hold text.
  static std::string schema(const std::string& unit) {
    const std::string attributes =
        "<attribute name='k'/><attribute name='n'/><attribute name='u' default='" + unit + "'/>";
    std::string each;
    for (const char* name : {"a", "b", "m", "s", "v", "w"})
      each += fmt::format("<element ref='{}' minOccurs='0'/>", name);
    const std::string choice = "<choice minOccurs='0' maxOccurs='unbounded'>" + each + "</choice>" + attributes;
    return xsd(fmt::format(
        "<complexType name='list'>{0}</complexType><complexType name='text'><simpleContent><extension "
        "base='xs:string'>{1}"
        "</extension></simpleContent></complexType><element name='r' type='list'/><element name='a' type='list'/>"
        "<element name='b' type='list'/><element name='m'><complexType "
        "mixed='true'>{0}</complexType></element><element "
        "name='s'><complexType><all>{2}</all>{1}</complexType></element><element name='v' type='text'/><element "
        "name='w' "
        "type='text' default='ft'/>",
        choice, attributes, each));
  }

  static std::pair<std::string, std::string> documents(RandomEditor& editor) {
    const Sketched before = editor.element("r", 3);
    Sketched after = before;
    for (uint64_t count = 1 + editor.random().below(3); count > 0; --count) editor.edit(after);
    return {before.xml(), after.xml()};
  }

  // Gives how many were written.
  int expect_complete_through_migrate(const std::string& old_schema, const std::string& new_schema) const {
    const validate::SchemaValidator source(session_, put("old.xsd", old_schema));
    const validate::SchemaValidator target(session_, put("new.xsd", new_schema));
    put("wanted/up.xsl", stylesheet("<xsl:template match='/'><xsl:copy-of select=\"document(concat(/processing-"
                                    "instruction('n'), '.xml'))/node()\"/></xsl:template>"));
    for (uint64_t seed = 1; seed <= 400; ++seed) {
      RandomEditor editor(seed);
      const auto [before, after] = documents(editor);
      put(fmt::format("store/{}.xml", seed), fmt::format("{}<?n {}?>", before, seed));
      put(fmt::format("wanted/{}.xml", seed), fmt::format("{}<?n {}?>", after, seed));
    }

    const std::string run = "xsdlift migrate store --from old.xsd --to new.xsd --up wanted/up.xsl ";
    EXPECT_LE(sh(run + "--allow-loss --out lossy --report r --write-accept list").exit, 1);
    EXPECT_LE(sh(run + "--accept list --out listed").exit, 1);
    EXPECT_EQ(files("listed"), files("lossy"));

    int written = 0;
    const std::string list = get("list");
    for (const auto& [name, line] : report("r")) {
      if (line["status"] != "migrated") continue;
      const std::string before = get("store/" + name);
      const std::string after = get("lossy/" + name);
      SCOPED_TRACE(before + "\n" + after);
      ++written;

      const IndexedDocument input(before, {"input"}, &source);
      const IndexedDocument output(after, {"output"}, &target);
      account::Account account(input, output);
      expect_complete(account.pairing, account.differences);

      account::DifferenceText wording(account);
      for (const account::Difference& each : account.differences)
        EXPECT_TRUE(each.kind == kImplied || list.find(wording.line_of(each).text() + " ") != std::string::npos);
    }
    return written;
  }
};

TEST_F(Completeness, ThroughMigrateWithTypesAndDefaults) {
  EXPECT_GT(expect_complete_through_migrate(schema("ft"), schema("1")), 100);
}

TEST_F(Completeness, ThroughMigrateWhereTheSchemaIsSilent) {
  EXPECT_GT(expect_complete_through_migrate(xsd("<element name='r'/>"), xsd("<element name='r'/>")), 300);
}

TEST_F(Completeness, WithAnyPairing) {
  const validate::SchemaValidator checker(session_, put("s.xsd", schema("ft")));
  for (uint64_t seed = 1; seed <= 400; ++seed) {
    RandomEditor editor(seed);
    const auto [before, after] = documents(editor);
    SCOPED_TRACE(before + "\n" + after);
    const IndexedDocument input(before, {"input"}, seed % 2 == 0 ? &checker : nullptr);
    const IndexedDocument output(after, {"output"}, seed % 2 == 0 ? &checker : nullptr);

    // A good pairing, with some pairs left out and some made at random.
    const account::Account good(input, output);
    account::Pairing pairing(input, output);
    for (const IndexNode& node : input.top().subtree()) {
      const IndexNode& any = output.top().subtree()[editor.random().below(output.top().subtree().size())];
      const IndexNode* partner = editor.random().chance(15) ? &any : good.pairing.partner(node);
      if (partner && editor.random().chance(90)) pairing.join(node, *partner);
      if (node.is_element() && editor.random().chance(30)) pairing.propose_inline(node);
    }

    account::ChildRules rules;
    account::NameAndValueComparer meanings(input, output);
    expect_complete(pairing, account::compare_nodes(pairing, rules, meanings));
  }
}

}  // namespace
}  // namespace xsdlift
