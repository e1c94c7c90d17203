#include "planner/translation/general_rules.hpp"

#include "engine/base/limits/polling.hpp"
#include "planner/translation/formula_writer.hpp"
#include "planner/translation/library.hpp"

namespace retort::planner {
namespace {

class GeneralRules {
 public:
  GeneralRules(const Description& description, const Signature& signature, std::span<const Stratum> strata,
               Context& context)
      : description_(description), signature_(signature), strata_(strata), context_(context) {}

  syntax::Module write() && {
    for (const std::size_t action : polled_below(description_.actions.size(), context_.budget))
      add_action(action);
    add_statements("allowed", description_.constraints);
    add_statements("reached", description_.goal_conditions);
    for (const DerivedPredicate& derived : polled(description_.derived, context_.budget))
      add_derived(derived);
    add_library(module_, context_);
    const auto has = [&](std::string_view name) {
      return std::ranges::count(module_.rules, name, &syntax::Rule::name) != 0;
    };
    const bool has_parts = has("fits") || has("universe");
    const bool has_updates = has("update");
    for (PredicateId id = 0; has_parts && id < description_.predicates.size(); ++id) add_parts(id);
    for (PredicateId id = 0; has_updates && id < description_.predicates.size(); ++id)
      if (description_.predicates[id].role == Role::function) add_with_value(id);
    syntax::Data& changes = module_.data.emplace_back(syntax::Data{.name = "Change"});
    for (const char* name : library_changes) changes.constructors.push_back({name});
    return std::move(module_);
  }

 private:
  using Expression = syntax::Expression;

  FormulaWriter writer_for(std::span<const std::string> variables, Span span) const {
    return {description_, signature_, function_names(context_), variables, span};
  }

  void add_action(std::size_t index) {
    const Schema& action = description_.actions[index];
    FormulaWriter w = writer_for(action.variables, action.span);
    const Expression cost = w.new_variable("cost");
    syntax::Rule rule{"execAction",
                      {w.constructor(signature_.actions[index]), w.situation()},
                      make_expression(Expression::Kind::tuple, "", action.span, w.next(), cost),
                      {},
                      action.span};
    for (std::size_t i = 0; i < action.shown; ++i) rule.patterns[0].arguments.push_back(w.variable(i));
    for (const FactPattern& pattern : action.present) {
      Expression holding =
          make_expression(Expression::Kind::multiset, "", pattern.span,
                          w.fact(pattern.predicate, pattern.arguments, w.name("_")), w.name("_"));
      holding.open = true;
      rule.conditions.push_back(w.call("==", w.situation(), std::move(holding)));
    }
    for (const Formula& condition : action.conditions) rule.conditions.push_back(w.write(condition));
    Expression after = w.situation();
    if (auto changes = w.list(action.effects, FormulaWriter::Part::facts))
      after = w.call("perform", *std::move(changes), std::move(after));
    if (auto changes = w.list(action.effects, FormulaWriter::Part::numbers))
      after = w.call("update", *std::move(changes), std::move(after));
    rule.conditions.push_back(w.call("==", std::move(after), w.next()));
    if (!description_.constraints.empty()) rule.conditions.push_back(w.call("allowed", w.next()));
    Expression total = w.call("total", w.list(action.effects, FormulaWriter::Part::costs).value());
    rule.conditions.push_back(w.call("==", std::move(total), cost));
    rule.conditions.push_back(w.call("isNumber", cost));
    module_.rules.push_back(std::move(rule));
  }

  void add_statements(const char* name, std::span<const Statement> statements) {
    if (statements.empty()) return;
    const Span span = statements.front().span;
    const FormulaWriter outer = writer_for({}, span);
    std::vector<Expression> parts;
    for (const Statement& each : polled(statements, context_.budget))
      parts.push_back(writer_for(each.variables, each.span).write(each.condition));
    module_.rules.push_back({name, {outer.situation()}, outer.join("and", parts, "True"), {}, span});
  }

  void add_derived(const DerivedPredicate& derived) {
    FormulaWriter w = writer_for(derived.variables, derived.span);
    std::vector<Expression> parameters;
    parameters.reserve(description_.predicates[derived.predicate].arity + 1);
    for (std::size_t i = 0; i < description_.predicates[derived.predicate].arity; ++i)
      parameters.push_back(w.variable(i));
    parameters.push_back(w.situation());
    const std::string holds = holds_prefix + signature_.predicates[derived.predicate];
    const Stratum stratum = strata_[derived.predicate];
    if (!stratum.is_recursive) {
      module_.rules.push_back({holds, parameters, w.write(derived.condition), {}, derived.span});
      return;
    }
    Expression follows = w.call(follows_prefix + signature_.predicates[derived.predicate]);
    follows.arguments = parameters;
    module_.rules.push_back({holds, parameters, w.call("not", w.call("fails", follows)), {}, derived.span});
    module_.rules.push_back({follows.text,
                             parameters,
                             w.constructor("True"),
                             {w.follows(derived.condition, true, strata_, stratum.number)},
                             derived.span});
    module_.tabled.push_back({follows.text, derived.span});
  }

  Expression fact_of_variables(PredicateId id, FormulaWriter& w) const {
    Expression fact = w.constructor(signature_.predicates[id]);
    for (std::size_t i = 0; i < description_.predicates[id].arity; ++i)
      fact.arguments.push_back(w.new_variable("x"));
    return fact;
  }

  void add_parts(PredicateId id) {
    const Span span = description_.predicates[id].span;
    FormulaWriter w = writer_for({}, span);
    const Expression fact = fact_of_variables(id, w);
    const Expression arguments{Expression::Kind::list, "", fact.arguments, span};
    module_.rules.push_back(
        {"parts",
         {fact},
         make_expression(Expression::Kind::tuple, "", span, w.integer(std::to_string(id)), arguments),
         {},
         span});
  }

  void add_with_value(PredicateId id) {
    const Span span = description_.predicates[id].span;
    FormulaWriter w = writer_for({}, span);
    const Expression fact = fact_of_variables(id, w);
    Expression changed = fact;
    changed.arguments.back() = w.name("value");
    module_.rules.push_back({"withValue", {fact, w.name("value")}, std::move(changed), {}, span});
  }

  const Description& description_;
  const Signature& signature_;
  const std::span<const Stratum> strata_;
  Context& context_;
  syntax::Module module_;
};

}  // namespace

syntax::Module write_general_rules(const Description& description, const Signature& signature,
                                   std::span<const Stratum> strata, Context& context) {
  return GeneralRules(description, signature, strata, context).write();
}

}  // namespace retort::planner
