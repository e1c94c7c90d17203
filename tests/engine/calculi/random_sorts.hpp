// What the makers of random programs share: the types, what can be written for each, and dice.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace retort::test {

enum Sort : std::uint8_t {
  letter,
  boolean,
  pair,
  box,
  list,
  bag,
  set,
  bag_of_pairs,
  set_of_bags,
  word,
  heap,
  parcel,
  number,
  nest,
  couple,
  tree
};

/// A spelling, with `#` for each argument.
struct Form {
  std::string_view text;
  std::vector<Sort> arguments;
};

struct SortInfo {
  std::string_view type;
  std::vector<Form> forms;
  std::vector<std::string> universe;
};

/// The form's text, with `part(sort)` for each argument, from left to right.
template <typename Part>
std::string fill(const Form& form, const Part& part) {
  std::string text;
  auto argument = form.arguments.begin();
  for (const char character : form.text)
    text += character == '#' ? part(*argument++) : std::string(1, character);
  return text;
}

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  template <typename Items>
  typename Items::value_type pick(const Items& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937_64 random_;
};

/// The declarations with which every random program starts.
extern const std::string_view preamble;

const SortInfo& info(Sort sort);
/// Calls of the preamble, the prelude and the operators that give this sort.
std::vector<Form> library_calls(Sort sort);
/// More of them, which take lazy structures apart, search in them, or may go wrong.
std::vector<Form> lazy_calls(Sort sort);

}  // namespace retort::test
