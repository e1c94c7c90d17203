#include "engine/language/types/unifier.hpp"

#include <set>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort {
namespace {

constexpr std::size_t largest_type = 4000;
// No name that a user can type starts with this.
constexpr char hole_mark = '?';

}  // namespace

struct Unifier::Reading {
  Span where;
  std::set<std::string> taken;
  std::map<Id, std::string> names;
  std::size_t size = 0;
  std::size_t numbers_tried = 0;
  std::size_t others_tried = 0;

  std::string name_variable(bool numeric) {
    while (true) {
      const std::size_t n = (numeric ? numbers_tried : others_tried)++;
      std::string name = numeric  ? (n == 0 ? "number" : fmt::format("number{}", n + 1))
                         : n < 26 ? std::string(1, static_cast<char>('a' + n))
                                  : fmt::format("t{}", n);
      if (taken.insert(name).second) return name;
    }
  }
};

Unifier::Id Unifier::add(Node::Kind kind, std::string name, std::vector<Id> arguments) {
  poller_.poll();
  const auto id = static_cast<Id>(nodes_.size());
  const bool numeric =
      kind == Node::Kind::constructed ? name == "Int" || name == "Float" : name.starts_with("number");
  nodes_.push_back({kind, id, std::move(name), std::move(arguments), numeric});
  return id;
}

Unifier::Id Unifier::fresh() {
  return add(Node::Kind::variable, "", {});
}

Unifier::Id Unifier::hole() {
  const Id id = fresh();
  nodes_[id].hole = true;
  return id;
}

Unifier::Id Unifier::make(std::string name, std::vector<Id> arguments) {
  return add(Node::Kind::constructed, std::move(name), std::move(arguments));
}

Unifier::Id Unifier::instantiate(const Type& type, Instance& instance, Variables variables) {
  if (type.name.starts_with(hole_mark)) return static_cast<Id>(std::stoul(type.name.substr(1)));
  if (type.is_variable()) {
    const auto [entry, is_new] = instance.try_emplace(type.name);
    if (is_new)
      entry->second =
          add(variables == Variables::rigid ? Node::Kind::rigid : Node::Kind::variable, type.name, {});
    return entry->second;
  }
  std::vector<Id> arguments;
  arguments.reserve(type.arguments.size());
  for (const Type& argument : type.arguments) arguments.push_back(instantiate(argument, instance, variables));
  return make(type.name, std::move(arguments));
}

Unifier::Id Unifier::find(Id id) {
  while (nodes_[id].link != id) id = nodes_[id].link = nodes_[nodes_[id].link].link;
  return id;
}

bool Unifier::is(Id id, std::string_view name) {
  const Node& node = nodes_[find(id)];
  return node.kind == Node::Kind::constructed && node.name == name;
}

bool Unifier::is_open(Id id) {
  const Node& node = nodes_[find(id)];
  return node.kind == Node::Kind::variable && !node.numeric;
}

std::optional<std::string_view> Unifier::name_of(Id id) {
  const Node& node = nodes_[find(id)];
  if (node.kind != Node::Kind::constructed) return std::nullopt;
  return node.name;
}

Unifier::Outcome Unifier::bind(Id variable, Id type) {
  if (nodes_[variable].numeric && !nodes_[type].numeric) {
    if (nodes_[type].kind != Node::Kind::variable) return Outcome::not_a_number;
    nodes_[type].numeric = true;
  }
  ++visits_;
  for (std::vector<Id> pending{type}; !pending.empty(); poller_.poll()) {
    const Id id = find(pending.back());
    pending.pop_back();
    Node& node = nodes_[id];
    if (id == variable) return Outcome::infinite;
    if (std::exchange(node.visit, visits_) == visits_) continue;
    if (nodes_[variable].hole && node.kind == Node::Kind::rigid) return Outcome::too_specific;
    node.hole = node.hole || nodes_[variable].hole;
    pending.insert(pending.end(), node.arguments.begin(), node.arguments.end());
  }
  nodes_[variable].link = type;
  return Outcome::unified;
}

Unifier::Outcome Unifier::unify(Id a, Id b) {
  if (a == b) return Outcome::unified;
  std::set<std::pair<Id, Id>> met;  // Types share their parts, so a walk that forgot could be exponential.
  for (std::vector<std::pair<Id, Id>> pending{{a, b}}; !pending.empty(); poller_.poll()) {
    Id x = find(pending.back().first);
    Id y = find(pending.back().second);
    pending.pop_back();
    if (x == y) continue;
    if (nodes_[y].kind == Node::Kind::variable) std::swap(x, y);
    const Node& left = nodes_[x];
    const Node& right = nodes_[y];
    if (left.kind == Node::Kind::variable) {
      if (const Outcome outcome = bind(x, y); outcome != Outcome::unified) return outcome;
      continue;
    }
    if (left.kind == Node::Kind::rigid || right.kind == Node::Kind::rigid) return Outcome::too_specific;
    if (left.name != right.name || left.arguments.size() != right.arguments.size()) return Outcome::clash;
    if (left.arguments.empty() || !met.emplace(x, y).second) continue;
    for (std::size_t i = left.arguments.size(); i-- > 0;)
      pending.emplace_back(left.arguments[i], right.arguments[i]);
  }
  return Outcome::unified;
}

Type Unifier::read(Id id, Reading& reading) {
  if (++reading.size > largest_type)
    refuse(reading.where, fmt::format("the type of this has more than {} parts", largest_type));
  id = find(id);
  const Node& node = nodes_[id];
  if (node.kind == Node::Kind::variable) {
    if (node.hole) return {fmt::format("{}{}", hole_mark, id)};
    const auto [entry, is_new] = reading.names.try_emplace(id);
    if (is_new) entry->second = reading.name_variable(node.numeric);
    return {entry->second};
  }
  if (node.kind == Node::Kind::rigid) reading.taken.insert(node.name);
  Type type{node.name};
  for (const Id argument : node.arguments) type.arguments.push_back(read(argument, reading));
  return type;
}

std::vector<Type> Unifier::read(std::span<const Id> ids, Span where) {
  Reading reading{where};
  std::vector<Type> types;
  types.reserve(ids.size());
  for (const Id id : ids) types.push_back(read(id, reading));
  return types;
}

void Unifier::fill_holes() {
  const Id integer = make("Int");
  for (Id id = 0; Node & node : nodes_) {
    if (node.hole && node.kind == Node::Kind::variable && node.link == id) node.link = integer;
    ++id;
  }
}

}  // namespace retort
