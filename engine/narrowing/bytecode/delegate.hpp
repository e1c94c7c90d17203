// Lets an engine outside the narrowing machine do the work of a call, as a `Theory` does that of a match.
#pragma once

#include <vector>

#include "engine/language/program/program.hpp"

namespace retort::bytecode {

/// What runs in place of one call. The routine gives a pair, of whether it took the call and a value. In
/// `finish` and `otherwise` the first variables are the operands, and the next is that value.
struct Delegation {
  Term routine;                ///< A `Machine::Routine`, as a cell holds it.
  Term data;                   ///< Its first argument. The operands follow, suspended.
  std::vector<Term> operands;  ///< Parts of the call.
  Rule finish;                 ///< If it took the call, these conditions and this body give the result.
  Term otherwise;              ///< If not, this call of the same function does, by its rules.
};

class Delegate {
 public:
  enum class Site {
    ordinary,
    recursive,  ///< In one of the function's own rules. The operands must be the call's arguments.
    searched,   ///< The operand of `fails`, `once` or `solutions`. So too here.
  };

  virtual ~Delegate() = default;

  /// Asked as each call is compiled, before the search starts. Null leaves the call to the machine. The same
  /// question gets the same answer, which lasts as long as the delegate.
  virtual const Delegation* delegation_of(Term call, Site site) = 0;
};

}  // namespace retort::bytecode
