#include "tests/theories/dependent/programs.hpp"

#include "theories/dependent/safety.hpp"

namespace retort::dependent {

Term Programs::number() {
  const Term variable = variable_of(nat_);
  return make_successor(dice.below(4) / 2, variable && !dice.one_in(4) ? variable : numeral(dice.below(2)));
}

Term Programs::slipped(const Term& right) {
  return slips_ && dice.one_in(4) ? number() : right;
}

Term Programs::variable_of(const Term& type) {
  std::vector<Term> fitting;
  for (const Term& variable : scope_)
    if (same(variable->variable->type, type) || (slips_ && dice.one_in(60))) fitting.push_back(variable);
  return fitting.empty() ? Term() : dice.pick(fitting);
}

Term Programs::value_type(int depth) {
  switch (dice.below(depth > 0 ? 7 : 3)) {
    case 0: return nat_;
    case 1: {
      const Term side = number();
      return equation(side, slipped(side));
    }
    case 2: {
      const Term witness = number();
      return make(Former::sigma, {nat_, bind(nat_, [&](const Term& x) { return equation(x, witness); })});
    }
    case 3:
    case 4: {
      const Term first = value_type(depth - 1);
      return make(Former::sigma, {first, bind(first, [&](const Term&) { return value_type(depth - 1); })});
    }
    default: return make(Former::u, {computation_type(depth - 1)});
  }
}

Term Programs::computation_type(int depth) {
  const auto rest = [&](const Term&) { return computation_type(depth - 1); };
  switch (depth > 0 ? dice.below(6) : 0) {
    case 0:
    case 1: return make(Former::f, {value_type(depth)});
    case 2: {
      const Term domain = value_type(depth - 1);
      return make(Former::pi, {domain, bind(domain, rest)});
    }
    case 3: return make(Former::let, {make(Former::ret, {number()}), nat_, bind(nat_, rest)});
    default: break;
  }
  const auto premise = [&](const Term& side, const Term& body) {
    return make(Former::pi, {equation(side, side), close(workspace, workspace.fresh("e"), body)});
  };
  const Term both = bind(nat_, [&](const Term& a) {
    return make(Former::forall,
                {nat_, bind(nat_, [&](const Term& b) { return premise(a, premise(b, rest(b))); })});
  });
  const Term inner = open(workspace, both, numeral(0));
  const bool safe = !find_unsafe_occurrence(workspace, both).occurrence &&
                    !find_unsafe_occurrence(workspace, inner[1]).occurrence;
  return safe ? make(Former::forall, {nat_, both}) : computation_type(depth);
}

Term Programs::reordered(const Term& type) {
  if (type.is(Former::binder)) {
    const Term x = workspace.fresh("x");
    return close(workspace, x, reordered(open(workspace, type, x)));
  }
  if (type.is(Former::forall) && type[1][0].is(Former::forall) && dice.one_in(2)) {
    const Term a = workspace.fresh("a");
    const Term b = workspace.fresh("b");
    const Term body = reordered(open(workspace, open(workspace, type[1], a)[1], b));
    return make(Former::forall,
                {nat_, close(workspace, b, make(Former::forall, {nat_, close(workspace, a, body)}))});
  }
  Parts parts;
  for (std::size_t i = 0; i < type->size; ++i) parts[i] = reordered(type[i]);
  return with_parts(type, parts);
}

std::pair<Term, Term> Programs::family(const Term& type) {
  const Term variable = variable_of(nat_);
  if (variable) return {close(workspace, variable, type), slipped(variable)};
  return {close(workspace, workspace.fresh("k"), type), number()};
}

Term Programs::value(const Term& type, int depth) {
  if (const Term variable = variable_of(type); variable && !dice.one_in(4)) return variable;
  if (depth > 0 && dice.one_in(4)) return annotated_value(reordered(type), depth - 1);
  if (type.is(Former::nat)) return number();
  if (type.is(Former::u)) return make(Former::thunk, {computation(type[0], depth)});
  if (!type.is(Former::sigma)) return make(Former::refl);
  const Term second = open(workspace, type[1], workspace.fresh("x"));
  const bool determined =
      second.is(Former::eq) && !same(second[1], second[2]) && second[2]->newest <= type->newest;
  const Term first = determined ? slipped(second[2]) : value(type[0], type[0].is(Former::nat) ? 0 : depth);
  return make(Former::pair, {first, value(open(workspace, type[1], first), depth)});
}

Term Programs::computation(const Term& type, int depth) {
  if (const Term thunk = variable_of(make(Former::u, {type})); thunk && !dice.one_in(4))
    return make(Former::force, {thunk});
  switch (depth > 0 ? dice.below(10) : 0) {
    case 1: return by_let(type, depth - 1);
    case 2: return by_application(type, depth - 1);
    case 3: return by_instantiation(type, depth - 1);
    case 4: return by_rec_sigma(type, depth - 1);
    case 5: return by_rec_eq(type, depth - 1);
    case 6: return by_rec_nat(type, depth - 1);
    case 7: return make(Former::force, {annotated_value(make(Former::u, {type}), depth - 1)});
    case 8: return annotated(reordered(type), depth - 1);
    default: return introduction(type, depth);
  }
}

Term Programs::introduction(const Term& type, int depth) {
  if (type.is(Former::f)) return make(Former::ret, {value(type[0], depth)});
  const auto body = [&](const Term& x) {
    return computation(open(workspace, type.parts().back(), x), depth);
  };
  if (type.is(Former::let))
    return dice.one_in(2) && !type[2][0].is(Former::let)
               ? body(type[0][0])
               : make(Former::dlet, {type[0], nat_, bind(nat_, body)});
  const Term domain = reordered(type[0]);
  return make(Former::fun, {domain, bind(domain, body)});
}

Term Programs::annotated(const Term& type, int depth) {
  return make(Former::annotation, {computation(type, depth), type});
}

Term Programs::annotated_value(const Term& type, int depth) {
  return make(Former::annotation, {value(type, depth), type});
}

Term Programs::by_let(const Term& type, int depth) {
  const Term domain = value_type(1);
  const Term bound = computation(make(Former::f, {domain}), depth);
  return make(Former::let,
              {bound, domain, bind(domain, [&](const Term&) { return computation(type, depth); })});
}

Term Programs::by_application(const Term& type, int depth) {
  const auto [binder, argument] = family(type);
  return make(Former::apply, {annotated(make(Former::pi, {nat_, binder}), depth), argument});
}

Term Programs::by_instantiation(const Term& type, int depth) {
  const auto [binder, argument] = family(type);
  const Term general = make(Former::forall, {nat_, binder});
  if (binder[0]->loose == 0 || find_unsafe_occurrence(workspace, binder).occurrence)
    return introduction(type, depth);
  return dice.one_in(4) ? make(Former::instantiate, {annotated(general, depth), argument})
                        : annotated(general, depth);
}

Term Programs::by_rec_sigma(const Term& type, int depth) {
  const Term first = value_type(1);
  const Term sigma = make(Former::sigma, {first, bind(first, [&](const Term&) { return value_type(1); })});
  const Term branch = bind(first, [&](const Term& x) {
    const Term second = open(workspace, sigma[1], x);
    return make(Former::fun, {second, bind(second, [&](const Term&) { return computation(type, depth); })});
  });
  return make(Former::rec_sigma, {annotated_value(sigma, depth), close(workspace, workspace.fresh("p"), type),
                                  make(Former::fun, {first, branch})});
}

Term Programs::by_rec_eq(const Term& type, int depth) {
  const auto [binder, side] = family(type);
  const Term x = workspace.fresh("x");
  const Term motive = close(workspace, x, close(workspace, workspace.fresh("p"), open(workspace, binder, x)));
  return make(Former::rec_eq,
              {annotated_value(equation(slipped(side), side), 0), motive, computation(type, depth)});
}

Term Programs::by_rec_nat(const Term& type, int depth) {
  const auto [binder, argument] = family(type);
  const Term& motive = binder;
  const Term step = bind(nat_, [&](const Term& k) {
    const Term hypothesis = make(Former::u, {open(workspace, motive, k)});
    const Term goal = open(workspace, motive, slipped(make_successor(1, k)));
    return make(Former::fun,
                {hypothesis, bind(hypothesis, [&](const Term&) { return computation(goal, depth); })});
  });
  const Term base = computation(open(workspace, motive, slipped(numeral(0))), depth);
  return make(Former::rec_nat, {argument, motive, base, make(Former::fun, {nat_, step})});
}

}  // namespace retort::dependent
