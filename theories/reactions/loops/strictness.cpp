#include "theories/reactions/loops/strictness.hpp"

#include <algorithm>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

class Strictness {
 public:
  explicit Strictness(const Program& program) : program_(program) {}

  bool needs(Term expression, Term variable) {
    if (expression.is_data()) return mentions(expression, variable);
    if (is_larger_than(expression, tuning::largest_compiled_term)) return false;
    const auto in = [&](std::size_t argument) { return needs(expression[argument], variable); };
    const Symbol head = expression.symbol();
    if (head == builtin::if_then_else) return in(0) || (in(1) && in(2));
    if (builtin::is_connective(head)) return in(0);
    const std::span<const Term> arguments =
        expression.is_search() ? expression[0].arguments() : expression.arguments();
    for (std::size_t i = 0; i < arguments.size(); ++i)
      if (needs(arguments[i], variable) && (!head.is_function() || needs_parameter(head, i))) return true;
    return false;
  }

 private:
  // By induction on the evaluation, a recursive call may be assumed to need the parameter.
  bool needs_parameter(Symbol function, std::size_t position) {
    if (program_[function].is_tabled || std::ranges::count(assumed_, std::pair(function, position)) > 0)
      return true;
    if (++followed_ > tuning::most_strictness_calls || std::ssize(assumed_) == tuning::deepest_unfolding)
      return false;
    assumed_.emplace_back(function, position);
    const bool is_needed = std::ranges::all_of(program_[function].rules, [&](const Rule& rule) {
      return std::ranges::all_of(variables_of(rule.head[position]),
                                 [&](std::size_t part) { return rule_needs(rule, Term::variable(part)); });
    });
    assumed_.pop_back();
    return is_needed;
  }

  bool rule_needs(const Rule& rule, Term variable) {
    return needs(rule.body, variable) ||
           std::ranges::any_of(rule.conditions, [&](const Joinability& condition) {
             return needs(condition.left, variable) || needs(condition.right, variable);
           });
  }

  const Program& program_;
  std::vector<std::pair<Symbol, std::size_t>> assumed_;
  std::size_t followed_ = 0;
};

}  // namespace

bool needs(const Program& program, Term expression, Term variable) {
  return Strictness(program).needs(expression, variable);
}

// A variable that repeats stands for an equation, which is strict.
bool needs_its_elements(const Program& program, const Reaction& reaction) {
  std::vector<std::size_t> occurrences(reaction.variables.size());
  for (const std::vector<Term>* patterns : {&reaction.labels, &reaction.taken, &reaction.kept}) {
    for (const Term pattern : *patterns)
      visit(pattern, [&](Term part) {
        if (part.is_variable()) ++occurrences[part.variable_index()];
        return !part.is_ground();
      });
  }
  const auto is_needed = [&](std::size_t variable) {
    const auto needs_it = [&](Term expression) {
      return needs(program, expression, Term::variable(variable));
    };
    return occurrences[variable] > 1 || std::ranges::any_of(reaction.conditions, needs_it) ||
           std::ranges::any_of(reaction.products, needs_it);
  };
  return std::ranges::all_of(
      reaction.taken, [&](Term pattern) { return std::ranges::all_of(variables_of(pattern), is_needed); });
}

}  // namespace retort::loops
