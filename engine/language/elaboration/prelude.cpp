#include "engine/language/elaboration/prelude.hpp"

#include <algorithm>
#include <set>

#include "engine/language/program/operators.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort {
namespace {

using Names = std::set<std::string_view>;

constexpr std::string_view lazy_fold = "foldl";
constexpr std::string_view strict_fold = "foldlStrictly";

constexpr std::string_view prelude_text =
#include "prelude.acrwl.inc"
    ;

/// Each function of the prelude has a rule that starts a line. Searching for that is far quicker than
/// parsing.
bool may_be_in_prelude(std::string_view name) {
  const std::string start = '\n' + std::string(name);
  return prelude_text.find(start + '(') != std::string_view::npos ||
         prelude_text.find(start + ' ') != std::string_view::npos;
}

/// A bare name that no pattern binds may stand for a function too.
void add_calls(syntax::FreeWalk& walk, const syntax::Expression& expression, Names& calls, Names& bare) {
  walk(expression, [&](const syntax::Expression& part) {
    if (part.kind == syntax::Expression::Kind::call) calls.insert(part.text);
    if (part.kind == syntax::Expression::Kind::name) bare.insert(part.text);
  });
}

void add_calls(const syntax::Rule& rule, Names& calls, Names& bare) {
  syntax::FreeWalk walk;
  for (const syntax::Expression& pattern : rule.patterns) walk.bind(pattern);
  add_calls(walk, rule.body, calls, bare);
  for (const syntax::Expression& condition : rule.conditions) add_calls(walk, condition, calls, bare);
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
  static const Source source{"prelude.acrwl", std::string(prelude_text)};
  static const syntax::Module module = syntax::parse_module(Excerpt(source), context);
  return module;
}

syntax::Module prelude_called_by(const syntax::Module& module, const Program& builtins, Context& context) {
  Names calls;
  Names bare;
  for (const syntax::Rule& rule : module.rules) add_calls(rule, calls, bare);
  syntax::FreeWalk walk;
  for (const syntax::Expression& statement :
       module.goal ? std::span(*module.goal) : std::span<const syntax::Expression>())
    add_calls(walk, statement, calls, bare);
  for (const syntax::Tabled& tabled : module.tabled) calls.insert(tabled.name);
  for (Names* names : {&calls, &bare}) {
    for (const syntax::Rule& rule : module.rules) names->erase(rule.name);
    for (const syntax::Declaration& declaration : module.declarations) names->erase(declaration.name);
  }
  for (const Operator& known : operators) calls.erase(known.spelling);
  std::erase_if(calls, [&](std::string_view name) { return builtins.find(name).has_value(); });
  if (calls.empty() && std::ranges::none_of(bare, may_be_in_prelude)) return {};

  const syntax::Module& prelude = prelude_module(context);
  for (const std::string_view name : calls)
    if (std::ranges::count(prelude.rules, name, &syntax::Rule::name) == 0) return prelude;
  calls.merge(bare);
  if (calls.contains(lazy_fold)) calls.insert(strict_fold);
  for (std::size_t known = 0; std::exchange(known, calls.size()) != calls.size();)
    for (const syntax::Rule& rule : prelude.rules)
      if (calls.contains(rule.name)) add_calls(rule, calls, calls);
  syntax::Module part;
  const auto is_called = [&](const auto& declared) { return calls.contains(declared.name); };
  std::ranges::copy_if(prelude.rules, std::back_inserter(part.rules), is_called);
  std::ranges::copy_if(prelude.declarations, std::back_inserter(part.declarations), is_called);
  return part;
}

void hide_strict_fold(Program& program) {
  const std::optional<Symbol> lazy = program.find(lazy_fold);
  const std::optional<Symbol> strict = program.find(strict_fold);
  if (!lazy || !strict) return;
  program.names.erase(std::exchange(program.definitions[strict->index()].name, lazy_fold));
  program.higher_order.folds.emplace(*lazy, *strict);
}

}  // namespace retort
