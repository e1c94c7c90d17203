#include "gamma/load.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include <fmt/format.h>

#include "engine/language/program/canonical.hpp"
#include "gamma/input/parameters.hpp"
#include "gamma/translation/inputs.hpp"
#include "gamma/translation/module_writer.hpp"
#include "gamma/typing/constants.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

/// A column may hold whole numbers by chance. If the program fits the data only with some of those as Float,
/// they are.
std::pair<Typing, Inputs::Columns> type_with_inputs(Description& description, const Inputs& inputs,
                                                    Context& context) {
  const Diagnostics before = context.diagnostics;
  for (const Inputs::Columns as_floats : inputs.widenings()) {
    description.multiset = inputs.samples(as_floats);
    try {
      Typing typing = type_program(description, context);
      if (!typing.has_idle_reaction) return {std::move(typing), as_floats};
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): reported below, if no choice fits.
    }
    context.diagnostics = before;
  }
  description.multiset = inputs.samples(0);
  return {type_program(description, context), 0};
}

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

class Translator {
 public:
  Translator(const Description& description, Typing typing, Context& context)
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

  const Program& program() const { return *translation_.program; }

  Loaded with_listed_elements() && {
    Contents contents;
    Constants constants(*translation_.program, context_.budget);
    for (const std::size_t i : polled_below(description_.multiset.size(), context_.budget)) {
      const Listed& listed = description_.multiset[i];
      const Constants::Extent extent = constants.extent(listed);
      if (extent.count == 0 || extent.length() == 0) continue;
      if (listed.last) {
        add_range({wrap(Term::variable(0), i), extent.first, extent.last}, extent.count, contents);
      } else {
        contents.counted.push_back({wrap(constants.value(listed.value), i), extent.count});
      }
    }
    return {std::move(translation_), std::move(contents)};
  }

  Loaded with_tables(std::vector<Table> tables) && {
    Contents contents;
    for (std::size_t i = 0; i < tables.size(); ++i) {
      tables[i].shape = wrap(tables[i].shape, i);
      if (tables[i].shape.is_plain()) {
        contents.tables.push_back(std::move(tables[i]));
        continue;
      }
      // Under a constructor with axioms, each row has a canonical form of its own.
      Contents{{std::move(tables[i])}}.visit([&](const Row& row) {
        context_.budget.check();
        contents.counted.push_back({canonical(program(), row.term(program().terms))});
      });
    }
    return {std::move(translation_), std::move(contents)};
  }

 private:
  Symbol symbol(const std::string& name) const { return *program().find(name); }

  Term wrap(Term element, std::size_t listed) const {
    const std::string& wrapper = written_.wrappers[typing_.listed_types[listed]];
    return wrapper.empty() ? element : program().terms.make(symbol(wrapper), {element});
  }

  /// As copies of the range or as counted integers, whichever makes fewer parts.
  void add_range(const Range& range, std::uint64_t copies, Contents& contents) const {
    if (copies <= range.rows()) {
      contents.ranges.insert(contents.ranges.end(), copies, range);
      return;
    }
    Contents{.ranges = {range}}.visit(
        [&](const Row& row) { contents.counted.push_back({row.term(program().terms), copies}); });
  }

  std::string unique_name(const WrittenReaction& written) {
    std::string name = written.name;
    while (!reaction_names_.insert(name).second) name += fmt::format(" (stage {})", written.stage + 1);
    return name;
  }

  void add_reaction(std::size_t index) {
    context_.budget.check();
    const WrittenReaction& written = description_.reactions[index];
    if (index == 0 || description_.reactions[index - 1].stage != written.stage) {
      const WrittenModule::Stage& functions = written_.stages[translation_.stages.size()];
      translation_.stages.push_back(
          {.settle = symbol(functions.settle), .explore = symbol(functions.explore)});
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

  const Description& description_;
  Context& context_;
  Typing typing_;
  WrittenModule written_;
  Translation translation_;
  std::set<std::string> reaction_names_;
};

}  // namespace

Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context) {
  Description description = describe(root, context);
  for (const std::string& setting : options.settings) set_parameter(description, setting, context);
  if (options.inputs.empty())
    return Translator(description, type_program(description, context), context).with_listed_elements();

  Inputs inputs(options.inputs, options.tables, options.own_types, context);
  auto [typing, as_floats] = type_with_inputs(description, inputs, context);
  Translator translator(description, std::move(typing), context);
  std::vector<Table> tables = inputs.take(as_floats, translator.program(), context);
  return std::move(translator).with_tables(std::move(tables));
}

Loaded load(const Source& source, const LoadOptions& options, Context& context) {
  return load(yaml::read(source, context), options, context);
}

}  // namespace retort::gamma
