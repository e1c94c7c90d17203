#include "gamma/translation/stage_writer.hpp"

#include "gamma/translation/rule_writer.hpp"

namespace retort::gamma {

Runners StageWriter::add_stage(std::span<const std::string> reactions, bool has_priorities) {
  const std::string step = names_.fresh("step");
  const std::string choice = has_priorities ? names_.fresh("offer") : step;
  add_choice(choice, reactions);
  if (has_priorities) add_least(step, choice);
  return {add_loop("settle", step, true), add_loop("explore", step, false)};
}

// Rules have an order, which `once` keeps, and a stage's reactions have none. So one is picked from a
// multiset.
void StageWriter::add_choice(const std::string& step, std::span<const std::string> reactions) {
  const Expression m = named("m");
  if (reactions.size() == 1) return module_.rules.push_back({step, {m}, called(reactions.front(), {m})});
  const std::string react = names_.fresh("react");
  Expression numbers{Syntax::multiset};
  for (const std::string& reaction : reactions) {
    numbers.arguments.push_back(numeral(std::ssize(numbers.arguments) + 1));
    module_.rules.push_back({react, {numbers.arguments.back(), m}, called(reaction, {m})});
  }
  const Expression which = named(names_.inner().fresh("which"));
  module_.rules.push_back(
      {step, {m}, called(react, {which, m}), {called("==", {open_multiset({which}, named("_")), numbers})}});
}

void StageWriter::add_least(const std::string& step, const std::string& offer) {
  Names local = names_.inner();
  const Expression m = named("m");
  const Expression priority = named(local.fresh("priority"));
  const Expression other = named(local.fresh("other"));
  const Expression next = named(local.fresh("next"));
  const auto offered = [&](Expression number, Expression multiset) {
    return called("==", {called(offer, {m}), {Syntax::tuple, {}, {std::move(number), std::move(multiset)}}});
  };
  const std::string beaten = names_.fresh("beaten");
  module_.rules.push_back({beaten,
                           {priority, m},
                           constructed("True"),
                           {offered(other, named("_")), called("<", {other, priority})}});
  module_.rules.push_back(
      {step, {m}, next, {offered(priority, next), called("fails", {called(beaten, {priority, m})})}});
}

std::string StageWriter::add_loop(const std::string& wanted, const std::string& step, bool takes_first) {
  const Expression m = named("m");
  const Expression next = called(step, {m});
  std::string name = names_.fresh(wanted);
  module_.rules.push_back({name,
                           {m},
                           called("if", {called("fails", {next}), m,
                                         called(name, {takes_first ? called("once", {next}) : next})})});
  return name;
}

Runners StageWriter::add_repeat(std::span<const Runners> body, std::optional<std::uint64_t> times) {
  const auto add = [&](std::string Runners::* runner, const std::string& wanted) {
    const Expression m = named("m");
    Expression pass = m;
    for (const Runners& step : body) pass = called(step.*runner, {std::move(pass)});
    const Expression next = named(names_.inner().fresh("next"));
    std::string name = names_.fresh(wanted);
    if (!times) {
      module_.rules.push_back({name,
                               {m},
                               called("if", {called("==", {next, m}), m, called(name, {next})}),
                               {called("==", {pass, next})}});
      return name;
    }
    const Expression k = named("k");
    const std::string passes = names_.fresh("passes");
    module_.rules.push_back({passes, {k, m}, m, {called("<=", {k, numeral(0)})}});
    module_.rules.push_back({passes,
                             {k, m},
                             called(passes, {called("-", {k, numeral(1)}), next}),
                             {called(">", {k, numeral(0)}), called("==", {pass, next})}});
    module_.rules.push_back({name, {m}, called(passes, {numeral(static_cast<std::int64_t>(*times)), m})});
    return name;
  };
  return {add(&Runners::settle, "repeat"), add(&Runners::explore, "repeatAll")};
}

std::string StageWriter::add_filter(const std::string& test) {
  const Expression x = named("x");
  const Expression rest = named("rest");
  const std::string hide = names_.fresh("hide");
  module_.rules.push_back({hide, {open_multiset({x}, rest)}, rest, {called("fails", {called(test, {x})})}});
  return add_loop("output", hide, true);
}

}  // namespace retort::gamma
