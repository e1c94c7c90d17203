#include "gamma/load.hpp"

#include "gamma/input/parameters.hpp"
#include "gamma/translation/inputs.hpp"
#include "gamma/translation/translator.hpp"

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

}  // namespace

Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context) {
  Description description = describe(root, context);
  for (const std::string& setting : options.settings) set_parameter(description, setting, context);
  Contents contents;
  if (options.inputs.empty()) {
    Translator translator(description, type_program(description, context), context);
    for (const std::size_t item : polled_below(description.multiset.size(), context.budget))
      translator.add_listed(item, contents);
    return {std::move(translator).finish(), std::move(contents)};
  }
  Inputs inputs(options.inputs, options.tables, options.own_types, context);
  auto [typing, as_floats] = type_with_inputs(description, inputs, context);
  Translator translator(description, std::move(typing), context);
  std::vector<Table> tables = inputs.take(as_floats, translator.program(), context);
  for (std::size_t item = 0; item < tables.size(); ++item)
    translator.add_table(item, std::move(tables[item]), contents);
  return {std::move(translator).finish(), std::move(contents)};
}

Loaded load(const Source& source, const LoadOptions& options, Context& context) {
  return load(yaml::read(source, context), options, context);
}

}  // namespace retort::gamma
