// Each reaction becomes a *probe*: a function with a parameter for every part whose type is wanted.
//
//     replace: x, by: x + 1    becomes    probe(p, e, k, x) -> True <== -k == k, p == x, e == x + k

#include "gamma/typing/signatures.hpp"

#include "engine/language/elaboration/first_order.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

syntax::Rule probe_of(SpelledReaction reaction, std::string name, const std::string& is_integer,
                      Names names) {
  for (const std::string& variable : reaction.variables) names.reserve(variable);
  const Span span = reaction.written->span;
  syntax::Rule probe{std::move(name), {}, constructed("True", {}, span), {}, span};
  Expressions integers;
  walk_integers(reaction, [&](Expression& literal) {
    literal =
        integers.emplace_back(named(names.fresh("number" + std::to_string(integers.size())), literal.span));
    probe.conditions.push_back(called("==", {called("-", {literal}, literal.span), literal}, literal.span));
  });
  for_each_part(reaction, [&](const Expression& part, Use use) {
    if (use == Use::condition) return probe.conditions.push_back(part);
    if (use == Use::integer) return probe.conditions.push_back(called(is_integer, {part}, part.span));
    const Expression& asked = probe.patterns.emplace_back(
        named(names.fresh("part" + std::to_string(probe.patterns.size())), part.span));
    if (use == Use::number)
      probe.conditions.push_back(called("==", {called("-", {asked}, part.span), asked}, part.span));
    probe.conditions.push_back(called("==", {asked, part}, part.span));
  });
  probe.patterns.insert(probe.patterns.end(), integers.begin(), integers.end());
  for (const std::string& variable : reaction.variables) probe.patterns.push_back(named(variable, span));
  return probe;
}

void add_hint(const TypeHint& hint, std::size_t probe, const std::string& name, syntax::Module& module) {
  module.rules[probe].conditions.push_back(called(name, {module.rules[probe].patterns[hint.pattern]}));
  module.declarations.push_back({name, {{hint.type}, {"Bool"}}});
  module.rules.push_back({name, {named("_")}, constructed("True")});
}

Signature signature_of(const SpelledReaction& reaction, const std::vector<Type>& parameters) {
  Signature signature;
  auto type = parameters.begin();
  for_each_part(reaction, [&](const Expression& /*part*/, Use use) {
    if (use == Use::pattern) signature.patterns.push_back(*type++);
    if (use == Use::product) signature.products.push_back(*type++);
    if (use == Use::absence) signature.absences.push_back(*type++);
    if (use == Use::number) signature.numbers.push_back(*type++);
  });
  signature.integers.assign(type, parameters.end() - reaction.variables.size());
  return signature;
}

}  // namespace

Signatures infer_signatures(const Vocabulary& vocabulary, std::span<const SpelledReaction> reactions,
                            const Expressions& samples, std::span<const TypeHint> hints, Names names,
                            Context& context) {
  syntax::Module module = vocabulary.module;
  const std::string is_integer = names.fresh("wholeNumber");
  module.declarations.push_back({is_integer, {{{"Int"}}, {"Bool"}}});
  module.rules.push_back({is_integer, {named("_")}, constructed("True")});
  // The data comes first, so that a clash with it is reported in the reaction.
  const std::size_t first_sample = module.rules.size();
  for (const Expression& sample : samples)
    module.rules.push_back(
        {names.fresh("element" + std::to_string(module.rules.size())), {}, sample, {}, sample.span});
  const std::size_t first_probe = module.rules.size();
  for (const SpelledReaction& reaction : polled(reactions, context.budget)) {
    std::string name = names.fresh_function(reaction.written->name);
    module.rules.push_back(probe_of(reaction, std::move(name), is_integer, names.inner()));
  }
  for (const TypeHint& hint : hints) add_hint(hint, first_probe + hint.reaction, names.fresh("hint"), module);

  const std::unique_ptr<Program> program = compile_quietly(module, context, Prelude::as_called);
  const auto type_of = [&](const std::string& name) -> const FunctionType& {
    return (*program)[*program->find(name)].type;
  };
  Signatures found;
  for (std::size_t i = 0; i < samples.size(); ++i)
    found.samples.push_back(type_of(module.rules[first_sample + i].name).result);
  for (std::size_t i = 0; i < samples.size(); ++i)
    if (holds_function(*program, found.samples[i]))
      refuse(samples[i].span,
             "an element cannot hold a function, since functions cannot be compared; this has type " +
                 print(found.samples[i]));
  for (std::size_t i = 0; i < reactions.size(); ++i)
    found.reactions.push_back(
        signature_of(reactions[i], type_of(module.rules[first_probe + i].name).parameters));
  if (vocabulary.has_molecules) found.molecules = module.data.back().constructors;
  for (syntax::Constructor& molecule : found.molecules) molecule.fields = type_of(molecule.name).parameters;
  return found;
}

}  // namespace retort::gamma
