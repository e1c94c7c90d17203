// The class of a term under associativity, with or without commutativity. It can be written down directly,
// where applying the axioms would take a time that grows with the fourth power of the term's length.
#pragma once

#include "theories/axioms/classes.hpp"

namespace retort {

struct Operands {
  Symbol head;
  bool commutes;
  std::vector<Term> parts;  ///< However they were grouped.
  /// For each variable, whether it is unbound, and so may lie across the middle of a form. The others are
  /// suspended, and are obstacles. New variables are numbered after these.
  std::vector<bool> is_unbound;
};

TermClass associative_class(TermStore& terms, Operands operands, std::uint64_t effort, Poller& poller);

}  // namespace retort
