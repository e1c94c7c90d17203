#include "gamma/typing/lets.hpp"

#include <algorithm>

namespace retort::gamma {

bool Lets::has(const std::string& name) const {
  return std::ranges::count(waiting_, name, &Let::name) > 0;
}

bool Lets::is_used_by(const Expression& expression) const {
  return std::ranges::any_of(waiting_, [&](const Let& let) { return uses_name(expression, let.name); });
}

void Lets::place(Let& let, Expressions& conditions) {
  if (std::exchange(let.is_placed, true)) return;
  place_for(let.value, conditions);
  conditions.push_back(called("==", {named(let.name, let.value.span), let.value}, let.value.span));
}

void Lets::place_for(const Expression& expression, Expressions& conditions) {
  for (Let& let : waiting_)
    if (!let.is_placed && uses_name(expression, let.name)) place(let, conditions);
}

void Lets::place_rest(Expressions& conditions) {
  for (Let& let : waiting_) place(let, conditions);
}

}  // namespace retort::gamma
