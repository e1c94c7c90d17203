// What applies a problem's rules.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace retort::planner {

enum class Engine : std::uint8_t { automatic, narrowing, binding, lncec };

/// In the order of the enumeration.
constexpr std::array<std::string_view, 4> engine_names = {"auto", "narrowing", "binding", "lncec"};

}  // namespace retort::planner
