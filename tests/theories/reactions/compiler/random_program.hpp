// Random stages, in the forms that the short cuts of the engines look for. They need not end, nor have one
// result, and they never fail.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace retort::test {

class RandomProgram {
 public:
  explicit RandomProgram(std::uint64_t seed);

  const std::string& text() const { return text_; }
  /// Another one at each call, with commas between its elements.
  std::string multiset();

 private:
  struct Domain;
  using Texts = std::vector<std::string>;

  /// An element or a pattern. `@` in the form stands for a cell.
  struct Thing {
    std::string form;
    Texts cells;

    std::string text() const;
  };

  static const Domain& domain_of(std::size_t number);
  std::size_t below(std::size_t limit) { return random_() % limit; }
  bool one_in(std::size_t cases) { return below(cases) == 0; }
  std::string pick(const Texts& texts) { return texts[below(texts.size())]; }

  Thing thing(const std::function<std::string()>& cell);
  std::string pattern_cell();
  std::string operand();
  std::string expression(int depth);
  std::string comparison();
  void add_link(const Thing& one, const Thing& other);
  void add_mirror_images(const Thing& one, const Thing& other);
  std::string updated(Thing pattern);
  std::string rule();

  std::mt19937_64 random_;
  const Domain& domain_;
  Texts forms_;        // The few that this program uses, so that its patterns meet its elements.
  bool only_updates_;  // No element comes or goes, and first cells stay, as resident relations need.
  Texts operations_;   // Few too, so that one meets itself and all the others in some program.
  std::size_t most_patterns_ = 0;
  std::string text_;
  // Of the rule that is being made.
  Texts variables_;
  Texts conditions_;
};

}  // namespace retort::test
