// Register allocation by priority (after Chow and Hennessy, 1990): the locals that are used most get a
// register for their whole lifetime. Two with one register are never live together.
#pragma once

#include <optional>
#include <vector>

#include "theories/reactions/compiler/code/code.hpp"

namespace retort::compiled {

struct Lifetime {
  // The instructions between which the local may hold a value that is still needed.
  std::size_t first = ~std::size_t{0};
  std::size_t last = 0;
  double weight = 0;  ///< How much is gained by keeping it in a register.
  /// A local has one register for all its life, or none.
  std::optional<std::size_t> machine_register;

  bool spans(std::size_t position) const { return first < position && position < last; }
};

/// One for each local. The busiest choose first, and take the lowest register that is free.
std::vector<Lifetime> allocate_registers(const Routine& routine, std::size_t registers);

}  // namespace retort::compiled
