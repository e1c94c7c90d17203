// What a certificate is about, in plain numbers: a row of facts, how many copies of each there are at first,
// what each action does to them, and what the goal asks. A fact outside the row is never there.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace retort::planner::certificate {

/// What an action or the goal has to do with one fact.
struct Effect {
  std::size_t fact = 0;  ///< Its place in the row.

  std::uint64_t least = 0;  ///< So many copies must be there,
  bool exactly = false;     ///< and perhaps no more.
  std::uint64_t taken = 0;  ///< At most `least`.
  bool cleared = false;     ///< All copies go.
  std::uint64_t given = 0;  ///< Added last.

  std::uint64_t after(std::uint64_t copies) const { return (cleared ? 0 : copies - taken) + given; }
};

/// An action with a value for each of its variables.
struct Transition {
  std::string name;
  std::vector<Effect> effects;  ///< In the order of the row, as the goal's are.
};

struct Claim {
  std::vector<std::string> facts;  ///< All different, in the order of their bytes.
  std::vector<std::uint64_t> initial;
  std::vector<Transition> actions;
  std::vector<Effect> goal;
  /// Of a problem that is not plain: the case in which the goal's conditions were found to hold.
  std::optional<std::string> goal_case;
};

/// A run of the row. A situation is a pair of its two halves, and so on down to single counts.
struct Range {
  std::size_t begin;
  std::size_t end;

  std::size_t size() const { return end - begin; }
  Range left() const { return {begin, begin + size() / 2}; }
  Range right() const { return {begin + size() / 2, end}; }
};

}  // namespace retort::planner::certificate
