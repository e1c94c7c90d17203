// `retort gamma` as a user runs it, and every program in configs/gamma.

#include <filesystem>
#include <map>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

Outcome run_example(const std::string& name, const std::string& options = "") {
  return retort("gamma configs/gamma/" + name + ".yaml " + options);
}

/// The stable multiset of each example that has just one, as `retort solve` writes it.
const std::map<std::string, std::string>& example_results() {
  static const std::map<std::string, std::string> results{
      {"anagrams",
       R"-(Anagrams({["enlist", "listen", "silent"]}), Anagrams({["notes", "stone"]}), Anagrams({["retort", "rotter"]}))-"},
      {"averages", R"-(Mean("coast", 15.25), Mean("summit", -4.75))-"},
      {"closure", "Path(1, 2), Path(1, 3), Path(2, 2), Path(2, 3), Path(3, 2), Path(3, 3)"},
      {"collatz", "Run(871, 178)"},
      {"components",
       "Label(1, 1), Label(2, 2), Label(3, 3), Label(4, 1), Label(5, 2), Label(6, 1), Label(7, 2)"},
      {"dijkstra",
       R"-(Distance("Airport", 41), Distance("Harbour", 0), Distance("Market", 12), Distance("Station", 21))-"},
      {"fibonacci", "610"},
      {"gcd", "21"},
      {"hull", "(0, 0), (1, 5), (3, 7), (6, 0), (7, 4)"},
      {"life", "Cell(1, 3), Cell(2, 1), Cell(2, 3), Cell(3, 2), Cell(3, 3)"},
      {"majority", "Tea"},
      {"maximum", "159"},
      {"paths", "(1, 2, 1), (1, 3, 3), (1, 4, 4), (2, 3, 2), (2, 4, 3), (3, 4, 1)"},
      {"pointers",
       R"-(Points("a", "b"), Points("p", "a"), Points("q", "b"), Points("r", "b"), Points("s", "b"))-"},
      {"primes", "2, 3, 5, 7, 11, 13, 17, 19, 23, 29"},
      {"rising", "Length(5)"},
      {"sort", "(1, 10), (2, 10), (3, 20), (4, 30), (5, 40), (6, 50)"},
      {"spanning", "Branch(1, 3, 2), Branch(2, 4, 1), Branch(3, 2, 4), Branch(4, 5, 3)"},
      {"sum", "5050"},
      {"water", "H2, H2O, H2O, H2O, H2O, H2O, H2O, O2, O2"},
      {"words", R"-(Count("be", 2), Count("not", 1), Count("or", 1), Count("to", 2))-"},
  };
  return results;
}

std::string between_commas(const nlohmann::json& elements) {
  std::string text;
  for (const auto& element : elements) text += (text.empty() ? "" : ", ") + element.get<std::string>();
  return text;
}

TEST(GammaExamples, EachGivesItsResultUnderEverySchedule) {
  for (const auto& file : std::filesystem::directory_iterator(project_path("configs/gamma"))) {
    const std::string name = file.path().stem();
    if (file.path().extension() != ".yaml" || name == "difference" || name == "epidemic" || name == "enzyme")
      continue;
    ASSERT_TRUE(example_results().contains(name)) << name;
    for (const std::string schedule : {"auto", "fair", "random", "maximal"}) {
      const Outcome outcome = run_example(name, "--json --timeout 60 --schedule " + schedule);
      EXPECT_EQ(between_commas(outcome.json()["multiset"]), example_results().at(name))
          << name << ' ' << schedule;
      EXPECT_THAT(outcome.err, StartsWith("stable after")) << name;
    }
  }
}

TEST(GammaExamples, WhatIsEmittedSolvesToTheSameResult) {
  const Scratch scratch;
  const std::map<std::string, std::pair<std::string, std::string>> smaller{
      {"collatz", {"--set limit=10", "Run(9, 19)"}}, {"fibonacci", {"--set n=8", "21"}}};
  for (const auto& [name, result] : example_results()) {
    const auto [setting, expected] =
        smaller.contains(name) ? smaller.at(name) : std::pair(std::string(), result);
    ASSERT_EQ(run_example(name, setting + " --emit -o " + scratch.path("emitted.acrwl")).status, 0);
    const nlohmann::json answers =
        retort("solve --json --timeout 60 " + scratch.path("emitted.acrwl")).json()["answers"];
    EXPECT_EQ(answers, nlohmann::json::array({{{"result", "{[" + expected + "]}"}}})) << name;
  }
}

TEST(GammaExamples, WhatIsEmittedStaysShortAndRunsCompiled) {
  const Scratch scratch;
  const std::string emitted = scratch.path("emitted.acrwl");
  const std::string counts =
      scratch.write("counts.yaml",
                    "reactions:\n  burn: {replace: [2 of H2, O2], by: Heat}\n  cool: {replace: Heat}\n"
                    "multiset: [2001 of H2, 1000 of O2, 3..8]\n");
  for (const auto& [program, result] : std::map<std::string, std::string>{
           {"configs/gamma/sum.yaml --set n=20000000", "{[200000010000000]}"},
           {"configs/gamma/gcd.yaml --set a=3 --set b=3000001", "{[1]}"},
           {counts, "{[OfInt(3), OfInt(4), OfInt(5), OfInt(6), OfInt(7), OfInt(8), H2]}"}}) {
    ASSERT_EQ(retort("gamma " + program + " --emit -o " + emitted).status, 0);
    EXPECT_LT(std::filesystem::file_size(emitted), 2000U);
    const nlohmann::json solved = retort("solve --json --timeout 60 " + emitted).json();
    EXPECT_EQ(solved["answers"], nlohmann::json::array({{{"result", result}}})) << program;
    EXPECT_EQ(solved["stats"]["engine"], "compiled and narrowing");
    EXPECT_EQ(solved["stats"]["loops"]["settle"]["engine"], "compiled");
  }
  ASSERT_EQ(run_example("primes", "--set n=100 --emit -o " + emitted).status, 0);
  const nlohmann::json slowly = retort("solve --json --engine narrowing " + emitted).json();
  EXPECT_EQ(slowly["stats"]["engine"], "narrowing");
  EXPECT_EQ(slowly["answers"], retort("solve --json " + emitted).json()["answers"]);
}

TEST(GammaCommand, ListsEveryResult) {
  const Outcome outcome = run_example("difference", "--all");
  EXPECT_EQ(outcome.out, "{[-5]}\n{[-3]}\n{[-1]}\n{[1]}\n{[3]}\n{[5]}\n");
  EXPECT_THAT(outcome.err, HasSubstr("depends on the order"));
  EXPECT_EQ(run_example("difference", "--all --json --engine narrowing").json()["results"].dump(),
            R"([["-5"],["-3"],["-1"],["1"],["3"],["5"]])");
  EXPECT_EQ(shell("retort gamma configs/gamma/difference.yaml --all --emit | retort solve - --json")
                .json()["answers"]
                .size(),
            6U);
}

TEST(GammaCommand, ReadsAndWritesTables) {
  EXPECT_THAT(run_example("paths", "--input configs/gamma/roads.csv --format csv").out,
              StartsWith("Harbour,Airport,41\nHarbour,Market,12\n"));
  EXPECT_EQ(shell("printf '5\\n6\\n7\\n' | retort gamma configs/gamma/sum.yaml --input - --header").out,
            "13\n");
  EXPECT_EQ(shell("printf '1 2\\n' | retort gamma configs/gamma/sum.yaml --input Point=-").out,
            "Point(1, 2)\n");
  EXPECT_THAT(run_example("sum", "--input point=configs/gamma/roads.csv").err,
              HasSubstr("starts with a capital"));
}

class SeveralTables : public testing::Test {
 protected:
  std::string input(const std::string& constructor, const std::string& text) {
    return " --input " + constructor + scratch_.write("table" + std::to_string(++tables_), text);
  }
  Outcome read(const std::string& options) {
    return retort("gamma " + scratch_.write("p.json", R"({"reactions": {}})") + options);
  }

 private:
  Scratch scratch_;
  int tables_ = 0;
};

TEST_F(SeveralTables, EachColumnsOptionServesItsOwn) {
  const std::string a = input("A=", "1,2\n");
  const std::string b = input("B=", "3,4\n");
  const std::string c = input("C=", "5,6\n");
  const std::string first = " --columns string";
  const std::string second = " --columns int,float";
  for (const std::string& options : {a + first + c + second, first + a + second + c, a + c + first + second})
    EXPECT_EQ(read(options).out, "A(\"1\", 2)\nC(5, 6.0)\n") << options;
  for (const std::string& options : {a + first + b + c + second, first + a + b + second + c})
    EXPECT_EQ(read(options).out, "A(\"1\", 2)\nB(3, 4)\nC(5, 6.0)\n") << options;
  EXPECT_EQ(read(a + first + b).out, "A(\"1\", 2)\nB(\"3\", 4)\n");
  EXPECT_THAT(read(a + b + c + first + second).err, HasSubstr("cannot tell which table --columns int,float"));
  EXPECT_THAT(read(a + first + second).err, HasSubstr("only the last --columns counts"));
}

TEST_F(SeveralTables, ColumnsOfTheSameNamesAreMatchedByName) {
  const std::string edges = input("Edge=", "from,to\n1,2\n");
  for (const char* text : {"To, From\n4,3\n", R"([{"to": 4, "from": 3}])"}) {
    const Outcome outcome = read(edges + input("Edge=", text));
    EXPECT_EQ(outcome.out, "Edge(1, 2)\nEdge(3, 4)\n");
    EXPECT_THAT(outcome.err, StartsWith("stable"));
  }
  EXPECT_EQ(read(edges + input("Link=", "to,from\n4,3\n")).out, "Edge(1, 2)\nLink(4, 3)\n");
  EXPECT_EQ(
      read(input("", "zip,n,x\n7,1,0.5\n") + input("", "n,x,zip\n2,1.5,08\n") + " --columns string").out,
      "(\"08\", 2, 1.5)\n(\"7\", 1, 0.5)\n");
}

TEST_F(SeveralTables, WarnsOfNamesThatOnlyPartlyAgree) {
  const std::string edges = input("Edge=", "from,to\n1,2\n");
  const Outcome outcome = read(edges + input("Edge=", "to,start\n4,3\n"));
  EXPECT_EQ(outcome.out, "Edge(1, 2)\nEdge(4, 3)\n");
  EXPECT_THAT(outcome.err, HasSubstr("(to, start) only partly agree"));
  for (const char* text : {"u,v\n3,4\n", "3,4\n"})
    EXPECT_THAT(read(edges + input("Edge=", text)).err, StartsWith("stable"));
}

TEST(GammaCommand, KeepsTextAsTextInJson) {
  const Outcome outcome =
      shell(R"(printf '["a\\"b\\\\c\\n"]' | retort gamma configs/gamma/words.yaml --input - --json)");
  EXPECT_EQ(outcome.json()["multiset"][0], R"-(Count("a\"b\\c\n", 1))-");
}

TEST(GammaCommand, TracesExplainsAndCounts) {
  EXPECT_THAT(run_example("gcd", "--trace --set a=4 --set b=2").err,
              StartsWith("1. subtract: 4 -> 2; keeping 2\n2. merge: 2 -> nothing; keeping 2\n"));
  EXPECT_THAT(run_example("primes", "--explain").err, AllOf(HasSubstr("sieve:\n"), HasSubstr("every pair")));
  EXPECT_THAT(run_example("paths", "--explain --schedule fair").err,
              AllOf(HasSubstr("hash index on u, w"), testing::Not(HasSubstr("every pair"))));
  const nlohmann::json stats =
      run_example("sum", "--json --schedule maximal --mutation scan").json()["stats"];
  EXPECT_EQ(stats["rounds"], 7);
  EXPECT_EQ(stats["reactions"]["add"]["fired"], 99);
  EXPECT_EQ(stats["reactions"]["add"]["share"], 1.0);
  EXPECT_GE(stats["mutations"], 99);
}

TEST(GammaCommand, RefusesOptionsThatContradict) {
  for (const std::string options : {"--all --schedule fair", "--engine narrowing --trace",
                                    "--format csv --json", "--header", "--schedule quick"})
    EXPECT_EQ(run_example("sum", options).status, 2) << options;
}

TEST(GammaCommand, CheckPrintsTheTypesOfReactions) {
  EXPECT_EQ(retort("check configs/gamma/words.yaml").out,
            "begin : String -> Molecule\nmerge : Molecule, Molecule -> Molecule\n");
}

}  // namespace
}  // namespace retort::test
