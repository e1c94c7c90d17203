// A GAMMA program as its YAML file states it: parsed, but not yet checked.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "engine/base/yaml/yaml.hpp"
#include "gamma/input/trees.hpp"

namespace retort::gamma {

using NameSet = std::set<std::string>;

/// `value`, the range `value..last`, or either after `count of`.
struct Listed {
  Expression value;
  std::optional<Expression> last;
  std::optional<Expression> count;
  bool quoted = false;  ///< In YAML's double quotes, which its author may have taken for a string's.
};

struct Parameter {
  std::string name;
  Expression value;
  Span span;
};

struct WrittenReaction {
  std::string name;
  std::size_t stage = 0;
  Span span;
  std::vector<Listed> replace;
  std::vector<Listed> keep;
  Expressions conditions;
  std::vector<Listed> by;
};

struct Description {
  /// Null if there is none.
  const Parameter* parameter(const std::string& called) const;

  std::string name;
  std::vector<Parameter> parameters;
  std::map<std::string, std::size_t> parameter_places;
  syntax::Module functions;
  std::size_t stages = 0;
  std::vector<WrittenReaction> reactions;  ///< Stage by stage.
  std::vector<Listed> multiset;
};

/// Whether the file has a key that only GAMMA programs have.
bool is_gamma_program(const yaml::Node& root);

Description describe(const yaml::Node& root, Context& context);

/// Every part of every expression, in functions, parameters, reactions and the multiset, and whether it is in
/// a pattern.
using PartVisitor = std::function<void(const Expression& part, bool in_pattern)>;
void walk_parts(const Description& description, const PartVisitor& visitor);

/// The parameters, and the functions of no arguments: the names that are not variables.
NameSet constants_of(const Description& description);
/// The truth values, and the constructors of the types in `functions`.
NameSet declared_constructors(const Description& description);

}  // namespace retort::gamma
