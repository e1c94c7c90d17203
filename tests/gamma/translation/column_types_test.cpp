// Tables of tuples or single values whose columns were detected as different types.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"
#include "tests/support/paths.hpp"

namespace retort::gamma {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

TrialResult with_tables(const std::vector<std::string>& texts,
                        const std::string& program = "reactions:", const tables::StatedTypes& types = {}) {
  const test::Scratch scratch;
  Trial trial;
  trial.load.tables.types = types;
  for (const std::string& text : texts)
    trial.load.inputs.push_back(scratch.write(std::to_string(trial.load.inputs.size() + 1) + ".csv", text));
  return try_program(program, trial);
}

TEST(ColumnTypes, IntBesideFloatKeepsItsMeaningWithAWarning) {
  const std::string sum = "reactions:\n  add:\n    replace: (k, a), (k, b)\n    by: (k, a + b)";
  const std::vector<std::string> tables{"key,qty\nA,1\n", "qty,key\n2.5,A\n"};
  const TrialResult apart = with_tables(tables, sum);
  EXPECT_EQ(apart.multisets.front(), R"(("A", 1), ("A", 2.5))");
  EXPECT_THAT(apart.warnings,
              ContainsRegex(R"(column 2 \(qty\) is Int in .*1\.csv but Float in .*2\.csv.*--columns)"));
  const TrialResult stated = with_tables(tables, sum, tables::parse_cell_types("string,float"));
  EXPECT_EQ(stated.multisets.front(), R"(("A", 3.5))");
  EXPECT_EQ(stated.warnings, "");
}

TEST(ColumnTypes, WarnsOfDigitsAsStringsAndOfTablesWithoutHeaders) {
  EXPECT_THAT(with_tables({"zip,n\n\"90210\",1\n\"02134\",2\n", "zip,n\n\"90210\",5\n"}).warnings,
              HasSubstr("column 1 (zip) is String in"));
  EXPECT_THAT(with_tables({"1.5\n", "2\n"}).warnings, HasSubstr("column 1 is Float in"));
  EXPECT_THAT(with_tables({"A,1\n", "key,qty\nA,2.5\n"}).warnings, HasSubstr("column 2 (qty) is Int in"));
  EXPECT_THAT(with_tables({"Ann\nBob\n", "\"007\"\n", "7\n"}).warnings,
              ContainsRegex(R"(String in .*2\.csv but Int in .*3\.csv)"));
}

TEST(ColumnTypes, TablesOfDifferentThingsGetNoWarning) {
  for (const char* other : {"key,price\nA,2.5\n", "7,2.5\n", "2.5\n", "key,qty\nB,2\n"})
    EXPECT_EQ(with_tables({"key,qty\nA,1\n", other}).warnings, "") << other;
}

}  // namespace
}  // namespace retort::gamma
