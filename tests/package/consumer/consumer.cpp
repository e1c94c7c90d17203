#include <iostream>

#include <retort/retort.hpp>
#include <retort/strategy.hpp>
// As release 0.1 installed them.
#include <engine/terms/symbol.hpp>
#include <engine/terms/term.hpp>
#include <retort/engine/solving/strategy.hpp>
#include <retort/measuring/study/study.hpp>

using namespace retort::api;

int main() {
  try {
    const auto towers =
        Problem::load({"p.yaml", "{domain: blocksworld, initial: [[a], [b]], goal: [[a, b]]}"});
    const PlanResult found = towers.plan({.optimal = true});
    for (const std::string& step : found.plans.at(0).steps) std::cout << step << '\n';

    const auto sum =
        Gamma::load({"g.yaml", "{reactions: {add: {replace: [x, y], by: x + y}}, multiset: 1..100}"});
    std::cout << sum.react({.seconds = 10}).multiset.at(0) << '\n';

    const auto coin = Program::load({"c.acrwl", "coin -> 0\ncoin -> 1"});
    coin.solve("coin == x", [](const Answer& answer) {
      std::cout << "x = " << answer.at("x") << '\n';
      return true;
    });
  } catch (const Error& error) {
    std::cerr << error.what();
    return 1;
  }
}
