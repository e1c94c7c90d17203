// How a certificate names an action with a value for each of its variables: by the step, as in
// `drive(b)`, then `; action 2` for the second PDDL action of that name, then `; from = a` for each
// variable that the step does not show, in the order of their names. In form 2 the case
// follows, as `; given 3 of coin` for each of its facts.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "planner/lifted/problem.hpp"
#include "planner/validation/labels.hpp"

namespace retort::planner::certificate {

std::string spell_case(const Problem& problem, std::span<const Copies> facts);

std::string_view without_case(std::string_view name);

/// The spelling of each fact in the name's case, with its count. Nothing if the case is malformed.
std::optional<std::vector<std::pair<std::string, Count>>> case_in(std::string_view name);

class InstanceNames {
 public:
  explicit InstanceNames(const Problem& problem);

  std::string name(const Firing& firing) const;
  /// The firing of exactly this name. A variable that only holds a PDDL cost gets the value 0.
  std::optional<Firing> read(std::string_view written) const;

 private:
  struct Hidden {
    std::string name;
    std::size_t index;
    bool is_integer;
  };

  void find_hidden(Term pattern, const Action& action, std::vector<Hidden>& hidden) const;
  std::optional<Firing> bind(Term label, std::span<const std::string> values) const;

  const Problem& problem_;
  const LabelReader labels_;
  std::vector<std::vector<Hidden>> hidden_;  // By action.
  std::vector<std::size_t> ordinals_;        // By action: which of its name it is, from 1.
};

}  // namespace retort::planner::certificate
