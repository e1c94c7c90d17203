// A random program as the product has loaded it, with its results in the reference's terms.
#pragma once

#include <stdexcept>

#include "gamma/load.hpp"
#include "gamma/run.hpp"
#include "tests/gamma/reference/behaviour.hpp"

namespace retort::gamma::reference {

struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One way to run a program.
struct Way {
  /// For the message of a failure.
  std::string text() const;
  [[noreturn]] void fail(const std::string& what) const { throw Mismatch(text() + ": " + what); }

  RunOptions run;
  std::size_t threads = 1;
  std::uint64_t seed = 0;
  bool is_emitted = false;  ///< The text of `--emit` is parsed and solved.
};

struct Traced {
  std::size_t reaction;
  Multiset replaced;
  std::vector<Element> met;  ///< Each copy that is kept, and then those given.
  Multiset added;
  std::uint64_t round;
};

struct Ending {
  bool finished = false;
  std::vector<Multiset> multisets;
  std::uint64_t tried = 0;
};

class Subject {
 public:
  explicit Subject(const Sketch& sketch);

  const Sketch& sketch() const { return sketch_; }
  /// All of them, unless there are so many copies that those which move each would be slow.
  std::vector<const MutationStrategy*> strategies() const;
  /// With no limit if `steps` is 0.
  Ending run(const Way& way, std::uint64_t steps = 0, std::vector<Traced>* trace = nullptr);

 private:
  Ending solve_emitted(const Way& way, Context& context);
  Multiset multiset_of(std::span<const Counted> elements) const;

  const Sketch& sketch_;
  Context context_;
  Loaded loaded_;
};

}  // namespace retort::gamma::reference
