// Turns the checked expressions of one rule, axiom or goal into first-order terms.
#pragma once

#include "engine/language/elaboration/closures.hpp"
#include "engine/language/elaboration/inference.hpp"

namespace retort {

class Lowering {
 public:
  /// The inference must be settled.
  Lowering(Program& program, Inference& inference, Poller poller)
      : program_(program),
        inference_(inference),
        scope_(inference.scope),
        poller_(poller),
        closures_(program, scope_.names(), poller) {}

  /// The term's variables have the scope's numbers.
  Term lower(const syntax::Expression& expression);
  Joinability lower_statement(const syntax::Expression& statement);

  /// Takes all the terms that were made, and numbers their variables without the gaps that those of lambdas
  /// and `let`s leave. Returns their names.
  std::vector<std::string> close_gaps(std::vector<Term*> terms, std::span<Joinability> statements);

 private:
  std::vector<Term> lower_all(std::span<const syntax::Expression> expressions);
  Term lower_number(const syntax::Expression& number);
  Term lower_collection(const syntax::Expression& collection, const Brackets& brackets);
  Term lower_lambda(const syntax::Expression& lambda);
  Term lower_let(const syntax::Expression& let, Notation::Form form);
  Term lower_call(const syntax::Expression& call);
  Term lower_application(const syntax::Expression& call, Term function);
  Term applied(Symbol head, std::span<const Term> arguments, Span span);

  Program& program_;
  Inference& inference_;
  Scope& scope_;
  Poller poller_;
  Closures closures_;
  bool has_gaps_ = false;
};

}  // namespace retort
