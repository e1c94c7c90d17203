// What the names in one rule, axiom or goal mean.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/language/program/operators.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort {

/// Numbers variables as it meets them, those of lambdas and `let`s among the rest. A second walk over the
/// same expressions gets the same numbers.
class Scope {
 public:
  explicit Scope(const Program& program) : program_(program) {}

  /// Makes the pattern's names variables, whatever functions there are. Refuses a call in it, and in a
  /// `linear` pattern a variable that has been bound before.
  void bind_pattern(const syntax::Expression& pattern, bool linear);
  /// Binds the patterns of a lambda or a `let`, whose variables hide all others until `leave`.
  void enter(std::span<const syntax::Expression> patterns);
  void leave();

  /// The variable's number, or nothing if the expression is no variable.
  std::optional<std::size_t> variable(const syntax::Expression& expression);
  /// The variable that a call calls, if it calls no function.
  std::optional<std::size_t> called_variable(const syntax::Expression& call) const;
  /// Whether a pattern has bound this name here.
  bool is_bound(const std::string& name) const;
  /// The function that a bare name stands for if a function is expected there.
  std::optional<Symbol> function_named(const syntax::Expression& name) const;
  /// The head of a call, a constructor or a tuple. Throws at an unknown name.
  Symbol head(const syntax::Expression& expression) const;

  const std::vector<std::string>& names() const { return names_; }
  Span first_use(std::size_t variable) const { return origins_[variable].first_use; }
  /// No pattern binds it, so it is searched for.
  bool is_free(std::size_t variable) const { return origins_[variable].is_free; }

 private:
  struct VariableOrigin {
    Span first_use;
    bool is_free;
  };
  /// A name that a lambda or a `let` has taken, and what it meant before.
  struct Hidden {
    const std::string* name;
    std::optional<std::size_t> variable;
  };

  void bind_local(const syntax::Expression& pattern, absl::flat_hash_set<std::string_view>& seen);
  std::size_t declare(const syntax::Expression& name, bool is_free);
  std::size_t number(std::size_t known, const syntax::Expression& name, bool is_free);

  const Program& program_;
  std::vector<std::string> names_;
  std::vector<VariableOrigin> origins_;
  std::unordered_map<std::string, std::size_t> by_name_;
  absl::flat_hash_map<const syntax::Expression*, std::size_t> by_place_;  // Each `_`, and each local.
  std::vector<std::vector<Hidden>> hidden_;                               // For each `enter` not yet left.
};

/// Null unless the expression is a list, a multiset or a set.
const Brackets* brackets_of(const syntax::Expression& expression);

/// "; did you mean ...?" among the program's functions and constructors.
std::string suggest_symbol(const Program& program, std::string_view name);

}  // namespace retort
