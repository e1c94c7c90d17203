// Bidirectional typing (section 9). Each judgement takes a term as the user wrote it, and gives it back
// elaborated: without annotations, and with the coercions of subtyping written in.
#pragma once

#include <unordered_set>
#include <vector>

#include "theories/dependent/subtyping.hpp"

namespace retort::dependent {

struct Typed {
  Term term;
  Term type;
};

/// A failed judgement throws a `Rejection`.
class Typing {
 public:
  explicit Typing(Workspace& workspace) : workspace_(workspace) {}

  /// `A vtype` or `X ctype`; the grammar has settled which.
  Term well_formed(const Term& type);
  Typed synthesize(const Term& term);
  Term check(const Term& term, const Term& expected);

 private:
  class Binding;
  /// What an enclosing binder stands for.
  struct Entry {
    const Variable* name;
    Typed meaning;
  };

  Term type_name(const Term& name);
  Term quantified_type(const Term& type);
  void require_safe(const Term& forall);
  Term eq_type(const Term& type);
  Term let_type(const Term& type);

  Typed variable(const Term& name);
  Typed introduction(const Term& term);
  Typed force(const Term& term);
  Typed function(const Term& term);
  Typed application(const Term& term);
  Typed sequence(const Term& term);
  Typed rec_sigma(const Term& term);
  Typed rec_eq(const Term& term);
  Typed rec_nat(const Term& term);

  Term check_introduction(const Term& term, const Term& expected);
  Term check_function(const Term& term, const Term& expected);
  /// None if the term is rejected.
  Term try_subsumption(const Term& term, const Term& expected);
  Term introduce_function(const Term& term, const Term& type);
  Term check_refl(const Term& term, const Term& expected);
  Term check_let(const Term& term, const Term& expected);
  Term check_dlet(const Term& term, const Term& expected);
  Term subsume(Span where, const Typed& found, const Term& expected);

  /// What a `let` or `dlet` runs, and the type of its variable.
  Typed bound_computation(const Term& let);
  /// The part that an eliminator takes apart, with its type in head normal form, which must have this shape.
  Typed eliminated(const Term& eliminator, Former shape, const char* rule, const char* sentence);
  /// The type under a binder, whose variable has the given type.
  Term family(const Term& binder, const Term& domain);
  [[noreturn]] void undeclared(const Term& name) const;

  Term open(const Term& binder, const Term& value);
  Term close(const Term& variable, const Term& body);

  Workspace& workspace_;
  std::vector<Entry> context_;  // Innermost last.
  /// Where each `fun` begins that forallI failed on. Trying it again would double the work at each enclosing
  /// one.
  std::unordered_set<std::uint32_t> failed_forall_introductions_;
};

}  // namespace retort::dependent
