#include "theories/reactions/expressions.hpp"

#include <algorithm>
#include <utility>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"

namespace retort {
namespace {

bool is_harmless_call(Term call) {
  const Symbol head = call.symbol();
  if (head.is_function()) return builtin::is_connective(head);
  const Primitive primitive = builtin::primitive_of(head);
  if (primitive == Primitive::divide || primitive == Primitive::remainder)
    return call[1].is_small() && call[1].as_small() != 0;
  return primitive <= Primitive::concatenate;
}

/// Of two linear, plain patterns.
bool have_common_instance(Term one, Term other) {
  std::vector<std::pair<Term, Term>> pending{{one, other}};
  while (!pending.empty()) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (a.is_variable() || b.is_variable() || a == b) continue;
    if (!a.is_application() || !b.has_head(a.symbol())) return false;
    for (std::size_t i = 0; i < a.arguments().size(); ++i) pending.emplace_back(a[i], b[i]);
  }
  return true;
}

/// Rules can overlap only if they agree wherever all are ground, and on top wherever none has a variable.
std::vector<std::uint64_t> overlap_keys(std::span<const Rule> rules) {
  std::vector<std::uint64_t> keys(rules.size());
  for (std::size_t i = 0; !rules.empty() && i < rules.front().head.arguments().size(); ++i) {
    if (std::ranges::any_of(rules, [&](const Rule& rule) { return rule.head[i].is_variable(); })) continue;
    const bool is_ground =
        std::ranges::all_of(rules, [&](const Rule& rule) { return rule.head[i].is_ground(); });
    for (std::size_t r = 0; r < rules.size(); ++r)
      keys[r] = Term::mix(keys[r] + 1) ^ (is_ground ? rules[r].head[i] : rules[r].head[i].top()).hash();
  }
  return keys;
}

bool offers_choice(std::span<const Rule> rules) {
  // Past this many pairs that no key tells apart, the cautious answer is the cheaper one.
  std::size_t pairs_left = 1'000'000;
  const std::vector<std::uint64_t> keys = overlap_keys(rules);
  absl::flat_hash_map<std::uint64_t, std::vector<Term>> heads;
  for (auto key = keys.begin(); const Rule& rule : rules) {
    std::vector<Term>& rivals = heads[*key++];
    const auto overlaps = [&](Term rival) {
      return --pairs_left == 0 || have_common_instance(rival, rule.head);
    };
    if (!rule.head.is_plain() || variables_of(rule.head).size() < rule.variables.size() ||
        std::ranges::any_of(rivals, overlaps))
      return true;
    rivals.push_back(rule.head);
  }
  return false;
}

/// Shows that calls end, by structural recursion: a function may call itself, if always on a proper part of
/// one and the same argument.
class Termination {
 public:
  explicit Termination(const Program& program) : program_(program) {}

  bool holds_of(Term expression, std::optional<Symbol> caller = std::nullopt) {
    return !has_subterm(expression, Term::Node::has_call, [&](Term part) {
      return is_user_call(part) && part.symbol() != caller && !ends(part.symbol());
    });
  }

 private:
  /// A function that is met again while it is examined counts as endless.
  bool ends(Symbol function) {
    constexpr std::size_t most_functions = 100;
    if (const auto [known, is_new] = verdicts_.try_emplace(function.index(), false); !is_new)
      return known->second;
    const Definition& definition = program_[function];
    if (definition.is_tabled || verdicts_.size() > most_functions) return false;
    std::vector<bool> shrinks(definition.arity, true);
    bool recurs = false;
    for (const Rule& rule : definition.rules) {
      if (variables_of(rule.head).size() < rule.variables.size()) return false;
      std::vector<Term> expressions{rule.body};
      for (const auto& [left, right] : rule.conditions) expressions.insert(expressions.end(), {left, right});
      for (const Term expression : expressions) {
        if (!holds_of(expression, function)) return false;
        visit(expression, [&](Term part) {
          recurs |= part.has_head(function);
          for (std::size_t i = 0; part.has_head(function) && i < shrinks.size(); ++i)
            shrinks[i] = shrinks[i] && part[i].is_variable() && part[i] != rule.head[i] &&
                         mentions(rule.head[i], part[i]);
          return !part.is_data();
        });
      }
    }
    return verdicts_[function.index()] = !recurs || std::ranges::count(shrinks, true) > 0;
  }

  const Program& program_;
  absl::flat_hash_map<std::uint32_t, bool> verdicts_;
};

}  // namespace

bool is_harmless(Term expression) {
  return !has_subterm(expression, Term::Node::has_call,
                      [](Term part) { return !part.symbol().is_constructor() && !is_harmless_call(part); });
}

bool is_speculable(const Program& program, Term expression) {
  return !calls_function(expression) ||
         (Termination(program).holds_of(expression) && !may_have_several_values(program, expression));
}

bool may_have_several_values(const Program& program, Term expression) {
  absl::flat_hash_set<std::uint32_t> seen;
  std::vector<Symbol> unread;
  const auto note_call = [&](Term part) {
    if (part.is_data()) return false;
    if (part.symbol().is_function() && seen.insert(part.symbol().index()).second)
      unread.push_back(part.symbol());
    return true;
  };
  visit(expression, note_call);
  while (!unread.empty()) {
    const std::vector<Rule>& rules = program[unread.back()].rules;
    unread.pop_back();
    if (offers_choice(rules)) return true;
    // With no extra variable, a condition can only deny a value, so only bodies can multiply them.
    for (const Rule& rule : rules) visit(rule.body, note_call);
  }
  return false;
}

}  // namespace retort
