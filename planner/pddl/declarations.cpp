#include "planner/pddl/declarations.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/source/diagnostic.hpp"
#include "engine/source/wording.hpp"

namespace retort::planner {
namespace {

std::vector<Sexpression> alternatives_of(const Sexpression& type) {
  if (!type.is_list()) return {type};
  if (type.head() != "either" || type.operands().empty())
    refuse(type.span, "expected a type, or (either a b)");
  for (const Sexpression& alternative : type.operands()) alternative.expect_word("a type");
  return {type.operands().begin(), type.operands().end()};
}

template <typename Table>
[[noreturn]] void refuse_undeclared(const Sexpression& name, std::string_view kind, const Table& table) {
  refuse(name.span,
         fmt::format("the {} '{}' is not declared{}", kind, name.word, nearest_key(name.key(), table)));
}

}  // namespace

std::vector<TypedName> read_typed_list(std::span<const Sexpression> items) {
  std::vector<TypedName> names;
  std::size_t untyped = 0;
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (!item->word.starts_with('-')) {
      names.push_back({&*item, {}});
      continue;
    }
    Sexpression glued{item->word.substr(1), {}, item->span};  // As in `?x -block`.
    if (glued.word.empty() && item + 1 == items.end()) refuse(item->span, "a type must follow this '-'");
    const std::vector<Sexpression> types = alternatives_of(glued.word.empty() ? *++item : glued);
    for (; untyped < names.size(); ++untyped) names[untyped].types = types;
  }
  return names;
}

Declarations::Declarations(Description& description, Undeclared allowed, const Budget& budget)
    : description_(description),
      allowed_(allowed),
      budget_(budget),
      types_{{.name = "object"}},
      type_ids_{{"object", 0}} {}

void Declarations::add_types(std::span<const Sexpression> list) {
  for (const auto& [name, parents] : read_typed_list(list)) {
    const TypeId child = type(name->expect_word("a type"), true);
    for (const Sexpression& parent : parents) {
      const TypeId id = type(parent, true);
      types_[id].subtypes.push_back(child);
    }
  }
}

void Declarations::add_objects(std::span<const Sexpression> list) {
  for (const auto& [name, types] : read_typed_list(list)) {
    const NameId object = add_object(name->expect_word("an object"));
    for (const Sexpression& its_type : types) {
      const TypeId id = type(its_type, false);
      types_[id].members.push_back(object);
    }
  }
}

void Declarations::add_predicates(std::span<const Sexpression> list) {
  for (const Sexpression& skeleton : list)
    declare(predicates_, skeleton.expect_list("a predicate"), Role::fact);
}

void Declarations::add_functions(std::span<const Sexpression> list) {
  for (const TypedName& function : read_typed_list(list)) {
    if (function.name->is_list()) declare(functions_, *function.name, Role::cost);
  }
}

NameId Declarations::object(const Sexpression& name) {
  if (name.is_list())
    refuse(name.span, "expected an object; functions as arguments (object fluents) are not supported");
  if (const auto known = objects_.find(name.key()); known != objects_.end()) return known->second;
  if (!allowed_.objects) refuse_undeclared(name, "object", objects_);
  return add_object(name);
}

PredicateId Declarations::predicate(const Sexpression& atom) {
  return look_up(predicates_, atom, Role::fact);
}

bool Declarations::is_atom(const Sexpression& list) const {
  return std::ranges::none_of(list.items, &Sexpression::is_list) && predicates_.contains(list.head());
}

PredicateId Declarations::function(const Sexpression& term) {
  return look_up(functions_, term, Role::cost);
}

std::optional<PredicateId> Declarations::type_test(const TypedName& variable, bool required) {
  std::vector<TypeId> ids;
  std::string name;
  for (const Sexpression& its_type : variable.types) {
    ids.push_back(type(its_type, false));
    name += (name.empty() ? "" : " or ") + types_[ids.back()].name;
  }
  if (ids.empty()) ids.push_back(0);
  if (const auto known = type_tests_.find({ids, required}); known != type_tests_.end()) return known->second;

  const std::vector<NameId> members = members_of(ids);
  std::optional<PredicateId> test;
  if (members.size() < objects_.size() && !required) {
    test = type_test(variable, true);
  } else if (required) {
    const Span span = variable.name->span;
    test = description_.add_predicate({name.empty() ? "object" : name, 1, Role::type, span});
    for (const NameId member : members) description_.initial.push_back({*test, {member}, 1, span});
  }
  return type_tests_[{ids, required}] = test;
}

Declarations::TypeId Declarations::type(const Sexpression& name, bool declares) {
  budget_.check();
  if (const auto known = type_ids_.find(name.key()); known != type_ids_.end()) return known->second;
  if (!declares && !allowed_.types) refuse_undeclared(name, "type", type_ids_);
  types_.push_back({.name = std::string(name.word)});
  return type_ids_[name.key()] = types_.size() - 1;
}

NameId Declarations::add_object(const Sexpression& name) {
  if (name.is_variable())
    refuse(name.span, fmt::format("expected an object, not the variable '{}'", name.word));
  budget_.check();
  const auto [entry, is_new] = objects_.try_emplace(name.key());
  if (is_new) {
    entry->second = description_.add_name({std::string(name.word), false, name.span});
    types_.front().members.push_back(entry->second);
  }
  return entry->second;
}

std::vector<NameId> Declarations::members_of(std::vector<TypeId> types) const {
  std::vector<NameId> members;
  absl::flat_hash_set<TypeId> seen;
  while (!types.empty()) {
    const TypeId next = types.back();
    types.pop_back();
    if (!seen.insert(next).second) continue;
    members.insert(members.end(), types_[next].members.begin(), types_[next].members.end());
    types.insert(types.end(), types_[next].subtypes.begin(), types_[next].subtypes.end());
  }
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  return members;
}

void Declarations::declare(Table& table, const Sexpression& skeleton, Role role) {
  budget_.check();
  if (skeleton.items.empty()) refuse(skeleton.span, "expected a name in these parentheses");
  const Sexpression& name = skeleton.items.front().expect_word("a name");
  const std::vector<TypedName> parameters = read_typed_list(skeleton.operands());
  for (const TypedName& parameter : parameters) {
    parameter.name->expect_word("a variable");
    for (const Sexpression& its_type : parameter.types) type(its_type, false);
  }
  const std::size_t arity = parameters.size() + (role == Role::cost ? 1 : 0);
  const auto [entry, is_new] = table.try_emplace(name.key());
  if (is_new) entry->second = description_.add_predicate({std::string(name.word), arity, role, name.span});
  if (description_.predicates[entry->second].arity != arity) {
    refuse(name.span, fmt::format("'{}' is already declared, with another number of arguments", name.word));
  }
}

PredicateId Declarations::look_up(Table& table, const Sexpression& atom, Role role) {
  if (atom.items.empty()) refuse(atom.span, "expected a name in these parentheses");
  const Sexpression& name = atom.items.front().expect_word("a name after this '('");
  const std::size_t value = role == Role::cost ? 1 : 0;
  auto known = table.find(name.key());
  if (known == table.end()) {
    if (!allowed_.predicates) refuse_undeclared(name, role == Role::cost ? "function" : "predicate", table);
    const Predicate predicate{std::string(name.word), atom.operands().size() + value, role, name.span};
    known = table.emplace(name.key(), description_.add_predicate(predicate)).first;
  }
  atom.expect_operands(description_.predicates[known->second].arity - value);
  return known->second;
}

}  // namespace retort::planner
