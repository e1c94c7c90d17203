// The state of the tabled calls and `solutions` that one branch waits for. machine/tabling.cpp has the
// algorithm. Each call is solved in a branch of its own, which starts from ground arguments and so shares
// nothing with its caller.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <variant>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/base/containers/large_map.hpp"
#include "engine/narrowing/branch/branch.hpp"

namespace retort {

struct Subsearch {
  /// A call that may still gain values.
  struct Table {
    Term call;
    std::uint32_t site = 0;    ///< The instruction that first made the call.
    bool is_shared = false;    ///< Of a tabled function. Otherwise it serves one `solutions`.
    std::vector<Term> values;  ///< As they were found. One that is not ground stands for a fault.
    bool has_fault = false;
    std::unique_ptr<LargeMap<Term, std::monostate>> index;  ///< Of the values, once they are many.
    std::vector<std::size_t> idle;                          ///< The consumers that have taken them all.
  };

  /// The rest of a branch that called an open table, to be run on each of its values.
  struct Consumer {
    std::size_t continuation;  ///< Its place in `continuations`.
    std::size_t table;
    std::size_t owner;  ///< The table that its own values go to.
    std::size_t taken = 0;
  };

  /// A branch that was the first to make a call, and waits until that has been tried.
  struct Caller {
    std::size_t table;
    std::size_t owner;
    std::size_t leader;  ///< The oldest open table that the call has been found to depend on.
    /// How long `consumers`, `ready` and the packed callers were at the call.
    std::size_t first_consumer, first_ready, first_packed;
  };

  /// How much has been found of one function since the oldest table was opened.
  struct Growth {
    std::uint64_t calls = 0;
    std::uint64_t values = 0;
  };

  /// Makes the table, and puts `running` aside as its caller, leaving that to be started anew.
  void open(Term call, std::uint32_t site, bool is_shared, Branch& running);
  /// Puts the last caller back.
  void return_to_caller(Branch& running);
  /// Adds the value if it is new, and wakes the table's consumers.
  void add(std::size_t table, Term value);
  /// Drops the newest table.
  void close();

  void visit(const Roots& roots);

  /// While the search runs, the branch that waits for it. While it is paused, the one that was running.
  Branch other;
  std::size_t owner = 0;  ///< Of the branch that runs.

  std::deque<Table> tables;  ///< Oldest first.
  absl::flat_hash_map<Term, std::size_t> open_calls;
  std::vector<Caller> callers;
  std::vector<Consumer> consumers;
  std::vector<std::size_t> ready;  ///< Consumers whose table has a value for them.
  Heap continuations;
  std::map<Symbol, Growth> growth;

  /// Parts of the oldest table's search that threads work on. See search/shares.hpp.
  std::vector<Branch> shares;
  std::size_t pauses = 0;

 private:
  Heap packed_callers_;
  std::vector<Branch> large_callers_;  // Those past the count lend their memory to the next.
  std::size_t large_count_ = 0;
};

}  // namespace retort
