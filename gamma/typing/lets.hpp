// The names of a reaction's `let`. Each becomes an equation just before the first test that needs it, so that
// earlier conditions guard it.
#pragma once

#include "gamma/input/description.hpp"

namespace retort::gamma {

class Lets {
 public:
  /// The value uses only earlier names.
  void add(const std::string& name, Expression value) { waiting_.push_back({name, std::move(value)}); }
  bool has(const std::string& name) const;
  bool is_empty() const { return waiting_.empty(); }
  bool is_used_by(const Expression& expression) const;

  /// Appends the equations that the expression needs, and that are not yet placed.
  void place_for(const Expression& expression, Expressions& conditions);
  void place_rest(Expressions& conditions);

 private:
  struct Let {
    std::string name;
    Expression value;
    bool is_placed = false;
  };

  void place(Let& let, Expressions& conditions);

  std::vector<Let> waiting_;
};

}  // namespace retort::gamma
