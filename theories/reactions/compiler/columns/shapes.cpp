#include "theories/reactions/compiler/columns/shapes.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort::compiled {
namespace {

constexpr Term any_cell = Term::variable(0);

/// Booleans and lists stay in cells: products compute them, and would not know their relation.
bool belongs_in_shape(Term term) {
  return term.is_application() && term.symbol().kind() == Symbol::Kind::free &&
         term.symbol() > builtin::set_cons;
}

Term with_numbered_cells(TermStore& terms, Term shape) {
  std::size_t cells = 0;
  return rewrite(terms, shape, [&](Term part) -> std::optional<Term> {
    return part.is_variable() ? std::optional(Term::variable(cells++)) : std::nullopt;
  });
}

Term common_shape(TermStore& terms, Term a, Term b) {
  if (!belongs_in_shape(a) || !b.has_head(a.symbol())) return any_cell;
  std::vector<Term> arguments;
  for (std::size_t i = 0; i < a.arguments().size(); ++i) arguments.push_back(common_shape(terms, a[i], b[i]));
  return terms.make(a.symbol(), arguments);
}

bool collect_cells(Term shape, Term term, std::vector<Term>& cells) {
  if (shape.is_variable()) {
    cells.push_back(term);
    return true;
  }
  if (!term.has_head(shape.symbol())) return false;
  for (std::size_t i = 0; i < shape.arguments().size(); ++i)
    if (!collect_cells(shape[i], term[i], cells)) return false;
  return true;
}

}  // namespace

std::vector<Term> shapes_for(TermStore& terms, std::span<const Term> patterns) {
  std::vector<Term> shapes;
  for (const Term pattern : patterns) {
    Term shape = common_shape(terms, pattern, pattern);
    const auto meets = [&](Term other) { return overlap(shape, other); };
    auto place = shapes.size();
    for (auto other = std::ranges::find_if(shapes, meets); other != shapes.end();
         other = std::ranges::find_if(shapes, meets)) {
      shape = common_shape(terms, shape, *other);
      place = std::min<std::size_t>(place, other - shapes.begin());
      shapes.erase(other);
    }
    shapes.insert(shapes.begin() + place, shape);
  }
  for (Term& shape : shapes) shape = with_numbered_cells(terms, shape);
  return shapes;
}

Term shape_of_product(TermStore& terms, Term expression) {
  return with_numbered_cells(terms, rewrite(terms, expression, [&](Term part) -> std::optional<Term> {
                               const bool opens =
                                   belongs_in_shape(part) && (part == expression || !part.is_value());
                               return opens ? std::nullopt : std::optional(any_cell);
                             }));
}

bool overlap(Term a, Term b) {
  const auto is_open = [](Term term) {
    return term.is_variable() || (term.is_application() && !term.symbol().is_constructor());
  };
  if (is_open(a) || is_open(b) || a == b) return true;
  if (!a.is_application() || !b.has_head(a.symbol()) || (a.is_value() && b.is_value())) return false;
  return std::ranges::equal(a.arguments(), b.arguments(), overlap);
}

std::optional<std::vector<Term>> cells_of(Term shape, Term term) {
  std::vector<Term> cells;
  return collect_cells(shape, term, cells) ? std::optional(cells) : std::nullopt;
}

}  // namespace retort::compiled
