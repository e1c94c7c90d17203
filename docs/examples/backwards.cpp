// A mutation strategy of one's own, in plan, gamma, solve and the benchmark.

#include <iostream>

#include <retort/bench.hpp>
#include <retort/retort.hpp>
#include <retort/strategy.hpp>

/// Offers the elements from the last to the first. The cursor counts those offered so far.
struct Backwards final : retort::MutationStrategy {
  std::optional<std::size_t> next(retort::Elements& elements, std::size_t& cursor) const override {
    if (cursor >= elements.size()) return std::nullopt;
    return elements.size() - ++cursor;
  }
};

int main() try {
  using namespace retort::api;
  const Options options{.mutation = "backwards",
                        .strategies = {{"backwards", std::make_shared<Backwards>()}}};

  const PlanResult planned = Problem::load("configs/planner/sussman.yaml").plan({}, options);
  std::cout << planned.plans.at(0).steps.size() << " steps\n";

  const GammaResult reacted = Gamma::load("configs/gamma/primes.yaml").react(options);
  std::cout << reacted.multiset.size() << " primes\n";

  const auto print = [](const Answer& answer) { return !(std::cout << answer.at("x") << '\n').fail(); };
  Program::load("configs/acrwl/select.acrwl").solve("draw({[A, B, C]}) == x", print, options);

  const auto study = bench({.files = {"configs/gamma/primes.yaml"},
                            .mutations = {"scan", "backwards"},
                            .sweeps = {{"n", {"100", "400"}}},
                            .confluent = true},
                           options);
  std::cout << as_table(study);
  for (const std::string& disagreement : study.disagreements) std::cerr << disagreement << '\n';
  return study.disagreements.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return 2;
}
