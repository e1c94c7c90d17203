#include "gamma/load.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "gamma/input/advice.hpp"
#include "gamma/input/parameters.hpp"
#include "gamma/translation/inputs.hpp"
#include "gamma/translation/pitfalls.hpp"
#include "gamma/translation/translator.hpp"

namespace retort::gamma {
namespace {

NameSet constructors_of(const Description& description, std::span<const TableRequest> requests) {
  NameSet names = declared_constructors(description);
  walk_parts(description, [&](const Expression& part, bool /*in_pattern*/) {
    if (part.kind == Syntax::constructor) names.insert(part.text);
  });
  for (const TableRequest& request : requests)
    if (!request.constructor.empty()) names.insert(request.constructor);
  return names;
}

/// Leaves a sample of each table at the end of the description's multiset. A column may hold whole numbers by
/// chance, and CSV does not tell a term from a string. If the program fits the data only with some columns as
/// Float, or as terms, they are.
std::pair<Typing, Inputs::Reading> type_with_inputs(Description& description, Inputs& inputs,
                                                    Context& context) {
  const std::size_t listed = description.multiset.size();
  const auto type_with = [&](Inputs::Reading reading) {
    description.multiset.erase(description.multiset.begin() + listed, description.multiset.end());
    std::ranges::move(inputs.samples(reading, context), std::back_inserter(description.multiset));
    return std::pair(type_program(description, context), reading);
  };
  if (inputs.is_empty()) return type_with({});
  const Diagnostics before = context.diagnostics;
  std::optional<Inputs::Reading> first_well_typed;
  for (const bool with_terms : {false, true}) {
    if (first_well_typed) break;
    for (const Inputs::Reading reading :
         with_terms ? inputs.readings_with_terms(context) : inputs.widenings()) {
      try {
        auto typed = type_with(reading);
        if (!typed.first.has_idle_reaction) return typed;
        if (!first_well_typed) first_well_typed = reading;
      } catch (const Error&) {  // NOLINT(bugprone-empty-catch): reported below, if no reading fits.
      }
      context.diagnostics = before;
    }
  }
  return type_with(first_well_typed.value_or(Inputs::Reading()));
}

void add_rows(const Translator& translator, std::size_t item, Inputs::Rows rows, Contents& contents,
              const Budget& budget) {
  if (rows.counts.empty()) return translator.add_table(item, std::move(rows.table), contents);
  Contents once;
  translator.add_table(item, std::move(rows.table), once);
  auto count = rows.counts.begin();
  once.visit([&](const Row& row) {
    budget.check();
    if (const std::uint64_t copies = *count++; copies > 0)
      contents.counted.push_back({row.term(translator.program().terms), copies});
  });
}

}  // namespace

Loaded load(const yaml::Node& root, const LoadOptions& options, Context& context) {
  Description description = describe(root, context);
  for (const std::string& setting : options.settings) set_parameter(description, setting, context);
  const TableRequests requests = table_requests(root, {options.inputs, options.tables, options.own}, context);
  std::vector<Listed> replaced;
  if (requests.replaces_multiset) replaced.swap(description.multiset);
  const std::size_t listed = description.multiset.size();
  Inputs inputs(requests.tables, constructors_of(description, requests.tables), context);
  auto [typing, reading] = [&] {
    try {
      return type_with_inputs(description, inputs, context);
    } catch (const Error& error) {
      if (root.span.source == nullptr) throw;
      throw with_advice(error, description, *root.span.source);
    }
  }();
  warn_of_replaced_elements(std::exchange(replaced, {}), context);
  warn_of_int_divisions(description, typing, context);
  warn_of_unjoined_absences(description, context);
  warn_of_unstratified_absences(description, typing, context);

  Translator translator(description, std::move(typing), context);
  Contents contents;
  for (const std::size_t item : polled_below(listed, context.budget)) translator.add_listed(item, contents);
  std::vector<Inputs::Rows> tables = inputs.take(reading, translator.program(), context);
  for (std::size_t i = 0; i < tables.size(); ++i)
    add_rows(translator, listed + i, std::move(tables[i]), contents, context.budget);
  return {std::move(translator).finish(), std::move(contents), inputs.headers()};
}

Loaded load(const Source& source, const LoadOptions& options, Context& context) {
  return load(yaml::read(source, context), options, context);
}

}  // namespace retort::gamma
