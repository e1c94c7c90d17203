#include "planner/input/pddl/literals.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::planner {
namespace {

struct Construct {
  std::string_view keyword;
  std::string_view name;
};

constexpr auto unsupported_constructs = std::to_array<Construct>({
    {"forall", "quantifiers"},
    {"exists", "quantifiers"},
    {"or", "disjunctions"},
    {"imply", "disjunctions"},
    {"when", "conditional effects"},
    {":derived", "derived predicates"},
    {":axiom", "derived predicates"},
    {"<", "numeric fluents"},
    {"<=", "numeric fluents"},
    {">", "numeric fluents"},
    {">=", "numeric fluents"},
    {"+", "numeric fluents"},
    {"-", "numeric fluents"},
    {"*", "numeric fluents"},
    {"/", "numeric fluents"},
    {"assign", "numeric fluents"},
    {"decrease", "numeric fluents"},
    {"scale-up", "numeric fluents"},
    {"scale-down", "numeric fluents"},
    {":durative-action", "time and durative actions"},
    {":process", "time and processes"},
    {":event", "time and events"},
    {":constraints", "trajectory constraints"},
    {"preference", "preferences"},
    {"oneof", "non-deterministic effects"},
    {"probabilistic", "probabilistic effects"},
    {":sensor", "sensing actions"},
    {":private", "multiple agents"},
    {":extends", "domains that extend others"},
    {":situation", "named situations"},
    {":safety", "trajectory constraints"},
    {":domain-variables", "numeric fluents"},
    {":task", "task hierarchies"},
    {":method", "task hierarchies"},
    {":htn", "task hierarchies"},
});

/// These are constructs only around a list. Around names they are atoms.
constexpr auto constructs_around_lists = std::to_array<Construct>({
    {"=", "numeric fluents"},
    {"at", "time and timed literals"},
    {"over", "time and timed literals"},
    {"unknown", "unknown facts and sensing actions"},
});

void collect_literals(const Sexpression& formula, bool positive, const Declarations& declarations,
                      std::vector<Literal>& literals) {
  const std::string head = formula.expect_list("a fact or a formula").head();
  const bool has_inner_list = std::ranges::any_of(formula.operands(), &Sexpression::is_list);
  if (declarations.is_atom(formula)) {
    literals.push_back({&formula, positive});
  } else if (head == "not") {
    formula.expect_operands(1);
    collect_literals(formula.items[1], !positive, declarations, literals);
  } else if (head == "and" || formula.items.empty()) {
    if (!positive && formula.items.empty()) refuse(formula.span, "expected a fact in these parentheses");
    if (!positive && formula.operands().size() != 1)
      refuse_unsupported(formula, "disjunctions, such as a negated 'and',");
    for (const Sexpression& part : formula.operands())
      collect_literals(part, positive, declarations, literals);
  } else {
    for (const Sexpression& operand : formula.operands()) {
      if (operand.is_list()) declarations.refuse_if_object_fluent(operand);
    }
    refuse_if_unsupported(formula);
    const auto found = std::ranges::find(constructs_around_lists, head, &Construct::keyword);
    if (found != constructs_around_lists.end() && has_inner_list) refuse_unsupported(formula, found->name);
    if (head.empty()) refuse(formula.span, "expected a name after this '('; is an 'and' missing?");
    literals.push_back({&formula, positive});
  }
}

}  // namespace

std::vector<Literal> literals_of(const Sexpression& formula, const Declarations& declarations) {
  std::vector<Literal> literals;
  collect_literals(formula, true, declarations, literals);
  return literals;
}

void refuse_if_unsupported(const Sexpression& list) {
  const auto found = std::ranges::find(unsupported_constructs, list.head(), &Construct::keyword);
  if (found != unsupported_constructs.end()) refuse_unsupported(list, found->name);
}

void refuse_unsupported(const Sexpression& list, std::string_view construct) {
  refuse(list.span,
         fmt::format("'{}': {} are not supported; Retort reads STRIPS with types, equality, negation "
                     "and action costs",
                     list.is_list() ? list.head() : list.key(), construct));
}

}  // namespace retort::planner
