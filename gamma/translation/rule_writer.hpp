// Writes a reaction as plain ACRWL, which is its meaning. With `whole` for the multiset that the head
// matches:
//
//     given: P        whole == {[P | _]}
//     unless: P       fails(blocked(variables, whole))
//     ensure: E       ensure(E, the multiset that is left)
//     k of E(a..b)    across(a, b, \i, m -> copies(k, E(i), m), the multiset that is left)
//     priority: e     the rule gives (e, the new multiset)
#pragma once

#include <map>

#include "gamma/typing/names.hpp"
#include "gamma/typing/spelled_reaction.hpp"

namespace retort::gamma {

/// `{[elements | rest]}`, or `rest` if there are none.
Expression open_multiset(Expressions elements, const Expression& rest);

class RuleWriter {
 public:
  /// Rules are added to the module, with the helpers that they call.
  RuleWriter(syntax::Module& module, Names& names) : module_(module), names_(names) {}

  /// The reaction's elements are wrapped as the multiset holds them.
  void add_rule(const std::string& function, SpelledReaction reaction);
  /// A rule that gives `True` for an element that fits the selection's one pattern.
  void add_test(const std::string& function, SpelledReaction selection);

 private:
  enum class Helper { without_one, without, copies, ensure, across };

  const std::string& name_of(Helper helper);
  Expression absence_test(const SpelledReaction& reaction, const SpelledAbsence& absence,
                          const Expression& whole);
  Expression with_batch(const SpelledBatch& batch, bool only_if_absent, Expression multiset, Names& local);

  syntax::Module& module_;
  Names& names_;
  std::map<Helper, std::string> helpers_;
};

}  // namespace retort::gamma
