// Types under inference: a graph of nodes that unification links together.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/limits/poller.hpp"
#include "engine/language/types/type.hpp"

namespace retort {

class Unifier {
 public:
  using Id = std::uint32_t;
  /// The nodes that stand for a declaration's type variables.
  using Instance = std::map<std::string, Id>;

  enum class Variables {
    flexible,  ///< To be found, as where a function is used.
    rigid,     ///< Equal to themselves alone, as where it is defined: a rule must serve every type.
  };
  enum class Outcome { unified, clash, too_specific, not_a_number, infinite };

  explicit Unifier(Poller poller = {}) : poller_(poller) {}

  Id fresh();
  /// A variable that is never generalised, so that all its uses agree. It stays one through `read`.
  Id hole();
  Id make(std::string name, std::vector<Id> arguments = {});
  Id instantiate(const Type& type, Instance& instance, Variables variables = Variables::flexible);

  Outcome unify(Id a, Id b);
  bool is(Id id, std::string_view name);
  bool is_function(Id id) { return is(id, Type::arrow); }
  /// A variable that may yet become any type.
  bool is_open(Id id);
  bool is_number(Id id) { return nodes_[find(id)].numeric; }
  /// Empty for a variable.
  std::optional<std::string_view> name_of(Id id);
  const std::vector<Id>& arguments_of(Id id) { return nodes_[find(id)].arguments; }
  /// The node that now stands for this one.
  Id find(Id id);

  /// The types as they now stand, with one naming of variables for all. Refuses, at `where`, a huge type.
  std::vector<Type> read(std::span<const Id> ids, Span where);
  /// Makes each hole that nothing has filled an `Int`.
  void fill_holes();

 private:
  struct Node {
    enum class Kind { variable, rigid, constructed };
    Kind kind;
    Id link;
    std::string name;
    std::vector<Id> arguments;
    bool numeric = false;
    bool hole = false;
    std::uint32_t visit = 0;
  };
  struct Reading;

  Id add(Node::Kind kind, std::string name, std::vector<Id> arguments);
  Outcome bind(Id variable, Id type);
  Type read(Id id, Reading& reading);

  Poller poller_;
  std::deque<Node> nodes_;
  std::uint32_t visits_ = 0;
};

}  // namespace retort
