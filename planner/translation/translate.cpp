#include "planner/translation/translate.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <fmt/format.h>

#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/integer.hpp"
#include "planner/input/sorts.hpp"
#include "planner/lifted/costs.hpp"
#include "planner/translation/identifiers.hpp"
#include "planner/translation/rule_writer.hpp"
#include "theories/compile.hpp"

namespace retort::planner {
namespace {

// A plan's actions are run lazily, so narrowing fixes the plan's length first, and tries short plans first.
constexpr const char* plan_rules = R"(
execPlan([], sit) -> sit
execPlan([act | acts], sit) -> execPlan(acts, execAction(act, sit))
)";

constexpr const char* plan_rules_with_costs = R"(
execPlan([], state) -> state
execPlan([act | acts], state) -> execPlan(acts, execStep(act, state))
execStep(act, (sit, spent)) -> charge(spent, execAction(act, sit))
charge(spent, (sit, cost)) -> (sit, spent + cost)
)";

/// A type needs a constructor, and a function a rule.
void fill_empty_types(Description& description) {
  if (description.predicates.empty()) description.add_predicate({.name = "nothing"});
  if (!description.actions.empty()) return;
  Schema& never = description.actions.emplace_back();
  never.name = "never";
  never.conditions.push_back(Formula::apply(Formula::Kind::logic, "False", {}, {}));
}

Signature signature_of(const Description& description, const Budget& budget) {
  Identifiers identifiers;
  Signature signature;
  for (const Schema& action : description.actions)
    signature.actions.push_back(identifiers.constructor(action.name));
  for (const Predicate& predicate : description.predicates) {
    const char* prefix = predicate.role == Role::type ? "is_" : "";
    signature.predicates.push_back(identifiers.constructor(prefix + predicate.name));
  }
  for (const Name& name : polled(description.names, budget))
    signature.names.push_back(name.is_integer ? "" : identifiers.constructor(name.text));
  signature.number = identifiers.constructor("Number");
  return signature;
}

class Translator {
 public:
  Translator(const Description& description, Context& context)
      : description_(description),
        context_(context),
        sorts_(description),
        signature_(signature_of(description, context.budget)) {}

  Problem translate() && {
    problem_.title = description_.title;
    problem_.cost_decimals = description_.cost_decimals;
    problem_.is_blocksworld = description_.is_blocksworld;
    problem_.program = compile(module(), context_, Prelude::as_called);
    problem_.exec_plan = symbol("execPlan");
    problem_.exec_action = symbol("execAction");
    problem_.actions = reactions_of(*problem_.program, problem_.exec_action).value();
    find_changing_predicates();
    name_the_constructors();
    find_borrowed_facts();
    add_situations();
    problem_.dropped_cost_digits = digits_to_drop(problem_);
    return std::move(problem_);
  }

 private:
  syntax::Module module() const {
    const char* rules = description_.actions.front().cost ? plan_rules_with_costs : plan_rules;
    syntax::Module module = syntax::parse_module(Excerpt(context_.sources.add("<planner>", rules)), context_);
    if (syntax::Data objects = object_type(); !objects.constructors.empty()) {
      module.data.push_back(std::move(objects));
    }
    module.data.push_back(fact_type());
    module.data.push_back(action_type());
    for (const std::size_t action : polled_below(description_.actions.size(), context_.budget))
      module.rules.push_back(write_rule(description_, sorts_, signature_, action));
    return module;
  }

  static Type type_of(Sort sort) { return {.name = sort == Sort::integer ? "Int" : "Object"}; }

  /// Constructors compare as they are declared, so these are sorted for `<` to compare names as text.
  syntax::Data object_type() const {
    const std::vector<Name>& names = description_.names;
    std::vector<NameId> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](NameId name) { return names[name].is_integer; });
    polled_sort(order, context_.budget, [&](NameId a, NameId b) { return names[a].text < names[b].text; });
    syntax::Data type{.name = "Object"};
    if (sorts_.are_mixed()) type.constructors.push_back({signature_.number, {type_of(Sort::integer)}, {}});
    for (const NameId name : order)
      type.constructors.push_back({signature_.names[name], {}, names[name].span});
    return type;
  }

  syntax::Data fact_type() const {
    syntax::Data type{.name = "Fact"};
    for (PredicateId id = 0; id < description_.predicates.size(); ++id) {
      const Predicate& predicate = description_.predicates[id];
      type.constructors.push_back({signature_.predicates[id], {}, predicate.span});
      for (std::size_t i = 0; i < predicate.arity; ++i) {
        type.constructors.back().fields.push_back(type_of(sorts_.of_argument(id, i)));
      }
    }
    return type;
  }

  syntax::Data action_type() const {
    syntax::Data type{.name = "Action"};
    for (std::size_t id = 0; id < description_.actions.size(); ++id) {
      const Schema& action = description_.actions[id];
      type.constructors.push_back({signature_.actions[id], {}, action.span});
      for (std::size_t i = 0; i < action.shown; ++i) {
        type.constructors.back().fields.push_back(type_of(sorts_.of_variable(id, i)));
      }
    }
    return type;
  }

  Symbol symbol(const std::string& identifier) const { return problem_.program->find(identifier).value(); }

  void find_changing_predicates() {
    problem_.changing.resize(problem_.program->definitions.size());
    for (const Action& action : problem_.actions) {
      for (const auto* facts : {&action.taken, &action.erased, &action.ensured, &action.products}) {
        for (const Term fact : *facts) problem_.changing[fact.symbol().index()] = true;
      }
    }
  }

  void name_the_constructors() {
    const auto number = sorts_.are_mixed() ? std::optional(symbol(signature_.number)) : std::nullopt;
    Vocabulary& vocabulary = problem_.vocabulary =
        Vocabulary(*problem_.program, description_.notation, number);
    for (std::size_t id = 0; id < description_.actions.size(); ++id) {
      vocabulary.add(symbol(signature_.actions[id]), description_.actions[id].name);
    }
    for (PredicateId id = 0; id < description_.predicates.size(); ++id) {
      predicates_.push_back(symbol(signature_.predicates[id]));
      vocabulary.add(predicates_.back(), description_.predicates[id].name, description_.predicates[id].role);
    }
    for (const NameId id : polled_below(description_.names.size(), context_.budget)) {
      const Name& name = description_.names[id];
      values_.push_back(name.is_integer ? integer(name) : Term::constant(symbol(signature_.names[id])));
      if (name.is_integer) continue;
      vocabulary.add(values_.back().symbol(), name.text);
      problem_.objects.push_back(values_.back());
    }
  }

  /// A rule lists what it needs after what it takes, and keeps both alike.
  void find_borrowed_facts() {
    for (const std::size_t id : polled_below(problem_.actions.size(), context_.budget)) {
      absl::flat_hash_map<std::uint32_t, Count> needed;
      for (const FactPattern& pattern : description_.actions[id].needs)
        needed[predicates_[pattern.predicate].index()] += pattern.count;
      std::vector<Term>& borrowed = problem_.borrowed.emplace_back();
      const std::vector<Term>& kept = problem_.actions[id].kept;
      std::copy_if(kept.rbegin(), kept.rend(), std::back_inserter(borrowed),
                   [&](Term pattern) { return --needed[pattern.symbol().index()] < 0; });
    }
  }

  Term integer(const Name& name) const {
    const std::optional<Term> value = parse_integer(problem_.program->terms, name.text);
    if (!value) refuse(name.span, "this integer has too many digits");
    return *value;
  }

  void add_situations() {
    for (const Wanted& part : merged(description_.initial))
      problem_.initial.push_back({part.fact, part.count});
    problem_.goal = {merged(description_.goal), description_.exact, description_.goal_span};
    if (!description_.exact) return;
    for (const auto [fact, count] : problem_.initial) {
      if (problem_.vocabulary.role(fact.symbol()) != Role::fact)
        problem_.goal.parts.push_back({fact, count, {}});
    }
  }

  /// Each fact once. YAML adds up the copies, and in PDDL a fact that is stated twice is there once.
  std::vector<Wanted> merged(const std::vector<Fact>& facts) const {
    std::vector<Wanted> parts;
    absl::flat_hash_map<std::pair<Term, bool>, std::size_t> places;
    for (const Fact& fact : polled(facts, context_.budget)) {
      const Term term = term_of(fact);
      const auto [place, is_new] = places.try_emplace({term, fact.count == 0}, parts.size());
      if (is_new) {
        parts.push_back({term, fact.count, fact.span});
      } else if (description_.notation == Notation::yaml &&
                 (parts[place->second].count += fact.count) > max_count) {
        refuse(fact.span, fmt::format("a situation may hold at most {} copies of a fact", max_count));
      }
    }
    return parts;
  }

  Term term_of(const Fact& fact) const {
    TermStore& terms = problem_.program->terms;
    std::vector<Term> arguments(fact.arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Term value = values_[fact.arguments[i]];
      const bool is_wrapped = value.is_integer() && sorts_.of_argument(fact.predicate, i) == Sort::object;
      arguments[i] = is_wrapped ? terms.make(*problem_.vocabulary.number(), {value}) : value;
    }
    return terms.make(predicates_[fact.predicate], arguments);
  }

  const Description& description_;
  Context& context_;
  const Sorts sorts_;
  const Signature signature_;
  Problem problem_;
  std::vector<Symbol> predicates_;
  std::vector<Term> values_;  // By `NameId`.
};

}  // namespace

Problem translate(Description description, Context& context) {
  fill_empty_types(description);
  return Translator(description, context).translate();
}

}  // namespace retort::planner
