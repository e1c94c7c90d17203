// Types as they are declared, inferred and printed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/base/source/source.hpp"

namespace retort {

/// `Int`, `List(a)`, a variable such as `a`, a function, or with no name a tuple. A variable whose name
/// starts with `number` stands for `Int` or `Float` only. In a constructor's field, `_` asks for the type to
/// be inferred.
struct Type {
  /// The name of a function's type, whose arguments are the parameters and then the result.
  static constexpr std::string_view arrow = "->";

  std::string name;
  std::vector<Type> arguments;
  Span span;

  bool is_tuple() const { return name.empty(); }
  bool is_function() const { return name == arrow; }
  bool is_variable() const;
  bool operator==(const Type& other) const { return name == other.name && arguments == other.arguments; }
};

struct FunctionType {
  std::vector<Type> parameters;
  Type result;
};

std::string print(const Type& type);
std::string print(const FunctionType& type);

}  // namespace retort
