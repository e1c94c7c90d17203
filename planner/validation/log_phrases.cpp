#include "planner/validation/log_phrases.hpp"

#include <array>
#include <string>
#include <utility>

#include "engine/base/source/unicode.hpp"

namespace retort::planner {
namespace {

using Cue = LogPhrase::Role;

/// In small letters. The first that a line holds counts.
constexpr auto log_phrases = std::to_array<std::pair<std::string_view, Cue>>({
    // FF and Metric-FF
    {"found legal plan as follows", Cue::opens_plan},
    {"time spent:", Cue::closes_plan},
    {"plan cost:", Cue::closes_plan},
    {"ff: ", Cue::remark},
    // Fast Downward, LAMA and pyperplan
    {"solution found!", Cue::opens_plan},
    {"plan length:", Cue::closes_plan},
    {"search time:", Cue::remark},
    // LPG
    {"plan computed:", Cue::opens_plan},
    {"solution number:", Cue::closes_plan},
    {"[action duration", Cue::remark},
    // ENHSP
    {"problem solved", Cue::opens_plan},
    {"found plan:", Cue::opens_plan},
    {"plan-length:", Cue::closes_plan},
    // POPF and OPTIC, whose progress reads `b (2.000 | 5.000)`
    {";;;; solution found", Cue::opens_plan},
    {"; plan found with metric", Cue::opens_plan},
    {"all goal deadlines now", Cue::closes_plan},
    {"number of literals:", Cue::remark},
    {" | ", Cue::remark},
    // Madagascar
    {"plan found:", Cue::opens_plan},
    {" actions in the plan", Cue::closes_plan},
    // unified-planning
    {"sequentialplan:", Cue::opens_plan},
    {"timetriggeredplan:", Cue::opens_plan},
    {" returned:", Cue::opens_plan},
    // Retort's standard error
    {": warning: ", Cue::diagnostic},
    {" step, cost ", Cue::remark},
    {" steps, cost ", Cue::remark},
    {" plans: ", Cue::remark},
    {"──", Cue::remark},
});

}  // namespace

std::optional<LogPhrase> find_log_phrase(std::string_view line) {
  const std::string small = in_small_letters(line);
  const std::string_view whole = small;
  const std::string_view before_comment = whole.substr(0, whole.find_first_of(";#"));
  for (const auto& [phrase, role] : log_phrases) {
    const std::size_t at = (phrase.starts_with(';') ? whole : before_comment).find(phrase);
    if (at != std::string_view::npos) return LogPhrase{role, at + phrase.size()};
  }
  return std::nullopt;
}

}  // namespace retort::planner
