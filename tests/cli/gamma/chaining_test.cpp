// The forms of a result, and reading each of them back.

#include <filesystem>

#include "tests/cli/gamma/data_fixture.hpp"

namespace retort::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* every_kind = R"yaml(
reactions: {}
multiset:
  - 7, -7, 2.5, 1e100, 123456789012345678901234567890, True, 3 of CO2, 2 of Edge(1, -2), Edge(3, 4)
  - '"Paris", "a, \"b\"\n\\ é", "12", "", (1, "x"), (1, 2.0), ("Edge", 1, 2)'
  - '[1, 2], {[1, 1]}, { [1], [2] }, Bag({[2, 1]}, [], (1, "a"), False), Bag({[]}, [[1]], (2, "="), True)'
  - Node(Leaf, Node(Leaf, Leaf))
)yaml";

TEST_F(GammaData, EveryFormOfResultReadsBack) {
  write("p.yaml", every_kind);
  const std::string expected = printed("p.yaml");
  write("q.yaml", "reactions: {}\nparameters: {unused: Leaf}\n");
  for (const std::string counts : {"", " --counts"}) {
    const auto chained = [&](const std::string& out, const std::string& in) {
      return printed(
          std::string("p.yaml ").append(out + counts).append(" | retort gamma q.yaml --input - ").append(in));
    };
    EXPECT_EQ(chained("--json", ""), expected);
    EXPECT_EQ(chained("", "--input-format text"), expected);
    const char* columns = counts.empty() ? "--columns constructor" : "--columns count,constructor";
    EXPECT_EQ(chained("--format csv", columns), expected);
    EXPECT_EQ(chained("--format csv --write-header", columns), expected);
  }
  write("pretty.json", run("p.yaml --json").json().dump(2, ' ', true));
  EXPECT_EQ(printed("none.yaml --input pretty.json"), expected);
}

TEST_F(GammaData, LargeResultsReadBackOnThreads) {
  write("p.yaml", R"(
multiset: 1..60000
reactions:
  r: {replace: x, if: x > 0, by: ['Edge(x % 1000, x)', 'Name(if x % 2 == 0 then "a\",\"b" else "c\nName,1")']}
)");
  write("q.yaml", "reactions: {r: {replace: 'Edge(0, 0)'}}\n");
  const std::string expected = printed("p.yaml");
  for (const std::string format : {"--json", "--json --counts", "--format csv"})
    EXPECT_TRUE(printed("p.yaml " + format + " | retort gamma q.yaml --threads 3 --input -") == expected)
        << format;
}

TEST_F(GammaData, RowsNameTheirConstructorsOnlyWhereTheyAreNoTable) {
  write("p.yaml", "reactions: {r: {replace: 'Edge(0, 0)'}}\n");
  write("ragged.csv", "Edge,1,2\nEdge,2,3\nTotal,5\n");
  EXPECT_EQ(printed("p.yaml --input ragged.csv"), "Edge(1, 2)\nEdge(2, 3)\nTotal(5)\n");
  EXPECT_EQ(printed("p.yaml --input Edge=ragged.csv"), "Edge(1, 2)\nEdge(2, 3)\n");
  EXPECT_THAT(run("none.yaml --input ragged.csv").err, HasSubstr("taken for its constructor"));
  write("even.csv", "Edge,1,2\nPath,1,2\n");
  const Outcome even = run("p.yaml --input even.csv");
  EXPECT_EQ(even.out, "(\"Edge\", 1, 2)\n(\"Path\", 1, 2)\n");
  EXPECT_THAT(even.err, HasSubstr("--columns constructor"));
  EXPECT_THAT(elements_of("Bonn,1\nKiel,2,3\nUlm,4\n"), HasSubstr("t:2:1: error: this row has 3 cells"));
  for (const char* text : {"\"Edge\",\"1\",\"2\"\n\"Total\",\"5\"\n", "sep=|\nEdge|1|2\nTotal|5\n"})
    EXPECT_EQ(elements_of(text, "--columns constructor"), "Edge(1, 2)\nTotal(5)\n") << text;
  EXPECT_EQ(elements_of("Edge;1;2\nTotal;5;\n", "--columns constructor"), "Edge(1, 2)\nTotal(5)\n");
}

TEST_F(GammaData, CellsAreTermsIfStatedOrIfOnlyThatFits) {
  write("t.csv", "1,\"[1, 2]\",True\n2,[],False\n");
  write("p.yaml", "reactions: {r: {replace: 'Row(n, [x | xs], True)', by: 'Head(x)'}}\n");
  EXPECT_EQ(printed("p.yaml --input Row=t.csv"), "Head(1)\nRow(2, [], False)\n");
  EXPECT_THAT(printed("none.yaml --input t.csv"), HasSubstr(R"((1, "[1, 2]", "True"))"));
  EXPECT_EQ(printed("none.yaml --input t.csv --columns count,term,term"),
            "([], False)\n([], False)\n([1, 2], True)\n");
  EXPECT_THAT(elements_of("1,[1]\n2,[1\n", "--columns int,term"), HasSubstr("t:2:3: error: '[1' is no term"));
  EXPECT_THAT(elements_of("1,a\n-2,b\n", "--columns count"), HasSubstr("t:2:1: error: a count must be"));
}

TEST_F(GammaData, RefusesAResultThatIsNotWhole) {
  EXPECT_THAT(elements_of("{\"multiset\":[\"1\",\n\"Edge(1,\"]}"),
              HasSubstr("t:2:1: error: 'Edge(1,' is no element"));
  EXPECT_THAT(elements_of(R"({"multiset":["1","2)"), HasSubstr("cut short"));
  EXPECT_THAT(elements_of(R"({"multiset":["1"],"status":"limit","omitted":5})"), HasSubstr("lacks some"));
  EXPECT_THAT(elements_of(R"({"status":"error","errors":[]})"), HasSubstr("failed"));
  EXPECT_THAT(elements_of(R"({"results":[["1"]],"status":"stable","stats":{}})"), HasSubstr("--all"));
  EXPECT_THAT(elements_of(R"({"counts":{"A":-1}})"), HasSubstr("a count must be"));
  EXPECT_THAT(elements_of(R"({"counts":{"A":9999999999999999999}})"), HasSubstr("63 bits"));
  EXPECT_THAT(elements_of(R"({"multiset":[]} {"multiset":[]})"), HasSubstr("text follows"));
  EXPECT_THAT(elements_of(std::string(100000, '['), "--input-format text"), HasSubstr("nests more than"));
  EXPECT_EQ(elements_of(R"({"multiset":[]})"), "");
}

TEST_F(GammaData, CountsGatherEqualElementsFromEveryPart) {
  write("e.csv", "1\n1\n3\n");
  write("p.yaml", "reactions: {}\ntables: {E: e.csv}\nmultiset: E(1), 500 of CO2, 1..2, 2..3\n");
  EXPECT_EQ(printed("p.yaml --counts"), "1 of 1\n2 of 2\n1 of 3\n500 of CO2\n3 of E(1)\n1 of E(3)\n");
  EXPECT_EQ(printed("p.yaml --counts --format csv"), "1,1\n2,2\n1,3\n500,CO2\n3,E,1\n1,E,3\n");
  EXPECT_EQ(printed("p.yaml --counts --all"),
            "{[1 of 1, 2 of 2, 1 of 3, 500 of CO2, 3 of E(1), 1 of E(3)]}\n");
  const nlohmann::json json = run("p.yaml --counts --json").json();
  EXPECT_EQ(json["counts"]["E(1)"], 3);
  EXPECT_FALSE(json.contains("multiset"));
  EXPECT_EQ(run("p.yaml --counts --json --all").json()["results"][0], json["counts"]);

  write("many", "4000000000000000000 of A\n");
  EXPECT_EQ(printed("none.yaml --input many --input-format text --counts"), read("many"));
  write("p.yaml", "reactions: {}\nmultiset: 2000000 of A\n");
  EXPECT_THAT(run("p.yaml -o /dev/null").err, HasSubstr("--counts prints"));
  EXPECT_THAT(run("p.yaml --counts").err, Not(HasSubstr("--counts prints")));
}

TEST_F(GammaData, WritesAHeader) {
  write("e.csv", "from,to\n1,2\n");
  const std::string csv = "none.yaml --format csv ";
  EXPECT_EQ(printed(csv + "--input E=e.csv --write-header"), "from,to\n1,2\n");
  EXPECT_EQ(printed(csv + "--input e.csv --write-header --counts"), "count,column1,column2\n1,1,2\n");
  EXPECT_EQ(printed(csv + "--input E=e.csv --column-names a,b"), "a,b\n1,2\n");
  EXPECT_THAT(printed(csv + "--input E=e.csv --column-names E=a"), HasSubstr("'E' has 2 fields"));
  EXPECT_THAT(printed("none.yaml --write-header"), HasSubstr("add --format csv"));
}

TEST_F(GammaData, WritesEachConstructorToItsOwnFile) {
  write("Edge.csv", "from,to\n1,2\n");
  write("p.yaml",
        "tables: {Edge: Edge.csv}\nmultiset: 5, (1, 2), Done\nreactions: {r: {replace: Done, by: 'Path(3, "
        "4)'}}\n");
  EXPECT_EQ(printed("p.yaml --output-dir out/1 --column-names Path=a,b"), "");
  EXPECT_EQ(read("out/1/Edge.csv"), "from,to\n1,2\n");
  EXPECT_EQ(read("out/1/Path.csv"), "a,b\n3,4\n");
  EXPECT_EQ(read("out/1/values.csv"), "value\n5\n");
  EXPECT_EQ(run("p.yaml --output-dir out/2 --format text --json").json()["files"].size(), 4);
  EXPECT_EQ(read("out/2/tuples2.txt"), "(1, 2)\n");
  write("out/1/Done.csv", "Done\n");
  EXPECT_THAT(run("p.yaml --output-dir out/1").err, HasSubstr("the result has no Done"));

  EXPECT_THAT(printed("p.yaml --output-dir ."), HasSubstr("would overwrite './Edge.csv'"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("Path.csv")));
  EXPECT_THAT(printed("p.yaml --output-dir Edge.csv"), HasSubstr("cannot write into the folder"));
}

}  // namespace
}  // namespace retort::test
