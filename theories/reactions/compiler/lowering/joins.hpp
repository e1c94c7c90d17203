// Lowers one join: nested loops that bind and test rows, and innermost the firing.
#pragma once

#include <deque>

#include "theories/reactions/compiler/lowering/loops.hpp"

namespace retort::compiled {

/// How a join fits into its kernel.
struct JoinSite {
  enum class Purpose {
    fire,
    record,  ///< Changes nothing, and appends the rows of each combination that could fire to the notes.
    hint,    ///< Changes nothing, and stores at `hint` the first partner's row in the first such combination.
  };

  Purpose purpose = Purpose::fire;
  /// The driver's row. If the rows of all levels are given, they are only tested again.
  std::vector<Operand> rows;
  Label done = no_label;         ///< The driver has met all its partners.
  Label driver_gone = no_label;  ///< It has been removed, or for `hint` would be.
  Label failure = no_label;

  // For a waiting driver, all optional.
  Operand woken;      ///< Set when the driver must go through its joins again.
  Operand hint;       ///< The address of a row number, before which the first loop would find nothing.
  Operand hint_mask;  ///< All ones, until an update of the driver makes its hints worthless.
};

/// Whether a hint stays true while other rows of the driver's relation settle. They settle behind every row
/// that the speculative search saw, so the first loop still meets them; an inner loop under a skipped row
/// would not. Any other change that lets a skipped row react leaves a waiting or dirty row, or clears the
/// driver's `hint_mask`.
bool takes_hints(const Plan& plan, const Join& join);

class JoinLowering {
 public:
  JoinLowering(Kernel& kernel, const Join& join, const JoinSite& site);
  void lower();

 private:
  struct Step {
    Operand row;
    std::optional<Loop> loop;  ///< None if the row is given.
    Label retest = no_label;   ///< Tests the row again, after an update.
    Label failure = no_label;
    std::vector<Operand> cells;  ///< By column, those that have been loaded.
    std::vector<Term> tests;     ///< All that is read from `retest` until the next loop begins.
  };

  const Slot& slot(std::size_t level) const { return plan_.slot_of(join_, level); }
  Rows rows(std::size_t level) const { return kernel_.rows(slot(level).relation); }
  bool is_waiting(std::size_t level) const {
    return level == 0 && plan_.relations[slot(0).relation].streamed;
  }
  Label next_of(std::size_t level) const {
    return steps_[level].loop ? steps_[level].loop->next : site_.done;
  }
  Label refusal_of(std::size_t level) const {
    return steps_[level].loop ? steps_[level].loop->refused : site_.done;
  }
  Word& calls() const { return kernel_.stage.ports.tallies[form_.reaction].calls; }

  // The search, in joins.cpp.
  void open_loop(std::size_t level);
  void narrow_first_loop(Loop& loop);
  void start_at_twin(Loop& loop);
  void test_row(std::size_t level);
  bool is_tested(Term cell) const;
  void require_enough_rows();
  void record();
  void give_hint();
  void note_culprits();

  // The firing, in firing.cpp.
  void fire();
  void load_other_cells();
  void add_products(const std::vector<std::vector<Operand>>& additions);
  void change_row(std::size_t level, const std::vector<Operand>& values);
  void resume(const std::vector<std::vector<Operand>>& updates);

  // In repetition.cpp. The conditions are those that the firing may have made false.
  bool can_repeat(std::span<const Term> conditions) const;
  void repeat(std::span<const Term> conditions, const std::vector<std::vector<Operand>>& updates);

  Kernel& kernel_;
  Builder& code_;
  const Plan& plan_;
  const Join& join_;
  const Form& form_;
  const JoinSite& site_;
  Expressions scope_;
  std::deque<Step> steps_;
};

}  // namespace retort::compiled
