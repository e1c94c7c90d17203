// Strings and code in `multiset` and `parameters`, where YAML's quotes could mean either.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma {
namespace {

/// A program that knows `n`, `Salt` and `Edge`, and changes nothing.
std::string program_listing(const std::string& multiset) {
  return "parameters: {n: 3}\nfunctions: data T = Salt | Edge(Int, Int)\nreactions:\nmultiset: " + multiset;
}

std::string in_quotes(const std::string& text) {
  return '"' + text + '"';
}

void expect_elements(const std::string& multiset, const std::string& elements,
                     const std::string& warning = "") {
  const TrialResult result = try_program(program_listing(multiset));
  EXPECT_EQ(result.multisets.front(), elements) << multiset;
  EXPECT_EQ(result.warnings.empty(), warning.empty()) << multiset << result.warnings;
  EXPECT_THAT(result.warnings, testing::HasSubstr(warning)) << multiset;
}

TEST(QuotedItems, ProseDatesAndPaddedNumeralsAreStringsAsTyped) {
  for (const char* text : {"2024-01-05",
                           "31/12/2024",
                           "02134",
                           "-007",
                           "1,000",
                           "10--20",
                           "(555) 123-4567",
                           "it’s",
                           " a ",
                           "x − y",
                           "“Hi”",
                           "",
                           " ",
                           ",",
                           "(",
                           ":)",
                           "Hello, world",
                           "cup of tea",
                           "Best of Luck",
                           "Tom and Jerry",
                           "N/A",
                           "Salt-1",
                           "a..z",
                           "wait...",
                           "http://a.b/#c",
                           "true",
                           R"(5\" disk)"})
    expect_elements("[" + in_quotes(text) + "]", in_quotes(text));
  expect_elements(R"-(["(", "(", ")", ''])-", R"-("", "(", "(", ")")-");
}

TEST(QuotedItems, AStringThatCouldBeCodeIsSaidToBeAString) {
  for (const char* text : {"555-1234", "1/2", "(1 + 2) * 3", "3-1, 2-2", "Smith, John", "3 of us",
                           "Paris (France)", "[draft]", "Q(1 2)", "[1,, 2]"})
    expect_elements("[" + in_quotes(text) + "]", in_quotes(text), "was read as a string");
  expect_elements(R"(["1/2", "1/3", "1/4"])", R"("1/2", "1/3", "1/4")", "so too 2 later items");
}

TEST(QuotedItems, RangesCountsAndTermsAreCode) {
  expect_elements(
      R"-(["1..n", "2 of H2", "n + 1", "max(5, 6)", "Salt, Salt", "P(1", "2)", "(1, 2)", "\"a\""])-",
      R"(1, 2, 3, 4, 6, "a", (1, 2), Salt, Salt, H2, H2, P(1, 2))");
  for (const char* slip : {"Edge(1 2)", "Edge(1, 2", "P(1, x)", "1..m"})
    EXPECT_THAT(errors_of(program_listing("[" + in_quotes(slip) + "]")), testing::HasSubstr("test.yaml:4:"))
        << slip;
}

TEST(QuotedItems, CodeThatCouldBeAStringIsSaidToBeCode) {
  expect_elements(R"(["42"])", "42", "was read as code");
  expect_elements(R"(["1, -2.5"])", "1, -2.5", "was read as code");
  expect_elements(R"(["2 of Hearts"])", "Hearts, Hearts", "was read as code");
  expect_elements(R"("1 + 2")", "3", "was read as code");
  expect_elements("['2024-01-05']", "2018", "this date was computed");
  expect_elements("[02134]", "2134", "loses its leading zero");
  expect_elements(R"("A, B, 1 + 2")", "3, A, B");
}

TEST(QuotedItems, ALeadingZeroGetsAWarningAtAnyDepth) {
  expect_elements("\n- - '02134'\n  - '90210'", "[2134, 90210]", "loses its leading zero");
  expect_elements("\n- !!python/tuple\n  - '02134'\n  - 1", "(2134, 1)", "loses its leading zero");
  expect_elements("[Edge(1, 007)]", "Edge(1, 7)", "loses its leading zero");
  expect_elements(R"([["02134"], [0, 10]])", R"([0, 10], ["02134"])");
  EXPECT_THAT(try_program("reactions:\nmultiset: a\nparameters:\n  a: ['02134']").warnings,
              testing::HasSubstr("leading zero"));
  EXPECT_THAT(try_program(program_listing("[2024-01-05]")).warnings,
              testing::Not(testing::HasSubstr("leading zero")));
}

TEST(QuotedItems, JoinedIntegersAreSaidToBeComputed) {
  const std::string warning = "this item was computed as arithmetic";
  expect_elements("\n- 555-1234", "-679", warning);
  expect_elements("[1-800-555-0199]", "-1553", warning);
  expect_elements("[12/4-1]", "2", warning);
  expect_elements("\n- - 555-1234", "[-679]", warning);
  expect_elements("[555 - 1234, -5, n-1, 1+2, 3-1..2, 3-2 of 7]", "-679, -5, 2, 2, 3, 7");
  expect_elements("[Edge(3-1, 1)]", "Edge(2, 1)");
  expect_elements(R"(['"555-1234"'])", R"("555-1234")");
}

TEST(QuotedItems, ReadsWhatPythonWrites) {
  expect_elements(R"([!!int "1", !!float "1.0e-05", !!bool "true", !!str "to be"])",
                  R"(1, 1e-05, "to be", True)");
  expect_elements("\n- &id001\n  - false\n- *id001\n- !!python/tuple\n  - 1\n  - true",
                  "[False], [False], (1, True)");
  EXPECT_EQ(stable_multiset(R"({"name": null, "parameters": null, "functions": null, "stages": null,
    "reactions": {"r": {"replace": ["x", "x"], "keep": null, "if": null, "by": null}}, "multiset": [1, 1, 2]})"),
            "2");
}

TEST(QuotedItems, ParametersReadAsElementsDo) {
  const std::string uses = "reactions:\nmultiset: (a, b, c)\nparameters:\n";
  EXPECT_EQ(
      stable_multiset(uses + "  a: \"it’s\"\n  b: !!int \"3\"\n  c:\n  - &k \"caf\\u00e9\" # one\n  - *k"),
      R"(("it’s", 3, ["café", "café"]))");
  const TrialResult doubtful = try_program(uses + "  a: \"1/2\"\n  b: 007\n  c: null");
  EXPECT_EQ(doubtful.multisets.front(), R"((0, 7, "null"))");
  for (const char* warning : {"was read as code", "leading zero", "as the string \"null\""})
    EXPECT_THAT(doubtful.warnings, testing::HasSubstr(warning));
}

}  // namespace
}  // namespace retort::gamma
