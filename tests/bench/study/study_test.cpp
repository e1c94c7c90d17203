// Whole studies, with strategies that are wrong in each way that a researcher's first attempt can be.

#include <csignal>
#include <cstring>
#include <thread>

#include <gmock/gmock.h>

#include "bench/study/grid/run.hpp"
#include "engine/base/limits/memory.hpp"
#include "tests/support/paths.hpp"

namespace retort::measuring {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Choice = std::optional<std::size_t>;

template <Choice (*choose)(Elements&, std::size_t&)>
struct Mistaken final : MutationStrategy {
  Choice next(Elements& elements, std::size_t& cursor) const override { return choose(elements, cursor); }
};

Choice offer_only_the_first(Elements& elements, std::size_t& cursor) {
  return cursor++ == 0 && elements.size() > 0 ? Choice(0) : std::nullopt;
}

Choice never_return(Elements& /*elements*/, std::size_t& /*cursor*/) {
  for (;;) std::this_thread::sleep_for(std::chrono::seconds(1));
}

Choice hoard_memory(Elements& /*elements*/, std::size_t& /*cursor*/) {
  for (std::vector<std::string> hoard; hoard.size() < 1000;) hoard.emplace_back(1 << 20, 'x');
  return std::nullopt;
}

Choice die(Elements& /*elements*/, std::size_t& /*cursor*/) {
  std::raise(SIGKILL);
  return std::nullopt;
}

Choice throw_up(Elements& /*elements*/, std::size_t& /*cursor*/) {
  throw std::out_of_range("no such position");
}

Study study_with_mistakes(Grid grid, const Limits& limits = {}) {
  StrategyRegistry strategies;
  strategies.add("lazy", std::make_shared<Mistaken<offer_only_the_first>>());
  strategies.add("stuck", std::make_shared<Mistaken<never_return>>());
  strategies.add("greedy", std::make_shared<Mistaken<hoard_memory>>());
  strategies.add("dying", std::make_shared<Mistaken<die>>());
  strategies.add("throwing", std::make_shared<Mistaken<throw_up>>());
  for (std::string& file : grid.files) file = test::project_path("configs/" + file);
  grid.warmups = 0;
  grid.repeats = 1;
  const Budget interruption(no_limits);
  return run_study(grid, {.strategies = strategies, .limits = limits, .interruption = interruption});
}

template <typename Value>
std::vector<Value> each(const Study& study, Value Measurement::* member) {
  std::vector<Value> values;
  values.reserve(study.measurements.size());
  for (const Measurement& measured : study.measurements) values.push_back(measured.*member);
  return values;
}

TEST(Study, MissingAnswersDisagree) {
  const Study study = study_with_mistakes(
      {.files = {"acrwl/queens.acrwl"}, .mutations = {"scan", "lazy", "indexed"}, .all = true});
  EXPECT_THAT(each(study, &Measurement::disagrees), ElementsAre(false, true, false));
  EXPECT_THAT(study.disagreements, testing::Contains(HasSubstr("whether there is an answer: no by lazy")));
  EXPECT_THAT(as_table(study), HasSubstr("DISAGREES: 0 answers"));
}

TEST(Study, AMissedPlanDisagrees) {
  const Study study =
      study_with_mistakes({.files = {"planner/hanoi.yaml"}, .mutations = {"lazy", "compiled"}});
  EXPECT_THAT(study.disagreements, ElementsAre(HasSubstr("whether there is a plan")));
  EXPECT_THAT(each(study, &Measurement::disagrees), ElementsAre(true, true));
}

TEST(Study, AMultisetThatIsNotStableIsWrongByItself) {
  const Study study = study_with_mistakes({.files = {"gamma/primes.yaml"}, .mutations = {"lazy"}});
  EXPECT_THAT(study.disagreements, ElementsAre(HasSubstr("a reaction still applies")));
}

TEST(Study, AStrategyThatNeverReturnsMeetsTheTimeLimit) {
  const Study study =
      study_with_mistakes({.files = {"gamma/sum.yaml"}, .mutations = {"stuck", "scan"}}, {.seconds = 0.5});
  EXPECT_THAT(each(study, &Measurement::status), ElementsAre(Status::time, Status::ok));
  EXPECT_THAT(study.disagreements, IsEmpty());
}

TEST(Study, AStrategyThatHoardsMeetsTheMemoryLimit) {
  const Study study = study_with_mistakes({.files = {"gamma/sum.yaml"}, .mutations = {"greedy", "scan"}},
                                          {.memory = resident_memory() + (100 << 20)});
  EXPECT_THAT(each(study, &Measurement::status), ElementsAre(Status::memory, Status::ok));
}

TEST(Study, ACrashOrAnExceptionSpoilsOneCell) {
  const Study study =
      study_with_mistakes({.files = {"gamma/sum.yaml"}, .mutations = {"dying", "throwing", "scan"}});
  EXPECT_THAT(each(study, &Measurement::status), ElementsAre(Status::error, Status::error, Status::ok));
  EXPECT_THAT(each(study, &Measurement::result),
              ElementsAre(HasSubstr(strsignal(SIGKILL)), HasSubstr("no such position"), "1 element"));
}

}  // namespace
}  // namespace retort::measuring
