#include "gamma/load.hpp"

#include <algorithm>
#include <iterator>

#include "gamma/input/parameters.hpp"
#include "gamma/translation/inputs.hpp"
#include "gamma/translation/translator.hpp"

namespace retort::gamma {
namespace {

/// Leaves a sample of each table at the end of the description's multiset. A column may hold whole numbers by
/// chance. If the program fits the data only with some of those as Float, they are.
std::pair<Typing, Inputs::Columns> type_with_inputs(Description& description, const Inputs& inputs,
                                                    Context& context) {
  const std::size_t listed = description.multiset.size();
  const auto type_with = [&](Inputs::Columns as_floats) {
    description.multiset.erase(description.multiset.begin() + listed, description.multiset.end());
    std::ranges::move(inputs.samples(as_floats), std::back_inserter(description.multiset));
    return std::pair(type_program(description, context), as_floats);
  };
  const std::vector<Inputs::Columns> widenings = inputs.widenings();
  if (widenings.size() == 1) return type_with(0);
  const Diagnostics before = context.diagnostics;
  std::optional<Inputs::Columns> first_well_typed;
  for (const Inputs::Columns as_floats : widenings) {
    try {
      auto typed = type_with(as_floats);
      if (!typed.first.has_idle_reaction) return typed;
      if (!first_well_typed) first_well_typed = as_floats;
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): reported below, if no choice fits.
    }
    context.diagnostics = before;
  }
  return type_with(first_well_typed.value_or(0));
}

}  // namespace

Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context) {
  Description description = describe(root, context);
  for (const std::string& setting : options.settings) set_parameter(description, setting, context);
  const TableRequests requests = table_requests(root, {options.inputs, options.tables, options.own}, context);
  if (requests.replaces_multiset) description.multiset.clear();
  const std::size_t listed = description.multiset.size();
  Inputs inputs(requests.tables, context);
  auto [typing, as_floats] = type_with_inputs(description, inputs, context);

  Translator translator(description, std::move(typing), context);
  Contents contents;
  for (const std::size_t item : polled_below(listed, context.budget)) translator.add_listed(item, contents);
  std::vector<Table> tables = inputs.take(as_floats, translator.program(), context);
  for (std::size_t i = 0; i < tables.size(); ++i)
    translator.add_table(listed + i, std::move(tables[i]), contents);
  return {std::move(translator).finish(), std::move(contents)};
}

Loaded load(const Source& source, const LoadOptions& options, Context& context) {
  return load(yaml::read(source, context), options, context);
}

}  // namespace retort::gamma
