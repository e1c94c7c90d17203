#include "theories/reactions/stochastic/factoring.hpp"

#include <algorithm>
#include <numeric>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/stochastic/tuning.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

using Variables = std::vector<std::size_t>;
using Summand = std::vector<Factor::RateTerm>;

bool has(const Variables& variables, std::size_t variable) {
  return std::ranges::count(variables, variable) > 0;
}

/// Tries one key.
class Splitter {
 public:
  Splitter(const Program& program, const Reaction& reaction, Variables key)
      : program_(program),
        reaction_(reaction),
        patterns_(reaction.patterns()),
        made_{.key = std::move(key)} {}

  std::optional<Factoring> split() && {
    gather(components());
    if (!is_worthwhile()) return std::nullopt;
    const std::vector<bool> defines = definitions_of(reaction_);
    // A name stands for its expression, which may lie within one factor or split among them.
    std::vector<Term> meanings(reaction_.variables.size());
    for (std::size_t i = 0; i < meanings.size(); ++i) meanings[i] = Term::variable(i);
    const auto unfolded = [&](Term term) { return substitute(program_.terms, term, meanings); };
    for (std::size_t i = 0; i < defines.size(); ++i) {
      const Term condition = unfolded(reaction_.conditions[i]);
      place_condition(condition, defines[i]);
      if (defines[i] && !is_larger_than(condition, tuning::largest_unfolded))
        meanings[condition[0].variable_index()] = condition[1];
    }
    const std::vector<Summand> summands = reaction_.rate.empty()
                                              ? std::vector<Summand>(1)
                                              : multiplied_out(unfolded(reaction_.rate.front()), false);
    if (summands.empty()) return std::nullopt;
    made_.summands = summands.size();
    for (Factor& factor : made_.factors) factor.rates.resize(summands.size());
    for (std::size_t i = 0; i < summands.size(); ++i)
      for (const Factor::RateTerm& term : summands[i]) factor_for(term.expression)->rates[i].push_back(term);
    return std::move(made_);
  }

 private:
  /// For each pattern, a number that it shares with those that its other variables tie it to.
  std::vector<std::size_t> components() const {
    std::vector<std::size_t> component(patterns_.size());
    std::iota(component.begin(), component.end(), 0);
    const auto tie = [&](const auto& belongs) {
      std::optional<std::size_t> first;
      for (std::size_t i = 0; i < patterns_.size(); ++i) {
        if (!belongs(patterns_[i])) continue;
        if (!first) first = component[i];
        if (const std::size_t old = component[i]; old != *first) std::ranges::replace(component, old, *first);
      }
    };
    const auto tie_variables = [&](Term term) {
      Variables ties = variables_of(term);
      std::erase_if(ties, [&](std::size_t variable) { return has(made_.key, variable); });
      tie([&](Term pattern) {
        return std::ranges::any_of(ties,
                                   [&](std::size_t one) { return mentions(pattern, Term::variable(one)); });
      });
    };
    for (const Term pattern : patterns_) {
      tie([&](Term other) { return other == pattern; });
      tie_variables(pattern);
    }
    // An index finds the few partners that such an equation allows, where draws would seldom.
    const std::vector<bool> defines = definitions_of(reaction_);
    for (std::size_t i = 0; i < defines.size(); ++i)
      if (const Term test = reaction_.conditions[i]; !defines[i] && is_call_of(test, Primitive::equal) &&
                                                     (test[0].is_variable() || test[1].is_variable()))
        tie_variables(test);
    return component;
  }

  void gather(const std::vector<std::size_t>& component) {
    const std::size_t width = reaction_.taken.size() + reaction_.kept.size();
    std::vector<std::size_t> seen;
    for (std::size_t i = 0; i < patterns_.size(); ++i) {
      const auto place = static_cast<std::size_t>(std::ranges::find(seen, component[i]) - seen.begin());
      if (place == seen.size()) {
        seen.push_back(component[i]);
        made_.factors.push_back({.search = {.rule = reaction_.rule, .variables = reaction_.variables}});
      }
      Factor& factor = made_.factors[place];
      (i < width ? factor.search.kept : factor.search.present).push_back(patterns_[i]);
      factor.patterns.push_back(i);
    }
  }

  // A key that only peels one pattern off a join, as `x` does in `S(x), I(y), Edge(y, x)`, saves no way.
  bool is_worthwhile() {
    std::size_t keyed = 0;
    std::size_t open = 0;
    bool has_join = false;
    for (Factor& factor : made_.factors) {
      const std::vector<bool> bound = matched_variables(factor.search);
      const auto keys = static_cast<std::size_t>(
          std::ranges::count_if(made_.key, [&](std::size_t variable) { return bound[variable]; }));
      if (keys == 0) continue;
      if (keys != made_.key.size()) return false;
      factor.has_key = true;
      ++keyed;
      open += static_cast<std::size_t>(std::ranges::count(bound, true)) > keys ? 1 : 0;
      has_join |= std::ranges::any_of(
          factor.patterns, [&](std::size_t i) { return patterns_[i] != patterns_[factor.patterns.front()]; });
    }
    return made_.factors.size() >= 2 && (made_.key.empty() || (keyed >= 2 && open >= (has_join ? 2 : 1)));
  }

  Factor* factor_for(Term expression) {
    if (!is_speculable(program_, expression)) return nullptr;
    const auto found = std::ranges::find_if(made_.factors, [&](const Factor& factor) {
      return uses_only(expression, matched_variables(factor.search));
    });
    return found == made_.factors.end() ? nullptr : &*found;
  }

  void place_condition(Term condition, bool is_definition) {
    if (Factor* const factor = is_definition ? nullptr : factor_for(condition))
      return factor->search.conditions.push_back(condition);
    made_.has_tests = true;
    made_.has_equation |= !is_definition && is_call_of(condition, Primitive::equal);
  }

  /// Each term of the result lies within one factor. Empty if there is no such form.
  std::vector<Summand> multiplied_out(Term rate, bool divides) {
    if (factor_for(rate) != nullptr) return {Summand{{rate, divides}}};
    if (is_call_of(rate, Primitive::to_float)) return multiplied_out(rate[0], divides);
    const bool is_sum = is_call_of(rate, Primitive::add) && !divides;
    const bool is_quotient = is_call_of(rate, Primitive::divide) && !divides;
    if (!is_sum && !is_quotient && !is_call_of(rate, Primitive::multiply)) return {};
    std::vector<Summand> left = multiplied_out(rate[0], divides);
    const std::vector<Summand> right = multiplied_out(rate[1], divides || is_quotient);
    const std::size_t size = is_sum ? left.size() + right.size() : left.size() * right.size();
    if (left.empty() || right.empty() || size > tuning::most_summands) return {};
    if (is_sum) {
      left.insert(left.end(), right.begin(), right.end());
      return left;
    }
    std::vector<Summand> products;
    products.reserve(size);
    for (const Summand& one : left)
      for (const Summand& other : right)
        std::ranges::copy(other, std::back_inserter(products.emplace_back(one)));
    return products;
  }

  const Program& program_;
  const Reaction& reaction_;
  const std::vector<Term> patterns_;
  Factoring made_;
};

/// A draw of elements must settle the binding, and so the way.
bool has_one_way_for_elements(const Program& program, const Reaction& reaction) {
  const std::vector<bool> defines = definitions_of(reaction);
  for (std::size_t i = 0; i < defines.size(); ++i)
    if (defines[i] && may_have_several_values(program, reaction.conditions[i])) return false;
  return std::ranges::all_of(reaction.patterns(), &Term::is_plain);
}

}  // namespace

std::optional<Factoring> factoring_of(const Program& program, const Reaction& reaction) {
  const std::vector<Term> patterns = reaction.patterns();
  if (patterns.size() < 2 || !fixed_priority(reaction) || !has_one_way_for_elements(program, reaction))
    return std::nullopt;
  std::optional<Factoring> best = Splitter(program, reaction, {}).split();
  if (patterns.size() > tuning::most_patterns_for_keys) return best;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      Variables key = variables_of(patterns[i]);
      std::erase_if(key,
                    [&](std::size_t variable) { return !mentions(patterns[j], Term::variable(variable)); });
      if (key.empty()) continue;
      std::optional<Factoring> found = Splitter(program, reaction, std::move(key)).split();
      if (found && (!best || found->factors.size() > best->factors.size())) best = std::move(found);
    }
  }
  return best;
}

}  // namespace retort
