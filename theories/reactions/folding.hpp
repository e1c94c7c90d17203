// Turns equations into a substitution, which undoes what making a rule's left side linear did to it.
#pragma once

#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort {

class Folding {
 public:
  Folding(TermStore& terms, std::size_t variables);

  /// Binds a variable on one side to the other side, and says whether it could. That takes plain data, since
  /// patterns with repeated variables are matched by comparing words. The equation then holds exactly where
  /// the patterns match, so it can be dropped.
  bool fold(Term left, Term right);
  /// What each variable stands for, in terms of those that are still unbound.
  std::vector<Term> substitution() const;

 private:
  Term follow(Term term) const;
  bool occurs(Term variable, Term term) const;

  TermStore& terms_;
  std::vector<Term> values_;  // An unbound variable holds itself.
};

}  // namespace retort
