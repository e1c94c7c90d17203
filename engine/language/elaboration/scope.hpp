// What the names in one rule, axiom or goal mean.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "engine/language/program/operators.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort {

/// Numbers variables as it meets them. Throws at an unknown name or a wrong number of arguments.
class Scope {
 public:
  explicit Scope(const Program& program) : program_(program) {}

  /// Makes the pattern's names variables, whatever functions there are. Refuses a call in it, and in a
  /// `linear` pattern a variable that has been bound before.
  void bind_pattern(const syntax::Expression& pattern, bool linear);

  /// The variable's number, or nothing if the expression is no variable.
  std::optional<std::size_t> variable(const syntax::Expression& expression);
  /// The head of a call, a constructor or a tuple.
  Symbol head(const syntax::Expression& expression) const;

  const std::vector<std::string>& names() const { return names_; }
  Span first_use(std::size_t variable) const { return first_uses_[variable]; }

 private:
  std::size_t declare(const syntax::Expression& name);

  const Program& program_;
  std::vector<std::string> names_;
  std::vector<Span> first_uses_;
  std::unordered_map<std::string, std::size_t> by_name_;
  std::unordered_map<const syntax::Expression*, std::size_t> anonymous_;
};

/// Null unless the expression is a list, a multiset or a set.
const Brackets* brackets_of(const syntax::Expression& expression);

/// "; did you mean ...?" among the program's functions and constructors.
std::string suggest_symbol(const Program& program, std::string_view name);

}  // namespace retort
