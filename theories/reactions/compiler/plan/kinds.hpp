// Which values are known to be integers or floats. That is all the compiler needs of types.
#pragma once

#include <cstdint>
#include <span>

#include "engine/language/program/program.hpp"

namespace retort::compiled {

enum class Kind : std::uint8_t { unknown, integer, real };

/// The one that is known, if either is.
inline Kind either(Kind a, Kind b) {
  return a != Kind::unknown ? a : b;
}

Kind kind_of(const Program& program, Term expression, std::span<const Kind> variables);

/// Notes what follows for the variables of a pattern that matches a value of this kind.
void note_kinds(const Program& program, Term pattern, Kind kind, std::span<Kind> variables);

}  // namespace retort::compiled
