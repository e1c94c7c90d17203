// The key `tables`, and what a user can say of a table's columns.

#include <filesystem>

#include "tests/cli/gamma/data_fixture.hpp"

namespace retort::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST_F(GammaData, TablesJoinTheMultisetAndAreReplacedAlone) {
  std::filesystem::create_directory(scratch.path("in"));
  write("in/p.yaml", "tables: {Edge: e.csv, Node: n.csv}\nmultiset: Start\nreactions: {}\n");
  write("in/e.csv", "from,to\n1,2\n");
  write("in/n.csv", "7\n");
  write("other.csv", "3,4\n");
  EXPECT_EQ(printed("in/p.yaml"), "Edge(1, 2)\nNode(7)\nStart\n");
  EXPECT_EQ(printed("in/p.yaml --input Edge=other.csv"), "Edge(3, 4)\nNode(7)\nStart\n");
  EXPECT_EQ(printed("in/p.yaml --input Arc=other.csv"), "Arc(3, 4)\nEdge(1, 2)\nNode(7)\n");
  EXPECT_THAT(printed("in/p.yaml -o in/e.csv"), HasSubstr("p.yaml:1:16: error: -o would overwrite"));
  EXPECT_EQ(read("in/e.csv"), "from,to\n1,2\n");
  std::filesystem::remove(scratch.path("in/e.csv"));
  EXPECT_EQ(run("in/p.yaml --input Edge=other.csv").status, 0);
  EXPECT_THAT(retort("check " + scratch.path("in/p.yaml")).err, HasSubstr("p.yaml:1:16: error: cannot read"));
}

TEST_F(GammaData, ATableMayHaveAHeaderAndNoRows) {
  write("p.yaml",
        "tables: {Edge: e.csv}\nmultiset: A\nreactions: {r: {replace: 'Edge(x, y)', by: 'Sum(x + y)'}}\n");
  for (const char* text : {"from,to\n", "x,y\n", "x,y", ""}) {
    write("e.csv", text);
    EXPECT_EQ(printed("p.yaml"), "A\n") << text;
    EXPECT_EQ(printed("p.yaml --input Edge=e.csv"), "A\n") << text;
  }
}

TEST_F(GammaData, MistakesUnderTablesHaveTheirPlace) {
  write("e.csv", "a,b\n1,2\n");
  const auto error_of = [&](const std::string& tables) {
    write("p.yaml", "reactions: {}\ntables: " + tables);
    return printed("p.yaml");
  };
  EXPECT_THAT(error_of("{edge: e.csv}"), HasSubstr("p.yaml:2:10: error: 'edge' cannot name a constructor"));
  EXPECT_THAT(error_of("{E: }"), HasSubstr("needs a file"));
  EXPECT_THAT(error_of("[e.csv]"), HasSubstr("p.yaml:2:9: error"));
  EXPECT_THAT(error_of("{E: {file: e.csv, selct: a}}"), HasSubstr("did you mean 'select'"));
  EXPECT_THAT(error_of("{E: {file: e.csv, columns: [a, b]}}"), HasSubstr("'select' picks columns"));
  EXPECT_THAT(error_of("{E: {file: e.csv, select: [c]}}"),
              HasSubstr("e.csv:1:1: error: there is no column 'c'"));
}

TEST_F(GammaData, ColumnsAreBoundByTheirHeaders) {
  write("a.csv", "from,to\n1,2\n");
  write("b.csv", "TO,note,From\n4,n/a,3\n");
  write("c.jsonl", "{\"to\": 6, \"from\": 5, \"tags\": [null]}\n");
  write("p.yaml", "reactions: {}\ntables: {E: [a.csv, b.csv, c.jsonl]}\n");
  EXPECT_EQ(printed("p.yaml"), "E(1, 2)\nE(3, 4)\nE(5, 6)\n");
  EXPECT_THAT(run("p.yaml").err, HasSubstr("only the columns that an earlier table has"));
  EXPECT_EQ(printed("p.yaml --input E=b.csv --input E=a.csv"), "E(2, 1)\nE(4, 3)\n");
}

TEST_F(GammaData, ColumnsAreSelectedByNameOrNumber) {
  const std::string roads = "id,from,to,km\n1,a,b,5\nx,b,c,6.5\n3,c,d,7\n";
  EXPECT_EQ(elements_of(roads, "--select KM,2 --format csv"), "5.0,a\n6.5,b\n7.0,c\n");
  EXPECT_EQ(elements_of("a,b\n1,2\n", "--select b,a --columns string"), "(\"2\", 1)\n");
  EXPECT_EQ(elements_of("child,mother\nann,eve\n", "--select mother"), "\"eve\"\n");
  EXPECT_EQ(elements_of("[[1, {}, 3], [4, null, 6, 7]]", "--select 3,1"), "(3, 1)\n(6, 4)\n");
  EXPECT_EQ(elements_of("{\"a\": {\"b\": 0}, \"b\": 1}\n{\"c\": [], \"d\": 3, \"b\": 2}\n", "--select b"),
            "1\n2\n");
  EXPECT_THAT(elements_of(roads, "--select form"), HasSubstr("did you mean 'from'"));
  EXPECT_THAT(elements_of(roads, "--select 5"), HasSubstr("t:1:1: error: there is no column 5"));
  EXPECT_THAT(elements_of(roads, "--select to,3"), HasSubstr("selected twice"));
  EXPECT_THAT(elements_of("a,a\n1,2\n", "--select a"), HasSubstr("both called 'a'"));

  write("e.csv", "from,to\n1,2\n");
  write("f.csv", "km,to,from\n9,4,3\n");
  EXPECT_EQ(printed("none.yaml --input E=e.csv --select from,to --input E=e.csv --select to,from"),
            "E(1, 2)\nE(2, 1)\n");
  write("p.yaml", "reactions: {}\ntables: {E: {file: e.csv, select: [to, from], columns: [float]}}\n");
  EXPECT_EQ(printed("p.yaml"), "E(2.0, 1)\n");
  EXPECT_EQ(printed("p.yaml --input E=f.csv"), "E(4.0, 3)\n");
}

TEST_F(GammaData, AnEmptyCellIsSkippedOrFilled) {
  for (const char* text :
       {"town,mm\na,\n,2\nc,n/a\nd,4\n",
        R"([{"town": "a"}, {"town": null, "mm": 2}, {"town": "c", "mm": null}, {"town": "d", "mm": 4}])"}) {
    const std::string options = "--select town,mm --format csv ";
    EXPECT_EQ(elements_of(text, options + "--empty skip"), "d,4\n");
    EXPECT_EQ(elements_of(text, options + "--empty town=x,0.5"), "a,0.5\nc,0.5\nd,4.0\nx,2.0\n");
    EXPECT_EQ(elements_of(text, options + "--empty mm=-1,skip"), "a,-1\nc,-1\nd,4\n");
    EXPECT_THAT(elements_of(text, options + "--empty mm=none,skip"),
                HasSubstr("cannot stand for an empty cell"));
    EXPECT_THAT(elements_of(text, options), AllOf(HasSubstr("error"), HasSubstr("--empty")));
  }
  EXPECT_THAT(elements_of("1\ninf\n3\n", "--empty 0"), HasSubstr("is not a number"));
  EXPECT_EQ(elements_of("[1, null, 3]", "--empty 0"), "0\n1\n3\n");
  write("e.csv", "a,b\n1,\n2,3\n");
  write("p.yaml", "reactions: {}\ntables: {E: {file: e.csv, empty: {b: 9}}}\n");
  EXPECT_EQ(printed("p.yaml"), "E(1, 9)\nE(2, 3)\n");
}

TEST_F(GammaData, ReadsJsonLines) {
  EXPECT_EQ(elements_of("[1, \"a\"]\r\n\r\n[2, \"b\"]"), "(1, \"a\")\n(2, \"b\")\n");
  EXPECT_EQ(elements_of("{\"a\": 1, \"b\": true}\n{\"b\": false, \"a\": 2}\n"), "(1, True)\n(2, False)\n");
  EXPECT_EQ(elements_of("{\"a\": 1, \"b\": 2}\n"), "(1, 2)\n");
  EXPECT_EQ(elements_of("1\n2.5\n", "", "t.jsonl"), "1.0\n2.5\n");
  EXPECT_EQ(elements_of("\"x\"\n\"a\\\"b\"\n"), "\"a\\\"b\"\n\"x\"\n");
  EXPECT_THAT(elements_of("[1, 2]\n[3, 4\n[5, 6]\n"), HasSubstr("t:2:5: error: this is not valid JSON"));
  EXPECT_THAT(elements_of("[1, 2]\n[3]\n"), HasSubstr("t:2:3: error: this row has fewer cells"));
  // One array is a table of its own.
  EXPECT_EQ(elements_of("[1, 2]\n", "", "t.jsonl"), "1\n2\n");
  EXPECT_THAT(run("none.yaml --input t.jsonl").err, HasSubstr("--input-format jsonl"));
  EXPECT_EQ(printed("none.yaml --input t.jsonl --input-format jsonl"), "(1, 2)\n");
}

}  // namespace
}  // namespace retort::test
