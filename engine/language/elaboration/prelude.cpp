#include "engine/language/elaboration/prelude.hpp"

#include <algorithm>
#include <set>

#include "engine/language/program/operators.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort {
namespace {

using Names = std::set<std::string_view>;

void add_calls(const syntax::Expression& expression, Names& calls) {
  if (expression.kind == syntax::Expression::Kind::call) calls.insert(expression.text);
  for (const syntax::Expression& argument : expression.arguments) add_calls(argument, calls);
}

void add_calls(const syntax::Rule& rule, Names& calls) {
  add_calls(rule.body, calls);
  for (const syntax::Expression& condition : rule.conditions) add_calls(condition, calls);
}

}  // namespace

const syntax::Module& builtin_module(Context& context) {
  static const Source source{
      "builtins.acrwl",
#include "builtins.acrwl.inc"
  };
  static const syntax::Module module = syntax::parse_module(Excerpt(source), context);
  return module;
}

const syntax::Module& prelude_module(Context& context) {
  static const Source source{
      "prelude.acrwl",
#include "prelude.acrwl.inc"
  };
  static const syntax::Module module = syntax::parse_module(Excerpt(source), context);
  return module;
}

syntax::Module prelude_called_by(const syntax::Module& module, const Program& builtins, Context& context) {
  Names calls;
  for (const syntax::Rule& rule : module.rules) add_calls(rule, calls);
  for (const syntax::Expression& statement :
       module.goal ? std::span(*module.goal) : std::span<const syntax::Expression>())
    add_calls(statement, calls);
  for (const syntax::Rule& rule : module.rules) calls.erase(rule.name);
  for (const syntax::Declaration& declaration : module.declarations) calls.erase(declaration.name);
  for (const Operator& known : operators) calls.erase(known.spelling);
  std::erase_if(calls, [&](std::string_view name) { return builtins.find(name).has_value(); });
  if (calls.empty()) return {};

  const syntax::Module& prelude = prelude_module(context);
  for (const std::string_view name : calls)
    if (std::ranges::count(prelude.rules, name, &syntax::Rule::name) == 0) return prelude;
  for (std::size_t known = 0; std::exchange(known, calls.size()) != calls.size();)
    for (const syntax::Rule& rule : prelude.rules)
      if (calls.contains(rule.name)) add_calls(rule, calls);
  syntax::Module part;
  const auto is_called = [&](const auto& declared) { return calls.contains(declared.name); };
  std::ranges::copy_if(prelude.rules, std::back_inserter(part.rules), is_called);
  std::ranges::copy_if(prelude.declarations, std::back_inserter(part.declarations), is_called);
  return part;
}

}  // namespace retort
