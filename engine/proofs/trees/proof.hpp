// Proof trees of the two rewriting calculi (Definition 4.1).
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"
#include "engine/proofs/trees/partial.hpp"

namespace retort::proofs {

/// `left -> right` or `left == right`, over partial expressions.
struct Claim {
  Term left;
  Term right;
  bool is_joinability = false;

  bool operator==(const Claim&) const = default;
};

enum class Law : std::uint8_t {
  // Of both calculi.
  undefined,  ///< Bottom.
  join,
  primitive,   ///< A built-in operator on values.
  assumption,  ///< The result of `fails`, `once` or `solutions`, which no calculus can prove.
  // Of GORC.
  restricted_reflexivity,
  decomposition,
  outer_mutation,
  outer_reduction,
  // Of BRC.
  reflexivity,
  transitivity,
  monotonicity,
  reduction,
  mutation,
};

/// The paper's label: "B", "OMUT", and so on.
const char* label(Law law);

struct Inference {
  Law law;
  Claim conclusion;
  std::vector<std::uint32_t> premises;  ///< Earlier inferences, in the paper's order.
};

/// A tree for each statement of a goal. Equal subtrees are stored once.
struct Proof {
  enum class Calculus { gorc, brc };

  std::uint32_t add(Inference inference) {
    inferences.push_back(std::move(inference));
    return inferences.size() - 1;
  }

  Calculus calculus = Calculus::gorc;
  std::deque<Inference> inferences;
  std::vector<std::uint32_t> roots;
};

/// Thrown where a proof, or a term in it, is too large to build. The message says which limit it passed.
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An inference as it is read: conclusions before their premises, and each once.
struct Line {
  std::uint32_t inference;
  std::uint32_t depth;
  std::vector<std::uint32_t> premises;  ///< Lines, from 0.
};
std::vector<Line> lay_out(const Proof& proof, Poller poller = {});

/// Variable `i + 1` is `names[i]`, and those past the names are `_1`, `_2` and so on.
std::string print_partial(const Program& program, Term term, std::span<const std::string> names = {},
                          Poller poller = {});
std::string print(const Program& program, const Claim& claim, Poller poller = {});

}  // namespace retort::proofs
