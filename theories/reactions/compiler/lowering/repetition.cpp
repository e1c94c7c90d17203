// Where a firing only updates integers, the same rows may react many times over, as when a counter runs down.
// That loop stays in registers: it checks once that its numbers are small, and stores them when it ends.
//
// Each turn is a firing: the conditions that read an updated cell are tested again, and nothing else that was
// tested has changed. The first firing has already marked the rows as dirty or woken. At a number that is not
// small, or at the budget's limit, the loop stores its cells and leaves the next firing to the general code.

#include <algorithm>

#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {
namespace {

bool is_small_arithmetic(const Expressions& scope, Term expression) {
  if (expression.is_variable()) return scope.kind_of(expression) == Kind::integer;
  if (expression.arguments().empty()) return expression.is_small();
  const Symbol head = expression.symbol();
  const bool known = head.is_primitive() ? builtin::primitive_of(head) <= Primitive::greater_equal
                                         : head.is_function() && head <= builtin::negation;
  return known && std::ranges::all_of(expression.arguments(),
                                      [&](Term part) { return is_small_arithmetic(scope, part); });
}

}  // namespace

bool JoinLowering::can_repeat(std::span<const Term> conditions) const {
  const auto is_small = [&](Term expression) { return is_small_arithmetic(scope_, expression); };
  const auto updates_integers = [&](const Slot& each) {
    return std::ranges::all_of(each.updates, [&](const Update& update) {
      return each.cells[update.column].is_variable() && is_small(update.value);
    });
  };
  const auto stays = [&](const Level& level) {
    const std::size_t number = &level - join_.levels.data();
    return !slot(number).removed && vacancy_relations(number).empty();
  };
  const bool matches_nothing = steps_.back().tests.size() == join_.levels.back().conditions.size();
  return kernel_.is_on(CompiledShortCut::repetition) && form_.only_rewrites() && !kernel_.stage.is_traced &&
         !kernel_.stage.is_observed && std::ranges::all_of(join_.levels, stays) && form_.additions.empty() &&
         matches_nothing && std::ranges::all_of(conditions, is_small) &&
         std::ranges::all_of(form_.slots, updates_integers);
}

void JoinLowering::repeat(std::span<const Term> conditions,
                          const std::vector<std::vector<Operand>>& updates) {
  struct Held {
    std::size_t level;
    Update update;
    Operand value;
  };
  std::vector<Held> cells;
  std::vector<Term> expressions(conditions.begin(), conditions.end());
  for (std::size_t level = 0; level < steps_.size(); ++level) {
    for (std::size_t i = 0; i < updates[level].size(); ++i) {
      const Update& update = slot(level).updates[i];
      const Term cell = slot(level).cells[update.column];
      cells.push_back({level, update, scope_.is_bound(cell) ? scope_.value(cell) : code_.local()});
      code_.move(cells.back().value, updates[level][i]);
      expressions.push_back(update.value);
    }
  }
  const Label refused = next_of(steps_.size() - 1);
  const Label in_general = steps_.back().retest;
  scope_.assume_small(expressions, in_general);
  for (const Term condition : conditions) scope_.branch_if(condition, false, refused);

  const Label ended = code_.label();
  const Label interrupted = code_.label();
  const Operand tally = code_.global(kernel_.stage.ports.tallies[form_.reaction].fired);
  code_.update(tally, Op::minus, kernel_.fired);
  const Label top = code_.here();
  scope_.on_failure(interrupted);
  code_.branch(kernel_.fired, Test::at_least, code_.global(kernel_.stage.ports.fired_limit), interrupted);
  std::vector<Operand> values;
  values.reserve(cells.size());
  for (const Held& cell : cells) values.push_back(scope_.own_value(cell.update.value));
  for (std::size_t i = 0; i < cells.size(); ++i) code_.move(cells[i].value, values[i]);
  code_.increment(kernel_.fired);
  for (std::size_t i = 0; i + 1 < conditions.size(); ++i) scope_.branch_if(conditions[i], false, ended);
  scope_.branch_if(conditions.empty() ? Term::boolean(true) : conditions.back(), true, top);
  for (const auto& [exit, target] : {std::pair(ended, refused), {interrupted, in_general}}) {
    code_.place(exit);
    code_.update(tally, Op::plus, kernel_.fired);
    for (const Held& cell : cells)
      rows(cell.level).store(cell.update.column, steps_[cell.level].row, cell.value);
    code_.jump(target);
  }
}

}  // namespace retort::compiled
