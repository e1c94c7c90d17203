// Making, comparing and exporting the values on the machine's heap.

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/language/program/canonical.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {
namespace {

Machine::Likeness compare_near_top(const Machine& machine, Term a, Term b, int& allowance) {
  using Likeness = Machine::Likeness;
  if (a.is_variable() || b.is_variable()) return Likeness::unknown;
  if (!cell::is_cell(a) && !cell::is_cell(b))
    return a == b ? Likeness::same : machine.may_be_equal(a, b) ? Likeness::unknown : Likeness::different;
  if (machine.is_free(a) || machine.is_free(b)) return a == b ? Likeness::same : Likeness::unknown;
  if (machine.is_suspended(a) || machine.is_suspended(b) || --allowance < 0)
    return a == b ? Likeness::shared : Likeness::unknown;

  const auto left = machine.head(a);
  const auto right = machine.head(b);
  // Under an axiom, terms that are written differently may still be equal.
  const Likeness worst = left && right && left->is_algebraic() && right->is_algebraic() ? Likeness::unknown
                                                                                        : Likeness::different;
  if (left != right) return worst;
  if (machine.is_tree(a) || machine.is_tree(b)) return a == b ? Likeness::same : Likeness::unknown;
  Likeness likeness = Likeness::same;
  for (std::size_t i = 0; i < machine.arity(a) && likeness < worst; ++i)
    likeness = std::max(likeness,
                        compare_near_top(machine, machine.argument(a, i), machine.argument(b, i), allowance));
  return std::min(likeness, worst);
}

}  // namespace

Term Machine::construct(Symbol head, std::span<const Term> arguments) {
  if (arguments.empty()) return canonical(program, Term::constant(head));
  return make_cell(cell::Kind::constructor, head.bits(), arguments);
}

Term Machine::construct_open(Symbol head) {
  absl::InlinedVector<Term, 16> unknowns(program[head].arity);
  std::ranges::generate(unknowns, [&] { return fresh(); });
  return construct(head, unknowns);
}

Machine::Likeness Machine::compare_now(Term a, Term b) const {
  int allowance = tuning::most_compared_parts;
  return compare_near_top(*this, resolve(a), resolve(b), allowance);
}

bool Machine::is_closed(Term value, std::uint64_t& allowance) const {
  LargeMap<Term, std::monostate> seen;
  for (std::vector<Term> pending{value}; !pending.empty(); poll()) {
    const Term part = pending.back();
    pending.pop_back();
    if (!cell::is_cell(part) || !seen.insert(part) || is_tree(part)) continue;
    if (is_free(part) || is_pending(part) || allowance == 0) return false;
    --allowance;
    for (std::size_t i = 0; i < arity(part); ++i) pending.push_back(argument(part, i));
  }
  return true;
}

Term Machine::freeze(Term value, std::vector<Term>& leaves) {
  if (!cell::is_cell(value)) return value;
  LargeMap<Term, Term> known;
  for (std::size_t i = 0; i < leaves.size(); ++i) known.insert(leaves[i], Term::variable(i));
  return freeze(value, leaves, known);
}

// A cell that turns out plain and ground is updated to its term, so that it is never interned again. The
// term is the same value, and the trail undoes the update along with any binding that made the cell ground.
Term Machine::freeze(Term value, std::vector<Term>& leaves, LargeMap<Term, Term>& known) {
  if (!cell::is_cell(value)) return value;
  absl::InlinedVector<std::pair<Term, std::size_t>, 16> open;
  absl::InlinedVector<Term, 16> frozen;
  const auto begin = [&](Term part) {
    if (!cell::is_cell(part)) return frozen.push_back(part);
    if (is_tree(part)) return frozen.push_back(chain_of(part));
    if (const Term* found = known.find(part)) return frozen.push_back(*found);
    if (is(part, cell::Kind::constructor)) return open.push_back({part, 0});
    frozen.push_back(Term::variable(leaves.size()));
    known.insert(part, frozen.back());
    leaves.push_back(part);
  };
  for (begin(value); !open.empty(); poll()) {
    const auto [part, done] = open.back();
    if (done < arity(part)) {
      ++open.back().second;
      begin(argument(part, done));
      continue;
    }
    const Term term = program.terms.make(*head(part), std::span<const Term>(frozen).last(done));
    frozen.resize(frozen.size() - done);
    frozen.push_back(term);
    open.pop_back();
    ++steps;
    if (term.is_ground() && term.is_plain() && (open.empty() || uses(MachineShortCut::ground_marks))) {
      branch.write(cell::offset_of(part), term);
    } else {
      known.insert(part, term);
    }
  }
  return frozen.back();
}

Term Machine::thaw(Term term, std::vector<Term>& leaves) {
  const Term root = record({term});
  for (std::vector<std::size_t> places{cell::offset_of(root) + 1}; !places.empty(); poll()) {
    const std::size_t place = places.back();
    places.pop_back();
    Term part = branch.heap[place];
    if (part.is_ground()) {
      part = canonical(program, part, poller_);
    } else if (part.is_variable()) {
      while (leaves.size() <= part.variable_index()) leaves.push_back(fresh());
      part = leaves[part.variable_index()];
    } else {
      part = construct(part.symbol(), part.arguments());
      for (std::size_t i = 1; i <= arity(part); ++i) places.push_back(cell::offset_of(part) + i);
    }
    branch.heap[place] = part;
  }
  return argument(root, 0);
}

std::optional<Term> Machine::ground_term(Term value) {
  value = resolve(value);
  if (!cell::is_cell(value)) return value;
  if (is_tree(value)) return chain_of(value);
  if (!is(value, cell::Kind::constructor)) return std::nullopt;
  if (is_collection(value) && uses(MachineShortCut::merged_chains)) {
    if (const std::optional<Term> chain = merged_chain(value)) {
      branch.write(cell::offset_of(value), *chain);
      return chain;
    }
  }
  std::vector<Term> leaves;
  const Term term = freeze(value, leaves);
  if (!leaves.empty()) return std::nullopt;
  if (!term.is_plain()) branch.write(cell::offset_of(value), canonical(program, term, poller_));
  return resolve(value);
}

Answer Machine::answer() {
  std::vector<Term> leaves;
  LargeMap<Term, Term> known;
  std::vector<Term> values(arity(current_frame_) - 1);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = freeze(argument(current_frame_, i + 1), leaves, known);
  return {std::move(values),
          branch.registers.parked != 0 ? waiting_operations(leaves, known) : std::vector<Term>()};
}

std::optional<Term> Machine::value() {
  if (branch.registers.parked != 0) return std::nullopt;
  if (const auto ground = ground_term(argument(current_frame_, 1))) return ground;
  return answer().values.front();
}

}  // namespace retort
