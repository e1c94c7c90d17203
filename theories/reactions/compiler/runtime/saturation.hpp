// Runs a stage whose reactions only derive, as a Datalog engine does: by semi-naive evaluation (Bancilhon,
// 1986), in which only the facts that are new drive a join.
//
// No such firing disables another, unless both derive the same fact, and nothing that an absence reads grows.
// So every order gives the same result, and all threads may fire at once. They share out the new facts of one
// relation for one join at a time, while no index changes. Each reaction's counts are then the same on every
// run.
#pragma once

#include <deque>

#include "theories/reactions/compiler/datalog/fact_set.hpp"
#include "theories/reactions/compiler/datalog/group_index.hpp"
#include "theories/reactions/compiler/runtime/kernel_runner.hpp"

namespace retort::compiled {

class Saturation {
 public:
  /// The joins, if the stage is of that kind and needs no key that is computed.
  static std::optional<std::vector<Join>> joins_for(const Program& program, const Plan& plan, Store& store);

  Saturation(KernelRunner& runner, std::vector<Join> joins);

  /// As `Scheduler::run_until_stable`, on rows that have only been loaded. It gives up and returns false if
  /// the facts come one by one, since a round then costs more than they do.
  bool run_until_stable();

 private:
  /// Whole rows, side by side.
  using Block = Buffer<Word>;

  /// A relation that grows.
  struct Growing {
    std::optional<FactSet> facts;
    std::vector<Block> fresh;  ///< The facts that have yet to drive its joins.
    std::vector<GroupIndex*> indexes;
    bool drives = false;
  };
  struct Rule {
    Join join;
    const Routine* kernel = nullptr;
    double effort_of_one = 0;  ///< Tries for each driver, of late.
  };
  /// What one thread works with.
  struct alignas(128) Deriver {
    Worker worker;
    std::vector<Word> globals;
    std::vector<Word> notes;
    std::vector<std::vector<Block>> fresh;  ///< By relation.
    std::vector<Block> spare;
    std::uint64_t fired = 0;
  };

  const GroupIndex& index_for(std::size_t relation, std::vector<std::size_t> keys,
                              std::optional<std::size_t> first);
  std::vector<Block> blocks_of(std::size_t relation) const;
  void load();
  bool saturate();
  void run_rule(Rule& rule, const std::vector<Block>& drivers);
  void share_out(const Rule& rule, std::span<const std::span<const Word>> slices, std::size_t threads);
  void add_facts(const Form& form, Deriver& deriver, std::size_t words);
  void keep_fresh(Deriver& deriver, std::size_t relation, const Word* facts, std::size_t stride,
                  std::span<const std::uint16_t> absent);
  void unload();

  KernelRunner& runner_;
  const Plan& plan_;
  Store& store_;
  std::vector<Rule> rules_;
  std::vector<std::vector<Extent>> extents_;
  std::vector<Growing> growing_;  // By relation.
  std::map<std::tuple<std::size_t, std::vector<std::size_t>, std::vector<std::size_t>>, GroupIndex> indexes_;
  std::deque<Deriver> derivers_;
  std::size_t threads_;
};

}  // namespace retort::compiled
