// Tells the elements that fit some patterns, as those of `output` and `watch`.
#pragma once

#include <span>

#include "engine/tables/contents.hpp"
#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/ground_evaluator.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::gamma {

class Selection {
 public:
  /// Each pattern is the one `present` of a reaction, with its conditions. They must outlive this.
  Selection(const Program& program, std::span<const Reaction> patterns, Budget& budget);

  /// The element is wrapped. Throws a runtime `Error` if a condition fails.
  bool has(Term element);
  /// Drops the other elements. It does not stop at a limit, unless a condition needs the narrowing machine.
  void filter(Contents& contents);

 private:
  enum class Verdict { none, some, all };

  Verdict verdict_on(Term shape) const;
  bool has(const Row& row);
  void filter(Table& table);
  bool conditions_hold(const Reaction& pattern, GroundBindings& bindings);

  const Program& program_;
  std::span<const Reaction> patterns_;
  std::vector<GroundBindings> bindings_;
  GroundEvaluator evaluator_;
};

}  // namespace retort::gamma
