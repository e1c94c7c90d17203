#include "planner/translation/library.hpp"

#include "engine/language/elaboration/prelude.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::planner {
namespace {

const syntax::Module& library_module(Context& context) {
  static const Source source{
      "<planner>",
#include "library.acrwl.inc"
  };
  static const syntax::Module module = syntax::parse_module(Excerpt(source), context);
  return module;
}

void add_names(const syntax::Expression& expression, absl::flat_hash_set<std::string_view>& names) {
  using Kind = syntax::Expression::Kind;
  if (expression.kind == Kind::call || expression.kind == Kind::name) names.insert(expression.text);
  for (const syntax::Expression& argument : expression.arguments) add_names(argument, names);
}

void add_names(const syntax::Rule& rule, absl::flat_hash_set<std::string_view>& names) {
  add_names(rule.body, names);
  for (const syntax::Expression& condition : rule.conditions) add_names(condition, names);
}

}  // namespace

const absl::flat_hash_set<std::string>& function_names(Context& context) {
  static const absl::flat_hash_set<std::string> names = [&] {
    absl::flat_hash_set<std::string> all = {"parts", "withValue", "allowed", "reached", "execAction"};
    for (const syntax::Module* module :
         {&library_module(context), &prelude_module(context), &builtin_module(context)}) {
      for (const syntax::Rule& rule : module->rules) all.insert(rule.name);
      for (const syntax::Declaration& declaration : module->declarations) all.insert(declaration.name);
    }
    return all;
  }();
  return names;
}

void add_library(syntax::Module& module, Context& context) {
  const std::vector<syntax::Rule>& rules = library_module(context).rules;
  absl::flat_hash_set<std::string_view> called = {"execPlan"};
  for (const syntax::Rule& rule : module.rules) add_names(rule, called);
  for (std::size_t known = 0; std::exchange(known, called.size()) != called.size();)
    for (const syntax::Rule& rule : rules)
      if (called.contains(rule.name)) add_names(rule, called);
  std::vector<syntax::Rule> reached;
  std::ranges::copy_if(rules, std::back_inserter(reached),
                       [&](const syntax::Rule& rule) { return called.contains(rule.name); });
  std::ranges::move(reached, std::back_inserter(module.rules));
}

}  // namespace retort::planner
