// Users' functions as routines. Arguments and results pass through the ports.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "theories/reactions/compiler/code/code.hpp"
#include "theories/reactions/compiler/lowering/callable.hpp"
#include "theories/reactions/compiler/lowering/ports.hpp"
#include "theories/reactions/compiler/plan/kinds.hpp"

namespace retort::compiled {

/// Machine words of stack that nested calls may use. A deeper recursion goes to the narrowing machine.
constexpr Word stack_for_calls = 1 << 17;

/// A function is compiled once for each way in which it is called.
struct Specialisation {
  Symbol function;
  std::vector<Kind> arguments;
  /// Whether to fail where two rules apply. A product needs some value, but a false condition must have no
  /// other.
  bool exclusive;
  /// Which arguments may be handles of collections, and whether the result may.
  std::vector<bool> takes_handle;
  bool gives_handle = false;

  auto operator<=>(const Specialisation&) const = default;
};

class Functions {
 public:
  /// New routines are added to `routines`.
  Functions(const Program& program, CompiledSwitches switches, Ports& ports, std::deque<Routine>& routines)
      : callable(program, switches), program_(program), ports_(ports), routines_(routines) {}

  /// `callable` must have accepted the call.
  const Routine& routine_for(const Specialisation& call);

  Callable callable;

 private:
  const Program& program_;
  Ports& ports_;
  std::deque<Routine>& routines_;
  std::map<Specialisation, const Routine*> known_;
};

}  // namespace retort::compiled
