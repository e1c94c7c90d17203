// Runs a stage whose elements hold handles, so that nobody outside sees one. See collections/held_fields.hpp.
#pragma once

#include <functional>

#include "theories/reactions/collections/collections.hpp"
#include "theories/reactions/collections/held_fields.hpp"
#include "theories/reactions/compiler/options.hpp"

namespace retort {

class HeldStage {
 public:
  /// Adapts the options, with which the engine must then run `reactions()`.
  HeldStage(TermStore& terms, HeldFields fields, CompiledOptions& options);

  std::span<const Reaction> reactions() const { return fields_.reactions; }
  /// The engine returns whenever the collections are full. Only then is it known which handles are in use, so
  /// the others are freed, and it goes on.
  CompiledRun run(Contents& contents, Budget& budget, const std::function<CompiledRun()>& run_engine);

 private:
  Term decoded(Term element);
  void collect(Contents& contents);
  void decode(Contents& contents, const Budget& budget);

  TermStore& terms_;
  HeldFields fields_;
  Collections collections_;
  bool collects_often_;
};

}  // namespace retort
