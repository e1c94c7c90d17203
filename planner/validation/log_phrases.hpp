// The phrases by which a planner's console output is known, and by which its plans are found in it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace retort::planner {

struct LogPhrase {
  enum class Role : std::uint8_t {
    opens_plan,
    closes_plan,
    remark,      ///< The line holds no step.
    diagnostic,  ///< Nor do the lines below it that quote a file.
  };

  Role role;
  std::size_t end;  ///< In the line.
};

/// A comment is not searched, except for the phrases that their planners print as comments.
std::optional<LogPhrase> find_log_phrase(std::string_view line);

}  // namespace retort::planner
