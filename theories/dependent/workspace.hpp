// What the judgements on one file share: its variables, and the limits on the work.
#pragma once

#include <deque>
#include <string_view>
#include <unordered_map>

#include "engine/base/limits/budget.hpp"
#include "theories/dependent/term.hpp"

namespace retort::dependent {

/// Terms point at its variables, and mean nothing once it is gone.
class Workspace {
 public:
  explicit Workspace(Budget& limits) : budget(limits) {}

  /// The one top-level variable of this name, which is undeclared at first.
  Variable& named(std::string_view name) {
    if (const auto found = named_.find(name); found != named_.end()) return *found->second;
    Variable& variable = add(name, Variable::Kind::undeclared, {});
    return *named_.emplace(variable.name, &variable).first->second;
  }

  /// A variable that is newer than all others.
  Term fresh(std::string_view name, Term type = {}, Variable::Kind kind = Variable::Kind::value) {
    return make_variable(add(name, kind, std::move(type)));
  }

  Budget& budget;
  /// The types, assumptions and definitions so far, in order.
  std::deque<Variable*> declared;
  /// Holds the place of a part that was taken out.
  const Term hole = make(Former::refl);

 private:
  friend class Nested;

  Variable& add(std::string_view name, Variable::Kind kind, Term type) {
    const auto serial = static_cast<std::uint32_t>(variables_.size() + 1);
    return variables_.emplace_back(Variable{std::string(name), serial, kind, std::move(type)});
  }

  std::deque<Variable> variables_;
  std::unordered_map<std::string_view, Variable*> named_;
  std::uint32_t nesting_ = 0;
};

/// Held by each call that may recurse further than the term that it was given is deep.
class Nested {
 public:
  explicit Nested(Workspace& workspace) : nesting_(workspace.nesting_) {
    workspace.budget.check();
    if (nesting_ == deepest) throw TooDeep();
    ++nesting_;
  }
  Nested(const Nested&) = delete;
  Nested& operator=(const Nested&) = delete;
  ~Nested() { --nesting_; }

 private:
  std::uint32_t& nesting_;
};

}  // namespace retort::dependent
