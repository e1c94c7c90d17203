#include "theories/reactions/schedules/stage_run.hpp"

#include <algorithm>

namespace retort {

StageRun::StageRun(const Program& rules, std::span<const Reaction> stage, const MutationStrategy& choice,
                   StoreSwitches short_cuts, Context& job)
    : program(rules),
      reactions(stage),
      strategy(choice),
      switches(short_cuts),
      context(job),
      matchers(rules, stage, store, choice, short_cuts, job.budget),
      reports(stage.size()) {
  for (std::size_t reaction = 0; reaction < stage.size(); ++reaction) {
    std::uint64_t demand = 0;
    for (std::size_t pattern = 0; pattern < matchers[reaction].width(); ++pattern)
      demand += std::min(stage[reaction].copies_for(pattern), ~demand);
    demands_.push_back(std::max<std::uint64_t>(demand, 1));
  }
}

std::uint64_t StageRun::admit(std::size_t reaction, std::uint64_t wanted) {
  context.budget.take_step();
  const std::uint64_t more = wanted == 1 ? 0 : std::min(wanted - 1, context.budget.steps_left());
  if (more != 0) context.budget.spend(more);
  reports[reaction].fired += 1 + more;
  return 1 + more;
}

void StageRun::fire(std::size_t search, const ReactionEffect& effect) {
  const std::size_t reaction = matchers.origin(search);
  admit(reaction);
  ReactionMatcher& matcher = matchers.turn_to(search);
  gone_.clear();
  matcher.fire(effect, gone_);
  added_ = 0;
  for (const Counted& product : effect.products) added_ += std::min(product.count, ~added_);
  vacancies_.clear();
  for (const Term element : gone_) matchers.add_vacancies(element, vacancies_);
  announce(reaction, monitor.on_firing ? matcher.elements() : std::vector<Term>(), effect.products);
}

void StageRun::announce(std::size_t reaction, std::span<const Term> elements,
                        std::span<const Counted> products) {
  if (monitor.on_firing) {
    std::vector<Counted> met;
    met.reserve(elements.size());
    for (const Term element : elements) met.push_back({element, reactions[reaction].copies_for(met.size())});
    const std::size_t taken = reactions[reaction].taken.size();
    monitor.on_firing(
        {reaction, std::span(met).first(taken), std::span(met).subspan(taken), products, rounds});
  }
  if (monitor.on_progress && --until_report_ == 0) report_progress();
}

void StageRun::report_progress() {
  polls_ = 0;
  std::vector<std::uint64_t> tried(reports.size());
  matchers.add_tried(tried);
  std::vector<std::uint64_t> fired(reports.size());
  std::ranges::transform(reports, fired.begin(), &ReactionReport::fired);
  until_report_ = monitor.on_progress({tried, fired, store.size() + set_aside});
}

}  // namespace retort
