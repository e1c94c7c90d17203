#include "tests/gamma/agreement/cases.hpp"

#include <chrono>
#include <csignal>

#include <gtest/gtest.h>
#include <unistd.h>

#include "tests/gamma/reference/random_sketch.hpp"
#include "tests/gamma/reference/shrink.hpp"
#include "tests/gamma/reference/text.hpp"
#include "tests/support/seed.hpp"

namespace retort::gamma::reference {
namespace {

using Check = std::function<void(Subject&, Dice&)>;

/// Shows the program if a failed assertion, bad machine code or a timeout ends the process.
class LastWords {
 public:
  explicit LastWords(const Sketch& sketch) {
    yaml() = as_yaml(sketch);
    for (std::size_t i = 0; i < signals.size(); ++i) before_[i] = std::signal(signals[i], speak);
  }
  ~LastWords() {
    for (std::size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], before_[i]);
  }

 private:
  static constexpr std::array signals = {SIGABRT, SIGSEGV, SIGILL, SIGFPE, SIGTERM};

  static std::string& yaml() {
    static std::string text;
    return text;
  }
  static void speak(int number) {  // NOLINT(bugprone-signal-handler)
    std::signal(number, SIG_DFL);
    [[maybe_unused]] const auto written = write(STDERR_FILENO, yaml().data(), yaml().size());
    std::raise(number);
  }

  std::array<void (*)(int), signals.size()> before_{};
};

/// Empty if the check passes.
std::string fault_of(const Sketch& sketch, Dice dice, const Check& check) {
  const LastWords last_words(sketch);
  try {
    Subject subject(sketch);
    check(subject, dice);
  } catch (const Mismatch& mismatch) {
    return mismatch.what();
  } catch (const Error& error) {
    return "refused: " + error.diagnostics().front().render();
  }
  return {};
}

void check_cases(int cases, Sketch (*draw)(Dice&), const Check& check) {
  std::uint64_t seed = test::chosen_seed();
  for (const char c : std::string_view(testing::UnitTest::GetInstance()->current_test_info()->name()))
    seed = seed * 31 + c;
  const std::uint64_t count = test::from_environment("RETORT_CASES", cases);
  for (std::uint64_t number = 0; number < count; ++number) {
    Dice dice(seed * 1'000'003 + number);
    const Sketch sketch = draw(dice);
    const std::string fault = fault_of(sketch, dice, check);
    if (fault.empty()) continue;
    // Where the fault is a run that does not end, each try takes until the time limit.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
    const Sketch least = shrunk(sketch, [&](const Sketch& less) {
      if (std::chrono::steady_clock::now() > deadline) return false;
      const std::string other = fault_of(less, dice, check);
      return !other.empty() && other.starts_with("refused") == fault.starts_with("refused");
    });
    const std::string last = fault_of(least, dice, check);
    FAIL() << "case " << number << ": " << (last.empty() ? fault : last) << '\n' << as_yaml(least);
  }
}

}  // namespace

void check_small_cases(int cases, const std::function<void(Subject&, const Behaviour&, Dice&)>& check) {
  check_cases(cases, draw_small_sketch, [&](Subject& subject, Dice& dice) {
    if (const std::optional<Behaviour> behaviour = behaviour_of(subject.sketch()))
      check(subject, *behaviour, dice);
  });
}

void check_large_cases(int cases, const Check& check) {
  check_cases(cases, draw_large_sketch, check);
}

}  // namespace retort::gamma::reference
