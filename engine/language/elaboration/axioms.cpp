// Checks that each equation is strongly regular (Definition 2.1) and well typed (Definition 2.2).

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/elaboration/layer.hpp"
#include "engine/language/elaboration/lowering.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

/// The constructor on top of one side.
Symbol head_of_side(const Layer& layer, const Scope& scope, const syntax::Expression& side) {
  if (side.kind == syntax::Expression::Kind::name)
    refuse(side.span,
           "this equation is collapsing: in a strongly regular one, neither side is a lone variable");
  if (layer.origin == Origin::builtin) return brackets_of(side)->cons;
  if (side.kind != syntax::Expression::Kind::constructor ||
      layer.program[scope.head(side)].origin != Origin::user)
    refuse(side.span, "a built-in type takes no further equations: declare a type of your own with 'data'");
  return scope.head(side);
}

/// Matching an axiom recurses once for each of its parts, those of a list among them.
void check_size(Term side, Span where) {
  constexpr std::size_t most_parts = 2000;
  std::size_t parts = 0;
  visit(side, [&](Term /*part*/) { return ++parts <= most_parts; });
  if (parts > most_parts)
    refuse(where, fmt::format("a side of an equation has at most {} parts", most_parts));
}

void check_regular(const Scope& scope, Term side, Term other) {
  const std::vector<std::size_t> present = variables_of(other);
  for (const std::size_t variable : variables_of(side))
    if (std::ranges::count(present, variable) == 0)
      refuse(
          scope.first_use(variable),
          fmt::format("this equation is not regular: '{}' occurs on one side only", scope.names()[variable]));
}

void add_axiom(Layer& layer, const syntax::Equation& equation) {
  Inference inference(layer.program, layer.unifier, layer.first_order, layer.context.budget);
  inference.scope.bind_pattern(equation.left, false);
  inference.scope.bind_pattern(equation.right, false);
  const Definition& head = layer.program[head_of_side(layer, inference.scope, equation.left)];
  head_of_side(layer, inference.scope, equation.right);

  // Both sides must have the constructor's principal type, and not merely an instance of it.
  const Unifier::Id principal = instantiate(layer.unifier, head.type, Unifier::Variables::rigid).back();
  inference.check_pattern(equation.left, principal);
  inference.check_pattern(equation.right, principal);

  Lowering lowering(layer.program, inference, layer.context.budget);
  Axiom axiom{lowering.lower(equation.left), lowering.lower(equation.right), inference.scope.names(),
              equation.left.span.through(equation.right.span)};
  check_size(axiom.left, equation.left.span);
  check_size(axiom.right, equation.right.span);
  check_regular(inference.scope, axiom.left, axiom.right);
  check_regular(inference.scope, axiom.right, axiom.left);
  if (axiom.left == axiom.right) refuse(axiom.span, "both sides of this equation are the same");
  layer.program.datatypes[*head.datatype].axioms.push_back(std::move(axiom));
}

}  // namespace

void Layer::add_axioms() {
  for (const syntax::Equation& equation : module.equations)
    context.attempt([&] { add_axiom(*this, equation); });
}

}  // namespace retort
