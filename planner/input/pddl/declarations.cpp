#include "planner/input/pddl/declarations.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/input/pddl/unsupported.hpp"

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

/// Word processors put the longer dashes in place of `-`.
bool ends_in_dash(const Sexpression& name) {
  return name.word.ends_with('-') || name.word.ends_with("–") || name.word.ends_with("—");
}

void warn_of_glued_dash(const Sexpression& name, const Sexpression& next, Diagnostics& diagnostics) {
  diagnostics.warn(name.span,
                   fmt::format("'{}' and '{}' are read as two names; a type follows a plain '-' with a space "
                               "before it",
                               name.word, next.word));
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

Declarations::Declarations(Description& description, Undeclared allowed, Context& context)
    : description_(description), allowed_(allowed), context_(context), types_(context) {}

void Declarations::add_types(std::span<const Sexpression> list) {
  const Sexpression* before = nullptr;
  for (const auto& [name, parents] : read_typed_list(list)) {
    const TypeId child = types_.declare(name->expect_word("a type"));
    types_.note_use(child);
    for (const Sexpression& parent : parents) types_.add_subtype(types_.declare(parent), child);
    if (before != nullptr && before + 1 == name && ends_in_dash(*before))
      warn_of_glued_dash(*before, *name, context_.diagnostics);
    before = name;
  }
}

void Declarations::add_objects(std::span<const Sexpression> list) {
  const std::vector<TypedName> names = read_typed_list(list);
  const std::size_t earlier_names = description_.names.size();
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Sexpression& name = names[i].name->expect_word("an object");
    const NameId object = add_object(name);
    const TypeUnion types = types_of(names[i]);
    if (i > 0) warn_if_dash_is_amiss(names[i - 1], names[i], types);
    if (object_types_.contains(object)) warn_if_redeclared(name, object, types, object >= earlier_names);
    for (const TypeId type : types) {
      TypeUnion& known = object_types_[object];
      if (std::ranges::count(known, type) == 0) known.push_back(type);
      types_.add_member(type, object);
    }
  }
}

/// In `c- cup` and `c cup`, the type has become an object.
void Declarations::warn_if_dash_is_amiss(const TypedName& before, const TypedName& name,
                                         const TypeUnion& types) {
  const std::optional<TypeId> namesake = types_.find(*name.name);
  if (!namesake || before.name + 1 != name.name) return;
  if (ends_in_dash(*before.name)) {
    warn_of_glued_dash(*before.name, *name.name, context_.diagnostics);
  } else if (*namesake != TypeHierarchy::object &&
             (name.types.empty() || !types_.overlap({*namesake}, types))) {
    context_.diagnostics.warn(
        name.name->span,
        fmt::format("'{}' is a type, but is declared as an object here; is a '-' missing?", name.name->word));
  }
}

/// A problem often repeats its domain's constants, so that alone is no slip.
void Declarations::warn_if_redeclared(const Sexpression& name, NameId object, const TypeUnion& types,
                                      bool is_same_list) {
  const TypeUnion& known = object_types_.at(object);
  const std::string& first = description_.names[object].text;
  const std::string as_first =
      first == name.word ? "" : fmt::format(" as '{}', since letter case means nothing,", first);
  if (!allowed_.types && !types_.overlap(known, types)) {
    context_.diagnostics.warn(
        name.span, fmt::format("'{}' is already declared{} with the type {}, so one object has two types",
                               name.word, as_first, types_.spell(known)));
  } else if (is_same_list && first != name.word) {
    context_.diagnostics.warn(
        name.span,
        fmt::format("'{}' and '{}' are one object, since letter case means nothing", first, name.word));
  }
}

void Declarations::add_predicates(std::span<const Sexpression> list) {
  for (const Sexpression& skeleton : list) {
    if (skeleton.head().starts_with(':')) refuse_if_unsupported(skeleton);
    declare(predicates_, skeleton.expect_list("a predicate"), Role::fact);
  }
}

void Declarations::add_functions(std::span<const Sexpression> list) {
  for (const auto& [skeleton, types] : read_typed_list(list)) {
    declare(functions_, *skeleton, Role::function);
    const auto gives_objects = [&](const Sexpression& type) {
      return type.key() != "number" && types_.find(type);
    };
    if (std::ranges::any_of(types, gives_objects)) object_fluents_.insert(skeleton->symbol().key());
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
  return look_up(functions_, term, Role::function);
}

std::optional<PredicateId> Declarations::find_function(std::string_view name) const {
  const auto known = functions_.find(std::string(name));
  return known == functions_.end() ? std::nullopt : std::optional(known->second);
}

bool Declarations::is_foreign_function(const Sexpression& term) const {
  const std::string name = term.symbol().key();
  return !allowed_.predicates && !is_built_in(term) && !functions_.contains(name) &&
         !predicates_.contains(name) && nearest_key(name, functions_).empty();
}

void Declarations::refuse_if_object_fluent(const Sexpression& term) const {
  if (object_fluents_.contains(term.is_list() ? term.head() : term.key()))
    refuse_unsupported(term, "functions that give objects (object fluents)");
}

TypeUnion Declarations::types_of(const TypedName& name) {
  TypeUnion types;
  for (const Sexpression& type : name.types) {
    if (!allowed_.types && !types_.find(type)) types_.refuse_undeclared(type);
    types.push_back(types_.declare(type));
    types_.note_use(types.back());
  }
  return types.empty() ? TypeUnion{TypeHierarchy::object} : types;
}

std::optional<PredicateId> Declarations::type_test(const TypedName& variable, bool required) {
  const TypeUnion types = types_of(variable);
  if (const auto known = type_tests_.find({types, required}); known != type_tests_.end())
    return known->second;

  const std::vector<NameId> members = types_.members_of(types);
  std::optional<PredicateId> test;
  if (members.size() < objects_.size() && !required) {
    test = type_test(variable, true);
  } else if (required) {
    const Span span = variable.name->span;
    test = description_.add_predicate({types_.spell(types), 1, Role::type, span});
    for (const NameId member : members) description_.initial.push_back({*test, {member}, 1, span});
  }
  return type_tests_[{types, required}] = test;
}

void Declarations::check_object(Place place, const Sexpression& name, NameId object) {
  const TypeUnion* wanted = wanted_at(place);
  const auto declared = object_types_.find(object);
  if (wanted == nullptr || declared == object_types_.end()) return;
  if (std::ranges::none_of(declared->second, [&](TypeId type) { return types_.is_within(type, *wanted); }))
    warn_of_type(place, name, declared->second);
}

void Declarations::check_variable(Place place, const Sexpression& name, const TypeUnion& types,
                                  bool may_be_wider) {
  const TypeUnion* wanted = wanted_at(place);
  if (wanted == nullptr) return;
  if (std::ranges::all_of(types, [&](TypeId type) { return types_.is_within(type, *wanted); })) return;
  if (!may_be_wider || !types_.overlap(types, *wanted)) warn_of_type(place, name, types);
}

const TypeUnion* Declarations::wanted_at(Place place) const {
  const auto declared = argument_types_.find(place.predicate);
  return declared == argument_types_.end() ? nullptr : &declared->second[place.index];
}

void Declarations::warn_of_type(Place place, const Sexpression& name, const TypeUnion& types) {
  context_.diagnostics.warn(name.span,
                            fmt::format("argument {} of '{}' is declared as {}, but '{}' has the type {}",
                                        place.index + 1, description_.predicates[place.predicate].name,
                                        types_.spell(*wanted_at(place)), name.word, types_.spell(types)));
}

NameId Declarations::add_object(const Sexpression& name) {
  if (name.is_variable())
    refuse(name.span, fmt::format("expected an object, not the variable '{}'", name.word));
  context_.budget.check();
  const auto [entry, is_new] = objects_.try_emplace(name.key());
  if (!is_new) return entry->second;
  entry->second = description_.add_name({std::string(name.word), false, name.span});
  types_.add_member(TypeHierarchy::object, entry->second);
  if (name.word.find(',') != std::string_view::npos) {
    context_.diagnostics.warn(name.span,
                              fmt::format("'{}' is read as one name; spaces stand between names", name.word));
  }
  return entry->second;
}

void Declarations::declare(Table& table, const Sexpression& skeleton, Role role) {
  context_.budget.check();
  const Sexpression& name = skeleton.symbol();
  std::vector<TypeUnion> types;
  for (const TypedName& parameter : read_typed_list(skeleton.operands())) {
    const Sexpression& variable = parameter.name->expect_word("a variable");
    if (!variable.is_variable()) {
      context_.diagnostics.warn(
          variable.span,
          fmt::format(
              "'{}' is read as an argument of '{}'; a variable starts with '?', and a type follows ' - '",
              variable.word, name.word));
    }
    types.push_back(types_of(parameter));
  }
  const std::size_t arity = types.size() + (role == Role::function ? 1 : 0);
  const auto [entry, is_new] = table.try_emplace(name.key());
  if (is_new) entry->second = description_.add_predicate({std::string(name.word), arity, role, name.span});
  if (description_.predicates[entry->second].arity != arity) {
    refuse(name.span, fmt::format("'{}' is already declared, with another number of arguments", name.word));
  }
  // A second declaration allows its own types beside those of the first.
  std::vector<TypeUnion>& allowed = argument_types_[entry->second];
  allowed.resize(types.size());
  for (std::size_t i = 0; i < types.size(); ++i)
    allowed[i].insert(allowed[i].end(), types[i].begin(), types[i].end());
}

PredicateId Declarations::look_up(Table& table, const Sexpression& atom, Role role) {
  const Sexpression& name = atom.symbol();
  const std::size_t value = role == Role::function ? 1 : 0;
  auto known = table.find(name.key());
  if (known == table.end()) {
    if (!allowed_.predicates && (role != Role::function || !is_built_in(atom)))
      refuse_undeclared(name, role == Role::function ? "function" : "predicate", table);
    const Predicate predicate{std::string(name.word), atom.operands().size() + value, role, name.span};
    known = table.emplace(name.key(), description_.add_predicate(predicate)).first;
  }
  atom.expect_operands(description_.predicates[known->second].arity - value);
  return known->second;
}

}  // namespace retort::planner
