// Threads search, and one thread fires.
//
// Speculation run a kernel that changes nothing, each on a share of a batch of drivers. The firings then
// happen one after another, guided by the scouts' notes and tested again. So a parallel run is a sequential
// run, and as nothing depends on which scout ends first, it is the same every time.
#pragma once

#include <deque>
#include <functional>

#include "engine/base/threads/workers.hpp"
#include "theories/reactions/compiler/code/code.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/columns/indexes.hpp"
#include "theories/reactions/compiler/lowering/ports.hpp"

namespace retort::compiled {

class Speculation {
 public:
  Speculation(const Program& program, Budget& budget, Ports& ports, Workers& workers)
      : program_(program), budget_(budget), ports_(ports), workers_(workers) {}

  /// Runs a hinting kernel on the rows from `begin` up to `end`, which have `joins` hints each.
  /// Null if a scout fails; the error, if it is one, is left for the sequential run to meet.
  const RowNumber* hint(const Routine& kernel, std::size_t begin, std::size_t end, std::size_t joins);

  /// Runs a recording kernel on that part of the list, with room for about so many combinations of `width`
  /// rows. Gives the notes of each scout in order, or nothing if one fails.
  std::vector<std::span<const RowNumber>> record(const Routine& kernel, std::size_t begin, std::size_t end,
                                                 std::size_t combinations, std::size_t width);

 private:
  struct Scout {
    Worker worker;
    std::vector<Word> globals;
  };

  std::size_t shares(std::size_t drivers) const;
  /// `notes_for(share, first driver)` is where a scout writes, `room` how many row numbers it may.
  bool send(const Routine& kernel, std::size_t begin, std::size_t end, std::size_t room,
            const std::function<RowNumber*(std::size_t, std::size_t)>& notes_for);
  Word& copy_of(const Word& word, std::size_t share) {
    return speculation_[share].globals[ports_.globals.index_of(word)];
  }
  void add_up(Word& counter, std::size_t count);

  const Program& program_;
  Budget& budget_;
  Ports& ports_;
  Workers& workers_;
  std::deque<Scout> speculation_;
  Buffer<RowNumber> notes_;
};

}  // namespace retort::compiled
