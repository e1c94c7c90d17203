#include "engine/language/elaboration/inference.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/syntax/binding.hpp"

namespace retort {
namespace {

using Expression = syntax::Expression;

struct Conversion {
  std::string_view from;
  std::string_view to;
  std::string_view advice;
};
constexpr auto conversions = std::to_array<Conversion>(
    {{"Set", "List", "members(s) lists a set, and card(s) counts it"},
     {"Mset", "List", "elements(m) lists a multiset, and size(m) counts it"},
     {"List", "Set", "toSet(xs) makes a set of a list, and length(xs) counts a list"},
     {"List", "Mset", "toMset(xs) makes a multiset of a list, and length(xs) counts a list"},
     {"Set", "Mset", "toMset(members(s)) makes a multiset of a set, and card(s) counts a set"},
     {"Mset", "Set", "toSet(elements(m)) makes a set of a multiset, and size(m) counts a multiset"}});

std::string explain_mismatch(Unifier::Outcome outcome, const Type& found, const Type& expected) {
  const std::string has = print(found);
  const std::string needs = print(expected);
  std::string mismatch = fmt::format("this has type {}, but {} is expected", has, needs);
  if (outcome == Unifier::Outcome::infinite) return mismatch + ", and no type can contain itself";
  if (outcome == Unifier::Outcome::too_specific)
    return mismatch + ": it must be as general as the declared type, in which a variable stands for any type";
  if (outcome == Unifier::Outcome::not_a_number)
    return mismatch + (found.is_variable() && expected.is_variable()
                           ? ": name a type variable 'number' to make it Int or Float"
                           : ": a number is an Int or a Float");
  if (found.is_function() && expected.is_function() && found.arguments.size() != expected.arguments.size())
    return mismatch + ": they take different numbers of arguments";
  if ((has == "Int" && needs == "Float") || (has == "Float" && needs == "Int"))
    return mismatch + ": write 1.0 for a Float, or convert with toFloat or floor";
  for (const auto& [from, to, advice] : conversions)
    if (found.name == from && expected.name == to) return fmt::format("{}: {}", mismatch, advice);
  return mismatch;
}

}  // namespace

Typing instantiate(Unifier& unifier, const FunctionType& type, Unifier::Instance& instance,
                   Unifier::Variables variables) {
  Typing typing;
  typing.reserve(type.parameters.size() + 1);
  for (const Type& parameter : type.parameters)
    typing.push_back(unifier.instantiate(parameter, instance, variables));
  typing.push_back(unifier.instantiate(type.result, instance, variables));
  return typing;
}

Typing instantiate(Unifier& unifier, const FunctionType& type, Unifier::Variables variables) {
  Unifier::Instance instance;
  return instantiate(unifier, type, instance, variables);
}

FunctionType read_typing(Unifier& unifier, const Typing& typing, Span where) {
  FunctionType type{unifier.read(typing, where), {}};
  type.result = std::move(type.parameters.back());
  type.parameters.pop_back();
  return type;
}

void Inference::require(const Expression& expression, Unifier::Id found, Unifier::Id expected) {
  const Unifier::Outcome outcome = unifier_.unify(found, expected);
  if (outcome == Unifier::Outcome::unified) return;
  // A function where none belongs comes most often of a forgotten argument.
  if (unifier_.is_function(found) != unifier_.is_function(expected)) {
    for (const auto& [call, type] : partials_)
      if (type == unifier_.find(found) || type == unifier_.find(expected))
        refuse_count(*call, arguments_of(*call).size() + unifier_.arguments_of(type).size() - 1);
  }
  const std::vector<Type> types = unifier_.read(std::array{expected, found}, expression.span);
  refuse(expression.span, explain_mismatch(outcome, types[1], types[0]));
}

void Inference::check(const Expression& expression, Unifier::Id expected) {
  poller_.poll();
  if (const auto variable = scope.variable(expression)) {
    if (const auto function = scope.function_named(expression)) {
      bare_names_.push_back({{&expression, expected}, *function, *variable});
      if (unifier_.is_function(expected)) find_named_functions();
    } else {
      check_variable(expression, *variable, expected);
    }
    return;
  }
  if (const Brackets* brackets = brackets_of(expression))
    return check_collection(expression, brackets->cons, expected);
  switch (expression.kind) {
    case Expression::Kind::integer: return check_literal(expression, "Int", expected);
    case Expression::Kind::real: return check_literal(expression, "Float", expected);
    case Expression::Kind::string: return check_literal(expression, "String", expected);
    case Expression::Kind::lambda: return check_lambda(expression, expected);
    case Expression::Kind::let:
      enter_let(expression);
      check(expression.arguments.back(), expected);
      return scope.leave();
    case Expression::Kind::application: {
      const Unifier::Id function = unifier_.fresh();
      check(expression.arguments.front(), function);
      return check_application(expression, function, expected);
    }
    default: return check_call(expression, expected);
  }
}

void Inference::check_pattern(const Expression& pattern, Unifier::Id expected) {
  syntax::walk_free(pattern, [&](const Expression& part) {
    if (part.kind != Expression::Kind::constructor) return;
    if (const std::size_t arity = program_[scope.head(part)].arity; arity != part.arguments.size())
      refuse_count(part, arity);
  });
  check(pattern, expected);
}

void Inference::check_variable(const Expression& name, std::size_t variable, Unifier::Id expected) {
  const auto [entry, is_new] = variable_types_.try_emplace(variable, expected);
  if (is_new && scope.is_free(variable)) first_order_.note_search(expected, name.text, name.span);
  require(name, entry->second, expected);
}

void Inference::check_literal(const Expression& literal, const char* type, Unifier::Id expected) {
  if (!unifier_.is(expected, type)) require(literal, unifier_.make(type), expected);
}

void Inference::check_collection(const Expression& collection, Symbol cons, Unifier::Id expected) {
  const Typing typing = typing_of(cons, collection);
  require(collection, typing.back(), expected);
  for (const Expression& item : collection.arguments)
    check(item, collection.open && &item == &collection.arguments.back() ? typing.back() : typing.front());
}

Typing Inference::typing_of(Symbol head, const Expression& use) {
  if (open_ != nullptr && open_->contains(head.index())) return open_->at(head.index());
  if (builtin::is_tuple(head)) return instantiate(unifier_, program_.type_of(head));
  Unifier::Instance instance;
  Typing typing = instantiate(unifier_, program_[head].type, instance);
  first_order_.note_use(head, instance, use.span);
  if (const auto& folds = program_.higher_order.folds; folds && head == folds->first)
    folds_.push_back({&use, typing.back()});
  return typing;
}

void Inference::check_call(const Expression& call, Unifier::Id expected) {
  if (const auto variable = scope.called_variable(call)) {
    const Unifier::Id function = unifier_.fresh();
    check_variable(call, *variable, function);
    return check_application(call, function, expected);
  }
  if (call.kind == Expression::Kind::call && let_names.contains(call.text) && !program_.find(call.text))
    refuse(call.span, fmt::format("unknown function '{}': {}. A function that calls itself, or that is "
                                  "needed elsewhere, has rules of its own",
                                  call.text, let_scope));
  const Symbol head = scope.head(call);
  if (call.kind == Expression::Kind::call && scope.is_bound(call.text)) hiding_calls.push_back(&call);
  const std::size_t arity = program_[head].arity;
  if (call.arguments.size() < arity) return check_partial(call, head, expected);
  if (call.arguments.size() > arity) {
    if (arity > 0 || head.is_constructor()) refuse_count(call, arity);
    const Unifier::Id value = typing_of(head, call).back();
    if (!unifier_.is_function(value) && !unifier_.is_open(value)) refuse_count(call, arity);
    return check_application(call, value, expected);
  }
  if (head == builtin::append) appends_.push_back({&call, expected});
  check_arguments(call, head == builtin::append ? Typing(3, expected) : typing_of(head, call), expected);
  if (builtin::is_search(head)) check_search(call);
}

void Inference::check_search(const Expression& search) {
  const Expression& call = search.arguments.front();
  const auto calls_rules = [&] {
    if (call.kind == Expression::Kind::let) return true;
    if (call.kind == Expression::Kind::application || scope.called_variable(call))
      return !arities.contains(&call);
    if ((call.kind != Expression::Kind::call && call.kind != Expression::Kind::name) || scope.variable(call))
      return false;
    const Definition& function = program_[scope.head(call)];
    return function.origin != Origin::builtin && call.arguments.size() >= function.arity &&
           !arities.contains(&call);
  };
  if (!calls_rules())
    refuse(call.span,
           fmt::format("'{0}' takes a call of a function defined by rules, as in {0}(f(x))", search.text));
}

void Inference::check_statement(const Expression& statement) {
  if (statement.kind == Expression::Kind::let) {
    enter_let(statement);
    check_statement(statement.arguments.back());
    return scope.leave();
  }
  const auto is_shown = [&](const Expression& side) { return std::ranges::binary_search(shown_, &side); };
  if (!syntax::is_joinability(statement) || std::ranges::none_of(statement.arguments, is_shown))
    return check(statement, unifier_.make("Bool"));
  // One side is enough: `x == y` stays a search for x.
  const Expression* shown = &statement.arguments[is_shown(statement.arguments[1]) ? 1 : 0];
  const Unifier::Id type = unifier_.fresh();
  for (const Expression& side : statement.arguments) {
    if (&side == shown) variable_types_[*scope.variable(side)] = type;
    check(side, type);
  }
}

void Inference::check_goal(std::span<const Expression> statements) {
  absl::flat_hash_map<std::string_view, std::size_t> uses;
  std::vector<const Expression*> names;
  for (const Expression& statement : statements) {
    syntax::walk_free(statement, [&](const Expression& part) {
      poller_.poll();
      if (part.kind == Expression::Kind::name || part.kind == Expression::Kind::call) ++uses[part.text];
      if (part.kind == Expression::Kind::name) names.push_back(&part);
    });
  }
  for (const Expression* name : names)
    if ((name->text == "_" || uses[name->text] == 1) && !program_.find(name->text)) shown_.push_back(name);
  std::ranges::sort(shown_);
  for (const Expression& statement : statements) check_statement(statement);
}

bool Inference::is_flat(Unifier::Id type) {
  const auto is_scalar = [&](Unifier::Id part) {
    return unifier_.is_number(part) || unifier_.is(part, "Bool") || unifier_.is(part, "String");
  };
  return is_scalar(type) ||
         (unifier_.is(type, "") && std::ranges::all_of(unifier_.arguments_of(type), is_scalar));
}

void Inference::settle() {
  while (find_named_functions()) {
  }
  for (const BareName& name : std::exchange(bare_names_, {}))
    check_variable(*name.expression, name.variable, name.type);
  for (const auto& [expression, type] : appends_) {
    if (unifier_.is(type, "String")) {
      heads[expression] = builtin::primitive(Primitive::concatenate);
    } else {
      require(*expression, unifier_.make("List", {unifier_.fresh()}), type);
    }
  }
  for (const auto& [expression, type] : folds_)
    if (is_flat(type)) heads[expression] = program_.higher_order.folds->second;
}

}  // namespace retort
