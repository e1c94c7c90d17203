// What applies a program's rules. `automatic` is the fastest way that a front end has.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace retort {

enum class Engine : std::uint8_t { automatic, narrowing, binding, lncec };

/// In the order of the enumeration.
constexpr std::array<std::string_view, 4> engine_names = {"auto", "narrowing", "binding", "lncec"};

constexpr std::string_view name_of(Engine engine) {
  return engine_names[static_cast<std::size_t>(engine)];
}

constexpr bool is_calculus(Engine engine) {
  return engine == Engine::binding || engine == Engine::lncec;
}

}  // namespace retort
