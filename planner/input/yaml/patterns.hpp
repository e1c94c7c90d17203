// The lists of facts in one YAML action: `takes`, `needs`, `forbids` and `gives`, also those under `also`. A
// fact with a small, fixed count joins the action's flat lists, and any other becomes an effect or a
// condition.
#pragma once

#include "planner/input/yaml/formulas.hpp"

namespace retort::planner {

/// How many facts, copies included, an action's flat lists may hold. A plain rule lists every copy.
constexpr Count most_copies_in_action = 100'000;

class PatternReader {
 public:
  PatternReader(Schema& action, FormulaReader& formulas, Lexicon& lexicon)
      : action_(action), formulas_(formulas), lexicon_(lexicon) {}

  void read_lists(const yaml::Node& body);
  void read_further_effects(const yaml::Node& also);

  /// Adds the conditions that the lists came to, after the action's own, and lets a fact that
  /// is in no flat list bind the variables that nothing else does.
  void finish();
  /// Call it once the types are read. A fact whose count is computed binds only where there is no type, as
  /// none of it may be wanted.
  void bind_by_counted_facts() { bind_by(counted_binders_); }

  const std::vector<Formula>& derived_needs() const { return derived_needs_; }

 private:
  struct Counted {
    Formula fact;
    std::optional<Formula> count;  ///< Nothing if it is 1.
    std::optional<Count> copies;   ///< If it fits a flat list.
  };

  std::vector<Counted> read_list(const yaml::Node& body, std::string_view key);
  Counted read_item(const Phrase& phrase, std::string_view key);
  void bind_by(std::vector<Formula>& facts);
  bool add_flat(const Counted& item, std::vector<FactPattern>& list);
  bool is_asked_for_only(const Formula& fact) const;
  Formula as_effect(const std::string& kind, Counted item);
  Formula as_condition(Counted item, bool is_forbidden);
  Formula read_further_effect(const yaml::Node& effect);

  Schema& action_;
  FormulaReader& formulas_;
  Lexicon& lexicon_;
  std::vector<Formula> conditions_;
  std::vector<Formula> binders_;
  std::vector<Formula> counted_binders_;
  std::vector<Formula> derived_needs_;
  std::size_t facts_ = 0;
  Count copies_ = 0;
};

/// Whether the variable is by itself an argument of one of the patterns.
bool binds(const std::vector<FactPattern>& patterns, std::size_t variable);

}  // namespace retort::planner
