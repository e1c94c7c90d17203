#include "cli/report/drawing.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/report/scene.hpp"
#include "engine/base/source/width.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_blocks_in_terminal = 12;

bool wants_colour() {
  const auto setting = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return setting("NO_COLOR").empty() && !setting("TERM").empty() && setting("TERM") != "dumb";
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

class Painter {
 public:
  Painter(const planner::Problem& problem, const Scene& scene) {
    for (const Term block : scene.blocks) names_.push_back(printable(problem.vocabulary.spell_value(block)));
    width_ = display_width(std::ranges::max(names_, {}, display_width));
  }

  /// The margin, and the table with its towers.
  std::size_t columns(const Scene& scene) const { return 2 + table_width(scene); }

  std::string paint(const Scene& scene) const {
    std::string text = scene.held ? fmt::format("  {} in the hand\n", paint(*scene.held)) : "";
    std::size_t height = 0;
    for (const auto& tower : scene.towers) height = std::max(height, tower.size());
    while (height-- > 0) {
      std::string line = "  ";
      for (const auto& tower : scene.towers)
        if (!tower.empty())
          line += ' ' + (height < tower.size() ? paint(tower[height]) : std::string(width_ + 2, ' '));
      text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text + fmt::format("  {:─<{}}\n", "", table_width(scene));
  }

 private:
  std::size_t table_width(const Scene& scene) const {
    const auto towers = std::ranges::count_if(scene.towers, [](const auto& tower) { return !tower.empty(); });
    return std::max<std::size_t>(towers, 1) * (width_ + 3) + 1;
  }

  std::string paint(planner::Block block) const {
    constexpr std::array backgrounds{46, 43, 42, 45, 44, 41};
    const std::size_t padding = width_ - display_width(names_[block]);
    const std::string text =
        fmt::format("[{:{}}{}{:{}}]", "", padding / 2, names_[block], "", (padding + 1) / 2);
    return has_colour_ ? fmt::format("\x1b[30;{}m{}\x1b[0m", backgrounds[block % backgrounds.size()], text)
                       : text;
  }

  std::vector<std::string> names_;
  std::size_t width_ = 0;
  bool has_colour_ = wants_colour();
};

}  // namespace

Drawings draw_blocks(const Invocation& invocation, const planner::Problem& problem,
                     std::span<const planner::Solution> plans) {
  if (invocation.wants_json() || !invocation.output.is_terminal() || plans.size() != 1) return {};
  const std::optional<Scene> first = Scene::of(problem, most_blocks_in_terminal);
  if (!first) return {};
  Scene last = *first;
  for (const planner::Step& step : plans.front().steps) last.apply(problem, step);
  const Painter painter(problem, *first);
  if (std::max(painter.columns(*first), painter.columns(last)) > terminal_columns()) return {};
  if (plans.front().steps.empty()) return {painter.paint(*first)};
  return {painter.paint(*first) + '\n', '\n' + painter.paint(last)};
}

}  // namespace retort::cli
