#include "theories/reactions/compiler/lowering/rows.hpp"

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/tuning.hpp"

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

void Rows::reserve(Operand count, Label failure) {
  const Service grow = [&relation = relation_](Worker& worker, std::span<const Word> sizes) {
    relation.reserve(sizes[0] - relation.size, worker.budget);
    return Word{0};
  };
  const Operand needed = code_.compute(Op::plus, code_.global(relation_.size), count);
  code_.serve_if(needed, Test::greater, code_.global(relation_.capacity), grow, {}, failure);
}

void Rows::append(std::span<const Operand> cells, Operand copies) {
  const Operand row = code_.copy(code_.global(relation_.size));
  for (std::size_t at = 0; at < cells.size(); ++at) store(at, row, cells[at]);
  if (relation_.is_counted) store(relation_.count_column(), row, copies);
  code_.increment(code_.global(relation_.size));
}

Operand Rows::find(std::span<const Operand> cells, Label none) {
  // With no cells all rows are equal, and a counted relation has one alive at most, which is its newest.
  if (cells.empty()) {
    code_.branch(code_.global(relation_.settled), Test::equal, code_.global(relation_.removed), none);
    return code_.compute(Op::minus, code_.global(relation_.settled), constant(1));
  }
  const HashIndex& index = relation_.whole_index();
  const Label other = code_.label();
  const Label removed = code_.label();
  const Label found = code_.label();
  const Operand link = code_.compute(Op::times, chain_of(index, cells), constant(sizeof(RowNumber)));
  code_.update(link, Op::plus, code_.global(index.heads_address));
  const Operand row = code_.copy(constant(0));
  const Label top = code_.here();
  code_.emit({Op::load32, row, {link, constant(0)}});
  code_.branch(row, Test::equal, constant(no_row), none);
  branch_if_removed(row, true, removed);
  for (std::size_t at = 0; at < cells.size(); ++at)
    code_.branch(load(at, row), Test::unequal, cells[at], other);
  code_.jump(found);
  code_.place(removed);
  code_.store(Op::store32, link, constant(0),
              code_.compute(Op::load32, code_.global(index.links_address), row));
  code_.jump(top);
  code_.place(other);
  code_.emit({Op::times, link, {row, constant(sizeof(RowNumber))}});
  code_.update(link, Op::plus, code_.global(index.links_address));
  code_.jump(top);
  code_.place(found);
  return row;
}

Operand Rows::settle(Operand row, Label failure) {
  const Operand place = code_.copy(code_.global(relation_.settled));
  for (HashIndex& index : relation_.hash_indexes) {
    const Service grow = [&index, &relation = relation_](Worker& worker, std::span<const Word> /*sizes*/) {
      // The columns have room for as many rows as are likely to come.
      index.build(relation.columns, relation.settled, worker.budget,
                  std::min(relation.capacity, tuning::boldest_index_growth * relation.settled));
      return Word{0};
    };
    code_.serve_if(place, Test::at_least, code_.global(index.capacity), grow, {}, failure);
  }
  for (std::size_t at = 0; at < relation_.columns.size(); ++at) store(at, place, load(at, row));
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
  return place;
}

Operand Rows::chain_of(const HashIndex& index, std::span<const Operand> keys) {
  const Operand hash = code_.compute(Op::shift_right, keys.back(), code_.global(index.high_shift));
  Operand leading;
  for (const Operand key : keys.first(keys.size() - 1))
    leading = code_.compute(Op::times, leading == Operand() ? key : code_.compute(Op::plus, leading, key),
                            constant(HashIndex::multiplier));
  if (leading != Operand()) code_.update(hash, Op::plus, leading);
  code_.update(hash, Op::times, constant(HashIndex::multiplier));
  code_.update(hash, Op::shift_right, code_.global(index.shift));
  code_.update(hash, Op::plus, code_.compute(Op::shift_right, keys.back(), constant(1)));
  code_.update(hash, Op::bit_and, code_.global(index.mask));
  return hash;
}

}  // namespace retort::compiled
