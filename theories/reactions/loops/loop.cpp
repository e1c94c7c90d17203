#include "theories/reactions/loops/loop.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/notation.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/loops/strictness.hpp"

namespace retort::loops {
namespace {

constexpr Symbol fails = builtin::primitive(Primitive::fails);
constexpr Symbol once = builtin::primitive(Primitive::once);

bool holds_multiset(const Program& program, const Type& type) {
  const auto is_multiset = [&](const Type& candidate) {
    return candidate.name == program[builtin::multiset_nil].type.result.name;
  };
  return is_multiset(type) || std::ranges::any_of(program.datatypes, [&](const Datatype& datatype) {
           return datatype.name == type.name &&
                  std::ranges::any_of(datatype.constructors, [&](Symbol constructor) {
                    return program[constructor].arity == 1 &&
                           is_multiset(program[constructor].type.parameters.front());
                  });
         });
}

/// The positions at which a recursive call passes something else than its rule matched.
std::set<std::size_t> changed_positions(const Program& program, const Definition& function,
                                        const Budget& budget) {
  std::set<std::size_t> changed;
  for (const Rule& rule : polled(function.rules, budget))
    visit(without_lets(program, rule.body), [&](Term part) {
      for (std::size_t i = 0; part.has_head(function.symbol) && i < function.arity; ++i)
        if (part[i] != rule.head[i]) changed.insert(i);
      return !part.is_data();
    });
  return changed;
}

/// Whether the test holds of a call in the function's rules.
bool has_call(const Program& program, const Definition& function, const std::function<bool(Term)>& test) {
  bool is_found = false;
  const auto look_at = [&](Term term) {
    visit_through_lets(program, term, [&](Term part, bool /*inside*/) { is_found = is_found || test(part); });
  };
  for (const Rule& rule : function.rules) {
    look_at(rule.body);
    for (const auto& [left, right] : rule.conditions)
      for (const Term side : {left, right}) look_at(side);
  }
  return is_found;
}

bool uses_fails_or_once(const Program& program, const Definition& function) {
  return has_call(program, function, [&](Term part) {
    return part.has_head(once) || calls(forwarded(program, part).value_or(part.top()), fails);
  });
}

bool searches_function_value(const Program& program, const Definition& function) {
  return has_call(program, function, [&](Term part) {
    const Notation* notation =
        part.has_head(once) || part.has_head(fails) ? notation_of(program, part[0]) : nullptr;
    return notation != nullptr && notation->form == Notation::Form::application;
  });
}

bool recurses_under_let(const Program& program, const Definition& function) {
  bool is_found = false;
  for (const Rule& rule : function.rules)
    visit_through_lets(program, without_lets(program, rule.body), [&](Term part, bool inside) {
      is_found = is_found || (inside && part.has_head(function.symbol));
    });
  return is_found;
}

/// The call that the condition says has no value, or with `truth` false has one.
std::optional<Term> tested_call(const Joinability& condition, bool truth) {
  return condition.left.has_head(fails) && condition.right == Term::boolean(truth)
             ? std::optional(condition.left[0])
             : std::nullopt;
}

class LoopReader {
 public:
  LoopReader(const Program& program, Symbol function, std::size_t state, const Budget& budget)
      : program_(program),
        budget_(budget),
        unfolder_(program, program[function].arity, state),
        loop_{function, state} {}

  Loop read() && {
    std::vector<Term> parameters(unfolder_.arity);
    for (std::size_t i = 0; i < parameters.size(); ++i) parameters[i] = Term::variable(i);
    const Clause call = unfolder_.clause_of(program_.terms.make(loop_.function, parameters));
    for (const Rule& rule : polled(program_[loop_.function].rules, budget_))
      read_clause(*unfolder_.unfold(call, rule));
    if (exits_.empty()) throw NearMiss{"it has no rule that ends it"};
    if (loop_.steps.empty()) throw NearMiss{"it has no reaction"};
    loop_.wrapper = loop_.steps.front().wrapper;
    if (!std::ranges::all_of(loop_.steps, [&](const Step& step) { return step.wrapper == loop_.wrapper; }))
      throw NearMiss{"its rules find the multiset under different constructors"};
    if (std::ranges::all_of(exits_, [&](const Clause& exit) { return is_too_few_to_react(exit.pattern); })) {
      loop_.exit = call;
      loop_.exit.rule = exits_.front().rule;
    } else {
      take_single_exit();
    }
    describe_parameters();
    if (loop_.exit.body != call.body) read_exit();
    loop_.ends = std::ranges::all_of(loop_.steps, [&](const Step& step) { return shrinks(step); });
    return std::move(loop_);
  }

 private:
  void read_clause(const Clause& clause) {
    exit_is_last_ = !calls(clause.body, loop_.function);
    if (exit_is_last_) return exits_.push_back(clause);
    if (clause.body.has_head(builtin::if_then_else)) {
      for (const bool truth : {true, false}) read_clause(unfolder_.branch_of(clause, truth));
      return;
    }
    if (!clause.body.has_head(loop_.function))
      throw NearMiss{"it does more with the result of its recursive call"};
    Clause stepping = clause;
    stepping.body = clause.body[loop_.state];
    if (is_let(program_, stepping.body)) throw NearMiss{fmt::format("its step comes from {}", kept_let)};
    const std::size_t first = loop_.steps.size();
    const bool is_strict = clause.pattern == unfolder_.state && read_guards(stepping);
    commits_ = commits_ && is_strict;
    add_steps(unfolder_, stepping, budget_, loop_.steps);
    for (const Step& step : std::span(loop_.steps).subspan(first)) {
      if (!step.reaction)
        throw NearMiss{
            fmt::format("a rule of '{}' does not give back some products and the rest", step.function)};
      may_drop_elements_ =
          may_drop_elements_ || (!is_strict && !needs_its_elements(program_, *step.reaction));
      has_lazy_call_ = has_lazy_call_ || (!is_strict && !step.is_total);
    }
  }

  /// Takes `once` off the step, and those conditions off the clause that an engine meets by keeping to the
  /// ranks. Says whether the step's arguments are evaluated in full.
  bool read_guards(Clause& clause) {
    const auto names_step = [&](const Joinability& condition) {
      return clause.body.is_variable() && clause.body.variable_index() >= unfolder_.arity &&
             (condition.left == clause.body || condition.right == clause.body);
    };
    if (const auto naming = std::ranges::find_if(clause.conditions, names_step);
        naming != clause.conditions.end()) {
      const Term name =
          std::exchange(clause.body, naming->left == clause.body ? naming->right : naming->left);
      clause.conditions.erase(naming);
      for (const auto& [left, right] : clause.conditions)
        if (mentions(left, name) || mentions(right, name)) throw NearMiss{"it tests the result of a step"};
    }
    const bool is_once = clause.body.has_head(once);
    if (is_once) clause.body = clause.body[0];
    bool is_guarded = false;
    std::vector<Term> excluded;
    std::erase_if(clause.conditions, [&](const Joinability& condition) {
      if (tested_call(condition, false) == clause.body) return is_guarded = true;
      const std::optional<Term> other = tested_call(condition, true);
      if (!other || std::ranges::count(step_calls_, *other) == 0) return false;
      excluded.push_back(*other);
      return true;
    });
    if (!clause.conditions.empty() && is_user_call(clause.body))
      throw NearMiss{"a step depends on more than whether steps fail"};
    const auto is_excluded = [&](Term earlier) { return std::ranges::count(excluded, earlier) > 0; };
    commits_ = commits_ && is_once && std::ranges::all_of(step_calls_, is_excluded);
    loop_.uses_once = loop_.uses_once || is_once || !excluded.empty();
    step_calls_.push_back(clause.body);
    return is_once || is_guarded;
  }

  /// As `{[x]}` is, where each reaction takes two. Such exits apply only to a stable multiset, and it is so
  /// small that the function's own rules may as well finish.
  bool is_too_few_to_react(Term pattern) const {
    const Chain chain = unchain(builtin::multiset_cons, pattern);
    return chain.tail == Term::constant(builtin::multiset_nil) &&
           std::ranges::all_of(
               loop_.steps, [&](const Step& step) { return chain.items.size() < step.trigger.taken.size(); });
  }

  /// Whether such an exit evaluates all that it matches, as soon as its result is asked for.
  bool needs_its_pattern(const Clause& exit) const {
    const std::string& type = program_[loop_.function].type.result.name;
    const bool has_no_parts =
        type == "Int" || type == "Float" || type == "Bool" || type == "String" || type.starts_with("number");
    return exit.pattern != unfolder_.state &&
           std::ranges::all_of(variables_of(exit.pattern), [&](std::size_t variable) {
             return has_no_parts && needs(program_, exit.body, Term::variable(variable));
           });
  }

  void take_single_exit() {
    if (exits_.size() > 1) throw NearMiss{"it can end in more than one way"};
    const Clause& clause = exits_.front();
    const std::span<const Term> patterns = clause.rule->head.arguments();
    for (std::size_t i = 0; i < patterns.size(); ++i)
      if (!patterns[i].is_variable() && (i != loop_.state || !patterns[i].is_plain()))
        throw NearMiss{"the rule that ends it matches its arguments"};
    loop_.exit = clause;
    if (clause.pattern != unfolder_.state)
      loop_.exit.conditions.insert(loop_.exit.conditions.begin(), {unfolder_.state, clause.pattern});
  }

  // Every value passes the exit, whose `fails` evaluate their arguments. For the state that is the last one,
  // which has all that the first had unless some reaction can drop a part unseen.
  void describe_parameters() {
    // The engines compute every product, and one that the rules would drop might never return.
    if (may_drop_elements_ && has_lazy_call_)
      throw NearMiss{"its rules may never need a product that calls a function"};
    for (std::size_t i = 0, label = 0; i < unfolder_.arity; ++i) {
      const bool is_needed = std::ranges::any_of(loop_.exit.conditions, [&](const Joinability& condition) {
        return condition.left.has_head(fails) && needs(program_, condition.left, Term::variable(i));
      });
      const bool is_matched =
          std::ranges::all_of(exits_, [&](const Clause& exit) { return needs_its_pattern(exit); });
      loop_.is_needed.push_back(i == loop_.state ? (is_needed || is_matched) && !may_drop_elements_
                                                 : is_needed);
      loop_.is_read.push_back(i == loop_.state || is_needed ||
                              std::ranges::any_of(loop_.steps, [&](const Step& step) {
                                return reads_label(*step.reaction, label);
                              }));
      label += i == loop_.state ? 0 : 1;
    }
  }

  static bool reads_label(const Reaction& reaction, std::size_t label) {
    const Term pattern = reaction.labels[label];
    const auto uses_it = [&](const std::vector<Term>* terms) { return mentions_any(*terms, pattern); };
    const auto has_it = [&](Term other) { return mentions(other, pattern); };
    return !pattern.is_variable() || std::ranges::count_if(reaction.labels, has_it) > 1 ||
           std::ranges::any_of(
               std::array{&reaction.taken, &reaction.kept, &reaction.conditions, &reaction.products},
               uses_it);
  }

  // If the exit's `fails` say just that no step applies, an engine has shown them by ending. Otherwise the
  // machine tests them. A stable multiset is then still where a depth-first search first tries a last rule.
  void read_exit() {
    std::vector<Term> tested;
    for (const Joinability& condition : loop_.exit.conditions)
      if (const std::optional<Term> call = tested_call(condition, true)) tested.push_back(*call);
    if (are_the_steps(tested)) {
      std::erase_if(loop_.exit.conditions,
                    [](const Joinability& condition) { return tested_call(condition, true).has_value(); });
      loop_.commits = commits_;
    } else if (!exit_is_last_ || loop_.exit.conditions.empty() ||
               (tested.empty() && loop_.exit.body != unfolder_.state)) {
      throw NearMiss{"it may end while a reaction still applies"};
    }
  }

  bool are_the_steps(const std::vector<Term>& tested) const {
    if (commits_ && std::ranges::is_permutation(tested, step_calls_)) return true;
    std::vector<Step> guards;
    try {
      for (const Term call : tested) {
        Clause clause = unfolder_.clause_of(call);
        clause.rule = loop_.exit.rule;
        if (!std::ranges::all_of(variables_of(call),
                                 [&](std::size_t variable) { return variable < unfolder_.arity; }))
          return false;
        add_steps(unfolder_, clause, budget_, guards);
      }
    } catch (const NearMiss&) {
      return false;
    }
    const auto covers = [&](const std::vector<Step>& all, const std::vector<Step>& some) {
      return std::ranges::all_of(some, [&](const Step& step) {
        budget_.check();
        return std::ranges::any_of(all, [&](const Step& other) { return step.applies_as(other); });
      });
    };
    return covers(guards, loop_.steps) && covers(loop_.steps, guards);
  }

  bool shrinks(const Step& step) const {
    const Reaction& reaction = *step.reaction;
    return reaction.products.size() < reaction.taken.size() && step.is_total &&
           std::ranges::none_of(
               reaction.conditions,
               [&](Term condition) { return calls_function(inline_calls(program_, condition)); });
  }

  const Program& program_;
  const Budget& budget_;
  const Unfolder unfolder_;
  Loop loop_;
  std::vector<Term> step_calls_;
  std::vector<Clause> exits_;
  bool commits_ = true;
  bool exit_is_last_ = false;
  bool may_drop_elements_ = false;
  bool has_lazy_call_ = false;  // In a product that no `once` or `fails` evaluates.
};

}  // namespace

std::optional<Loop> as_loop(const Program& program, Symbol function, const Budget& budget) {
  const Definition& definition = program[function];
  const std::vector<Type>& types = definition.type.parameters;
  if (definition.origin == Origin::user && std::ranges::any_of(types, &Type::is_variable) &&
      searches_function_value(program, definition) &&
      has_call(program, definition, [&](Term part) { return part.has_head(function); }))
    throw NearMiss{"its step is a function value, and not a function's name"};
  if (std::ranges::none_of(types, [&](const Type& type) { return holds_multiset(program, type); }))
    return std::nullopt;
  try {
    if (recurses_under_let(program, definition))
      throw NearMiss{fmt::format("it calls itself under {}", kept_let)};
    const std::set<std::size_t> changed = changed_positions(program, definition, budget);
    const auto state =
        std::ranges::find_if(changed, [&](std::size_t i) { return holds_multiset(program, types[i]); });
    if (state == changed.end()) return std::nullopt;
    if (definition.is_tabled) throw NearMiss{"it is tabled"};
    if (changed.size() > 1) throw NearMiss{"it changes another argument beside the multiset"};
    return LoopReader(program, function, *state, budget).read();
  } catch (const NearMiss&) {
    if (uses_fails_or_once(program, definition)) throw;
    return std::nullopt;
  }
}

}  // namespace retort::loops
