#include "theories/reactions/reaction.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/folding.hpp"

namespace retort {
namespace {

bool may_be_equal(Term a, Term b) {
  return !a.has_head(Symbol::Kind::free) || !b.has_head(Symbol::Kind::free) || a.symbol() == b.symbol();
}

/// Reads one rule. Until `renumber`, the reaction's terms hold the rule's own variables.
class ShapeReader {
 public:
  ShapeReader(const Program& program, const Rule& rule)
      : terms_(program.terms), rule_(rule), folding_(terms_, rule.variables.size()) {
    reaction_.rule = &rule;
    for (const std::size_t index : variables_of(rule.head)) bound_.insert(index);
  }

  std::optional<Reaction> read() && {
    if (!read_head() || !read_body()) return std::nullopt;
    for (const Joinability& statement : rule_.conditions) read_statement(statement);
    const std::vector<Term> values = folding_.substitution();
    apply(values);
    if (!looks_in_whole_multiset() || !renumber(values)) return std::nullopt;
    find_kept();
    return std::move(reaction_);
  }

 private:
  bool read_head() {
    const std::span<const Term> patterns = rule_.head.arguments();
    if (patterns.empty()) return false;
    Chain chain = unchain(builtin::multiset_cons, patterns.back());
    reaction_.labels.assign(patterns.begin(), patterns.end() - 1);
    reaction_.taken = std::move(chain.items);
    rest_ = chain.tail;
    tails_.insert(rest_);
    return rest_.is_variable();
  }

  bool read_body() {
    if (read_result(rule_.body)) return true;
    if (!rule_.body.is_application() || !builtin::is_tuple(rule_.body.symbol())) return false;
    bool found = false;
    for (const Term component : rule_.body.arguments()) {
      if (!found && read_result(component)) {
        found = true;
      } else {
        reaction_.outputs.push_back(component);
      }
    }
    return found;
  }

  bool read_result(Term result) {
    constexpr Symbol erase = builtin::primitive(Primitive::erase);
    const auto ensures = [&](Term part) {
      return part.has_head(builtin::multiset_cons) && part[0].is_data() && part[1].has_head(erase) &&
             part[1][0] == part[0];
    };
    std::vector<Term> products;
    std::vector<Term> ensured;
    for (; result.has_head(builtin::multiset_cons) && !ensures(result); result = result[1]) {
      products.push_back(result[0]);
    }
    for (; ensures(result); result = result[1][1]) ensured.push_back(result[0]);
    Chain erased = unchain(erase, result);
    if (erased.tail != rest_) return false;
    reaction_.products = std::move(products);
    reaction_.ensured = std::move(ensured);
    reaction_.erased = std::move(erased.items);
    return true;
  }

  void read_statement(const Joinability& statement) {
    const auto [left, right] = statement;
    if (read_presence(left, right) || read_presence(right, left)) return;
    if (folding_.fold(left, right)) {
      for (const Term side : {left, right}) {
        for (const std::size_t index : variables_of(side)) bound_.insert(index);
      }
    } else if (right == Term::boolean(true)) {
      for (const Term conjunct : conjuncts_of(left)) read_conjunct(conjunct);
    } else {
      reaction_.conditions.push_back(terms_.make(builtin::primitive(Primitive::equal), {left, right}));
    }
  }

  bool read_presence(Term multiset, Term pattern) {
    if (!pattern.has_head(builtin::multiset_cons) || !pattern[0].is_data()) return false;
    if (unchain(builtin::multiset_cons, multiset).tail != rest_) return false;
    if (!pattern[1].is_variable() || !tails_.insert(pattern[1]).second) return false;
    for (const std::size_t index : variables_of(pattern[0])) bound_.insert(index);
    reaction_.present.push_back(pattern[0]);
    present_in_.push_back(multiset);
    return true;
  }

  /// The operator `==` binds nothing, so it folds only where it would not wait.
  void read_conjunct(Term conjunct) {
    const auto is_bound = [&](std::size_t index) { return bound_.contains(index); };
    if (conjunct.has_head(builtin::primitive(Primitive::absent)) &&
        unchain(builtin::multiset_cons, conjunct[1]).tail == rest_) {
      reaction_.absent.push_back(conjunct[0]);
      absent_from_.push_back(conjunct[1]);
    } else if (!conjunct.has_head(builtin::primitive(Primitive::equal)) ||
               !std::ranges::all_of(variables_of(conjunct), is_bound) ||
               !folding_.fold(conjunct[0], conjunct[1])) {
      reaction_.conditions.push_back(conjunct);
    }
  }

  bool looks_in_whole_multiset() const {
    return std::ranges::equal(reaction_.present, present_in_, [&](Term e, Term m) { return covers(m, e); }) &&
           std::ranges::equal(reaction_.absent, absent_from_, [&](Term e, Term m) { return covers(m, e); });
  }

  /// Whether looking for the element in `multiset` is as good as looking in the rule's whole argument.
  bool covers(Term multiset, Term element) const {
    const std::vector<Term> items = unchain(builtin::multiset_cons, multiset).items;
    const absl::flat_hash_set<Term> listed(items.begin(), items.end());
    const absl::flat_hash_set<Term> taken(reaction_.taken.begin(), reaction_.taken.end());
    return std::ranges::all_of(items, [&](Term item) { return taken.contains(item); }) &&
           std::ranges::all_of(taken,
                               [&](Term p) { return listed.contains(p) || !may_be_equal(p, element); });
  }

  /// Numbers the variables in the order of the patterns. False if one is bound by none, or is a tail.
  bool renumber(const std::vector<Term>& folded) {
    Reaction& r = reaction_;
    std::vector<std::optional<Term>> numbers(rule_.variables.size());
    const auto number = [&](std::size_t index) {
      if (numbers[index]) return;
      numbers[index] = Term::variable(r.variables.size());
      r.variables.push_back(rule_.variables[index]);
    };
    for_each_variable({&r.labels, &r.taken, &r.present}, number);
    const std::size_t bound = r.variables.size();
    for_each_variable({&r.conditions, &r.absent, &r.erased, &r.ensured, &r.products, &r.outputs}, number);
    const auto is_used = [&](Term tail) {
      return folded[tail.variable_index()] != tail || numbers[tail.variable_index()] ||
             std::ranges::count(folded, tail) > 1;
    };
    if (r.variables.size() > bound || std::ranges::any_of(tails_, is_used)) return false;

    std::vector<Term> values;
    values.reserve(numbers.size());
    for (const std::optional<Term>& value : numbers) values.push_back(value.value_or(Term()));
    apply(values);
    return true;
  }

  template <typename Visitor>
  static void for_each_variable(std::initializer_list<const std::vector<Term>*> lists, Visitor visitor) {
    for (const std::vector<Term>* list : lists) {
      for (const Term term : *list) std::ranges::for_each(variables_of(term), visitor);
    }
  }

  void apply(std::span<const Term> values) {
    Reaction& r = reaction_;
    for (std::vector<Term>* list : {&r.labels, &r.taken, &r.present, &r.conditions, &r.absent, &r.erased,
                                    &r.ensured, &r.products, &r.outputs, &present_in_, &absent_from_}) {
      for (Term& term : *list) term = substitute(terms_, term, values);
    }
  }

  void find_kept() {
    // An element that is given back outlives an erasure, and one that is merely kept would not.
    if (!reaction_.erased.empty() || !reaction_.ensured.empty()) return;
    absl::flat_hash_map<Term, std::size_t> given;
    for (const Term product : reaction_.products) ++given[product];
    absl::flat_hash_map<Term, std::size_t> kept;
    std::vector<Term> taken;
    for (const Term pattern : reaction_.taken) {
      const bool is_given_back = kept[pattern] < given[pattern];
      kept[pattern] += is_given_back ? 1 : 0;
      (is_given_back ? reaction_.kept : taken).push_back(pattern);
    }
    std::vector<Term> products;
    for (const Term product : reaction_.products) {
      if (kept[product] == 0) {
        products.push_back(product);
      } else {
        --kept[product];
      }
    }
    reaction_.taken = std::move(taken);
    reaction_.products = std::move(products);
  }

  TermStore& terms_;
  const Rule& rule_;
  Folding folding_;
  Reaction reaction_;
  Term rest_;
  absl::flat_hash_set<Term> tails_;         // `rest`, and the `_` of each `{[p | _]}`.
  absl::flat_hash_set<std::size_t> bound_;  // The variables that the head and the statements so far bind.
  std::vector<Term> present_in_;            // The multiset that each of `present` is looked for in.
  std::vector<Term> absent_from_;
};

}  // namespace

std::vector<Term> conjuncts_of(Term condition) {
  std::vector<Term> conjuncts;
  visit(condition, [&](Term part) {
    if (part.has_head(builtin::conjunction)) return true;
    if (part != Term::boolean(true)) conjuncts.push_back(part);
    return false;
  });
  return conjuncts;
}

std::vector<Term> Reaction::patterns() const {
  std::vector<Term> all = taken;
  all.insert(all.end(), kept.begin(), kept.end());
  all.insert(all.end(), present.begin(), present.end());
  return all;
}

std::optional<Reaction> as_reaction(const Program& program, const Rule& rule) {
  return ShapeReader(program, rule).read();
}

std::optional<std::vector<Reaction>> reactions_of(const Program& program, Symbol function) {
  if (program[function].is_tabled) return std::nullopt;
  std::vector<Reaction> reactions;
  for (const Rule& rule : program[function].rules) {
    std::optional<Reaction> reaction = as_reaction(program, rule);
    if (!reaction) return std::nullopt;
    reactions.push_back(*std::move(reaction));
  }
  return reactions;
}

}  // namespace retort
