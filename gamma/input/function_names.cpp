#include "gamma/input/function_names.hpp"

#include <algorithm>

#include "engine/language/elaboration/prelude.hpp"
#include "engine/language/syntax/binding.hpp"
#include "gamma/input/literals.hpp"

namespace retort::gamma {
namespace {

bool takes_arguments(const std::string& name, const Description& description, Context& context) {
  if (description.parameter(name) != nullptr) return false;
  for (const syntax::Module* module :
       {&description.functions, &prelude_module(context), &builtin_module(context)}) {
    if (const auto rule = std::ranges::find(module->rules, name, &syntax::Rule::name);
        rule != module->rules.end())
      return !rule->patterns.empty();
    if (const auto declared = std::ranges::find(module->declarations, name, &syntax::Declaration::name);
        declared != module->declarations.end())
      return !declared->type.parameters.empty();
  }
  return false;
}

bool may_take_function(const Expression& expression) {
  return (expression.kind == Syntax::call && !is_operation(expression)) ||
         syntax::is_function_form(expression);
}

}  // namespace

void mark_function_names(Expression& expression, const Description& description, const NameSet& variables,
                         Context& context) {
  if (!may_take_function(expression)) {
    for (Expression& part : expression.arguments) mark_function_names(part, description, variables, context);
    return;
  }
  syntax::walk_free(expression, [&](Expression& part) {
    if (part.kind != Syntax::name || variables.contains(part.text)) return;
    context.budget.check();
    if (takes_arguments(part.text, description, context)) part.kind = Syntax::call;
  });
}

}  // namespace retort::gamma
