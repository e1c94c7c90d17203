// Builds the signature: types, transparent constructors, and the functions' names and arities.

#include <algorithm>
#include <set>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/inference.hpp"
#include "engine/language/elaboration/layer.hpp"

namespace retort {
namespace {

std::string place_of(Span span) {
  const Diagnostic earlier(span, "");
  return earlier.line == 0 ? "" : fmt::format(" at {}:{}", earlier.file, earlier.line);
}

Definition& define(Layer& layer, const std::string& name, Symbol::Kind kind, std::size_t arity, Span span) {
  layer.context.budget.check();
  const Symbol symbol(static_cast<std::uint32_t>(layer.program.definitions.size()), kind);
  layer.program.names[name] = symbol;
  return layer.program.definitions.emplace_back(
      Definition{.symbol = symbol, .name = name, .arity = arity, .origin = layer.origin, .span = span});
}

const Datatype* find_datatype(const Layer& layer, const std::string& name) {
  const auto found = layer.datatypes.find(name);
  return found == layer.datatypes.end() ? nullptr : &layer.program.datatypes[found->second];
}

/// Checks the names in a written type. A faulty part becomes a hole, so that it causes no further errors.
/// `data` is the declaration that the type is a field of, if it is one.
Type checked_type(Layer& layer, const Type& type, const syntax::Data* data) {
  const auto hole = [&] { return layer.unifier.read(std::array{layer.unifier.hole()}, type.span).front(); };
  const auto faulty = [&](std::string cause) {
    layer.context.diagnostics.error(type.span, std::move(cause));
    return hole();
  };
  layer.context.budget.check();
  if (type.name == "_") return hole();
  if (type.is_variable()) {
    if (data == nullptr || std::ranges::count(data->parameters, type.name) != 0) return type;
    return faulty(
        fmt::format("the type variable '{0}' is no parameter of {1}, but constructors must be "
                    "transparent: declare data {1}({0})",
                    type.name, data->name));
  }
  if (type.is_function() && type.arguments.size() == 1)
    return faulty("a function that is a value has at least one parameter, as in (()) -> Int");
  if (!type.is_tuple() && !type.is_function()) {
    const auto& datatypes = layer.program.datatypes;
    const Datatype* known = find_datatype(layer, type.name);
    if (known == nullptr) {
      std::vector<std::string> names(datatypes.size());
      std::ranges::transform(datatypes, names.begin(), &Datatype::name);
      return faulty(fmt::format("unknown type '{}'{}", type.name, suggestion(type.name, names)));
    }
    if (known->parameters.size() != type.arguments.size())
      return faulty(fmt::format("the type {} takes {}, not {}", type.name,
                                counted(known->parameters.size(), "argument"), type.arguments.size()));
  }
  Type result{type.name, {}, type.span};
  for (const Type& argument : type.arguments) result.arguments.push_back(checked_type(layer, argument, data));
  return result;
}

void declare_type(Layer& layer, const syntax::Data& data) {
  auto& datatypes = layer.program.datatypes;
  if (const Datatype* known = find_datatype(layer, data.name))
    refuse(data.span, fmt::format("the type {} is {}", data.name,
                                  known->origin == Origin::user ? "declared twice" : "built in"));
  if (std::set(data.parameters.begin(), data.parameters.end()).size() != data.parameters.size())
    refuse(data.span, fmt::format("two parameters of {} have the same name", data.name));
  layer.datatypes[data.name] = datatypes.size();
  datatypes.push_back({.name = data.name, .parameters = data.parameters, .origin = layer.origin});
}

std::set<std::string> heads_of_axioms(const syntax::Module& module) {
  std::set<std::string> heads;
  for (const syntax::Equation& equation : module.equations)
    heads.insert({equation.left.text, equation.right.text});
  return heads;
}

void declare_constructor(Layer& layer, const syntax::Data& data, std::size_t datatype,
                         const syntax::Constructor& constructor, bool algebraic) {
  if (const auto known = layer.program.find(constructor.name))
    refuse(constructor.span,
           fmt::format("the constructor {} is already declared{}", constructor.name,
                       layer.program[*known].origin == Origin::user ? place_of(layer.program[*known].span)
                                                                    : ": it is built in"));
  FunctionType type{{}, {data.name}};
  for (const std::string& parameter : data.parameters) type.result.arguments.push_back({parameter});
  for (const Type& field : constructor.fields) type.parameters.push_back(checked_type(layer, field, &data));
  Definition& definition =
      define(layer, constructor.name, algebraic ? Symbol::Kind::algebraic : Symbol::Kind::free,
             constructor.fields.size(), constructor.span);
  definition.type = std::move(type);
  definition.datatype = datatype;
  layer.program.datatypes[datatype].constructors.push_back(definition.symbol);
}

const Definition* own_function(const Layer& layer, const std::string& name) {
  const auto known = layer.program.find(name);
  return known && layer.program[*known].origin == layer.origin ? &layer.program[*known] : nullptr;
}

}  // namespace

void Layer::declare_data() {
  std::vector<const syntax::Data*> accepted;
  for (const Datatype& earlier : program.datatypes) datatypes.emplace(earlier.name, datatypes.size());
  std::size_t datatype = program.datatypes.size();
  for (const syntax::Data& data : module.data)
    if (context.attempt([&] { declare_type(*this, data); })) accepted.push_back(&data);

  // The built-in axioms name their constructors by brackets.
  const std::set<std::string> algebraic =
      origin == Origin::builtin ? std::set<std::string>{"MsetCons", "SetCons"} : heads_of_axioms(module);
  for (const syntax::Data* data : accepted) {
    for (const syntax::Constructor& constructor : data->constructors)
      context.attempt([&] {
        declare_constructor(*this, *data, datatype, constructor, algebraic.contains(constructor.name));
      });
    ++datatype;
  }
}

void Layer::declare_functions() {
  absl::flat_hash_map<std::string_view, bool> has_patterns;  // Of each function with rules.
  for (const syntax::Rule& rule : polled(module.rules, context.budget))
    if (!module.declarations.empty()) has_patterns[rule.name] |= !rule.patterns.empty();

  for (const syntax::Declaration& declaration : module.declarations) {
    if (const Definition* earlier = own_function(*this, declaration.name)) {
      context.diagnostics.error(declaration.span, fmt::format("the type of '{}' is already declared{}",
                                                              declaration.name, place_of(earlier->span)));
      continue;
    }
    FunctionType type{{}, checked_type(*this, declaration.type.result, nullptr)};
    for (const Type& parameter : declaration.type.parameters)
      type.parameters.push_back(checked_type(*this, parameter, nullptr));
    const bool is_bare = !has_patterns.contains(declaration.name);
    // With `next : (Int) -> Int` and `next -> add(1)`, it takes no arguments and its value is a function.
    if (!is_bare && !has_patterns[declaration.name] && !type.parameters.empty()) {
      type.parameters.push_back(std::move(type.result));
      type.result = {std::string(Type::arrow), std::exchange(type.parameters, {})};
    }
    if (is_bare && origin == Origin::user && declaration.span.source != nullptr)
      context.diagnostics.warn(declaration.span,
                               fmt::format("'{}' has no rules, so every call of it fails", declaration.name));
    const auto kind = is_bare && origin == Origin::builtin ? Symbol::Kind::primitive : Symbol::Kind::function;
    define(*this, declaration.name, kind, type.parameters.size(), declaration.span).type = type;
  }
  for (const syntax::Rule& rule : module.rules)
    if (own_function(*this, rule.name) == nullptr)
      define(*this, rule.name, Symbol::Kind::function, rule.patterns.size(), rule.span);
}

void Layer::mark_tabled() {
  if (module.tabled.empty()) return;
  absl::flat_hash_set<std::string_view> with_rules;
  for (const syntax::Rule& rule : polled(module.rules, context.budget)) with_rules.insert(rule.name);
  for (const syntax::Tabled& tabled : module.tabled) {
    context.attempt([&] {
      const std::optional<Symbol> function = program.find(tabled.name);
      if (!function)
        refuse(tabled.span,
               fmt::format("unknown function '{}'{}", tabled.name, suggest_symbol(program, tabled.name)));
      if (program[*function].origin != origin)
        refuse(tabled.span,
               fmt::format("'{}' is built in, so it cannot be tabled: table a function of your own "
                           "that calls it",
                           tabled.name));
      if (!with_rules.contains(tabled.name))
        refuse(tabled.span, fmt::format("'{}' has no rules, so it cannot be tabled", tabled.name));
      program.definitions[function->index()].is_tabled = true;
    });
  }
}

void Layer::fill_holes() {
  unifier.fill_holes();
  for (Definition& definition : polled(program.definitions, context.budget)) {
    if (definition.origin != origin || print(definition.type).find('?') == std::string::npos) continue;
    definition.type = read_typing(unifier, instantiate(unifier, definition.type, Unifier::Variables::rigid),
                                  definition.span);
  }
}

}  // namespace retort
