// The types of the forms that make and call function values.

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/inference.hpp"
#include "engine/language/syntax/binding.hpp"

namespace retort {
namespace {

Typing unknown_typing(Unifier& unifier, std::size_t arity) {
  Typing typing(arity + 1);
  std::ranges::generate(typing, [&] { return unifier.fresh(); });
  return typing;
}

/// The type of the function that is left once some arguments are given.
Unifier::Id arrow_after(Unifier& unifier, const Typing& typing, std::size_t given) {
  return unifier.make(std::string(Type::arrow), {typing.begin() + given, typing.end()});
}

}  // namespace

std::span<const syntax::Expression> arguments_of(const syntax::Expression& call) {
  return std::span(call.arguments).subspan(call.kind == syntax::Expression::Kind::application ? 1 : 0);
}

void Inference::refuse_count(const syntax::Expression& call, std::size_t taken) const {
  const bool is_named = call.kind != syntax::Expression::Kind::application;
  refuse(call.span, fmt::format("{} takes {}, not {}{}", is_named ? "'" + call.text + "'" : "this function",
                                counted(taken, "argument"), arguments_of(call).size(),
                                std::ranges::count(hiding_calls, &call) != 0
                                    ? "; that function hides the variable of its name, so rename the variable"
                                    : ""));
}

void Inference::check_lambda(const syntax::Expression& lambda, Unifier::Id expected) {
  const std::span<const syntax::Expression> patterns = syntax::patterns_of(lambda);
  const Typing typing = unknown_typing(unifier_, patterns.size());
  require(lambda, arrow_after(unifier_, typing, 0), expected);
  scope.enter(patterns);
  for (std::size_t i = 0; i < patterns.size(); ++i) check_pattern(patterns[i], typing[i]);
  check(lambda.arguments.back(), typing.back());
  scope.leave();
}

void Inference::enter_let(const syntax::Expression& let) {
  syntax::walk_free(let.arguments[0], [&](const syntax::Expression& part) {
    if (part.kind == syntax::Expression::Kind::name && !part.text.starts_with('_'))
      let_names.insert(part.text);
  });
  const Unifier::Id value = unifier_.fresh();
  check(let.arguments[1], value);
  scope.enter(syntax::patterns_of(let));
  check_pattern(let.arguments[0], value);
}

// A typing with more parameters than the call has arguments leaves a function of the rest.
void Inference::check_arguments(const syntax::Expression& call, const Typing& typing, Unifier::Id expected) {
  const std::span<const syntax::Expression> arguments = arguments_of(call);
  Unifier::Id result = typing.back();
  if (arguments.size() + 1 < typing.size()) {
    result = arrow_after(unifier_, typing, arguments.size());
    if (call.kind != syntax::Expression::Kind::name) partials_.push_back({&call, result});
  }
  require(call, result, expected);
  for (std::size_t i = 0; i < arguments.size(); ++i) check(arguments[i], typing[i]);
}

void Inference::check_partial(const syntax::Expression& call, Symbol head, Unifier::Id expected) {
  if (builtin::is_search(head))
    refuse(call.span, fmt::format("'{0}' is no function value: it takes a call, as in {0}(f(x))", call.text));
  check_arguments(call, typing_of(head, call), expected);
}

void Inference::check_application(const syntax::Expression& call, Unifier::Id function,
                                  Unifier::Id expected) {
  const std::size_t given = arguments_of(call).size();
  if (given == 0) refuse(call.span, "a function value is called with at least one argument");
  if (unifier_.is_open(function))
    require(call, function, arrow_after(unifier_, unknown_typing(unifier_, given), 0));
  if (!unifier_.is_function(function)) {
    const bool is_named = call.kind == syntax::Expression::Kind::call;
    refuse(is_named ? call.span : call.arguments.front().span,
           fmt::format("{} has type {}, so it cannot be called", is_named ? "'" + call.text + "'" : "this",
                       print(unifier_.read(std::array{function}, call.span).front())));
  }
  const Typing typing = unifier_.arguments_of(function);
  const std::size_t taken = typing.size() - 1;
  if (given > taken) refuse_count(call, taken);
  if (given < taken) arities[&call] = taken;
  check_arguments(call, typing, expected);
}

bool Inference::find_named_functions() {
  const auto expected = std::ranges::stable_partition(bare_names_, [&](const BareName& name) {
    poller_.poll();
    return !unifier_.is_function(name.type);
  });
  const std::vector<BareName> found(expected.begin(), expected.end());
  bare_names_.erase(expected.begin(), expected.end());
  for (const BareName& name : found) {
    heads[name.expression] = name.function;
    check_partial(*name.expression, name.function, name.type);
  }
  return !found.empty();
}

}  // namespace retort
