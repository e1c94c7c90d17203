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

/// `value`, the range `value..last`, or either after `count of`. The fields of `value` may be ranges too.
struct Listed {
  Expression value;
  std::optional<Expression> last;
  std::optional<Expression> count;
  bool quoted = false;  ///< In YAML's double quotes, which its author may have taken for a string's.
  std::optional<Expression> where;  ///< The condition after a pattern.
};

/// The item without its count.
inline Expression as_expression(const Listed& listed) {
  if (!listed.last) return listed.value;
  return called("..", {listed.value, *listed.last},
                {listed.value.span.source, listed.value.span.begin, listed.last->span.end});
}

struct Parameter {
  std::string name;
  Expression value;
  Span span;
};

struct WrittenReaction {
  /// A pattern of `output` or `watch` is read as a reaction that is given one element, after all stages.
  enum class Role { reaction, output, watch };

  /// As a message names it: "the reaction 'sum'".
  std::string title() const;

  std::string name;
  Role role = Role::reaction;
  std::size_t stage = 0;
  /// The first stage whose products it may meet again after those of its own: that of its outermost `repeat`.
  std::size_t cycle = 0;
  Span span;
  std::vector<Listed> replace;
  std::vector<Listed> keep;
  std::vector<Listed> given;
  std::vector<Listed> unless;
  std::vector<Parameter> lets;
  Expressions conditions;
  std::vector<Listed> by;
  std::vector<Listed> ensure;
  Expressions priority;  ///< These two are empty, or one expression.
  Expressions rate;
};

/// A stage, or a `repeat` of further steps. Only stages that have reactions are counted.
template <typename Number>
struct StepOf {
  std::optional<std::size_t> stage;
  std::optional<Number> times;  ///< With none, until a pass leaves the multiset as it was.
  std::vector<StepOf> body;
};
using WrittenStep = StepOf<Expression>;
using Step = StepOf<std::uint64_t>;

struct Description {
  /// Null if there is none.
  const Parameter* parameter(const std::string& called) const;

  std::string name;
  std::vector<Parameter> parameters;
  std::map<std::string, std::size_t> parameter_places;
  syntax::Module functions;
  std::size_t stages = 0;
  std::size_t filled_stages = 0;  ///< Those that have reactions.
  std::vector<WrittenStep> steps;
  std::vector<WrittenReaction> reactions;  ///< Stage by stage, and then the patterns of `output` and `watch`.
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
