// What a schedule tells of the reactions that it has run.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/source/diagnostic.hpp"
#include "engine/tables/contents.hpp"

namespace retort {

struct ReactionReport {
  std::uint64_t tried = 0;  ///< Rows offered to its patterns.
  std::uint64_t fired = 0;
  double seconds = 0;
  std::vector<std::string> plan;  ///< Lines that give the join order and the indexes.
  bool tries_every_pair = false;  ///< No index narrows the search for some partner.
};

/// One firing, as a listener is told of it.
struct Firing {
  std::size_t reaction;
  std::span<const Counted> replaced;
  std::span<const Counted> kept;  ///< Those that filled `kept`, then `present`.
  std::span<const Counted> products;
  std::uint64_t round = 0;     ///< From 1 under `maximal`.
  std::optional<double> time;  ///< In a stochastic run.
};

/// How far a stage has come. The counts are by reaction.
struct StageProgress {
  std::span<const std::uint64_t> tried;
  std::span<const std::uint64_t> fired;
  std::uint64_t size;  ///< Of the multiset.
};

/// Who follows a stage as it runs. Either may be empty.
struct Monitor {
  std::function<void(const Firing&)> on_firing;
  /// Says after how many more firings it wants to be called. It is also called now and then in a long search.
  std::function<std::uint64_t(const StageProgress&)> on_progress;
  /// It must be called on time, so parts of the multiset may not react on their own.
  bool wants_each_step = false;
};

/// A condition or product failed, as on a division by zero.
struct ReactionFailure {
  std::size_t reaction;
  std::vector<Term> elements;  ///< Those that filled its patterns, in their order.
  Error cause;
};

}  // namespace retort
