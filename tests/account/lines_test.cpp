// Two documents and their schemas, and the lines of their account.
#include <fmt/format.h>

#include "account/decide.h"
#include "account/operator_values.h"
#include "sample/random.h"
#include "support/scratch.h"

namespace xsdlift {
namespace {

using Expected = std::set<std::string>;

class LinesOf : public Scratch {
 protected:
  void use(const std::string& old_schema, const std::string& new_schema) {
    source_.emplace(session_, put("old.xsd", old_schema));
    target_.emplace(session_, put("new.xsd", new_schema));
  }
  void use(const std::string& schema) { use(schema, schema); }

  // '!' marks a line that always needs approval, and '?' one that needs it under a list.
  Expected lines(const std::string& before, const std::string& after) const {
    const IndexedDocument source(before, {"before"}, source_ ? &*source_ : nullptr);
    const IndexedDocument target(after, {"after"}, target_ ? &*target_ : nullptr);
    account::Account account(source, target);
    account::mark_operator_values({{.field = "site", .value = "given", .asked_at = &source.root()}}, account);

    Expected found;
    for (const auto& [line, occurrences] : account::decide(account, {}).lines)
      found.insert(std::array{"", "?", "!"}.at(static_cast<size_t>(occurrences.approval)) + line.text());
    return found;
  }

  static std::string holding(const std::string& name, const std::string& content, const std::string& counts = "") {
    return "<element name='" + name + "' " + counts + "><complexType>" + content + "</complexType></element>";
  }
  static std::string list_of(const std::string& name, const std::string& content) {
    return "<sequence>" + holding(name, content, "minOccurs='0' maxOccurs='unbounded'") + "</sequence>";
  }

 private:
  std::optional<validate::SchemaValidator> source_, target_;
};

TEST_F(LinesOf, EachFateWithoutASchema) {
  EXPECT_EQ(lines("<r><a>1</a><!--c--></r>", "<r>\n <a>1</a>\n <!--c-->\n</r>"), Expected{});
  EXPECT_EQ(lines("<r k='1'><a><b>2</b></a><!--c--></r>", "<r/>"),
            (Expected{"!dropped /r/@k", "!dropped /r/a", "!dropped /r/comment()"}));
  EXPECT_EQ(lines("<r k='1'><a><b>2</b></a></r>", "<r key='1'><c><b>2</b></c></r>"),
            (Expected{"!renamed /r/@k to @key", "!renamed /r/a to c"}));
  EXPECT_EQ(lines("<r><a>1</a></r>", "<r><w><a>1</a></w></r>"), Expected{"!moved /r/a to /r/w/a"});
  EXPECT_EQ(lines("<r><x><id>7</id></x><y/></r>", "<r><x/><y id='7'/></r>"), Expected{"!moved /r/x/id to /r/y/@id"});
  EXPECT_EQ(lines("<r k='1'><a>2</a></r>", "<r k='3'><a>4</a></r>"), (Expected{"!rewritten /r/@k", "!rewritten /r/a"}));
  EXPECT_EQ(lines("<r><a>2</a></r>", "<r><a/></r>"), Expected{"!dropped /r/a/text()"});
  EXPECT_EQ(lines("<r/>", "<r><a n='2'>1</a></r>"), (Expected{"?added /r/a", "?added /r/a/@n"}));
  EXPECT_EQ(lines("<r><a>1</a><a>2</a></r>", "<r><a>2</a><a>1</a></r>"), Expected{"!moved /r/a in its list"});
  EXPECT_EQ(lines("<!DOCTYPE r SYSTEM 'a'><r/>", "<!DOCTYPE r SYSTEM 'b'><r/>"), Expected{"?rewritten /doctype()"});
}

TEST_F(LinesOf, AValueElsewhereVouchesForNothing) {
  EXPECT_EQ(lines("<r><a n='1'/><b n='1'/></r>", "<r><a/><b n='1'/></r>"), Expected{"!dropped /r/a/@n"});
  EXPECT_EQ(lines("<r><a n='1'/><b/></r>", "<r><a/><b m='1'/></r>"), (Expected{"!dropped /r/a/@n", "?added /r/b/@m"}));
  EXPECT_EQ(lines("<r><a>1</a><a>1</a></r>", "<r><a>1</a></r>"), Expected{"!dropped /r/a"});
  EXPECT_EQ(lines("<r><a>1</a><a>2</a></r>", "<r><a>2</a><a>3</a></r>"), Expected{"!rewritten /r/a"});
  EXPECT_EQ(lines("<r/>", "<r other='given' site='given'/>"),
            (Expected{"added /r/@site from the operator", "?added /r/@other"}));
}

std::string random_tree(sample::Random& random, int depth) {
  const std::string name(1, static_cast<char>('a' + random.below(3)));
  std::string inside = depth == 0 || random.chance(30) ? std::to_string(random.below(3)) : "";
  for (uint64_t count = inside.empty() ? random.below(4) : 0; count > 0; --count)
    inside += random_tree(random, depth - 1);
  const std::string attribute = random.chance(40) ? fmt::format(" k='{}'", random.below(3)) : "";
  return fmt::format("<{0}{1}>{2}</{0}>", name, attribute, inside);
}

// Few names and values, so that nearly every node has twins to be mistaken for.
TEST_F(LinesOf, AnyValueThatGoesOrChangesNeedsApproval) {
  use(xsd("<element name='r'/>"));
  for (uint64_t seed = 1; seed <= 300; ++seed) {
    sample::Random random(seed);
    const std::string document = "<r>" + random_tree(random, 3) + random_tree(random, 3) + "</r>";
    const size_t digit = document.find_first_of("012", random.below(document.size() / 2));
    if (digit == std::string::npos) continue;

    std::string edited = document;
    edited.replace(digit, 1, random.chance(50) ? "" : std::to_string((document[digit] - '0' + 1) % 3));
    EXPECT_EQ(lines(document, document), Expected{}) << document;
    EXPECT_THAT(lines(document, edited), testing::Contains(testing::StartsWith("!"))) << document << "\n" << edited;
  }
}

TEST_F(LinesOf, DoubtfulValuesFollowTheirNamesAndTheirFellows) {
  EXPECT_EQ(lines("<r gift='1' fragile='1'/>", "<r isFragile='1' isGift='1'/>"),
            (Expected{"!renamed /r/@gift to @isGift", "!renamed /r/@fragile to @isFragile"}));
  EXPECT_EQ(lines("<r><l a='1' b='1'/><l a='5' b='6'/></r>", "<r><l y='1' x='1'/><l y='6' x='5'/></r>"),
            (Expected{"!renamed /r/l/@a to @x", "!renamed /r/l/@b to @y"}));
  EXPECT_EQ(lines("<r><l p='1' n='x'/><l p='2' n='y'/></r>", "<r><l p='2' n='x'/><l p='1' n='y'/></r>"),
            Expected{"!rewritten /r/l/@p"});
  EXPECT_EQ(lines("<r><box><w>1</w><d>2</d></box><p>3</p></r>", "<r><w>1</w><d>2</d><cost><p>3</p></cost></r>"),
            (Expected{"!moved /r/box/w to /r/w", "!moved /r/box/d to /r/d", "!moved /r/p to /r/cost/p"}));
  EXPECT_EQ(lines("<r><group id='g1'/></r>", "<r><image id='i7'/></r>"),
            (Expected{"!dropped /r/group", "?added /r/image", "?added /r/image/@id"}));
  EXPECT_EQ(lines("<r><citation/></r>", "<r><reference/></r>"), Expected{"!renamed /r/citation to reference"});
}

TEST_F(LinesOf, EntriesKeepWhatIsTheirs) {
  const std::string order = "<r><l id='a'><p>10</p></l><l id='b'><p>20</p></l></r>";
  EXPECT_EQ(lines(order, "<r><l id='a'><c><p>10</p></c></l><l id='b'><c><p>20</p></c></l></r>"),
            Expected{"!moved /r/l/p to /r/l/c/p"});
  EXPECT_THAT(lines(order, "<r><l id='a'><c><p>20</p></c></l><l id='b'><c><p>10</p></c></l></r>"),
              testing::Contains("!rewritten /r/l/p"));
  EXPECT_EQ(lines(order, "<r><l id='a'/><l id='b'><p>10</p><p>20</p></l></r>"),
            Expected{"!moved /r/l/p to /r/l/p of another entry"});
  EXPECT_EQ(lines(order, "<r><p>10</p><l id='a'/><l id='b'><p>20</p></l></r>"),
            Expected{"!moved /r/l/p to /r/p across entries"});
  EXPECT_EQ(lines("<r><g><a>1</a><a>2</a></g><g><a>3</a></g></r>", "<r><a>1</a><a>2</a><a>3</a></r>"),
            (Expected{"!merged /r/g", "!moved /r/g/a to /r/a"}));
  EXPECT_EQ(lines("<r><a>1</a><a>2</a><a>3</a></r>", "<r><g><a>1</a><a>2</a></g><g><a>3</a></g></r>"),
            (Expected{"!split /r/g", "!moved /r/a to /r/g/a"}));
  EXPECT_EQ(
      lines("<r><s id='1'><c r='5'/></s><s id='2'><c r='6'/></s></r>", "<r><c id='1' r='5'/><c id='2' r='6'/></r>"),
      (Expected{"!moved /r/s/@* to /r/c", "!moved /r/s/c to /r/c"}));
}

TEST_F(LinesOf, OnlyTheNewSchemaCanForceAWrapperForEach) {
  const auto wrapped = [&](const std::string& content) {
    use(root_with(particles("a*")), root_with(list_of("w", particles(content))));
    return lines("<r><a>1</a><a>2</a></r>", "<r><w><a>1</a></w><w><a>2</a></w></r>");
  };
  EXPECT_EQ(wrapped("a, n?"), Expected{"!moved /r/a to /r/w/a"});
  EXPECT_EQ(wrapped("a*"), (Expected{"!moved /r/a to /r/w/a", "!split /r/w"}));
}

TEST_F(LinesOf, OnlyTheNewSchemaCanForceAMerge) {
  const std::string rooms = root_with(list_of("w", particles("g*")));
  const std::string before = "<r><w><g>Ann</g></w><w><g>Bob</g><g>Eve</g></w></r>";
  const std::string after = "<r><w><g>Ann</g><g>Bob</g><g>Eve</g></w></r>";
  use(rooms);
  EXPECT_EQ(lines(before, after), Expected{"!merged /r/w"});
  use(rooms, root_with("<sequence>" + holding("w", particles("g*")) + "</sequence>"));
  EXPECT_EQ(lines(before, after), Expected{"merged /r/w as the schema requires"});
  EXPECT_THAT(lines(before, "<r><w><g>Bob</g><g>Eve</g><g>Ann</g></w></r>"),
              testing::Contains("!moved /r/w/g in its list"));
}

TEST_F(LinesOf, OrderIsFreeOnlyWhereTheNewModelFixesItOrGivesItNoMeaning) {
  const auto swapped = [&](const std::string& before, const std::string& after) {
    use(root_with(particles(before)), root_with(particles(after)));
    return lines("<r><a>1</a><b>2</b></r>", "<r><b>2</b><a>1</a></r>");
  };
  EXPECT_EQ(swapped("a, b", "b, a"), Expected{"moved /r/a among its siblings"});
  EXPECT_EQ(swapped("a & b", "a & b"), Expected{"moved /r/a among its siblings"});
  EXPECT_EQ(swapped("(a | b)*", "(a | b)*"), Expected{"!moved /r/* in a repeated group"});
  EXPECT_EQ(swapped("a, b", "(a, b) | (b, a)"), Expected{"!moved /r/* in a repeated group"});
  EXPECT_EQ(swapped("a?, b, a?", "a?, b, a?"), Expected{"!moved /r/* in a repeated group"});
  EXPECT_EQ(swapped("a, b", "(a | b)*"), Expected{"!moved /r/* in a repeated group"});

  use(root_with(particles("v*, a, b")), root_with(particles("a, b, v*")));
  EXPECT_EQ(lines("<r><v/><v/><v/><a/><b/></r>", "<r><a/><b/><v/><v/><v/></r>"),
            Expected{"moved /r/v among its siblings"});
}

TEST_F(LinesOf, AListKeepsItsOrderWhereverItGoes) {
  const std::string before = "<r><a>2</a><a>1</a></r>";
  EXPECT_THAT(lines(before, "<r><w><a>1</a><a>2</a></w></r>"), testing::Contains("!moved /r/a in its list"));
  EXPECT_THAT(lines(before, "<r><w><a>1</a></w><w><a>2</a></w></r>"), testing::Contains("!moved /r/a in its list"));
  EXPECT_THAT(lines(before, "<r><t v='1'/><t v='2'/></r>"), testing::Contains("!moved /r/a in its list"));
}

TEST_F(LinesOf, ACommentMayGoAlongWithItsElementButNotAlone) {
  use(root_with(particles("a, b")), root_with(particles("b, a")));
  EXPECT_EQ(lines("<r><!--a--><a/><b/></r>", "<r><b/><!--a--><a/></r>"), Expected{"moved /r/a among its siblings"});
  use(root_with(particles("a*")));
  EXPECT_EQ(lines("<r><!--c--><a>1</a><a>2</a></r>", "<r><a>1</a><!--c--><a>2</a></r>"),
            Expected{"!moved /r/comment() in its list"});
  EXPECT_EQ(lines("<r><a>1<?p?></a><a>2</a></r>", "<r><a>1</a><a>2<?p?></a></r>"),
            Expected{"!moved /r/a/processing-instruction(p) to /r/a/processing-instruction(p) of another entry"});
}

TEST_F(LinesOf, RunningText) {
  EXPECT_EQ(lines("<r>x<a/>y</r>", "<r>xy<a/></r>"), Expected{"!moved /r/a in its text"});
  EXPECT_EQ(lines("<r><b>not</b><i>able</i></r>", "<r><b>not</b> <i>able</i></r>"), Expected{"!rewritten /r"});
  EXPECT_EQ(lines("<r>a <e>b <i>c</i></e> d</r>", "<r>a b <i>c</i> d</r>"),
            (Expected{"!dropped /r/e but not its text", "!moved /r/e/i to /r/i"}));
  EXPECT_EQ(lines("<r>do <b>not</b> go</r>", "<r>do <w><b>not</b></w> go</r>"), Expected{"!moved /r/b to /r/w/b"});
  EXPECT_EQ(lines("<r>do <b>not</b> go</r>", "<r>do  go<w><b>not</b></w></r>"),
            (Expected{"!moved /r/b to /r/w/b", "!moved /r/b in its text"}));
  EXPECT_EQ(lines("<r>a b c</r>", "<r>a <e>b</e> c</r>"), Expected{"?added /r/e around text"});
  EXPECT_EQ(lines("<r>a <e>b</e> c</r>", "<r>? b c</r>"), (Expected{"!dropped /r/e", "!rewritten /r"}));
}

TEST_F(LinesOf, Defaults) {
  const auto with = [&](const std::string& old_default, const std::string& new_default) {
    use(root_with("<attribute name='u' type='xs:int' " + old_default + "/>"),
        root_with("<attribute name='u' type='xs:int' " + new_default + "/>"));
    return this;
  };
  EXPECT_EQ(with("default='1'", "default='01'")->lines("<r/>", "<r/>"), Expected{});
  EXPECT_EQ(with("default='1'", "default='2'")->lines("<r/>", "<r/>"), Expected{"!rewritten /r/@u by default"});
  EXPECT_EQ(with("default='1'", "default='1'")->lines("<r/>", "<r u='2'/>"), Expected{"!rewritten /r/@u by default"});
  EXPECT_EQ(with("default='1'", "")->lines("<r/>", "<r/>"), Expected{"!dropped /r/@u by default"});
  EXPECT_EQ(with("default='1'", "")->lines("<r/>", "<r u='1'/>"), Expected{"added /r/@u from the old default"});
  EXPECT_EQ(with("", "default='1'")->lines("<r u='1'/>", "<r/>"), Expected{"?dropped /r/@u for the default"});
  EXPECT_EQ(with("", "default='2'")->lines("<r u='1'/>", "<r/>"), Expected{"!dropped /r/@u"});
  EXPECT_EQ(with("", "")->lines("<r u='1'/>", "<r u='+1'/>"), Expected{"?rewritten /r/@u in spelling"});

  use(root_with("<attribute name='verifyPeer' default='true'/>"),
      root_with("<attribute name='debug' default='true'/>"));
  EXPECT_EQ(lines("<r/>", "<r/>"), (Expected{"!dropped /r/@verifyPeer by default", "added /r/@debug by default"}));
}

TEST_F(LinesOf, TheSchemaVouchesOnlyForWhatItRequiresAndFixes) {
  use(root_with(""), root_with("<sequence>" + holding("must", "") + holding("may", "", "minOccurs='0'") +
                               "</sequence><attribute name='v' use='required' fixed='2'/><attribute name='n' "
                               "use='required'/>"));
  EXPECT_EQ(
      lines("<r/>", "<r v='2' n='1'><must/><may/></r>"),
      (Expected{"added /r/must from the schema", "added /r/@v from the schema", "?added /r/may", "?added /r/@n"}));
}

TEST_F(LinesOf, NamesAreExpanded) {
  EXPECT_EQ(lines("<r xmlns:x='urn:x'><n/><x:n/></r>", "<r><n/></r>"), Expected{"!dropped /r/{urn:x}n"});
  EXPECT_EQ(lines("<r m='1'/>", "<r xmlns:x='urn:x' x:m='1'/>"), Expected{"!renamed /r/@m to @{urn:x}m"});

  const auto version = [](const std::string& ns) {
    return root_with("<attribute name='q' type='xs:QName'/>", "", "targetNamespace='" + ns + "'");
  };
  const auto document = [](const std::string& ns, const std::string& prefix, const std::string& bound) {
    return "<r xmlns='" + ns + "' xmlns:" + prefix + "='" + bound + "' q='" + prefix + ":Late'/>";
  };
  use(version("urn:1"), version("urn:2"));
  const std::string moved = "renamed {urn:1} to {urn:2}";
  EXPECT_EQ(lines(document("urn:1", "p", "urn:a"), document("urn:2", "other", "urn:a")), Expected{moved});
  EXPECT_EQ(lines(document("urn:1", "p", "urn:1"), document("urn:2", "p", "urn:2")), Expected{moved});
  EXPECT_EQ(lines(document("urn:1", "p", "urn:a"), document("urn:2", "p", "urn:2")),
            (Expected{moved, "!rewritten /r/@q"}));
}

TEST_F(LinesOf, APrefixInAnyValueKeepsItsMeaning) {
  const std::string path = "<x>count(/p:a)-1</x>";
  const std::string before = "<r xmlns:p='urn:a'>" + path + "</r>";
  EXPECT_EQ(lines(before, "<r xmlns:p='urn:b'>" + path + "</r>"), Expected{"!rewritten /r/namespace()"});
  EXPECT_EQ(lines(before, "<r>" + path + "</r>"), Expected{"!dropped /r/namespace()"});
  EXPECT_EQ(lines(before, "<r><x xmlns:p='urn:a'>count(/p:a)-1</x></r>"), Expected{});
  EXPECT_EQ(lines("<r><w xmlns:p='urn:a'><x k='2-p:a'/></w></r>", "<r><x k='2-p:a'/></r>"),
            (Expected{"!moved /r/w/x to /r/x", "!dropped /r/w/namespace()"}));

  const std::string no_prefix = "><x>http://h/ap:a child::b</x></r>";
  EXPECT_EQ(lines("<r xmlns:p='urn:a' xmlns:http='urn:h' xmlns:child='urn:c'" + no_prefix, "<r" + no_prefix),
            Expected{});

  use(root_with("<attribute name='q'/>", "", "targetNamespace='urn:1'"),
      root_with("<attribute name='q'/>", "", "targetNamespace='urn:2'"));
  EXPECT_EQ(lines("<p:r xmlns:p='urn:1' q='/p:r'/>", "<p:r xmlns:p='urn:2' q='/p:r'/>"),
            Expected{"renamed {urn:1} to {urn:2}"});
}

TEST_F(LinesOf, AnotherTimeZoneIsNoMereSpelling) {
  use(root_with("<attribute name='at' type='xs:time'/>"));
  const Expected spelling{"?rewritten /r/@at in spelling"};
  EXPECT_EQ(lines("<r at='10:00:00+02:00'/>", "<r at='08:00:00Z'/>"), Expected{"!rewritten /r/@at"});
  EXPECT_EQ(lines("<r at='10:00:00+02:00'/>", "<r at='10:00:00.0+02:00'/>"), spelling);
  EXPECT_EQ(lines("<r at='10:00:00+00:00'/>", "<r at='10:00:00Z'/>"), spelling);
}

TEST_F(LinesOf, TheExampleOfTheArchitecturePage) {
  const auto order = [&](const std::string& entry, const std::string& content, const std::string& unit) {
    return xsd(holding(
        "order", list_of(entry, content + "<attribute name='sku'/><attribute name='unit' default='" + unit + "'/>") +
                     "<attribute name='v'/>"));
  };
  use(order("line", particles("qty"), "ft"), order("item", "<attribute name='count'/>", "cm"));

  const std::string page = source_file("docs/architecture.md");
  const std::vector<std::string_view> documents = split_lines(std::string_view(page).substr(page.find("<order><line")));
  const Expected found = lines(std::string(documents[0]), std::string(documents[1]));
  EXPECT_EQ(found, (Expected{"!renamed /order/line to item", "!moved /order/line/qty to /order/item/@count",
                             "!rewritten /order/line/@unit by default", "added /order/line/@unit from the old default",
                             "?added /order/@v"}));
  for (const std::string& line : found)
    EXPECT_THAT(page, HasSubstr("`" + line.substr(line.find_first_not_of("!?")) + "`"));
}

TEST_F(LinesOf, ARecursiveElementHasOneLineForAllInnerDepths) {
  EXPECT_EQ(lines("<r><p n='1'><p n='2'><p n='3'><p n='4'/></p></p></p></r>",
                  "<r><u n='1'><u n='2'><u n='3'><u n='4'/></u></u></u></r>"),
            (Expected{"!renamed /r/p to u", "!renamed /r/p//p to u"}));
}

}  // namespace
}  // namespace xsdlift
