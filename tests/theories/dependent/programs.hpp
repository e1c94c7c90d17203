// Random programs that are well typed by construction, as a user would write them.
#pragma once

#include "tests/theories/dependent/support.hpp"

namespace retort::dependent {

/// Every type that it makes has a value, whatever numbers its variables stand for.
class Programs : public Desk {
 public:
  /// With `slips`, a number or a variable is now and then the wrong one, so most programs are ill typed.
  Programs(Budget& budget, bool slips) : Desk(budget), slips_(slips) {}

  Term value_type(int depth);
  Term computation_type(int depth);
  Term value(const Term& type, int depth);
  Term computation(const Term& type, int depth);

  Dice dice;

 private:
  /// `x.body()`, where `body` sees a new variable of the type.
  template <typename Body>
  Term bind(const Term& type, const Body& body) {
    const Term x = scope_.emplace_back(workspace.fresh("x", type));
    const Term binder = close(workspace, x, body(x));
    scope_.pop_back();
    return binder;
  }

  Term number();
  Term slipped(const Term& number);
  Term equation(const Term& left, const Term& right) { return make(Former::eq, {nat_, left, right}); }
  Term variable_of(const Term& type);
  /// The type as a family over one of its numbers: a binder, and the number that gives the type back.
  std::pair<Term, Term> family(const Term& type);
  /// The same type with neighbouring foralls swapped here and there, at any depth.
  Term reordered(const Term& type);

  Term introduction(const Term& type, int depth);
  Term annotated(const Term& type, int depth);
  Term annotated_value(const Term& type, int depth);
  Term by_let(const Term& type, int depth);
  Term by_application(const Term& type, int depth);
  Term by_instantiation(const Term& type, int depth);
  Term by_rec_sigma(const Term& type, int depth);
  Term by_rec_eq(const Term& type, int depth);
  Term by_rec_nat(const Term& type, int depth);

  bool slips_;
  Term nat_ = make(Former::nat);
  std::vector<Term> scope_;
};

}  // namespace retort::dependent
