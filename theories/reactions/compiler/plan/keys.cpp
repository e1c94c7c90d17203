#include "theories/reactions/compiler/plan/keys.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/computed_keys.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// The expression with the numbers of columns for its variables, if each is a whole cell.
std::optional<Term> in_columns(TermStore& terms, Term expression, const Slot& slot) {
  bool is_whole = true;
  const Term renamed = rewrite(terms, expression, [&](Term part) -> std::optional<Term> {
    if (!part.is_variable()) return std::nullopt;
    const auto cell = std::ranges::find(slot.cells, part);
    is_whole = is_whole && cell != slot.cells.end();
    return Term::variable(cell - slot.cells.begin());
  });
  return is_whole ? std::optional(renamed) : std::nullopt;
}

Term operation(TermStore& terms, Primitive primitive, std::initializer_list<Term> operands) {
  return terms.make(builtin::primitive(primitive), operands);
}

/// An integer expression as another one plus a number.
std::pair<Term, double> with_offset(Term term) {
  const bool is_sum = is_call_of(term, Primitive::add);
  if ((is_sum || is_call_of(term, Primitive::subtract)) && term[1].is_small()) {
    const auto [base, offset] = with_offset(term[0]);
    return {base, offset + (is_sum ? 1 : -1) * static_cast<double>(term[1].as_small())};
  }
  if (!is_sum || !term[0].is_small()) return {term, 0};
  const auto [base, offset] = with_offset(term[1]);
  return {base, offset + static_cast<double>(term[0].as_small())};
}

/// The terms of a sum, if all are squares, as `d * d` and `pow(d, 2.0)` are; each without its square.
bool collect_squared(Term sum, std::vector<Term>& roots) {
  if (is_call_of(sum, Primitive::add))
    return collect_squared(sum[0], roots) && collect_squared(sum[1], roots);
  const bool is_square = (is_call_of(sum, Primitive::multiply) && sum[0] == sum[1]) ||
                         (is_call_of(sum, Primitive::power) && sum[1] == Term::immediate_real(2));
  if (is_square) roots.push_back(sum[0]);
  return is_square;
}

/// `difference` is at most `reach` where the condition holds, or in magnitude if `is_magnitude`.
struct Reach {
  Term difference;
  double reach;
  bool is_magnitude;
};

std::vector<Reach> reaches_in(Term condition) {
  const std::optional<Inequality> test = as_inequality(condition);
  if (!test || !(test->greater.is_small() || test->greater.is_real())) return {};
  const double limit =
      test->greater.is_small() ? static_cast<double>(test->greater.as_small()) : test->greater.as_real();
  if (is_call_of(test->lesser, Primitive::subtract)) return {{test->lesser, limit, false}};
  const bool is_root = is_call_of(test->lesser, Primitive::square_root);
  Term sum = is_root ? test->lesser[0] : test->lesser;
  if (is_call_of(sum, Primitive::to_float)) sum = sum[0];
  std::vector<Term> roots;
  std::vector<Reach> reaches;
  if (limit <= 0 || !collect_squared(sum, roots)) return reaches;
  for (const Term root : roots)
    if (is_call_of(root, Primitive::subtract))
      reaches.push_back({root, is_root ? limit : std::sqrt(limit), true});
  return reaches;
}

/// The variable lies within `reach` of `centre`, rounding aside.
struct Neighbourhood {
  Term centre;
  double reach;
};

std::optional<Neighbourhood> neighbourhood_of(Term variable, const KeySearch& search) {
  std::vector<Reach> reaches;
  for (const Term condition : search.conditions)
    std::ranges::copy(reaches_in(condition), std::back_inserter(reaches));
  for (const Reach& one : reaches) {
    const Term centre = one.difference[one.difference[0] == variable ? 1 : 0];
    if (std::ranges::count(one.difference.arguments(), variable) != 1 ||
        !uses_only(centre, search.is_known) || centre.is_ground() || !is_harmless(centre))
      continue;
    if (one.is_magnitude) return Neighbourhood{centre, one.reach};
    for (const Reach& other : reaches)
      if (other.difference[0] == one.difference[1] && other.difference[1] == one.difference[0])
        return Neighbourhood{centre, std::max(one.reach, other.reach)};
  }
  return std::nullopt;
}

/// A cell of the grid is about as wide as the window, so each look-up meets two at most.
std::optional<FoundKey> integer_window(Term variable, Term column, const KeySearch& search) {
  constexpr double widest = 1e15;
  TermStore& terms = search.program.terms;
  const Bounds bounds = bounds_on(terms, variable, Kind::integer, search.conditions, search.is_known);
  std::pair<Term, Term> ends;
  double width = 0;
  if (bounds.lower && bounds.upper && !bounds.lower->value.is_ground() &&
      with_offset(bounds.lower->value).first == with_offset(bounds.upper->value).first) {
    ends = {bounds.lower->value, bounds.upper->value};
    width = with_offset(ends.second).second - with_offset(ends.first).second;
  } else if (const auto near = neighbourhood_of(variable, search);
             near && near->reach > 0 && near->reach < widest) {
    const Term reach = Term::small(static_cast<std::int64_t>(near->reach * (1 + tuning::grid_margin)));
    ends = {operation(terms, Primitive::subtract, {near->centre, reach}),
            operation(terms, Primitive::add, {near->centre, reach})};
    width = 2 * near->reach;
  } else {
    return std::nullopt;
  }
  if (width > widest) return std::nullopt;
  const auto side =
      static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(std::max(width, 1.0))));
  const auto cell_of = [&](Term value) {
    return operation(terms, Primitive::divide, {value, Term::small(side)});
  };
  return FoundKey{cell_of(column), cell_of(ends.first), cell_of(ends.second)};
}

// The margin covers the rounding in the condition. The cell's value then lies between the ends as they are
// rounded, and rounding keeps order, so its number lies between theirs.
std::optional<FoundKey> real_window(Term variable, Term column, const KeySearch& search) {
  constexpr double least_reach = 1e-60;  // A square of less might round to nothing.
  TermStore& terms = search.program.terms;
  const std::optional<Neighbourhood> near = neighbourhood_of(variable, search);
  if (!near || near->reach < least_reach || near->reach > 1 / least_reach) return std::nullopt;
  const Term reach = terms.real(near->reach * (1 + tuning::grid_margin));
  const auto cell_of = [&](Term value) {
    return operation(terms, Primitive::floor,
                     {operation(terms, Primitive::multiply, {value, terms.real(0.5 / near->reach)})});
  };
  return FoundKey{cell_of(column), cell_of(operation(terms, Primitive::subtract, {near->centre, reach})),
                  cell_of(operation(terms, Primitive::add, {near->centre, reach}))};
}

}  // namespace

Bounds bounds_on(TermStore& terms, Term variable, Kind kind, std::span<const Term> conditions,
                 const std::vector<bool>& is_known) {
  Bounds bounds;
  for (const Term condition : conditions) {
    const std::optional<Inequality> test = as_inequality(condition);
    if (!test || !is_harmless(condition)) continue;
    const auto solved = solve_for(terms, variable, test->lesser, test->greater, kind == Kind::integer);
    if (!solved || !uses_only(solved->value, is_known)) continue;
    std::optional<Bound>& bound = solved->variable_on_left ? bounds.upper : bounds.lower;
    if (!bound || bound->value.is_ground()) bound = Bound{solved->value, test->strict};
  }
  return bounds;
}

std::optional<Cut> cut_by(TermStore& terms, const Forbidden& absence, const Slot& slot,
                          std::span<const Kind> kinds, const std::vector<bool>& is_known) {
  std::vector<std::size_t> unknown = absence.needs;
  std::erase_if(unknown, [&](std::size_t variable) { return is_known[variable]; });
  if (!absence.is_speculable || unknown.size() != 1) return std::nullopt;
  const Term variable = Term::variable(unknown.front());
  const auto cell = std::ranges::find(slot.cells, variable);
  if (cell == slot.cells.end() || mentions(absence.slot.pattern, variable)) return std::nullopt;
  std::optional<Cut> cut;
  for (const Term condition : absence.conditions) {
    if (!mentions(condition, variable)) continue;
    const std::optional<Inequality> test = as_inequality(condition);
    if (!test || !is_harmless(condition)) return std::nullopt;
    const auto solved =
        solve_for(terms, variable, test->lesser, test->greater, kinds[unknown.front()] == Kind::integer);
    if (!solved || (cut && cut->is_descending != solved->variable_on_left)) return std::nullopt;
    cut = Cut{static_cast<std::size_t>(cell - slot.cells.begin()), solved->variable_on_left};
  }
  return cut;
}

std::vector<FoundKey> KeySearch::computed() const {
  std::vector<FoundKey> found;
  for (const auto& [own, other] : computed_keys(program, slot.pattern, conditions)) {
    const std::vector<std::size_t> variables = variables_of(own);
    const bool is_solved = variables.size() == 1 && is_harmless(own) &&
                           solve_for(program.terms, Term::variable(variables[0]), own, other,
                                     kinds[variables[0]] == Kind::integer);
    if (is_solved || !uses_only(other, is_known) || uses_only(own, is_known)) continue;
    if (const std::optional<Term> column = in_columns(program.terms, own, slot))
      found.push_back({*column, other, other});
  }
  return found;
}

std::vector<FoundKey> KeySearch::grid() const {
  std::vector<FoundKey> found;
  for (std::size_t column = 0; column < slot.cells.size() && found.size() < tuning::most_grid_dimensions;
       ++column) {
    const Term cell = slot.cells[column];
    if (!cell.is_variable() || is_known[cell.variable_index()] ||
        kinds[cell.variable_index()] == Kind::unknown)
      continue;
    const auto window = kinds[cell.variable_index()] == Kind::integer ? integer_window : real_window;
    if (const std::optional<FoundKey> key = window(cell, Term::variable(column), *this))
      found.push_back(*key);
  }
  return found;
}

std::optional<Term> priority_in_columns(const Program& program, const Form& form) {
  if (!form.leader) return std::nullopt;
  const Slot& slot = form.slots[*form.leader];
  return in_columns(
      program.terms,
      guarded_by_own(program.terms, form.source->priority.front(), slot.pattern, form.source->conditions),
      slot);
}

}  // namespace retort::compiled
