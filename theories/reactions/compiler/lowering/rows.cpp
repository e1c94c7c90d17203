#include "theories/reactions/compiler/lowering/rows.hpp"

#include "theories/reactions/compiler/code/worker.hpp"

namespace retort::compiled {

void Rows::branch_if_removed(Operand row, bool removed, Label target) {
  if (loses_rows_) {
    const Operand now = code_.compute(Op::load8, code_.global(relation_.states_address), row);
    code_.branch(now, removed ? Test::equal : Test::unequal, constant(state::removed), target);
  } else if (!removed) {
    code_.jump(target);
  }
}

void Rows::remove(Operand row) {
  code_.store(Op::store8, code_.global(relation_.states_address), row, constant(state::removed));
  code_.increment(code_.global(relation_.removed));
}

void Rows::mark_dirty(Operand row) {
  const Operand states = code_.global(relation_.states_address);
  const Label done = code_.label();
  code_.branch(code_.compute(Op::load8, states, row), Test::unequal, constant(state::clean), done);
  code_.store(Op::store8, states, row, constant(state::dirty));
  code_.store(Op::store32, code_.global(relation_.dirty_rows_address), code_.global(relation_.dirty), row);
  code_.increment(code_.global(relation_.dirty));
  code_.place(done);
}

void Rows::reserve(std::size_t count, Label failure) {
  const Service grow = [&relation = relation_, count](Worker& worker, std::span<const Word> /*sizes*/) {
    relation.reserve(count, worker.budget);
    return Word{0};
  };
  const Operand needed = code_.compute(Op::plus, code_.global(relation_.size), constant(count));
  code_.serve_if(needed, Test::greater, code_.global(relation_.capacity), grow, {}, failure);
}

void Rows::append(std::span<const Operand> cells) {
  const Operand row = code_.copy(code_.global(relation_.size));
  for (std::size_t at = 0; at < cells.size(); ++at) store(at, row, cells[at]);
  code_.increment(code_.global(relation_.size));
}

void Rows::settle(Operand row, Label failure) {
  const Operand place = code_.copy(code_.global(relation_.settled));
  for (HashIndex& index : relation_.hash_indexes) {
    const Service grow = [&index, &relation = relation_](Worker& worker, std::span<const Word> /*sizes*/) {
      index.build(relation.columns, relation.settled, worker.budget);
      return Word{0};
    };
    code_.serve_if(place, Test::at_least, code_.global(index.capacity), grow, {}, failure);
  }
  for (std::size_t at = 0; at < relation_.width(); ++at) store(at, place, load(at, row));
  if (loses_rows_)
    code_.store(Op::store8, code_.global(relation_.states_address), place, constant(state::clean));
  for (const HashIndex& index : relation_.hash_indexes) {
    std::vector<Operand> keys;
    keys.reserve(index.key_columns.size());
    for (const std::size_t at : index.key_columns) keys.push_back(load(at, row));
    const Operand chain = chain_of(index, keys);
    const Operand heads = code_.global(index.heads_address);
    code_.store(Op::store32, code_.global(index.links_address), place,
                code_.compute(Op::load32, heads, chain));
    code_.store(Op::store32, heads, chain, place);
  }
  code_.increment(code_.global(relation_.settled));
}

Operand Rows::chain_of(const HashIndex& index, std::span<const Operand> keys) {
  const Operand hash = code_.compute(Op::times, keys[0], constant(HashIndex::multiplier));
  for (const Operand key : keys.subspan(1)) {
    code_.update(hash, Op::plus, key);
    code_.update(hash, Op::times, constant(HashIndex::multiplier));
  }
  code_.update(hash, Op::shift_right, code_.global(index.shift));
  return hash;
}

}  // namespace retort::compiled
