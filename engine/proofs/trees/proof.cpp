#include "engine/proofs/trees/proof.hpp"

#include <array>
#include <limits>

#include "engine/language/program/printer.hpp"

namespace retort::proofs {
namespace {

std::vector<std::string> after_bottom(std::span<const std::string> names) {
  std::vector<std::string> all{"⊥"};
  all.insert(all.end(), names.begin(), names.end());
  return all;
}

}  // namespace

const char* label(Law law) {
  constexpr std::array labels{"B",  "J",  "Primitive", "Assumed", "RR", "DC", "OMUT",
                              "OR", "RF", "TR",        "MN",      "R",  "MUT"};
  return labels[static_cast<std::size_t>(law)];
}

std::vector<Line> lay_out(const Proof& proof, Poller poller) {
  constexpr std::uint32_t unplaced = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> places(proof.inferences.size(), unplaced);
  std::vector<Line> lines;
  std::vector<Line> pending;
  for (std::size_t i = proof.roots.size(); i-- > 0;) pending.push_back({proof.roots[i], 0});
  while (!pending.empty()) {
    poller.poll();
    Line line = std::move(pending.back());
    pending.pop_back();
    if (places[line.inference] != unplaced) continue;
    places[line.inference] = lines.size();
    line.premises = proof.inferences[line.inference].premises;
    for (std::size_t i = line.premises.size(); i-- > 0;)
      pending.push_back({line.premises[i], line.depth + 1});
    lines.push_back(std::move(line));
  }
  for (Line& line : lines)
    for (std::uint32_t& premise : line.premises) premise = places[premise];
  return lines;
}

std::string print_partial(const Program& program, Term term, std::span<const std::string> names,
                          Poller poller) {
  return retort::print(program, term, after_bottom(names), poller);
}

std::string print(const Program& program, const Claim& claim, Poller poller) {
  if (claim.is_joinability)
    return print_partial(program,
                         program.terms.make(builtin::primitive(Primitive::equal), {claim.left, claim.right}),
                         {}, poller);
  return print_partial(program, claim.left, {}, poller) + " -> " +
         print_partial(program, claim.right, {}, poller);
}

}  // namespace retort::proofs
