// Ground multisets and sets as balanced trees, so that adding, removing and finding an element cost a
// logarithm.
//
// `{x | s}` is an ordinary lazy cell. When an operation needs a collection that is evaluated and ground, the
// cells in front of the nearest tree are folded into it, and updated to the result. That is the same value
// modulo the axioms, and the trail undoes the update along with any binding that made the cells ground.
//
// A collection cell holds the tree, and the canonical term once something has asked for that. Until then it
// holds the empty collection there. Code that knows nothing of trees sees that term, through
// `Machine::argument`.
//
// The operands of an associative and commutative constructor become such a tree too, when they are handed to
// `fails` or `once`. It has two or more, and any constant stands where the term is still to come.

#include <absl/container/inlined_vector.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/machine/machine.hpp"

namespace retort {
namespace {

enum CollectionField : std::size_t { tree_field = 1, chain_field };

Term empty_collection(const Program& program, Symbol cons) {
  const std::vector<Symbol>& constructors = program.datatypes[*program[cons].datatype].constructors;
  return Term::constant(constructors[constructors[0] == cons ? 1 : 0]);
}

bool is_long(Term chain) {
  std::size_t length = 0;
  for (; length <= tuning::longest_walked_collection && chain.is_node(); chain = chain[1]) ++length;
  return length > tuning::longest_walked_collection;
}

std::vector<Term> items_of(const SortedTree& tree) {
  std::vector<Term> items;
  items.reserve(tree.size());
  tree.copy_to(items, 0, tree.size());
  return items;
}

// Arguments: a tree, and the rank to go on from. Each piece is as long as all before it, up to a bound.
void list_from(Machine& machine, std::span<const Term> arguments) {
  constexpr std::size_t longest_piece = 256;
  const SortedTree tree(machine.branch.heap, arguments[0]);
  const std::size_t first = cell::number_of(arguments[1]);
  const std::size_t end = std::min(tree.size(), first + std::clamp<std::size_t>(first, 4, longest_piece));
  std::vector<Term> items;
  tree.copy_to(items, first, end);
  Term list = end == tree.size() ? Term::constant(builtin::nil)
                                 : machine.suspend(list_from, {arguments[0], cell::number(end)});
  for (std::size_t i = items.size(); i-- > 0;) list = machine.construct(builtin::cons, {items[i], list});
  machine.give(list);
}

bool takes_collection(Primitive primitive) {
  return (primitive >= Primitive::elements && primitive <= Primitive::erase) ||
         (primitive >= Primitive::multiset_size && primitive <= Primitive::discard);
}

}  // namespace

bool Machine::is_collection(Term value) const {
  const std::optional<Symbol> top = head(value);
  return top && top->is_algebraic() && program.theory_of(*top)->is_collection();
}

bool Machine::has_operands(Term value) const {
  const std::optional<Symbol> top = head(value);
  return top && top->is_algebraic() && program.theory_of(*top)->is_associative_and_commutative(*top);
}

SortedTree Machine::tree_in(Term value) const {
  return {branch.heap, word(value, tree_field)};
}

// A canonical term has its operands in the tree's order, so a search takes the same course through either.
bool Machine::gather_operands(Term value) {
  if (!is(value, cell::Kind::constructor) || !uses(MachineShortCut::sorted_trees) ||
      !uses(MachineShortCut::operand_multisets))
    return false;
  const Symbol top = *head(value);
  SortedTree largest(branch.heap, cell::none);
  std::vector<Term> others;
  for (std::vector<Term> pending{value}; !pending.empty(); poll()) {
    const Term part = resolve(pending.back());
    pending.pop_back();
    if (head(part) != top) {
      const std::optional<Term> operand = ground_term(part);
      if (!operand) return false;
      others.push_back(*operand);
    } else if (is_tree(part)) {
      SortedTree smaller = tree_in(part);
      if (smaller.size() > largest.size()) std::swap(smaller, largest);
      smaller.copy_to(others, 0, smaller.size());
    } else {
      pending.insert(pending.end(), {argument(part, 1), argument(part, 0)});
    }
  }
  if (!is_worth_a_tree(largest.size() + others.size())) return false;
  branch.write(cell::offset_of(value), collection_of(top, with_elements(largest, others, false)));
  return true;
}

Term Machine::collection_of(Symbol cons, SortedTree tree) {
  if (!program.theory_of(cons)->is_collection())
    return tree.size() == 1
               ? tree[0]
               : make_cell(cell::Kind::collection, cons.bits(), std::array{tree.root(), cell::none});
  const Term empty = empty_collection(program, cons);
  return tree.size() == 0 ? empty
                          : make_cell(cell::Kind::collection, cons.bits(), std::array{tree.root(), empty});
}

// The term points to no cell, so it can stay when the branch backtracks.
Term Machine::chain_of(Term collection) const {
  Term& chain = word(collection, chain_field);
  if (!chain.is_constant()) return chain;
  std::vector<Term> items = items_of(tree_in(collection));
  Term last = chain;
  if (has_operands(collection)) {
    last = items.back();
    items.pop_back();
  }
  return chain = program.terms.chain(*head(collection), items, last, poller_);
}

// The tail is canonical, so it is interned again only as far as the last element that joins it.
std::optional<Term> Machine::merged_chain(Term collection) const {
  const Symbol cons = *head(collection);
  absl::InlinedVector<Term, 16> elements;
  Term rest = collection;
  for (; is(rest, cell::Kind::constructor); rest = argument(rest, 1), poll())
    if (cell::is_cell(elements.emplace_back(argument(rest, 0)))) return std::nullopt;
  if (cell::is_cell(rest)) return std::nullopt;

  if (!std::ranges::is_sorted(elements, TermLess())) polled_sort(elements, poller_, TermLess());
  const std::size_t added = elements.size();
  const bool is_set = program.theory_of(cons)->is_idempotent();
  const auto precedes = [last = elements.back(), is_set](Term element) {
    return element == last ? is_set : TermLess()(element, last);
  };
  for (; rest.is_node() && precedes(rest[0]); rest = rest[1], poll()) elements.push_back(rest[0]);
  std::inplace_merge(elements.begin(), elements.begin() + added, elements.end(), TermLess());
  if (is_set) elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return program.terms.chain(cons, elements, rest, poller_);
}

// A term cannot be updated, so the array of a long one is remembered beside it.
SortedTree Machine::tree_of_chain(Term chain) {
  if (!chain.is_node()) return {branch.heap, cell::none};
  if (!is_long(chain)) return SortedTree::of(branch.heap, unchain(chain.symbol(), chain).items);
  auto known = arrays_.find(chain);
  if (known == arrays_.end()) {
    const Term array = make_array(program.terms, unchain(chain.symbol(), chain, poller_).items);
    note_large_term(array);
    known = arrays_.emplace(chain, array).first;
  }
  return SortedTree::over(branch.heap, known->second, known->second.arguments().size());
}

SortedTree Machine::with_elements(SortedTree tree, std::span<Term> elements, bool is_set) {
  if (elements.size() == 1 || elements.size() * tuning::rebuilding_share < tree.size()) {
    for (const Term element : polled(elements, poller_)) {
      const std::size_t rank = tree.count_up_to(element);
      if (!is_set || rank == 0 || tree[rank - 1] != element) tree = tree.with(rank, element);
    }
    return tree;
  }
  polled_sort(elements, poller_, TermLess());
  std::vector<Term> all;
  all.reserve(tree.size() + elements.size());
  std::ranges::merge(items_of(tree), elements, std::back_inserter(all), TermLess());
  if (is_set) all.erase(std::unique(all.begin(), all.end()), all.end());
  return SortedTree::of(branch.heap, all);
}

std::optional<SortedTree> Machine::tree_of(Term collection) {
  absl::InlinedVector<Term, 16> cells;
  absl::InlinedVector<Term, 16> elements;
  Term rest = resolve(collection);
  for (; is(rest, cell::Kind::constructor); rest = argument(rest, 1), poll()) {
    const std::optional<Term> element = ground_term(argument(rest, 0));
    if (!element) return std::nullopt;
    cells.push_back(rest);
    elements.push_back(*element);
  }
  if (cell::is_cell(rest) && !is_tree(rest)) return std::nullopt;
  SortedTree tree = is_tree(rest) ? tree_in(rest) : tree_of_chain(rest);
  if (cells.empty()) return tree;

  const Symbol cons = *head(cells.front());
  const bool is_set = program.theory_of(cons)->is_idempotent();
  const std::size_t tails = is_worth_a_tree(tree.size() + cells.size()) ? tuning::converted_tails : 0;
  for (std::size_t end = cells.size(); end > 0;) {
    const std::size_t first = std::min(end - 1, tails);
    tree = with_elements(tree, std::span(elements).subspan(first, end - first), is_set);
    branch.write(cell::offset_of(cells[first]), collection_of(cons, tree));
    end = first;
  }
  return tree;
}

// Where the axioms of the elements leave equality undecided, only `apply_primitive` says so.
bool Machine::operate_on_tree(Primitive primitive, std::span<const Term> operands) {
  if (!uses(MachineShortCut::sorted_trees)) return false;
  if (primitive == Primitive::equal || primitive == Primitive::unequal)
    return compare_sizes(primitive, operands);
  if (!takes_collection(primitive)) return false;
  const Term collection = resolve(operands.back());
  if (!cell::is_cell(collection) &&
      !(uses(MachineShortCut::rare_trees) ? is_long(collection) : collection.is_node()))
    return false;
  const std::optional<Term> element = operands.size() == 2 ? ground_term(operands.front()) : Term();
  if (!element || !is_decided(program, *element, poller_)) return false;
  const std::optional<Symbol> cons = head(collection);
  std::optional<SortedTree> tree = tree_of(collection);
  if (!tree) return false;

  const auto result = [&](Term value) {
    give(value);
    return true;
  };
  if (primitive == Primitive::multiset_size || primitive == Primitive::set_size)
    return result(cell::number(tree->size()));
  if (primitive == Primitive::elements || primitive == Primitive::members) {
    list_from(*this, std::array{tree->root(), cell::number(0)});
    return true;
  }
  const std::size_t first = tree->count_below(*element);
  const bool is_there = first < tree->size() && (*tree)[first] == *element;
  switch (primitive) {
    case Primitive::absent: return result(Term::boolean(!is_there));
    case Primitive::set_member: return result(Term::boolean(is_there));
    case Primitive::multiset_count: return result(cell::number(tree->count_up_to(*element) - first));
    default: break;
  }
  if (!is_there) return result(resolve(collection));
  const std::size_t copies = primitive == Primitive::erase ? tree->count_up_to(*element) - first : 1;
  if (copies > 1 && copies * tuning::rebuilding_share >= tree->size()) {
    std::vector<Term> items = items_of(*tree);
    std::erase(items, *element);
    return result(collection_of(*cons, SortedTree::of(branch.heap, items)));
  }
  for (std::size_t left = copies; left > 0; --left, poll()) tree = tree->without(first);
  return result(collection_of(*cons, *tree));
}

// Ground collections of different sizes are unequal, as a loop's test `s == {}` mostly finds.
bool Machine::compare_sizes(Primitive primitive, std::span<const Term> operands) {
  if (has_general_axioms_ || !(is_collection(resolve(operands[0])) || is_collection(resolve(operands[1]))) ||
      std::ranges::none_of(operands, cell::is_cell))
    return false;
  const std::optional<SortedTree> a = tree_of(operands[0]);
  const std::optional<SortedTree> b = a ? tree_of(operands[1]) : std::nullopt;
  if (!b || a->size() == b->size()) return false;
  give(Term::boolean(primitive == Primitive::unequal));
  return true;
}

}  // namespace retort
