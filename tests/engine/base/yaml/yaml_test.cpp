#include "engine/base/yaml/yaml.hpp"

#include <gmock/gmock.h>

namespace retort::yaml {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

std::string place_of(Span span) {
  const Diagnostic diagnostic(span, "");
  return std::to_string(diagnostic.line) + ":" + std::to_string(diagnostic.column);
}

std::string outline(const Node& node) {
  std::string parts;
  for (const Node& item : node.items) parts += outline(item) + ";";
  for (const auto& [key, value] : node.entries) parts += key.text() + "=" + outline(value) + ";";
  switch (node.kind) {
    case Node::Kind::scalar: return "<" + node.scalar.text() + ">";
    case Node::Kind::list: return "[" + parts + "]";
    case Node::Kind::map: return "{" + parts + "}";
    default: return "-";
  }
}

class Yaml : public testing::Test {
 protected:
  Node tree(const std::string& text) { return read(context_.sources.add_bytes("t.yaml", text), context_); }
  std::string shape(const std::string& text) { return outline(tree(text)); }

  /// `line:column cause` of the error that the call throws.
  template <typename Call>
  static std::string refusal_of(Call call) {
    try {
      call();
    } catch (const Error& error) {
      const Diagnostic& first = error.diagnostics().front();
      return std::to_string(first.line) + ":" + std::to_string(first.column) + " " + first.message;
    }
    return "accepted";
  }
  std::string refusal(const std::string& text) {
    return refusal_of([&] { tree(text); });
  }

  std::vector<std::string> items(const std::string& value) {
    std::vector<std::string> texts;
    for (const Item& item : items_of(*tree("k: " + value).find("k"), "'k'"))
      texts.push_back((item.count ? item.count->text() + "*" : "") + item.text.text());
    return texts;
  }
  std::string item_refusal(const std::string& value) {
    return refusal_of([&] { items(value); });
  }

  /// Where the `X` in the value of `k` stood.
  std::string place_of_x(const std::string& text) {
    const Node root = tree(text);
    const Excerpt& value = root.find("k")->as_text("'k'");
    return place_of(value.span(value.text().find('X'), value.text().find('X') + 1));
  }

  std::string warnings_for(const std::string& text) {
    context_.diagnostics.take_warnings();
    tree(text);
    std::string all;
    for (const Diagnostic& warning : context_.diagnostics.take_warnings()) all += warning.message;
    return all;
  }

  void interrupt() { context_.budget.stop(StopReason::interrupt); }

 private:
  Context context_;
};

TEST_F(Yaml, ScalarsStayAsTyped) {
  EXPECT_EQ(shape("[null, Null, NULL, no, on, 010, 1e3, nullify]"),
            "[<null>;<Null>;<NULL>;<no>;<on>;<010>;<1e3>;<nullify>;]");
  EXPECT_EQ(shape("a:\nnull: null\nb: ~\nc: !!str 5"), "{a=-;null=<null>;b=-;c=<5>;}");
  EXPECT_EQ(shape("# nothing\n"), "-");
  EXPECT_EQ(shape(R"({"a":["b","c"],"d":1})"), "{a=[<b>;<c>;];d=<1>;}");
}

TEST_F(Yaml, AnEmptyValueIsReportedAtItsKey) {
  EXPECT_THAT(refusal_of([&] { tree("x: 1\na:\n\n\nb: 1").find("a")->as_text("'a'"); }),
              StartsWith("2:1 'a' must be text, but it is empty"));
}

TEST_F(Yaml, RefusesARepeatedKey) {
  EXPECT_EQ(refusal("a: 1\nb: 2\na: 3"), "3:1 the key 'a' is given twice; the first is on line 1");
  EXPECT_THAT(refusal_of([&] { tree("goal: 1\nGoal: 2").allow_keys({"goal"}, "a problem"); }),
              StartsWith("2:1 the key 'Goal' is given twice"));
}

TEST_F(Yaml, KeysMatchInAnyCaseAndAStrangerGetsTheNearest) {
  EXPECT_TRUE(tree("EXACT: Yes").find("exact")->as_boolean("'exact'"));
  EXPECT_EQ(refusal_of([&] { tree("gaol: 1").allow_keys({"name", "goal"}, "a problem"); }),
            "1:1 unknown key 'gaol' in a problem; did you mean 'goal'?");
  EXPECT_THAT(refusal_of([&] { tree("zebra: 1").allow_keys({"name", "goal"}, "a problem"); }),
              HasSubstr("its keys are name, goal"));
}

TEST_F(Yaml, ResolvesAliasesAndMerges) {
  EXPECT_EQ(shape("a: &x [1, 2]\nb: *x"), "{a=[<1>;<2>;];b=[<1>;<2>;];}");
  EXPECT_EQ(outline(tree("- &p {a: 1, b: 2}\n- &q {b: 3, c: 4}\n- {<<: [*p, *q], a: 5}").items[2]),
            "{b=<2>;c=<4>;a=<5>;}");
  EXPECT_THAT(refusal("a: {<<: 3}"), HasSubstr("merges a map"));
  EXPECT_THAT(refusal("a: *b"), HasSubstr("alias"));
}

TEST_F(Yaml, RefusesAliasesThatLoopOrExplode) {
  EXPECT_THAT(refusal("a: &x [1, *x]"), HasSubstr("cycle"));
  std::string bomb = "- &a [x, x, x, x, x, x, x, x, x]\n";
  for (char name = 'b'; name <= 'k'; ++name) {
    bomb += std::string("- &") + name + " [";
    for (int copy = 0; copy < 9; ++copy) bomb += std::string("*") + char(name - 1) + ",";
    bomb += "]\n";
  }
  EXPECT_THAT(refusal(bomb), HasSubstr("aliases expand past the limit"));
}

TEST_F(Yaml, LimitsNesting) {
  EXPECT_EQ(refusal(std::string(200, '[') + std::string(200, ']')), "accepted");
  EXPECT_THAT(refusal(std::string(100000, '[')), HasSubstr("nest deeper than the limit of 200"));
  std::string dashes;
  for (int i = 0; i < 600; ++i) dashes += "- ";
  EXPECT_THAT(refusal(dashes + "x"), HasSubstr("nest deeper"));
}

TEST_F(Yaml, AFileHoldsOneDocument) {
  EXPECT_EQ(shape("%YAML 1.2\n---\na: 1\n...\n---\n"), "{a=<1>;}");
  EXPECT_THAT(refusal("a: 1\n---\nb: 2"), StartsWith("2:1 a second document"));
  EXPECT_THAT(refusal("{a: 1},"), StartsWith("1:7"));
  EXPECT_THAT(refusal("{a: 1}\n,"), StartsWith("2:1"));
  EXPECT_THAT(refusal("  a: 1\nb: 2"), StartsWith("2:1"));
}

TEST_F(Yaml, NamesItsOwnPitfalls) {
  EXPECT_THAT(refusal("if: !done(x)"), StartsWith("1:5 YAML reads a value that starts with '!' as a tag"));
  EXPECT_THAT(refusal("if: ! x"), HasSubstr("write 'not'"));
  EXPECT_THAT(refusal("by: x: y"), StartsWith("1:6 YAML reads ': ' as the end of a key"));
  EXPECT_THAT(refusal("by: - x"), HasSubstr("'- '"));
  EXPECT_THAT(refusal("by: [x] ++ y"), StartsWith("1:9 YAML ends a value that starts with ["));
  EXPECT_THAT(refusal("if: \"a\" == y"), HasSubstr("single quotes"));
  EXPECT_THAT(refusal("a: 1\nb:2\n"), StartsWith("2:2 a key's ':' needs a space"));
  EXPECT_THAT(refusal("a: 1\nb\n"), StartsWith("2:1 expected ':'"));
  EXPECT_THAT(refusal("a:\n  b:x\n  c: y\n"), StartsWith("2:3 expected a key here"));
  EXPECT_THAT(item_refusal("{[a, b]}"), HasSubstr("put one set or multiset in quotes"));
  EXPECT_THAT(item_refusal("{a, b}"), HasSubstr("write [a, b]"));
  EXPECT_THAT(item_refusal("\n- a: b"), StartsWith("2:3 YAML reads this item of 'k' as a map"));
}

TEST_F(Yaml, AnUnclosedQuoteOrBracketIsReportedWhereItOpens) {
  EXPECT_EQ(refusal("a: \"x\nb: 1\n"), "1:4 this quote is never closed");
  EXPECT_EQ(refusal("a: 'x\nb: 'y'\n"), "1:4 this quote is never closed");
  EXPECT_EQ(refusal("a: \"x\n  b: \"y\"\n"), "1:4 this quote is not closed on its line");
  EXPECT_EQ(refusal("a: [x, y\nb: [z]\n"), "1:4 this '[' is never closed");
  EXPECT_EQ(item_refusal("[on(a, b, clear(c)]"), "1:7 this '(' is never closed");
}

TEST_F(Yaml, TabsIndentUnlessMixedWithSpaces) {
  EXPECT_EQ(shape("s:\n\t- a: 1\n\t\tb:\t2\n\t# c\n\t\n\t-\tc: 3\n"), "{s=[{a=<1>;b=<2>;};{c=<3>;};];}");
  EXPECT_EQ(shape("a:\n  b: 1\n\t\n\t# c\n  c: [x,\n\ty]"), "{a={b=<1>;c=[<x>;<y>;];};}");
  EXPECT_THAT(refusal("a:\n  b: 1\n\tc: 2"), StartsWith("3:1 this line is indented with a tab"));
}

TEST_F(Yaml, CommentsHoldAnyBytes) {
  EXPECT_EQ(shape(std::string("a: 1 # \0\4\xFF'\"[\nb: 2\rc: 3", 23)), "{a=<1>;b=<2>;c=<3>;}");
}

TEST_F(Yaml, KnowsWhereEachByteOfAScalarStood) {
  EXPECT_EQ(place_of_x("k: é + X"), "1:8");
  EXPECT_EQ(place_of_x("k: &n a\n   b\n\n     c X"), "4:8");
  EXPECT_EQ(place_of_x("k: 'it''s X'"), "1:11");
  EXPECT_EQ(place_of_x(R"(k: "\"\u00e9\n X")"), "1:16");
  EXPECT_EQ(place_of_x("k: \"a \\\n   b\n  X\""), "3:3");
  EXPECT_EQ(place_of_x("k: | # note\n  f(a) -> 1\n\n  g(b) ->\n    X\n"), "5:5");
  EXPECT_EQ(place_of_x("k: >-\n    a\n    b X\n"), "3:7");
  EXPECT_EQ(place_of_x("k: |\n\tf(a) ->\n\t\tX\n"), "3:3");
}

TEST_F(Yaml, BlockScalarsAreLeftAlone) {
  EXPECT_EQ(shape("- f: |\n    a: 'b # [\n    !c\n  g: [h(1, 2)]\n"),
            "[{f=<a: 'b # [\n!c\n>;g=[<h(1, 2)>;];};]");
  EXPECT_EQ(shape("if: x\n  != y\n"), "{if=<x != y>;}");
}

TEST_F(Yaml, ExpressionsSurviveInsideItsBrackets) {
  EXPECT_EQ(shape("{replace: R(n, s), x, by: f([1, 2]), if: s == \"a: b # c\"}"),
            "{replace=<R(n, s),x>;by=<f([1, 2])>;if=<s == \"a: b # c\">;}");
  EXPECT_THAT(items(R"([("a", "b, c"), ("d", "e")])"), ElementsAre(R"(("a", "b, c"))", R"(("d", "e"))"));
  EXPECT_THAT(items("[[1, 2], {a, b}, {[c | d]}, []]"), ElementsAre("[1, 2]", "{a, b}", "{[c | d]}", "[]"));
}

TEST_F(Yaml, ItemsComeFromAListOrAString) {
  EXPECT_THAT(items("[on(a, b), empty]"), ElementsAre("on(a, b)", "empty"));
  EXPECT_THAT(items("on(a, b), 3 of coin, n + 1 of f(x),"), ElementsAre("on(a, b)", "3*coin", "n + 1*f(x)"));
  EXPECT_THAT(items("\n- on(a\n- b)\n-\n- c, d"), ElementsAre("on(a,b)", "c", "d"));
  EXPECT_THAT(items("[f(1, # why\n \"b\", 2)]"), ElementsAre("f(1,\"b\",2)"));
  EXPECT_THAT(items("'\"a, b of c\", of(x)'"), ElementsAre("\"a, b of c\"", "of(x)"));
  for (const char* nothing : {"", "[]", "{}", "~", "''"}) EXPECT_THAT(items(nothing), ElementsAre());
  EXPECT_EQ(item_refusal("a, , b"), "1:7 there is nothing before this comma");
}

TEST_F(Yaml, AnItemKnowsItsPlaceAndWhetherItWasQuoted) {
  const std::vector<Item> found = items_of(tree("[a, \"b\",\n  2 of c]"), "the list");
  EXPECT_FALSE(found[0].quoted);
  EXPECT_TRUE(found[1].quoted);
  EXPECT_EQ(place_of(found[2].count->span()), "2:3");
  EXPECT_EQ(place_of(found[2].text.span()), "2:8");
}

TEST_F(Yaml, PastedQuotesAndSpacesReadAsPlainOnes) {
  EXPECT_EQ(shape("a:\n\u00A0\u00A0b:\u00A0“x\u00A0+ 1”\n  c: ‘y’"), "{a={b=<x + 1>;c=<y>;};}");
}

TEST_F(Yaml, QuotesKeepTheTypographyOfAStringOverSeveralLines) {
  EXPECT_EQ(tree("k: \"it’s\n  x − y\" # 5\"").find("k")->verbatim(), "it’s x − y");
  EXPECT_EQ(tree("k: \"it’s\n  x − y\"").find("k")->scalar.text(), "it's x - y");
  EXPECT_EQ(shape("--- {a: 'P(\"a\n  it’s\", 1 − 2)', b: Q(\"a\n  “b”\")}"),
            "{a=<P(\"a it’s\", 1 - 2)>;b=<Q(\"a “b”\")>;}");
  EXPECT_EQ(tree("k: 'Bob’s: trip'").find("k")->verbatim(), "Bob’s: trip");
  EXPECT_EQ(shape("a: 5\" disk\nb:\n  c: 1 − 2\n  d: '\"−\"'"), "{a=<5\" disk>;b={c=<1 - 2>;d=<\"−\">;};}");
}

TEST_F(Yaml, AnAnchorNamesAllOfAValueThatCommasCut) {
  EXPECT_EQ(shape("a: {by: &o x, y, z}\nb: {by: *o, w}\nc: *o"),
            "{a={by=<x,y,z>;};b={by=<x,y,z,w>;};c=<x,y,z>;}");
  EXPECT_EQ(shape("a: {by: x, &p y}\nb: {by: z, *p}"), "{a={by=<x,y>;};b={by=<z,y>;};}");
  EXPECT_EQ(shape("a: {p: &o x, q: y, z}\nb: *o"), "{a={p=<x>;q=<y,z>;};b=<x>;}");
  EXPECT_THAT(refusal("a: &o x\nb: *o, y"), StartsWith("2:6 an alias must be a whole value"));
}

TEST_F(Yaml, AKeyMayHaveAnAnchorOrAQuestionMark) {
  EXPECT_EQ(shape("- &k key: |\n    it's [\n"), "[{key=<it's [\n>;};]");
  EXPECT_EQ(shape("? a long\n  key\n: |-\n  it's [\n? b\n: c: 1\n  d: 2"),
            "{a long key=<it's [>;b={c=<1>;d=<2>;};}");
}

TEST_F(Yaml, BetweenBracesAColonMayStandOnALaterLine) {
  EXPECT_EQ(shape("{\"a\"\n:\n[1]\n,\"b\"\n\n  :2}"), "{a=[<1>;];b=<2>;}");
  EXPECT_EQ(shape("{a # why\n : 1, ? !!str \"b\"\n : 2, C#\n : }"), "{a=<1>;b=<2>;C#=-;}");
}

TEST_F(Yaml, ReadsTheEscapesThatPythonWrites) {
  EXPECT_EQ(shape(R"({"\ud83d\ude80": "a\uD834\uDD1E\u00e9 \\ud83d"})"), R"({🚀=<a𝄞é \ud83d>;})");
  EXPECT_EQ(place_of_x(R"(k: "\ud83d\ude80 X")"), "1:18");
  EXPECT_EQ(shape(R"("Ko\u0308ln")"), "<Köln>");
  EXPECT_EQ(shape("k: \"a\\\n    \\ é\\xE9 \n    \\ é\\\n    \\\n    \\ \\ é\""), "{k=<a éé  é  é>;}");
  for (const char* half : {R"("\ud83d")", R"("\ude80\ud83d")", R"("\ud83d\u0041")"})
    EXPECT_THAT(refusal(half), StartsWith("1:2 this escape is half of a surrogate pair"));
}

TEST_F(Yaml, AWholeValueOfNullIsEmpty) {
  for (const char* text :
       {"a: null\nb: [null(x), null-or-not]", R"-({"a": null, "b": ["null"]})-", "a: !!null ''"}) {
    EXPECT_EQ(tree(text).find("a")->kind, Node::Kind::empty) << text;
    EXPECT_EQ(tree(text).find_optional("a"), nullptr) << text;
    EXPECT_EQ(warnings_for(text), "") << text;
  }
  EXPECT_EQ(shape("a: 'null'"), "{a=<null>;}");
  EXPECT_NE(tree("a:").find_optional("a"), nullptr);
  EXPECT_EQ(warnings_for("needs: null\nforbids: null"), "");
  EXPECT_THAT(warnings_for("gives: null\nneeds: null"), HasSubstr("read as no value"));
  EXPECT_THAT(warnings_for(R"({"takes": [null]})"), HasSubstr("null is read as a name"));
}

TEST_F(Yaml, NullStaysANameInAFileThatUsesItAsOne) {
  for (const char* other : {"initial: [null]", "initial: a, 2 of null", "goal: null"}) {
    const std::string text = std::string("takes: null\n") + other;
    EXPECT_EQ(outline(*tree(text).find("takes")), "<null>") << text;
    EXPECT_THAT(warnings_for(text), HasSubstr("as a name, since line 2")) << text;
  }
}

TEST_F(Yaml, ANestedCollectionIsATermHoweverItIsWritten) {
  EXPECT_THAT(items("\n- [1, # one\n   2]\n- - 1\n  - - f(a, b)\n- [&k 1, *k]"),
              ElementsAre("[1, 2]", "[1, [f(a, b)]]", "[1, 1]"));
  EXPECT_THAT(items(R"([["caf\u00e9", "a\"\\\n", "it’s", '', 'x', !!int "1"], {"a", b}])"),
              ElementsAre(R"(["café", "a\"\\\n", "it’s", "", x, 1])", R"({"a", b})"));
  EXPECT_THAT(items("\n- !!python/tuple\n  - 1\n  - 2\n- !!set {1: null, 2: null}\n- !!set\n  ? [1]"),
              ElementsAre("(1, 2)", "{1, 2}", "{ [1]}"));
  EXPECT_THAT(items("!!set\n  a: null\n  b: null"), ElementsAre("a", "b"));
  EXPECT_THAT(item_refusal("[[1, ~]]"), StartsWith("1:9 an item of a list in 'k' is empty"));
  EXPECT_THAT(item_refusal("[[{a: 1}]]"), StartsWith("1:6 YAML reads this item of 'k' as a map"));
}

TEST_F(Yaml, ABlockScalarInAListMayHaveATag) {
  EXPECT_EQ(shape("- !!int |-\n  1\n- !!null >-\n  null\n- a: !!str |\n    !!b |\n"),
            "[<1>;-;{a=<!!b |\n>;};]");
}

TEST_F(Yaml, RefusesTagsThatItCannotHonour) {
  EXPECT_THAT(refusal("a: !!binary |\n  aGk="), StartsWith("1:13 this is tagged as binary data"));
  EXPECT_THAT(refusal("a: !!python/object/apply:collections.OrderedDict\n- []"),
              HasSubstr("object of Python's"));
}

TEST_F(Yaml, AKeyThatLacksItsColonOrSpaceIsReportedOnItsLine) {
  EXPECT_EQ(refusal("a:\n  gives: x\n  cost:2\nb:\n  gives: y"), "3:7 a key's ':' needs a space after it");
  EXPECT_EQ(refusal("a: x\nb:[y]\nc: z"), "2:2 a key's ':' needs a space after it");
  EXPECT_EQ(refusal("a: x\ncost 2 # why\nc: z"), "2:1 expected ':' after 'cost 2'");
}

TEST_F(Yaml, SaysHowACommentStarts) {
  for (const char* value : {"x // why", "x# why", "[x] // why", "[x, // why\n y]", "x\n// why\nb: y"})
    EXPECT_THAT(item_refusal(value), HasSubstr("in YAML a comment starts with '#'")) << value;
  EXPECT_THAT(items(R"(f("http://a#b") -- why // not)"), ElementsAre(R"(f("http://a#b") -- why // not)"));
}

TEST_F(Yaml, StopsWithTheBudget) {
  interrupt();
  EXPECT_THROW(tree("a: 1"), Stopped);
}

}  // namespace
}  // namespace retort::yaml
