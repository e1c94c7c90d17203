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
#include "planner/lifted/simulator.hpp"
#include "planner/translation/general_rules.hpp"
#include "planner/translation/library.hpp"
#include "planner/translation/lowering.hpp"
#include "planner/translation/normal_form.hpp"
#include "planner/translation/rule_writer.hpp"
#include "theories/compile.hpp"
#include "theories/reactions/formulas/outcome.hpp"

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

class Translator {
 public:
  Translator(const Description& description, Context& context)
      : description_(description),
        context_(context),
        signature_(description, context.budget),
        strata_(stratify(description, context.budget)) {
    if (description.is_plain) sorts_.emplace(description);
  }

  Problem translate() && {
    problem_.title = description_.title;
    problem_.cost_decimals = description_.cost_decimals;
    problem_.is_blocksworld = description_.is_blocksworld;
    problem_.is_plain = description_.is_plain;
    problem_.has_costs = description_.actions.front().cost.has_value();
    problem_.improving_steps = description_.may_improve ? ImprovingSteps::allowed : ImprovingSteps::none;
    problem_.program = description_.is_plain ? compile(module(), context_, Prelude::as_called)
                                             : compile_quietly(module(), context_, Prelude::as_called);
    problem_.exec_plan = symbol("execPlan");
    problem_.exec_action = symbol("execAction");
    name_the_constructors();
    if (description_.is_plain) {
      problem_.actions = reactions_of(*problem_.program, problem_.exec_action).value();
    } else {
      lower_formulas();
    }
    find_changing_predicates();
    find_borrowed_facts();
    add_situations();
    problem_.dropped_cost_digits =
        description_.is_plain ? digits_to_drop(problem_) : -places_of_costs(description_);
    if (description_.metric) add_metric(*description_.metric);
    return std::move(problem_);
  }

 private:
  syntax::Module module() const {
    syntax::Module module = description_.is_plain
                                ? plain_rules()
                                : write_general_rules(description_, signature_, strata_, context_);
    if (syntax::Data objects = object_type(); !objects.constructors.empty()) {
      module.data.push_back(std::move(objects));
    }
    module.data.push_back(fact_type());
    module.data.push_back(action_type());
    return module;
  }

  syntax::Module plain_rules() const {
    const char* rules = problem_.has_costs ? plan_rules_with_costs : plan_rules;
    syntax::Module module = syntax::parse_module(Excerpt(context_.sources.add("<planner>", rules)), context_);
    for (const std::size_t action : polled_below(description_.actions.size(), context_.budget))
      module.rules.push_back(write_rule(description_, *sorts_, signature_, action));
    return module;
  }

  /// Only a plain problem has arguments of the type `Int`.
  static Type type_of(bool is_integer) { return {.name = is_integer ? "Int" : "Object"}; }
  bool takes_integers(PredicateId predicate, std::size_t position) const {
    return sorts_ && sorts_->of_argument(predicate, position) == Sort::integer;
  }
  bool wraps_integers() const { return !sorts_ || sorts_->are_mixed(); }

  /// Constructors compare as they are declared, so these are sorted for `<` to compare names as text.
  syntax::Data object_type() const {
    const std::vector<Name>& names = description_.names;
    std::vector<NameId> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](NameId name) { return names[name].is_number; });
    polled_sort(order, context_.budget, [&](NameId a, NameId b) { return names[a].text < names[b].text; });
    syntax::Data type{.name = "Object"};
    if (wraps_integers()) type.constructors.push_back({signature_.number, {type_of(true)}, {}});
    if (!description_.is_plain) {
      for (const char* name : std::span(library_objects).subspan(1)) type.constructors.push_back({name});
      type.constructors[1].fields = {type_of(true), type_of(true)};
    }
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
        type.constructors.back().fields.push_back(type_of(takes_integers(id, i)));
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
        type.constructors.back().fields.push_back(
            type_of(sorts_ && sorts_->of_variable(id, i) == Sort::integer));
      }
    }
    return type;
  }

  Symbol symbol(const std::string& identifier) const { return problem_.program->find(identifier).value(); }

  void lower_formulas() {
    Lowering lowering(description_, values_, predicates_, *background_);
    const std::vector<Rule>& rules = (*problem_.program)[problem_.exec_action].rules;
    for (const std::size_t id : polled_below(rules.size(), context_.budget))
      problem_.actions.push_back(
          lowering.reaction(description_.actions[id], symbol(signature_.actions[id]), rules[id]));
    const auto lower = [&](const Statement& each) {
      return lowering.statement(each.condition, each.variables);
    };
    for (const Statement& each : polled(description_.goal_conditions, context_.budget))
      problem_.goal.conditions.push_back({lower(each), each.span});
    for (const Statement& each : description_.constraints)
      problem_.constraints.push_back({lower(each), each.span});
    for (const DerivedPredicate& each : polled(description_.derived, context_.budget)) {
      const auto [number, is_recursive] = strata_[each.predicate];
      background_->definitions[predicates_[each.predicate].index()] = {
          lower(each), number, is_recursive, true, description_.predicates[each.predicate].name, each.span};
    }
  }

  void find_changing_predicates() {
    std::vector<bool>& changing = problem_.changing;
    changing.resize(problem_.program->definitions.size());
    for (const Action& action : problem_.actions) {
      for (const auto* facts : {&action.taken, &action.erased, &action.ensured, &action.products}) {
        for (const Term fact : *facts) changing[fact.symbol().index()] = true;
      }
      for (const Term effect : action.effects) {
        formulas::for_each_leaf(effect, [&](formulas::Op op, Term leaf) {
          if (op >= formulas::Op::take && op <= formulas::Op::assign)
            changing[leaf[0].symbol().index()] = true;
        });
      }
    }
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const DerivedPredicate& derived : polled(description_.derived, context_.budget)) {
        const std::uint32_t own = predicates_[derived.predicate].index();
        walk_formula(derived.condition, [&](const Formula& part) {
          const bool changes = part.kind == Formula::Kind::universe ||
                               (part.has_predicate() && problem_.is_changing(predicates_[part.index]));
          if (changes && !changing[own]) has_grown = changing[own] = true;
        });
        background_->definitions.at(own).is_static = !changing[own];
      }
    }
  }

  void name_the_constructors() {
    background_->program = problem_.program.get();
    if (wraps_integers()) background_->number = symbol(signature_.number);
    if (!description_.is_plain) background_->fraction = symbol("Fraction");
    background_->takes_integers.resize(problem_.program->definitions.size());
    problem_.background = background_;
    Vocabulary& vocabulary = problem_.vocabulary =
        Vocabulary(*problem_.program, description_.notation, background_->number);
    for (std::size_t id = 0; id < description_.actions.size(); ++id) {
      vocabulary.add(symbol(signature_.actions[id]), description_.actions[id].name);
    }
    for (PredicateId id = 0; id < description_.predicates.size(); ++id) {
      const Predicate& predicate = description_.predicates[id];
      predicates_.push_back(symbol(signature_.predicates[id]));
      vocabulary.add(predicates_.back(), predicate.name, predicate.role);
      for (std::size_t i = 0; i < predicate.arity; ++i)
        background_->takes_integers[predicates_.back().index()].push_back(takes_integers(id, i));
    }
    for (const NameId id : polled_below(description_.names.size(), context_.budget)) {
      const Name& name = description_.names[id];
      values_.push_back(name.is_number ? number(id) : Term::constant(symbol(signature_.names[id])));
      if (name.is_number) continue;
      vocabulary.add(values_.back().symbol(), name.needs_quotes ? in_quotes(name.text) : name.text);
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

  Term number(NameId id) const {
    const Name& name = description_.names[id];
    // A plain problem's fractions were costs, and nothing refers to them any more.
    if (name.is_fraction())
      return description_.is_plain ? formulas::undefined
                                   : formulas::Algebra(*background_).fraction(description_.value_of(id));
    const std::optional<Term> value = parse_integer(problem_.program->terms, name.text);
    if (!value) refuse(name.span, "this integer has too many digits");
    return *value;
  }

  void add_situations() {
    for (const Wanted& part : merged(description_.initial))
      problem_.initial.push_back({part.fact, part.count});
    problem_.goal.parts = merged(description_.goal);
    problem_.goal.exact = description_.exact;
    problem_.goal.span = description_.goal_span;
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
    absl::InlinedVector<Term, 4> arguments;
    for (const NameId name : fact.arguments) arguments.push_back(values_[name]);
    return formulas::Algebra(*background_).element(predicates_[fact.predicate], arguments);
  }

  void add_metric(const Metric& metric) {
    problem_.metric = {.is_maximised = metric.is_maximised};
    if (metric.start.kind == Formula::Kind::name) {
      problem_.metric->start = description_.value_of(metric.start.index);
      return;
    }
    const Term measure =
        Lowering(description_, values_, predicates_, *background_).statement(metric.start, {});
    const Term start =
        Simulator(problem_, default_strategy(), context_.budget).evaluate({measure, metric.start.span});
    if (start == formulas::undefined)
      refuse(metric.start.span, "the metric has no value in the initial situation");
    problem_.metric->start = formulas::to_mpq(start);
  }

  const Description& description_;
  Context& context_;
  const Signature signature_;
  const std::vector<Stratum> strata_;
  std::optional<Sorts> sorts_;  // Of a plain problem.
  std::shared_ptr<formulas::Background> background_ = std::make_shared<formulas::Background>();
  Problem problem_;
  std::vector<Symbol> predicates_;
  std::vector<Term> values_;  // By `NameId`.
};

}  // namespace

Problem translate(Description description, Context& context) {
  fill_empty_types(description);
  if (!description.is_plain) normalise(description);
  return Translator(description, context).translate();
}

}  // namespace retort::planner
