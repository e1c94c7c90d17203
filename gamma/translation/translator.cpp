#include "gamma/translation/translator.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "gamma/translation/listed_elements.hpp"
#include "gamma/translation/parts_rule.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

/// The multiset is no part of the module, so a call there may need a function that no rule calls.
Prelude prelude_for(std::span<const Listed> multiset) {
  bool has_call = false;
  const auto note = [&](const Expression& part) { has_call |= part.kind == Syntax::call && !is_range(part); };
  for (const Listed& listed : multiset) {
    walk(listed.value, note);
    if (listed.last) walk(*listed.last, note);
    if (listed.count) walk(*listed.count, note);
  }
  return has_call ? Prelude::whole : Prelude::as_called;
}

std::string describe_types(std::span<const Signature> instances) {
  const auto list = [](std::span<const Type> types) {
    std::string text;
    for (const Type& type : types) text += (text.empty() ? "" : ", ") + print(type);
    return text.empty() ? "nothing" : text;
  };
  std::string text;
  for (const Signature& instance : instances)
    text +=
        fmt::format("{}{} -> {}", text.empty() ? "" : "; ", list(instance.patterns), list(instance.products));
  return text;
}

}  // namespace

Translator::Translator(const Description& description, Typing typing, Context& context)
    : description_(description),
      context_(context),
      typing_(std::move(typing)),
      written_(write_module(typing_, context.budget)) {
  translation_.name = description.name;
  translation_.program = compile(written_.module, context, prelude_for(description.multiset));
  translation_.result_variable = typing_.names.fresh("result");
  translation_.range_function = typing_.names.fresh("between");
  translation_.count_function = typing_.names.fresh("copies");
  for (const std::string& wrapper : written_.wrappers)
    if (!wrapper.empty()) translation_.wrappers.push_back(symbol(wrapper));
  for (const std::string& name : written_.hidden)
    translation_.program->definitions[symbol(name).index()].origin = Origin::generated;
  translation_.steps = typing_.steps;
  for (const auto& [settle, explore] : written_.steps)
    translation_.functions.push_back({symbol(settle), symbol(explore)});
  if (!written_.output.empty()) translation_.output_function = symbol(written_.output);
  for (const std::size_t i : polled_below(description.reactions.size(), context.budget)) {
    const WrittenReaction& written = description.reactions[i];
    std::vector<Reaction> instances = instances_of(i);
    if (written.role == WrittenReaction::Role::reaction) {
      add_reaction(i, std::move(instances));
    } else if (written.role == WrittenReaction::Role::output) {
      std::ranges::move(instances, std::back_inserter(translation_.output));
    } else {
      translation_.watched.push_back({written.name, std::move(instances)});
    }
  }
}

void Translator::add_listed(std::size_t item, Contents& contents) {
  if (!constants_) constants_.emplace(*translation_.program, context_.budget);
  const Listed& listed = description_.multiset[item];
  const std::uint64_t copies = listed.count ? constants_->count(*listed.count, "a count") : 1;
  if (!listed.last && !has_part(listed.value, is_range)) {
    if (copies != 0) contents.counted.push_back({wrap(constants_->value(listed.value), item), copies});
    return;
  }
  Contents once = elements_in(as_expression(listed), *constants_, program(), context_.budget);
  for (Range& range : once.ranges) range.shape = wrap(range.shape, item);
  for (Table& table : std::exchange(once.tables, {})) add_table(item, std::move(table), once);
  add_copies(std::move(once), copies, contents);
}

void Translator::add_table(std::size_t item, Table table, Contents& contents) const {
  table.shape = wrap(table.shape, item);
  if (table.shape.is_plain()) return contents.tables.push_back(std::move(table));
  // Under a constructor with axioms, each row has a canonical form of its own.
  Contents{{std::move(table)}}.visit([&](const Row& row) {
    context_.budget.check();
    contents.counted.push_back({canonical(program(), row.term(program().terms))});
  });
}

Term Translator::wrap(Term element, std::size_t item) const {
  const std::string& wrapper = written_.wrappers[typing_.listed_types[item]];
  return wrapper.empty() ? element : program().terms.make(symbol(wrapper), {element});
}

// As copies of the parts or as counted elements, whichever makes fewer.
void Translator::add_copies(Contents once, std::uint64_t copies, Contents& contents) const {
  constexpr std::uint64_t most_copied = 64;
  if (copies > std::min(once.size(), most_copied)) {
    context_.budget.reserve(once.size() * sizeof(Counted));
    return once.visit([&](const Row& row) {
      context_.budget.check();
      contents.counted.push_back({row.term(program().terms), copies});
    });
  }
  for (std::uint64_t copy = 1; copy < copies; ++copy) contents.add(once);
  if (copies != 0) contents.add(std::move(once));
}

std::string Translator::unique_name(const WrittenReaction& written) {
  std::string name = written.name;
  while (!reaction_names_.insert(name).second) name += fmt::format(" (stage {})", written.stage + 1);
  return name;
}

std::vector<Reaction> Translator::instances_of(std::size_t index) const {
  const WrittenModule::Function& function = written_.functions[index];
  if (function.instances.empty()) {
    std::optional<std::vector<Reaction>> found = reactions_of(program(), symbol(function.name));
    if (!found) throw std::logic_error("a GAMMA reaction was translated into a rule of another shape");
    return *std::move(found);
  }
  std::vector<Reaction> instances;
  instances.reserve(function.instances.size());
  for (const auto& [spelled, parts] : function.instances)
    instances.push_back(reaction_from_parts(program(), spelled, program()[symbol(parts)].rules.front()));
  return instances;
}

void Translator::add_reaction(std::size_t index, std::vector<Reaction> instances) {
  const WrittenReaction& written = description_.reactions[index];
  if (index == 0 || description_.reactions[index - 1].stage != written.stage)
    translation_.stages.emplace_back();
  translation_.reactions.push_back(
      {unique_name(written), written.span, describe_types(typing_.instances[index])});
  const Reaction& first = instances.front();
  if (first.taken.empty() && first.forbidden.empty() && first.rate.empty() && !first.is_derivation())
    context_.diagnostics.warn(
        written.span, fmt::format("the reaction '{}' uses up no element, so it can fire for ever; with "
                                  "'ensure' in place of 'by', it adds only what is absent",
                                  written.name));
  Stage& stage = translation_.stages.back();
  std::ranges::move(instances, std::back_inserter(stage.reactions));
  stage.origins.resize(stage.reactions.size(), index);
}

}  // namespace retort::gamma
