#include "gamma/translation/emit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::gamma {
namespace {

/// Fewer elements are as short when they are spelled out.
constexpr std::uint64_t shortest_call = 5;
/// The calls nest, and the parser bounds that. So only this many of the longest ranges get one, and of the
/// counts.
constexpr std::size_t most_calls = 400;

/// Removes and returns the parts that are worth a call.
template <typename Part, typename Length>
std::vector<Part> take_long(std::vector<Part>& parts, Length length, const Budget& budget) {
  const auto is_long = [&](const Part& part) { return std::invoke(length, part) >= shortest_call; };
  const auto end = std::ranges::stable_partition(parts, is_long).begin();
  const std::size_t count = std::min<std::size_t>(end - parts.begin(), most_calls);
  if (count == most_calls)
    polled_sort(
        std::span(parts.begin(), end), budget,
        [&](const Part& a, const Part& b) { return std::invoke(length, a) > std::invoke(length, b); },
        std::ranges::stable_sort);
  std::vector<Part> taken(parts.begin(), parts.begin() + count);
  parts.erase(parts.begin(), parts.begin() + count);
  return taken;
}

}  // namespace

std::string emitted_program(const Translation& translation, Contents contents,
                            Symbol StepFunctions::* function, Budget& budget) {
  const Program& program = *translation.program;
  // There is one function for ranges, so those of other shapes than the first are spelled out.
  std::vector<Range> ranges = take_long(contents.ranges, &Range::rows, budget);
  const Term shape = ranges.empty() ? Term() : ranges.front().shape;
  const auto others =
      std::ranges::stable_partition(ranges, [&](const Range& range) { return range.shape == shape; });
  contents.ranges.insert(contents.ranges.end(), others.begin(), others.end());
  ranges.erase(others.begin(), others.end());
  const std::vector<Counted> counts = take_long(contents.counted, &Counted::count, budget);
  std::string text = print(program, std::optional<Goal>());
  const auto add_paragraph = [&](const std::string& paragraph) {
    text += (text.empty() ? "" : "\n") + paragraph;
  };
  if (!ranges.empty())
    add_paragraph(fmt::format(
        "{0}(low, high, rest) -> if low > high then rest else {{[{1} | {0}(low + 1, high, rest)]}}\n",
        translation.range_function, print(program, ranges.front().shape, std::array<std::string, 1>{"low"})));
  if (!counts.empty())
    add_paragraph(
        fmt::format("{0}(count, x, rest) -> if count <= 0 then rest else {{[x | {0}(count - 1, x, rest)]}}\n",
                    translation.count_function));

  std::string goal = "goal ";
  if (translation.output_function) goal += program[*translation.output_function].name + '(';
  for (auto step = translation.functions.rbegin(); step != translation.functions.rend(); ++step)
    goal += program[(*step).*function].name + '(';
  for (const Range& range : ranges)
    goal += fmt::format("{}({}, {}, ", translation.range_function, range.first, range.last);
  for (const Counted& copies : counts)
    goal += fmt::format("{}({}, {}, ", translation.count_function, copies.count,
                        print(program, copies.element, {}, budget));
  print_to(goal, program, translation.spelled_out(contents, budget), {}, budget);
  goal.append(
      translation.functions.size() + (translation.output_function ? 1 : 0) + ranges.size() + counts.size(),
      ')');
  add_paragraph(goal + " == " + translation.result_variable + '\n');
  return text;
}

}  // namespace retort::gamma
