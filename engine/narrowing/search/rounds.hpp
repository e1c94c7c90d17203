// What the search orders share. Work goes in rounds: each worker gets a fixed number of steps, and what they
// found is merged in a fixed order. The output therefore does not depend on how the threads were timed.
#pragma once

#include <deque>
#include <exception>
#include <vector>

#include "engine/language/terms/collector.hpp"
#include "engine/narrowing/bytecode/compiler.hpp"
#include "engine/narrowing/machine/machine.hpp"
#include "engine/narrowing/search/narrowing.hpp"
#include "engine/narrowing/tuning.hpp"

namespace retort {

/// What some branches gave, in order. An error comes after the answers.
struct Findings {
  std::vector<Answer> answers;
  std::exception_ptr error;

  void visit(const Roots& roots) const;
};

class Rounds {
 public:
  Rounds(const Program& program, const Goal& goal, const NarrowingOptions& options, Context& context,
         const AnswerSink& sink);

  Branch root();
  std::size_t workers() const { return machines_.size(); }
  const Budget& budget() const { return context_.budget; }
  std::uint64_t steps() const { return steps_; }
  bool splits_eagerly() const { return !compiler_.code().short_cuts.is_on(MachineShortCut::rare_splitting); }

  /// Calls `work` for each of the first `count` workers, with the steps that it may take.
  void run(std::size_t count, const std::function<void(std::size_t worker, std::uint64_t quantum)>& work,
           std::uint64_t longest = tuning::longest_round);
  /// For `work`: runs the branch for up to `quantum` steps, which it lowers. False once the branch is over.
  bool advance(std::size_t worker, Branch& branch, std::uint64_t& quantum, Findings& findings);
  /// Whether a worker should end its round early, so that its findings stream out.
  bool is_full(const Findings& findings) const;
  void pause_at_choices();

  /// Hands new answers to the sink, and throws the error if there is one. False if no more are wanted.
  bool deliver(Findings& findings);
  /// Between two rounds: false if a limit has been reached. It may reclaim terms, so `visit` must show it
  /// every branch and answer that the search holds.
  bool may_go_on(const std::function<void(const Roots&)>& visit);
  SolveResult result(SolveResult::Status status) const;
  /// After a limit: warns of the function whose tables had grown most, if some were still open.
  void warn_of_growth() const;

 private:
  struct alignas(64) Worker {
    Machine machine;
    /// Of the open tables that it was seen to hold at a limit, those of the function with the most.
    Symbol growing;
    Subsearch::Growth growth;

    void note_growth(const Branch& branch);
  };

  std::uint64_t run_once(std::size_t worker, std::uint64_t quantum, Findings& findings, bool& is_over);
  void translate_if_long();
  void mark_roots(const std::function<void(const Roots&)>& visit);

  Context& context_;
  const AnswerSink& sink_;
  std::function<void()> on_repeats_;
  std::function<void()> after_answers_;
  bytecode::Compiler compiler_;
  bytecode::Address entry_;
  std::size_t variables_;
  bool may_translate_;
  std::shared_ptr<const NativeCode> native_code_;
  CompletedTables tables_;
  std::deque<Worker> machines_;
  bool has_idle_workers_ = false;  // All but the first, in this round.
  TermCollector collector_;
  AnswerSet seen_;
  Poller delivery_;
  std::uint64_t steps_ = 0;
  std::uint64_t found_ = 0;
  std::uint64_t repeated_ = 0;
};

/// Whether the branch has an alternative to give away, at a cost that `steps` of work have paid for.
inline bool is_worth_splitting(const Branch& branch, std::uint64_t steps) {
  const auto cost = branch.cost_of_split();
  return cost && *cost <= tuning::words_per_step * steps;
}

SolveResult::Status search_fairly(Rounds& rounds);
SolveResult::Status search_depth_first(Rounds& rounds);
SolveResult::Status search_breadth_first(Rounds& rounds);

}  // namespace retort
