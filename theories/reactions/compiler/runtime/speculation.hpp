// Speculative search: all threads search, and one fires.
//
// Each thread runs a kernel that changes nothing on its share of a batch of drivers, and leaves *notes*.
// These are either *hints*, which say how many partners a waiting row may skip, or *records* of the
// combinations that could fire. The firings then happen one after another, guided by the notes and tested
// again. So a parallel run is a sequential run, and as nothing depends on which thread ends first, it is the
// same every time.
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
  /// Null if a search fails; the error, if it is one, is left for the sequential run to meet.
  const RowNumber* hint(const Routine& kernel, std::size_t begin, std::size_t end, std::size_t joins);

  /// Runs a recording kernel on that part of the list, with room for about so many combinations of `width`
  /// rows. Gives the notes of each share in order, or nothing if one fails.
  std::vector<std::span<const RowNumber>> record(const Routine& kernel, std::size_t begin, std::size_t end,
                                                 std::size_t combinations, std::size_t width);

 private:
  struct Searcher {
    Worker worker;
    std::vector<Word> globals;
  };

  std::size_t shares(std::size_t drivers) const;
  /// `notes_for(share, first driver)` is where a share writes, `room` how many row numbers it may.
  bool search(const Routine& kernel, std::size_t begin, std::size_t end, std::size_t room,
              const std::function<RowNumber*(std::size_t, std::size_t)>& notes_for);
  Word& copy_of(const Word& word, std::size_t share) {
    return searchers_[share].globals[ports_.globals.index_of(word)];
  }
  void add_up(Word& counter, std::size_t count);

  const Program& program_;
  Budget& budget_;
  Ports& ports_;
  Workers& workers_;
  std::deque<Searcher> searchers_;
  Buffer<RowNumber> notes_;
};

}  // namespace retort::compiled
