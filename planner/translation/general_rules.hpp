// The rules of a problem that is not plain. An action binds its variables in the situation, tests its
// conditions, and lists its changes:
//
//     execAction(Buy(thing), sit) -> (next, cost)
//       <== sit == {[Price(thing, p) | _]}, not occurs(Closed, sit),
//           perform([(Take, Coin, p), (Give, Have(thing), Number(1))], sit) == next, allowed(next),
//           total([Number(1)]) == cost, isNumber(cost)
//
// `allowed` has the constraints, `reached` the goal's conditions, and each derived predicate is a function.
#pragma once

#include "engine/base/context.hpp"
#include "planner/input/strata.hpp"
#include "planner/translation/signature.hpp"

namespace retort::planner {

/// The description is in its normal form. The module lacks the types of objects, facts and actions.
syntax::Module write_general_rules(const Description& description, const Signature& signature,
                                   std::span<const Stratum> strata, Context& context);

}  // namespace retort::planner
