#include "gamma/translation/translator.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "engine/language/program/canonical.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

/// The multiset is no part of the module, so a call there may need a function that no rule calls.
Prelude prelude_for(std::span<const Listed> multiset) {
  bool has_call = false;
  const auto note = [&](const Expression& part) { has_call |= part.kind == Syntax::call; };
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
  for (std::size_t i = 0; i < description.reactions.size(); ++i) add_reaction(i);
}

void Translator::add_listed(std::size_t item, Contents& contents) {
  if (!constants_) constants_.emplace(*translation_.program, context_.budget);
  const Listed& listed = description_.multiset[item];
  const Constants::Extent extent = constants_->extent(listed);
  if (extent.count == 0 || extent.length() == 0) return;
  if (listed.last) {
    add_range({wrap(Term::variable(0), item), extent.first, extent.last}, extent.count, contents);
  } else {
    contents.counted.push_back({wrap(constants_->value(listed.value), item), extent.count});
  }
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

/// As copies of the range or as counted integers, whichever makes fewer parts.
void Translator::add_range(const Range& range, std::uint64_t copies, Contents& contents) const {
  if (copies <= range.rows()) {
    contents.ranges.insert(contents.ranges.end(), copies, range);
    return;
  }
  Contents{.ranges = {range}}.visit(
      [&](const Row& row) { contents.counted.push_back({row.term(program().terms), copies}); });
}

std::string Translator::unique_name(const WrittenReaction& written) {
  std::string name = written.name;
  while (!reaction_names_.insert(name).second) name += fmt::format(" (stage {})", written.stage + 1);
  return name;
}

void Translator::add_reaction(std::size_t index) {
  context_.budget.check();
  const WrittenReaction& written = description_.reactions[index];
  if (index == 0 || description_.reactions[index - 1].stage != written.stage) {
    const WrittenModule::Stage& functions = written_.stages[translation_.stages.size()];
    translation_.stages.push_back({.settle = symbol(functions.settle), .explore = symbol(functions.explore)});
  }
  translation_.reactions.push_back(
      {unique_name(written), written.span, describe_types(typing_.instances[index])});

  const std::optional<std::vector<Reaction>> found =
      reactions_of(program(), symbol(written_.functions[index]));
  if (!found) throw std::logic_error("a GAMMA reaction was translated into a rule of another shape");
  Stage& stage = translation_.stages.back();
  stage.reactions.insert(stage.reactions.end(), found->begin(), found->end());
  stage.origins.resize(stage.reactions.size(), index);
  if (found->front().taken.empty())
    context_.diagnostics.warn(
        written.span,
        fmt::format("the reaction '{}' uses up no element, so it can fire for ever", written.name));
}

}  // namespace retort::gamma
