// Lowers one join: nested loops that bind and test rows, and innermost the firing.
#pragma once

#include <deque>

#include "theories/reactions/compiler/lowering/loops.hpp"

namespace retort::compiled {

/// How a join fits into its kernel.
struct JoinSite {
  Purpose purpose = Purpose::fire;
  /// The driver's row. If the rows of all levels are given, they are only tested again.
  std::vector<Operand> rows;
  Label done = no_label;         ///< The driver has met all its partners.
  Label driver_gone = no_label;  ///< It has been removed, or for `hint` would be.
  Label failure = no_label;

  Operand priority;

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

  /// The values of an addition's expressions. A cell that depends on a range has none yet.
  struct Added {
    const Addition* addition;
    std::vector<Operand> cells;
    Operand count;
    std::vector<Operand> ends;  ///< The first and the last of each range.
  };
  /// How many rows each relation may get.
  using Room = std::map<std::size_t, Operand>;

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

  bool fires() const { return site_.purpose == Purpose::fire || site_.purpose == Purpose::fire_at_priority; }
  bool is_read_only() const { return !fires() || !kernel_.is_on(CompiledShortCut::forget_removed_rows); }

  // The search, in joins.cpp.
  void open_loop(std::size_t level);
  void narrow_first_loop(Loop& loop);
  void start_at_twin(Loop& loop);
  void test_row(std::size_t level);
  void test(Term condition, std::size_t level);
  bool is_tested(Term cell) const;
  void require_enough_rows();
  void record();
  void give_hint();
  void offer();
  void note_culprits();

  // In absences.cpp.
  void test_absence(const Level& planned, std::size_t level, Label blocked);

  // In counts.cpp. Counts are small integers.
  Operand count_at(std::size_t level) const;
  void require_copies(std::size_t level, Label too_few);
  bool may_fire_in_bulk() const;
  Operand times_to_fire();
  Operand multiply_counts(Operand a, Operand b);
  void take_copies(std::size_t level, Operand times, Label some_are_left);

  // The firing, in firing.cpp.
  void fire();
  void load_other_cells();
  void change_row(std::size_t level, const std::vector<Operand>& values, Operand times);
  std::vector<std::size_t> vacancy_relations(std::size_t level) const;
  void leave_vacancies(std::size_t level);
  void resume(const std::vector<std::vector<Operand>>& updates);
  void require_still_there(std::size_t level);

  // In additions.cpp.
  Added evaluate(const Addition& addition, Room& room);
  void add_room(Room& room, std::size_t relation, Operand rows);
  void for_each_row(const Added& added, const std::function<void(std::span<const Operand>)>& body);
  void add_row(const Addition& addition, std::span<const Operand> cells, Operand copies);
  void enter(std::size_t relation);
  /// If `has_added` is given, the first row that is absent claims the step and sets it.
  void derive(const Added& added, Operand has_added);

  // In tracing.cpp.
  void trace_product(Term shape, std::span<const Operand> cells, Operand copies);
  void trace_firing();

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
