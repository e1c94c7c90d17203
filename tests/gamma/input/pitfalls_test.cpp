// Programs that do not say what their authors meant, and the like ones that do.

#include <gmock/gmock.h>

#include "tests/gamma/gamma_support.hpp"

namespace retort::gamma::pitfalls {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// The reaction is on line 2, and `more` begins on line 3.
std::string program(const std::string& reaction, const std::string& more = "") {
  return "reactions:\n  r: {" + reaction + "}\n" + more +
         "\nmultiset: A(1), F(0.5), N(1), R(1), E(1, 2), P(\"Ann\", 1)";
}

std::string warnings_of(const std::string& yaml) {
  Context context;
  load(context.sources.add("test.yaml", yaml), {}, context);
  std::string text;
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) text += warning.render();
  return text;
}

struct Slip {
  const char* reaction;
  const char* says;
  const char* more = "";
};

TEST(GammaPitfalls, IntDivisionInARateOrAPriority) {
  for (const auto& [reaction, says, more] : std::initializer_list<Slip>{
           {"replace: A(x), rate: 1/10", "2:28: warning: this division in the rate of the reaction 'r'"},
           {"replace: A(x), rate: 1/10", "write 1.0 / 10.0"},
           {"replace: A(x), priority: 0.5, rate: 3 * (x / 2)", "write toFloat(x) / 2.0"},
           {"replace: A(x), rate: 0.5 * toFloat(1 / x)", "write 1.0 / toFloat(x)"},
           {"replace: A(x), let: {k: x / 3}, rate: k", "rounds down"},
           {"replace: A(x), rate: k", "3:17: warning", "parameters: {k: 1/10}"},
           {"replace: A(x), rate: half(x)", "test.yaml:3:", "functions: half(n) -> n / 2"},
           {"replace: A(x), priority: 1/2", "in the priority of the reaction 'r'"},
           {"replace: A(x), priority: x + -1/3", "rounds down"}})
    EXPECT_THAT(warnings_of(program(reaction, more)), HasSubstr(says)) << reaction;
  for (const char* reaction :
       {"replace: A(x), rate: 1.0/10", "replace: F(x), rate: x / 2", "replace: F(x), rate: 1/10 * x",
        "replace: A(x), rate: 10/2", "replace: A(x), rate: if x / 2 > 0 then 1 else 2",
        "replace: A(x), priority: x / 10", "replace: A(x), priority: 4/2", "replace: A(k), rate: 1"})
    EXPECT_EQ(warnings_of(program(reaction)), "") << reaction;
  EXPECT_EQ(warnings_of("reactions: {r: {replace: A(x), rate: x / 2}}"), "");
  EXPECT_THAT(warnings_of("reactions: {r: {by: A, rate: 1/2}}"), HasSubstr("rounds down"));
}

TEST(GammaPitfalls, AbsenceOfWhatTheStageStillDerives) {
  constexpr const char* reach = "  reach: {given: 'R(x), E(x, y)', ensure: R(y)}";
  for (const auto& [reaction, says, more] : std::initializer_list<Slip>{
           {"given: N(x), unless: R(x), ensure: U(x)", "2:28: warning: the reaction 'reach' may derive",
            reach},
           {"given: N(x), unless: R(x), ensure: U(x)", "than 'reach', or put it in a later stage", reach},
           {"given: N(x), unless: R(x), ensure: U(x), priority: -1", "so the result ignores it", reach},
           {"given: 'E(x, y)', unless: R(y), ensure: R(x)", "may itself derive"},
           {"given: N(x), unless: x, ensure: U(x)", "depends on the schedule",
            "  s: {given: R(x), ensure: x}"}})
    EXPECT_THAT(warnings_of(program(reaction, more)), HasSubstr(says)) << reaction;
  for (const char* reaction :
       {"given: N(x), unless: R(x), ensure: U(x), priority: 1",
        "given: N(x), unless: R(x), ensure: U(x), priority: x", "given: N(x), unless: R(x), ensure: R(x)",
        "given: N(x), unless: 'D(x, _)', ensure: 'D(x, 1)'", "given: N(x), unless: A(x), ensure: U(x)",
        "replace: N(x), unless: R(x), ensure: U(x)"})
    EXPECT_EQ(warnings_of(program(reaction, reach)), "") << reaction;
  EXPECT_EQ(warnings_of(program("given: N(x), unless: 'C(x, 1)', ensure: 'C(x, 2)'")), "");
}

TEST(GammaPitfalls, AVariableInTwoAbsences) {
  EXPECT_THAT(warnings_of(program("given: N(x), unless: 'E(x, y), R(y)', ensure: Ok(x)")),
              AllOf(StartsWith("test.yaml:2:40: warning: this 'y' is unrelated"), HasSubstr("helper fact")));
  for (const char* absences :
       {"E(x, _), R(x), A(_)", "E(y, y), R(z)", "E(x, k), R(k)", "E(x, n + 1), R(n + 1)"})
    EXPECT_EQ(warnings_of(
                  program(std::string("given: N(x), let: {k: x}, ensure: Ok(x), unless: '") + absences + "'",
                          "parameters: {n: 1}")),
              "")
        << absences;
}

TEST(GammaPitfalls, TheRecipesWork) {
  const TrialResult result = try_program(R"yaml(
stages:
  - join: {given: "Edge(x, y), Red(y)", ensure: SeesRed(x)}
  - test: {given: Node(x), unless: SeesRed(x), ensure: Safe(x)}
  - pick: {replace: "Job(due, id)", unless: First(_), by: First(id), priority: due * 1000 + id}
multiset: Edge(1, 2), Edge(2, 3), Red(3), Node(1..3), Job(2, 1), Job(1, 999), Job(1, 7)
output: Safe(_), First(_)
)yaml");
  EXPECT_EQ(result.multisets.front(), "First(7), Safe(1), Safe(3)");
  EXPECT_EQ(result.warnings, "");
}

TEST(GammaPitfalls, ErrorsSayWhatToWrite) {
  for (const auto& [reaction, says, more] : std::initializer_list<Slip>{
           {"given: 'N(x), not E(x, _)', ensure: S(x)", "no element may fit under 'unless'"},
           {"replace: N(x), if: x > 0 and not R(x)", "no element may fit under 'unless'"},
           {"replace: 2 H2 + O2", "write 2 of H2, O2"},
           {"replace: 2H2 + 3 * O2", "write 2 of H2, 3 of O2"},
           {"replace: 2 of H2 + O2", "write 2 of H2, O2"},
           {"replace: H2 + O2", "write H2, O2"},
           {"replace: A(x), by: A(x + 1) + 2 B", "write A(x + 1), 2 of B"},
           {"replace: A(x), by: 2 H2O", "write 2 of H2O"},
           {"replace: A(x), by: nothing", "leave 'by' out"},
           {"replace: A(x), by: none", "leave 'by' out"},
           {"replace: 'E(a, b)', priority: '(a, b)'",
            "a priority is one Int or Float; to order by a and then"},
           {"replace: 'E(a, b)', priority: 'a, b'", "a * 1000 + b"},
           {"replace: 'P(name, _)', priority: name", "a priority is one Int or Float"},
           {"given: 'P(Ann, a)', ensure: Q(a)", R"(the string is "Ann")"},
           {"replace: 'P(é, a)', if: é == Ann", R"(the string is "Ann")"}})
    EXPECT_THAT(errors_of(program(reaction, more)), AllOf(StartsWith("test.yaml:2:"), HasSubstr(says)))
        << reaction;
  EXPECT_THAT(errors_of(program("replace: A(x), by: x + B")), Not(HasSubstr("commas separate")));
  EXPECT_EQ(
      stable_multiset("reactions: {r: {replace: A(nothing), by: [nothing, 2E1 + 1E1]}}\nmultiset: A(1)"),
      "1, 30.0");
}

}  // namespace
}  // namespace retort::gamma::pitfalls
