#include "theories/reactions/collections/picks.hpp"

#include <algorithm>

#include "engine/language/program/canonical.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/collections/operations.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

/// Whether the expression is sure to have a value, unless it fails with an error.
bool is_total(const Program& program, Term expression, int depth = tuning::deepest_inlining) {
  return !has_subterm(expression, Term::Node::has_call, [&](Term part) {
    if (part.is_search()) return true;
    if (!is_user_call(part) || collection_operation(program, part)) return false;
    const std::vector<Rule>& rules = program[part.symbol()].rules;
    return depth == 0 || rules.size() != 1 || !rules[0].conditions.empty() ||
           rules[0].variables.size() != part.arguments().size() ||
           !std::ranges::all_of(rules[0].head.arguments(), &Term::is_variable) ||
           !is_total(program, rules[0].body, depth - 1);
  });
}

class PickRemoval {
 public:
  PickRemoval(const Program& program, const Reaction& reaction)
      : program_(program),
        terms_(program.terms),
        source_(reaction),
        result_(reaction),
        uses_(reaction.variables.size()) {
    values_.reserve(uses_.size());
    for (std::size_t i = 0; i < uses_.size(); ++i) values_.push_back(Term::variable(i));
    for (const Term pattern : reaction.patterns()) {
      visit(pattern, [&](Term part) {
        if (part.is_variable()) ++uses_[part.variable_index()];
        return !part.is_ground();
      });
    }
  }

  std::optional<Reaction> run() && {
    lift_picks();
    if (!std::ranges::all_of(picks_, [&](const Pick& pick) { return resolve(pick); }) ||
        !is_any_choice_good())
      return std::nullopt;
    for (auto* part : {&result_.conditions, &result_.products, &result_.forbidden, &result_.batches,
                       &result_.derived, &result_.priority, &result_.rate})
      for (Term& term : *part) term = substitute(terms_, term, values_);
    result_.conditions.insert(result_.conditions.begin(), tests_.begin(), tests_.end());
    return std::move(result_);
  }

 private:
  struct Pick {
    Term written;
    Term whole;  // The variable that takes its place.
    std::size_t pattern;
  };

  Term call(Primitive primitive, Term a, Term b) const {
    return terms_.make(builtin::primitive(primitive), {a, b});
  }
  bool is_single(Term term) const { return term.is_variable() && uses_[term.variable_index()] == 1; }

  void lift_picks() {
    std::size_t number = 0;
    for (auto* part : {&result_.taken, &result_.kept, &result_.present}) {
      for (Term& pattern : *part) {
        pattern = rewrite(terms_, pattern, [&](Term inner) -> std::optional<Term> {
          if (!is_insertion(inner)) return inner.is_plain() ? std::optional(inner) : std::nullopt;
          picks_.push_back({inner, Term::variable(result_.variables.size()), number});
          values_.push_back(picks_.back().whole);
          result_.variables.push_back(picks_.size() == 1 ? "whole" : "whole" + std::to_string(picks_.size()));
          return picks_.back().whole;
        });
        ++number;
      }
    }
  }

  /// An element that stays, and that no key ties to the collection's, is better looked up by what is picked.
  bool is_settled(Term item, const Pick& pick) const {
    const std::vector<Term> patterns = result_.patterns();
    const auto is_bound = [&](std::size_t variable) {
      for (std::size_t i = 0; i < patterns.size(); ++i)
        if (mentions(patterns[i], Term::variable(variable)) &&
            (i < result_.taken.size() || shares_variable(patterns[i], patterns[pick.pattern])))
          return true;
      return false;
    };
    return item.is_plain() && std::ranges::all_of(variables_of(item), is_bound);
  }

  bool resolve(const Pick& pick) {
    const bool is_set = pick.written.has_head(builtin::set_cons);
    auto [items, tail] = unchain(pick.written.symbol(), pick.written);
    if (!is_single(tail) || items.size() > tuning::most_compiled_picks || (is_set && items.size() > 1))
      return false;
    // An element that is free to choose must not be one that a settled item needs.
    std::ranges::stable_partition(items, [&](Term item) { return !is_single(item); });
    Term rest = pick.whole;
    for (Term item : items) {
      if (is_single(item)) {
        tests_.push_back(call(Primitive::unequal, rest, empty_collection(is_set)));
        chosen_.push_back(item);
        item = values_[item.variable_index()] = terms_.make(internal::least, {rest});
      } else if (is_settled(item, pick)) {
        tests_.push_back(is_set ? call(Primitive::set_member, item, rest)
                                : terms_.make(builtin::negation, {call(Primitive::absent, item, rest)}));
      } else {
        return false;
      }
      rest = call(is_set ? Primitive::discard : Primitive::multiset_remove, item, rest);
    }
    if (is_set || is_single(items.back())) chosen_.push_back(tail);
    values_[tail.variable_index()] = rest;
    return true;
  }

  bool is_any_choice_good() {
    const auto depends = [&](Term term) {
      return std::ranges::any_of(chosen_, [&](Term variable) { return mentions(term, variable); });
    };
    const std::vector<bool> defines = definitions_of(source_);
    for (std::size_t i = 0; i < defines.size(); ++i) {
      const Term condition = source_.conditions[i];
      if (!depends(condition)) continue;
      if (!defines[i] || !is_total(program_, condition)) return false;
      chosen_.push_back(condition[0]);
    }
    const auto may_lack_value = [&](Term product) {
      return depends(product) && !is_total(program_, product);
    };
    // An absence's pattern cannot hold an operation, so no variable that is replaced may be in one.
    const auto is_replaced_in = [&](Term absence) {
      return std::ranges::any_of(variables_of(absence),
                                 [&](std::size_t i) { return !values_[i].is_variable(); });
    };
    return std::ranges::none_of(source_.products, may_lack_value) &&
           std::ranges::none_of(source_.forbidden, depends) &&
           std::ranges::none_of(source_.forbidden, is_replaced_in) &&
           std::ranges::none_of(source_.derived, depends) && std::ranges::none_of(source_.priority, depends);
  }

  const Program& program_;
  TermStore& terms_;
  const Reaction& source_;
  Reaction result_;
  std::vector<std::size_t> uses_;  // By variable: how often it stands in the patterns.
  std::vector<Term> values_;       // By variable: what replaces it.
  std::vector<Pick> picks_;
  std::vector<Term> tests_;
  std::vector<Term> chosen_;  // The variables that another match would give other values.
};

}  // namespace

Reaction without_picks(const Program& program, const Reaction& reaction) {
  const std::vector<Term> patterns = reaction.patterns();
  const auto is_large = [](Term pattern) { return is_larger_than(pattern, tuning::largest_compiled_term); };
  if (std::ranges::all_of(patterns, &Term::is_plain) || std::ranges::any_of(patterns, is_large) ||
      has_general_axioms(program))
    return reaction;
  return PickRemoval(program, reaction).run().value_or(reaction);
}

}  // namespace retort
