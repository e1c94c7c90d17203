#include "engine/language/elaboration/first_order.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/language/elaboration/scope.hpp"

namespace retort {
namespace {

template <typename Visitor>
void walk_type(const Type& type, const Visitor& visitor) {
  visitor(type);
  for (const Type& argument : type.arguments) walk_type(argument, visitor);
}

/// A multiset only reorders its elements, so it may hold functions. A set drops the equal ones, and any other
/// axiom may compare too.
bool compares_values(Symbol symbol) {
  if (symbol.is_algebraic()) return symbol != builtin::multiset_cons;
  constexpr std::array indifferent{Primitive::show, Primitive::fails, Primitive::once,
                                   Primitive::multiset_size};
  return symbol.is_primitive() && std::ranges::count(indifferent, builtin::primitive_of(symbol)) == 0;
}

}  // namespace

void FirstOrderCheck::note_search(Unifier::Id type, const std::string& variable, Span where) {
  searches_.push_back({Demand::Cause::search, type, {}, variable, where});
}

void FirstOrderCheck::note_table(Unifier::Id result, Symbol function, Span where) {
  demands_.push_back({Demand::Cause::table, result, function, {}, where});
}

void FirstOrderCheck::note_use(Symbol symbol, const Unifier::Instance& instance, Span where) {
  for (const auto& [name, type] : instance) {
    if (unifier_.is_number(type)) continue;
    if (symbol.is_function() && symbol.index() >= settled_) {
      dormant_[{symbol, name}].push_back({Demand::Cause::use, type, symbol, name, where});
    } else if (std::ranges::count(program_[symbol].first_order, name) != 0) {
      demands_.push_back({Demand::Cause::use, type, symbol, name, where});
    }
  }
}

void FirstOrderCheck::note_definition(Symbol function, const Unifier::Instance& instance) {
  for (const auto& [name, type] : instance) definitions_.push_back({type, {function, name}});
}

// A part that an earlier demand has reached is left out, so each fault is reported once.
bool FirstOrderCheck::meets_function(Unifier::Id type, std::vector<Unifier::Id>& variables) {
  for (std::vector<Unifier::Id> pending{type}; !pending.empty(); poller_.poll()) {
    const Unifier::Id part = unifier_.find(pending.back());
    pending.pop_back();
    if (!visited_.insert(part).second) continue;
    const std::optional<std::string_view> name = unifier_.name_of(part);
    if (!name) variables.push_back(part);
    if (name && (name == Type::arrow || program_.higher_order.types.contains(*name))) return true;
    pending.insert(pending.end(), unifier_.arguments_of(part).begin(), unifier_.arguments_of(part).end());
  }
  return false;
}

std::string FirstOrderCheck::explain(const Demand& demand) {
  const std::string type = print(unifier_.read(std::array{demand.type}, demand.where).front()) +
                           (unifier_.is_function(demand.type) ? "" : ", which holds a function");
  if (demand.cause == Demand::Cause::search) {
    const std::string near = unifier_.is_function(demand.type) && demand.name.size() > 1
                                 ? suggest_symbol(program_, demand.name)
                                 : "";
    return fmt::format("functions cannot be searched for, but no pattern binds '{}' of type {}{}",
                       demand.name, type, near.empty() ? "; 'let' can give it a value" : near);
  }
  const std::string& name = program_[demand.symbol].name;
  if (demand.cause == Demand::Cause::table)
    return fmt::format(
        "functions cannot be compared, but '{}' is tabled, and so compares its values of type {}", name,
        type);
  if (demand.symbol.is_function())
    return fmt::format(
        "functions cannot be compared or searched for, but '{}' does that with values of type {}", name,
        type);
  return fmt::format("functions cannot be compared, but {} compares values of type {}",
                     demand.symbol == builtin::set_cons ? "a set" : "'" + name + "'", type);
}

void FirstOrderCheck::run(Diagnostics& diagnostics) {
  absl::flat_hash_map<Unifier::Id, std::vector<const TypeVariable*>> owners;
  for (const auto& [type, variable] : definitions_) owners[unifier_.find(type)].push_back(&variable);
  demands_.insert(demands_.begin(), searches_.begin(), searches_.end());
  std::vector<Unifier::Id> variables;
  // The list grows as it is read.
  for (std::size_t next = 0; next < demands_.size(); ++next, variables.clear()) {
    if (meets_function(demands_[next].type, variables))
      diagnostics.error(demands_[next].where, explain(demands_[next]));
    for (const Unifier::Id variable : variables) {
      for (const TypeVariable* owner : owners[variable]) {
        std::vector<std::string>& known = program_.definitions[owner->first.index()].first_order;
        if (std::ranges::count(known, owner->second) != 0) continue;
        known.push_back(owner->second);
        if (const auto woken = dormant_.extract(*owner))
          demands_.insert(demands_.end(), woken.mapped().begin(), woken.mapped().end());
      }
    }
  }
}

void mark_comparing_symbols(Program& program, std::size_t first) {
  for (Definition& definition : std::span(program.definitions).subspan(first)) {
    if (!compares_values(definition.symbol)) continue;
    for (const Type& parameter : definition.type.parameters)
      walk_type(parameter, [&](const Type& part) {
        if (part.is_variable()) definition.first_order.push_back(part.name);
      });
  }
}

void find_types_with_functions(Program& program) {
  std::multimap<std::string_view, std::string_view> holders;  // Of each type, those that have it in a field.
  for (const Datatype& datatype : program.datatypes)
    for (const Symbol constructor : datatype.constructors)
      for (const Type& field : program[constructor].type.parameters)
        walk_type(field, [&](const Type& part) { holders.emplace(part.name, datatype.name); });
  for (std::vector<std::string_view> found{Type::arrow}; !found.empty();) {
    const auto [first, last] = holders.equal_range(found.back());
    found.pop_back();
    for (auto holder = first; holder != last; ++holder)
      if (program.higher_order.types.emplace(holder->second).second) found.push_back(holder->second);
  }
}

bool holds_function(const Program& program, const Type& type) {
  bool holds = false;
  walk_type(type, [&](const Type& part) {
    holds = holds || part.is_function() || program.higher_order.types.contains(part.name);
  });
  return holds;
}

}  // namespace retort
