#include "tests/gamma/agreement/subject.hpp"

#include <fmt/format.h>

#include "engine/language/program/printer.hpp"
#include "engine/solve.hpp"
#include "gamma/methods.hpp"
#include "gamma/output/listing.hpp"
#include "gamma/translation/emit.hpp"
#include "tests/gamma/reference/text.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::gamma::reference {
namespace {

const StrategyRegistry& registry() {
  static const StrategyRegistry known;
  return known;
}

std::string strategy_name(const MutationStrategy* strategy) {
  for (const auto& name : registry().names())
    if (&registry().find(name) == strategy) return std::string(name);
  return {};
}

}  // namespace

std::vector<const MutationStrategy*> Subject::strategies() const {
  if (size_of(sketch_.multiset) > 100) return {&default_strategy()};
  std::vector<const MutationStrategy*> strategies;
  for (const auto& name : registry().names()) strategies.push_back(&registry().find(name));
  return strategies;
}

std::string Way::text() const {
  return fmt::format(
      "--engine {} --schedule {} --threads {} --seed {}{}{}{}{}, compiled short cuts off {:#x}, store's "
      "{:#x}",
      name_of(run.engine), schedule_names[static_cast<std::size_t>(run.schedule)], threads, seed,
      run.strategy != nullptr ? fmt::format(" --mutation {}", strategy_name(run.strategy)) : "",
      run.all ? " --all" : "", run.portable ? " --portable" : "", is_emitted ? " --emit" : "",
      run.compiled_switches.off_bits(), run.store_switches.off_bits());
}

Subject::Subject(const Sketch& sketch)
    : sketch_(sketch),
      context_({}, 1, 0),
      loaded_(load(context_.sources.add("test.yaml", as_yaml(sketch)), {}, context_)) {}

Ending Subject::run(const Way& way, std::uint64_t steps, std::vector<Traced>* trace) {
  Limits limits{.seconds = 10};
  if (steps != 0) limits.steps = steps;
  Context context(limits, way.threads, way.seed);
  RunOptions options = way.run;
  if (trace != nullptr)
    options.trace = [&](const Firing& firing) {
      std::vector<Element> met;
      for (const Counted& copies : firing.kept)
        met.insert(met.end(), copies.count, multiset_of({&copies, 1}).begin()->first);
      trace->push_back(
          {firing.reaction, multiset_of(firing.replaced), met, multiset_of(firing.products), firing.round});
    };
  try {
    if (way.is_emitted) return solve_emitted(way, context);
    Outcome outcome = gamma::run(loaded_.translation, loaded_.contents, options, context);
    Ending ending{outcome.finished};
    for (Contents& multiset : outcome.multisets) {
      std::string text;
      list_elements(*loaded_.translation.program, SortedContents(std::move(multiset), context.workers),
                    Listing::commas, context.workers, [&](std::string_view part) { text += part; });
      ending.multisets.push_back(parse_multiset(text));
    }
    for (const ReactionReport& report : outcome.reactions) ending.tried += report.tried;
    return ending;
  } catch (const Error& error) {
    way.fail(error.diagnostics().front().render());
  }
}

Ending Subject::solve_emitted(const Way& way, Context& context) {
  const std::string text =
      emitted_program(loaded_.translation, loaded_.contents,
                      way.run.all ? &StepFunctions::explore : &StepFunctions::settle, context.budget);
  const std::unique_ptr<Program> program = compile(context.sources.add("emitted.acrwl", text), context);
  std::set<Multiset> answers;
  const SolveResult result =
      solve_goal(*program, *program->goal, {strategy_of(way.run)}, context, [&](const Answer& answer) {
        const std::string printed = print(*program, answer.values.front());
        answers.insert(parse_multiset(printed.substr(2, printed.size() - 4)));
        return way.run.all;
      });
  return {result.status != SolveResult::Status::limit, {answers.begin(), answers.end()}};
}

Multiset Subject::multiset_of(std::span<const Counted> elements) const {
  Multiset multiset;
  for (const auto& [element, count] : elements)
    multiset[parse_multiset(loaded_.translation.show(element)).begin()->first] += static_cast<long>(count);
  return multiset;
}

}  // namespace retort::gamma::reference
