// The global words by which routines get their arguments and report their work.
#pragma once

#include <deque>

#include "theories/reactions/compiler/columns/globals.hpp"

namespace retort::compiled {

struct Ports {
  /// What one reaction has done.
  struct Tally {
    Word& tried;
    Word& fired;
    Word& calls;
  };

  Ports(Globals& words, std::size_t reactions) : globals(words) {
    for (std::size_t i = 0; i < reactions; ++i)
      tallies.push_back({globals.add(), globals.add(), globals.add()});
  }

  /// For another run of the same routines.
  void clear_counts() {
    tried = tried_limit = fired = fired_limit = calls = calls_limit = spent = 0;
    for (const Tally& tally : tallies) tally.tried = tally.fired = tally.calls = 0;
  }

  /// For a call of a user's function.
  Word& argument(std::size_t i) {
    while (arguments.size() <= i) arguments.push_back(&globals.add());
    return *arguments[i];
  }

  Globals& globals;
  Word& worker = globals.add();  // Must be the first global word.

  // Running totals, each with the value at which C++ is next consulted.
  Word& tried = globals.add();
  Word& tried_limit = globals.add();
  Word& fired = globals.add();
  Word& fired_limit = globals.add();
  Word& calls = globals.add();
  Word& calls_limit = globals.add();
  Word& spent = globals.add();  ///< How many firings the budget has been told of.
  std::deque<Tally> tallies;

  // A kernel's task: see kernels.hpp.
  Word& begin = globals.add();
  Word& end = globals.add();
  Word& pause = globals.add();
  Word& list = globals.add();
  Word& notes = globals.add();
  Word& notes_end = globals.add();

  Word& priority = globals.add();
  Word& has_priority = globals.add();

  // Computed columns.
  Word& key_failed = globals.add();
  Word& key_calls = globals.add();

  // Calls of users' functions.
  Word& stack_left = globals.add();
  Word& result = globals.add();
  Word& calls_before = globals.add();  ///< The value of `calls` when the outermost call began.
  std::deque<Word*> arguments;
};

}  // namespace retort::compiled
