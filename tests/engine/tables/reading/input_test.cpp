#include "engine/tables/reading/input.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "engine/language/program/printer.hpp"
#include "gamma/output/csv.hpp"
#include "tests/support/property.hpp"
#include "theories/compile.hpp"

namespace retort::tables {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class Tables : public testing::Test {
 protected:
  std::vector<Table::Column> cells(const std::string& text, const InputOptions& options = {},
                                   const std::string& name = "t") {
    return Input(name, text, options, context).take(*program, context);
  }

  /// The rows, as in `1 "a"|2 "b"`, or `line:column cause`.
  std::string rows(const std::string& text, const InputOptions& options = {}, const std::string& name = "t") {
    try {
      const auto columns = cells(text, options, name);
      std::string shown;
      for (std::size_t row = 0; !columns.empty() && row < columns[0].size(); ++row)
        for (std::size_t column = 0; column < columns.size(); ++column)
          shown += (column > 0 ? " " : row > 0 ? "|" : "") + print(*program, columns[column][row]);
      return shown;
    } catch (const Error& error) {
      const Diagnostic& first = error.diagnostics().front();
      return fmt::format("{}:{} {}", first.line, first.column, first.message);
    }
  }

  std::string warnings_for(const std::string& text, const InputOptions& options = {}) {
    context.diagnostics.take_warnings();
    rows(text, options);
    std::string all;
    for (const Diagnostic& warning : context.diagnostics.take_warnings()) all += warning.message;
    return all;
  }

  std::string csv(Contents contents) {
    std::string text;
    gamma::write_csv(*program, SortedContents(std::move(contents), context.workers), context.workers,
                     [&](std::string_view part) { text += part; });
    return text;
  }

  Term make(const char* name, std::initializer_list<Term> fields) {
    return program->terms.make(*program->find(name), fields);
  }

  Context context{{}, 2};
  const std::unique_ptr<Program> program =
      compile(context.sources.add("p", "data T = Empty | Edge(Int, Int) | Box(T)"), context);
};

TEST_F(Tables, EveryWayOfSavingATableGivesTheSameRows) {
  for (const char* text : {
           "from,to,km\nKöln,\"Bonn, West\",1.5\nA,B,20\n",
           "Köln,\"Bonn, West\",1.5\nA,B,20",
           "\xEF\xBB\xBF\"from\",\"to\",\"km\"\r\n\"Köln\",\"Bonn, West\",\"1.5\"\r\n\"A\",\"B\",\"20\"\r\n",
           "from;to;km\nK\xF6ln;Bonn, West;1,5\nA;B;20\n;;\n",
           "sep=|\nKöln|Bonn, West|1.5\nA|B|20\n",
           "from\tto\tkm\rKo\u0308ln\tBonn, West\t1,5\r\rA\tB\t2e1\r",
           "from  to  km\n Köln \"Bonn, West\"\t1.5 \nA\u00A0B 20\n",
           "Roads, by length\n\nfrom, to, km\n\nKöln , \"Bonn, West\" , 1.5\n  \nA,B,+20\n",
           "Roads,,\nfrom,to,km,\nKöln,\"Bonn, West\",1.5,\nA,B,20,\n",
           "```csv\n# Exported today\nKöln,\"Bonn, West\",1.5\nA,B,20\n```\n",
           R"([["Köln", "Bonn, West", 1.5], ["A", "B", 20]])",
           R"([{"a": "K\u00f6ln", "b": "Bonn, West", "km": 1.5}, {"km": 20, "b": "B", "a": "A"}])",
       })
    EXPECT_EQ(rows(text), R"("Köln" "Bonn, West" 1.5|"A" "B" 20.0)") << text;
}

TEST_F(Tables, DecimalCommasDoNotPassForSeparators) {
  EXPECT_EQ(rows("town;mm\nKöln;61,5\nHalle;48,2\n"), R"("Köln" 61.5|"Halle" 48.2)");
  EXPECT_EQ(rows("town\tmm\nKöln\t61\nHalle\t48,2\n"), R"("Köln" 61.0|"Halle" 48.2)");
  EXPECT_EQ(rows("Rain\n\ntown;mm\nKöln;61\nHalle;48,2\n"), R"("Köln" 61.0|"Halle" 48.2)");
  EXPECT_EQ(rows("sep=;\nmm\n61,5\n48\n"), "61.5|48.0");
  EXPECT_THAT(rows("name\tscore\nAnn\t12\nBo\t1,900\n"), HasSubstr("may be decimal or mark thousands"));
  EXPECT_EQ(rows("1,x\n2,y\n3,z;5\n"), R"(1 "x"|2 "y"|3 "z;5")");
}

TEST_F(Tables, ACellMayBeLong) {
  for (const std::size_t length : {255, 256, 257, 512, 5000}) {
    const std::string cell = std::string(length, 'a') + "é";
    for (const char* separator : {",", "\t", " ", "\u00A0"})
      EXPECT_EQ(rows(fmt::format("{0}{1}1\n{0}{0}{1}2", cell, separator)),
                fmt::format(R"("{0}" 1|"{0}{0}" 2)", cell));
  }
}

TEST_F(Tables, ARowOfOneCellIsAValue) {
  EXPECT_EQ(rows("5"), "5");
  EXPECT_EQ(rows("value\n-1\n−2\n"), "-1|-2");
  EXPECT_EQ(rows("My numbers\n\nvalue\n1\n2\n"), "1|2");
  EXPECT_EQ(rows("1;\n2;\n"), "1|2");
  EXPECT_EQ(rows("[1, 2]"), "1|2");
  EXPECT_EQ(rows("New York\nParis\nLos Angeles\n"), R"("New York"|"Paris"|"Los Angeles")");
  EXPECT_EQ(rows("Paris\nNew York\nLos Angeles\n"), R"("Paris"|"New York"|"Los Angeles")");
  EXPECT_EQ(rows("Ann Lee\nBo Ray\n", {}, "people.CSV"), R"("Ann Lee"|"Bo Ray")");
  EXPECT_EQ(rows("a b\nc d\n"), R"("a" "b"|"c" "d")");
  for (const char* nothing : {"", "\n \n", "[]", "from,to,km\n"}) EXPECT_EQ(rows(nothing), "");
}

TEST_F(Tables, NumbersKeepTheirValue) {
  EXPECT_EQ(rows("010,-99999999999999999999999\n4611686018427387904,+7"),
            "10 -99999999999999999999999|4611686018427387904 7");
  EXPECT_EQ(cells("1e300\n2\n")[0][0], program->terms.real(1e300));
  EXPECT_EQ(rows("[123456789012345678901234567890]"), "123456789012345678901234567890");
  EXPECT_THAT(rows("1\n1e999\n"), StartsWith("2:1 '1e999' in column 1 is out of a float's range"));
}

TEST_F(Tables, AStrayWordOrAnEmptyCellAmongNumbersIsAnError) {
  EXPECT_THAT(rows("id,km\n1,5\n2,ten\n3,7\n"), StartsWith("3:3 'ten' in column 'km' is not a number"));
  EXPECT_THAT(rows("1\nx\n2\n"), StartsWith("2:1 'x'"));
  EXPECT_THAT(rows("x\noops\n1\n2\n"), StartsWith("2:1 'oops'"));
  EXPECT_THAT(rows("a,n/a\nb,1\nc,NaN\n"), StartsWith("1:3 'n/a'"));
  EXPECT_THAT(rows("k,v\na,\nb,1\n"), StartsWith("2:3 this cell is empty, but column 'v' holds numbers"));
  EXPECT_THAT(rows("a,\nb,1\nc,2\n"), StartsWith("1:3 this cell is empty"));
  EXPECT_EQ(rows("1,\n2,b\n"), R"(1 ""|2 "b")");
  EXPECT_EQ(rows("a1\n12\nb2\nc3\n"), R"("a1"|"12"|"b2"|"c3")");
}

TEST_F(Tables, AColumnOfWhichHalfAreWordsIsText) {
  for (const char* header : {"id,room\n", ""}) {
    EXPECT_EQ(rows(header + std::string("1,12\n2,Lab\n")), R"(1 "12"|2 "Lab")");
    EXPECT_EQ(rows(header + std::string("1,Lab\n2,12\n")), R"(1 "Lab"|2 "12")");
    EXPECT_EQ(rows(header + std::string("1,Lab\n2,12\n3,13\n4,Hall\n")), R"(1 "Lab"|2 "12"|3 "13"|4 "Hall")");
  }
  EXPECT_EQ(rows("1\nx\n"), R"("1"|"x")");
  for (const char* text : {"km\n5\n", "My numbers\n\nkm\n5\n"}) EXPECT_EQ(rows(text), "5");
  EXPECT_EQ(rows("Roads,May\n\nid,km\n1,5\n"), "1 5");
}

TEST_F(Tables, AJsonIntegerMayBeLongerThanAnyFloat) {
  for (const std::size_t digits : {308, 309, 5000}) {
    const std::string n(digits, '9');
    EXPECT_EQ(rows(fmt::format("[0, {0},-{0}]", n)), fmt::format("0|{0}|-{0}", n));
    EXPECT_EQ(rows(fmt::format(R"(/* " */ [{{"a": "\"{0}", "b": {0}}}])", n), {}, "t.json"),
              fmt::format(R"("\"{0}" {0})", n));
  }
  const std::string n(400, '1');
  EXPECT_EQ(rows("[\"" + n + "\"]", {.types = {CellType::integer}}), n);
  EXPECT_THAT(rows("[\n" + n + ",\n0.5]"), StartsWith("2:2 this number is out of a float's range"));
  EXPECT_THAT(rows("[" + n + ".5]"), HasSubstr("overflow"));
}

TEST_F(Tables, WarnsOfACommentThatWouldFitAsARow) {
  EXPECT_EQ(rows("name,n\n# of cats,1\ndogs,2\n\"# of birds\",3\n"), R"("dogs" 2|"# of birds" 3)");
  for (const char* text : {"name,n\n# of cats,1\ndogs,2\n", "# of cats\t1\ndogs\t2\n", "a\n# of cats\nb\n"})
    EXPECT_THAT(warnings_for(text), HasSubstr("taken for a comment")) << text;
  EXPECT_THAT(warnings_for("a,1\n# b,2\n# c,3\n"), HasSubstr("with 1 other like it"));
  EXPECT_THAT(warnings_for("# id,km\n1,2\n3,4\n", {Header::present}), HasSubstr("taken for a comment"));
  for (const char* text : {"# name,n\na,1\n# Checked, twice\nb,2\n", "1,2\n# 3,4\n", "# Words\na\nb\n"})
    EXPECT_EQ(warnings_for(text), "") << text;
}

TEST_F(Tables, IntegersOfEveryLengthAreReadAndWrittenBack) {
  std::string text;
  for (std::int64_t power = 1; power <= 100'000'000'000; power *= 10)
    for (const std::int64_t n : {power - 1, power, 2 * power + power / 3})
      text += fmt::format("{},{}\n", n, n == 1000 ? -n : n / 7);
  const Term pair = program->terms.make(builtin::tuple(2), {Term::variable(0), Term::variable(1)});
  EXPECT_EQ(csv({.tables = {{pair, cells(text)}}}), text);
}

TEST_F(Tables, StatedTypesFollowTheirNames) {
  const InputOptions options{.types = {CellType::string}, .typed_names = {"zip", "n"}};
  for (const char* text : {"N,Zip\n1,7\n", R"([{"n": 1, "zip": 7}])"})
    EXPECT_EQ(rows(text, options), R"(1 "7")");
  EXPECT_EQ(rows("n,code\n1,7\n", options), R"("1" 7)");
}

TEST_F(Tables, RefusesWhatIsAmbiguousOrBroken) {
  EXPECT_THAT(rows("a,\"1,234\"\nb,5\n"), HasSubstr("may be decimal or mark thousands"));
  EXPECT_THAT(rows("a;1.234,5\nb;2,5\n"), HasSubstr("thousands separators"));
  EXPECT_THAT(rows("a;1.234\nb;2,5\n"), HasSubstr("the table has decimal commas"));
  EXPECT_THAT(rows("1,2\n3\n4,5\n"), StartsWith("2:1 this row has 1 cell, but the table has 2 columns"));
  EXPECT_THAT(rows("a,1\nb,c,2\nd,3\n"), StartsWith("2:1 this row has 3 cells"));
  EXPECT_THAT(rows("a,b\nc,d,1\ne,f,2\n"), StartsWith("1:1 this row has 2 cells"));
  EXPECT_THAT(rows("1,a\n2,\"b\n3,c\n"), StartsWith("2:3 this quote is never closed"));
  std::string wide = "0";
  for (int i = 0; i < 1000; ++i) wide += " 1";
  EXPECT_THAT(rows(wide), HasSubstr("wider than the limit of 256 cells"));
}

TEST_F(Tables, RefusesJsonThatIsNoTable) {
  EXPECT_THAT(rows("[1,\n \"two\"]"), StartsWith("2:6 this is a string, but column 1 holds numbers"));
  EXPECT_THAT(rows("[[1, 2],\n[3]]"), StartsWith("2:3 this row has fewer cells"));
  EXPECT_THAT(rows(R"([{"a": 1, "b": 2}, {"a": 3}])"), HasSubstr("lacks the key 'b'"));
  EXPECT_THAT(rows("[1, null]"), HasSubstr("not null"));
  EXPECT_THAT(rows("{\"a\":\n1}"), HasSubstr("must be an array"));
  EXPECT_THAT(rows(std::string(100000, '[')), HasSubstr("not an array"));
  EXPECT_THAT(rows("[1,\n2,]"), StartsWith("2:3 this is not valid JSON: unexpected ']'"));
  EXPECT_EQ(rows(R"(["12", "", "=a,\"b"])"), R"("12"|""|"=a,\"b")");
}

TEST_F(Tables, OptionsOverruleDetection) {
  EXPECT_EQ(rows("2019,2020\n1,2\n", {Header::present}), "1 2");
  EXPECT_EQ(rows("from,to\na,b\n", {Header::absent}), R"("from" "to"|"a" "b")");
  EXPECT_EQ(rows("007,1\nx,2\n", {.types = parse_cell_types("String, float")}), R"("007" 1.0|"x" 2.0)");
  EXPECT_THAT(rows("1.5\n", {.types = {CellType::integer}}), HasSubstr("is not an integer"));
  EXPECT_THAT(rows("1\n", {.types = parse_cell_types("int,int")}), HasSubstr("names 2 types"));
  EXPECT_EQ(rows(R"([["1", 2]] // both)", {.types = parse_cell_types("int,string")}), R"(1 "2")");
  EXPECT_THROW(parse_cell_types("int,"), Error);
}

TEST_F(Tables, WarnsOfEachGuessThatLosesSomething) {
  EXPECT_EQ(warnings_for("id,km\n1,2\n"), "");
  EXPECT_THAT(warnings_for("Roads\nid,km\n1,2\n"), HasSubstr("title"));
  EXPECT_THAT(warnings_for("from,to\na,b\n"), HasSubstr("--no-header"));
  EXPECT_THAT(warnings_for("01234\n"), HasSubstr("leading zero"));
  EXPECT_THAT(warnings_for("1,12 kg\n2,5 kg\n"), HasSubstr("remove the unit"));
  EXPECT_THAT(warnings_for("a,1\nb,2\nTotal,3\n"), HasSubstr("row of totals"));
  EXPECT_THAT(warnings_for("mm\n61,5\n48,2\n"), HasSubstr("one column with decimal commas"));
  EXPECT_THAT(warnings_for("a\t12\nb\t1.900\n"), HasSubstr("if it marks thousands"));
  EXPECT_EQ(warnings_for("a\t12\nb\t1.900\nc\t2.5\n"), "");
  EXPECT_THAT(warnings_for("town,2023,2024\nBonn,1,2\n"), HasSubstr("--header"));
  EXPECT_EQ(warnings_for("Ann,1950,2020\nBo,1961,2003\n"), "");
  EXPECT_THAT(warnings_for("town,date\n"), HasSubstr("--header"));
  EXPECT_THAT(warnings_for(""), HasSubstr("no rows"));
}

TEST_F(Tables, ChunksJoinAcrossBlankRowsAndQuotedLineEnds) {
  constexpr int count = 100'000;
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format("{},\"x\n1,y\n\"\n{}", i, i % 7 == 0 ? "\n" : "");
  const auto columns = cells(text + "0.5,z\n");
  ASSERT_EQ(columns[0].size(), count + 1);
  int wrong = 0;
  for (int i = 0; i < count; ++i)
    wrong += columns[0][i].as_real() != i || columns[1][i].as_string() != "x\n1,y\n" ? 1 : 0;
  EXPECT_EQ(wrong, 0);
  EXPECT_THAT(rows(text + "oops,z\n"), StartsWith("314287:1 'oops'"));
}

TEST_F(Tables, WritesFieldsAndNamesConstructorsOnlyIfTheyDiffer) {
  const Term edge = make("Edge", {Term::small(1), Term::small(-2)});
  EXPECT_EQ(csv({}), "");
  EXPECT_EQ(csv({.counted = {{edge, 2}}}), "1,-2\n1,-2\n");
  EXPECT_EQ(csv({.counted = {{edge}, {make("Box", {edge})}, {make("Empty", {})}}}),
            "Empty\nEdge,1,-2\nBox,\"Edge(1, -2)\"\n");
  EXPECT_EQ(csv({.counted = {{program->terms.real(2)}, {program->terms.real(-0.25)}}}), "-0.25\n2.0\n");
}

TEST_F(Tables, WritesNoFormula) {
  Contents contents;
  for (const char* text : {"=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1"})
    contents.counted.push_back({program->terms.string(text)});
  EXPECT_EQ(csv(contents), "\"'\t=1\"\n'+A1\n'-A1\n'=1+1\n'@SUM(A1)\n");
}

TEST_F(Tables, WritesALongRangeInOrder) {
  const auto columns = cells(csv({.ranges = {{.first = 1, .last = 200'000}}}));
  ASSERT_EQ(columns[0].size(), 200'000);
  EXPECT_TRUE(std::ranges::is_sorted(columns[0], TermLess()));
}

TEST_F(Tables, WhatIsWrittenReadsBackTheSame) {
  const std::vector<std::string> pieces = {"",  "a", "1",    "0",   "-",      "=",    "'",     "\"",
                                           ",", ";", " ",    "\t",  "\n",     "#",    "[",     ".",
                                           "é", "e", "name", "n/a", "\u00A0", "sep=", "\uFEFF"};
  test::check_property(1500, [&] {
    const auto width = *rc::gen::inRange<std::size_t>(1, 4);
    const auto height = *rc::gen::inRange<std::size_t>(1, 5);
    const auto any = [](std::size_t limit) {
      return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, limit));
    };
    std::vector<Term> fields;
    Table table;
    for (std::size_t column = 0; column < width; ++column) {
      fields.push_back(Term::variable(column));
      Table::Column& written = table.columns.emplace_back();
      for (const std::size_t type = any(4); written.size() < height;) {
        const auto n = *rc::gen::arbitrary<std::int64_t>();
        const std::string text = pieces[any(pieces.size())] + pieces[any(pieces.size())] + pieces[any(3)];
        written.resize(written.size() + 1);
        written.back() = type == 0   ? program->terms.integer(n)
                         : type == 1 ? program->terms.real(static_cast<double>(n) / 8)
                                     : program->terms.string(text);
      }
    }
    table.shape = width == 1 ? fields[0] : program->terms.make(builtin::tuple(width), fields);
    const auto elements_of = [&](const Table& from) {
      std::vector<Term> elements;
      Contents{.tables = {from}}.visit([&](const Row& row) { elements.push_back(row.term(program->terms)); });
      std::ranges::sort(elements, TermLess());
      return elements;
    };
    const std::string text = csv({.tables = {table}});
    RC_LOG(text);
    const Table again{table.shape, cells(text)};
    RC_ASSERT(again.columns.size() == width);
    RC_ASSERT(elements_of(again) == elements_of(table));
  });
}

}  // namespace
}  // namespace retort::tables
