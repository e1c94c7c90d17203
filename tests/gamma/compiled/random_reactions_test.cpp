// Random programs need not end, nor have one result. So the engine is stopped after each number of steps, and
// every step must be one that the naive reference allows.

#include <algorithm>
#include <random>

#include "tests/gamma/compiled/compiled_stage.hpp"
#include "tests/support/property.hpp"

namespace retort::test {
namespace {

/// Values of one type, and operations on them that never fail.
struct Domain {
  std::string type;
  std::vector<std::string> values;
  std::vector<std::string> operations;  ///< `@` stands for an operand.
};

const std::vector<Domain>& domains() {
  static const std::vector<Domain> all{
      {"Int",
       {"0", "1", "2", "3", "4", "5"},
       {"(@ + @)", "(@ - @)", "(@ + 1)", "(@ % 3)", "min(@, @)", "halve(@)", "steps(@ % 9)"}},
      {"Int",
       {"0", "1", "(-1)", "7", "1125899906842624", "4611686018427387903", "(-4611686018427387904)",
        "4611686018427387904"},
       {"(@ + @)", "(@ - @)", "(@ * @ % 36893488147419103231)", "(@ / (-1))", "(@ / 4)", "(@ % (-7))",
        "(@ % 8)", "(-@)", "abs(@)"}},
      {"Float",
       {"0.0", "0.5", "(-1.5)", "2.0", "1e-100", "1e100"},
       {"(@ + @)", "(@ - @)", "(@ * 0.5)", "(@ / 4.0)", "(-@)", "max(@, @)", "sqrt(abs(@))"}},
      {"String", {"\"\"", "\"a\"", "\"ab\"", "\"b\"", "\"é\""}, {"(@ ++ \"a\")", "min(@, @)"}}};
  return all;
}

class RandomProgram {
 public:
  explicit RandomProgram(std::uint64_t seed) : random_(seed), domain_(domains()[below(5) % 4]) {}

  std::string text() {
    const std::string& t = domain_.type;
    std::string rules = "data Thing = A(" + t + ") | B(" + t + ", " + t + ") | Box(Thing) | C\n" +
                        "halve(n) -> n / 2 <== n % 2 == 0\n"
                        "steps(n) -> if n <= 0 then 0 else 1 + steps(n - 2)\n";
    for (std::size_t count = 1 + below(2); count > 0; --count) rules += rule();
    return rules;
  }

  /// Vector code needs a dozen rows to start, but the reference is slow on many with three patterns.
  std::string multiset() {
    variables_.clear();
    std::vector<std::string> elements(below(most_patterns_ == 3 ? 9 : 26));
    for (std::string& element : elements) element = thing([&] { return pick(domain_.values); });
    return joined(elements, ", ");
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string pick(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }

  static std::string joined(const std::vector<std::string>& texts, const std::string& separator) {
    std::string text;
    for (const std::string& each : texts) text += (text.empty() ? "" : separator) + each;
    return text;
  }

  template <typename Part>
  static std::string filled(const std::string& form, Part part) {
    std::string text;
    for (const char c : form) text += c == '@' ? part() : std::string(1, c);
    return text;
  }

  template <typename Part>
  std::string thing(Part part) {
    return filled(
        pick({"A(@)", "A(@)", "B(@, @)", "B(@, @)", "B(@, @)", "B(@, @)", "B(@, @)", "Box(A(@))", "C"}),
        part);
  }

  std::string expression(int depth) {
    if (depth > 0 && below(3) == 0)
      return filled(pick(domain_.operations), [&] { return expression(depth - 1); });
    return variables_.empty() || below(8) == 0 ? pick(domain_.values) : pick(variables_);
  }

  std::string comparison() {
    return filled(pick({"@ < @", "@ < @", "@ <= @", "@ > @", "@ == @", "@ != @",
                        domain_.type == "String" ? "@ > @" : "abs(@ - @) <= @", "(@ >= @ or @ == @)"}),
                  [&] { return expression(2); });
  }

  /// The pattern with its last variable replaced, often by something that a condition makes smaller.
  std::string updated(std::string pattern, std::vector<std::string>& conditions) {
    const std::size_t place = pattern.rfind('v');
    if (place == std::string::npos) return pattern;
    const std::string value = expression(1);
    if (below(2) == 0) conditions.push_back(value + " < " + pattern.substr(place, 2));
    return pattern.replace(place, 2, value);
  }

  std::string rule() {
    variables_.clear();
    std::vector<std::string> patterns(1 + below(3));
    most_patterns_ = std::max(most_patterns_, patterns.size());
    for (std::string& pattern : patterns)
      pattern = thing([&] { return variables_.emplace_back("v" + std::to_string(variables_.size())); });
    std::vector<std::string> conditions(below(3));
    for (std::string& condition : conditions) condition = comparison();
    std::vector<std::string> products;
    for (const std::string& pattern : patterns) {
      const std::size_t fate = below(8);
      if (fate < 6) products.push_back(fate < 3 ? pattern : updated(pattern, conditions));
    }
    const auto made = [&] { return thing([&] { return expression(1); }); };
    if (below(4) == 0)
      products.push_back(below(3) == 0 ? filled("(if " + comparison() + " then @ else @)", made) : made());
    if (below(12) == 0) {
      patterns.emplace_back("Box(inner)");
      products.emplace_back("inner");
      most_patterns_ = 3;
    }
    return reaction(joined(patterns, ", "), joined(products, ", "),
                    conditions.empty() ? "True" : joined(conditions, " and "));
  }

  std::mt19937_64 random_;
  const Domain& domain_;
  std::vector<std::string> variables_;
  std::size_t most_patterns_ = 0;
};

TEST(RandomReactions, EveryStepIsLegalAndTheEndIsStable) {
  check_property(120, [] {
    RandomProgram random(*rc::gen::resize(100, rc::gen::noShrink(rc::gen::arbitrary<std::uint64_t>())));
    const std::string text = random.text();
    const std::string multiset = random.multiset();
    RC_LOG() << text << multiset << "\n";
    CompiledStage stage(text);
    const std::vector<Term> start = stage.elements(multiset);
    const auto after = [&](std::uint64_t steps, bool portable, std::size_t threads) {
      return stage.run(start, {threads, portable, {.seconds = 60, .steps = steps}});
    };

    constexpr std::uint64_t most_steps = 60;
    const CompiledOutcome last = after(most_steps, false, 1);
    RC_ASSERT(!last.run.failure);
    RC_ASSERT(stage.successors(last.elements).empty() == last.run.stable);
    RC_ASSERT(last.run.stable || last.steps == most_steps);
    for (const std::size_t threads : {2, 8})
      RC_ASSERT(stage.printed(after(most_steps, threads == 8, threads).elements) ==
                stage.printed(last.elements));
    for (std::uint64_t step = 0; step < last.steps; step += 1 + step / 2) {
      const auto allowed = stage.successors(after(step, true, 1).elements);
      RC_LOG() << "step " << step << "\n";
      RC_ASSERT(std::ranges::count(allowed, after(step + 1, false, 1).elements) != 0);
    }
  });
}

}  // namespace
}  // namespace retort::test
