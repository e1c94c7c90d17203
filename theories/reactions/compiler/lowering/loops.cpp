#include "theories/reactions/compiler/lowering/loops.hpp"

#include <ranges>

#include "theories/reactions/compiler/lowering/filters.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {

Loop::Loop(Kernel& kernel, Expressions& scope, const Slot& slot, const Level& level, Label exhausted,
           bool read_only)
    : row(kernel.code.local()),
      end(kernel.code.local()),
      next(kernel.code.label()),
      refused(kernel.code.label()),
      kernel_(kernel),
      code_(kernel.code),
      scope_(scope),
      slot_(slot),
      level_(level),
      rows_(kernel.rows(slot.relation)),
      exhausted_(exhausted),
      read_only_(read_only),
      body_(code_.label()),
      removed_(code_.label()) {}

void Loop::find(Label failure, Word& calls) {
  for (std::size_t i = 0; i < level_.keys.size(); ++i) {
    const Term key = level_.keys[i];
    keys_.push_back(key.is_variable() ? scope_.value(key) : scope_.product(key, calls, exhausted_));
    if (level_.last_keys.empty() || level_.last_keys[i] == key) continue;
    windows_.push_back({code_.copy(keys_.back()), keys_.back(), scope_.value(level_.last_keys[i])});
    keys_.back() = windows_.back().key;
  }
  failure_ = failure;
  chain_end_ = windows_.empty() ? exhausted_ : code_.label();
  probe_ = code_.here();
  Relation& relation = rows_.relation();
  if (level_.access == Level::Access::tree) {
    for (const std::optional<Bound>& bound : {level_.first_bound(), level_.last_bound()})
      if (bound) tree_ends_.push_back(code_.copy(scope_.value(bound->value)));
    code_.move(row, constant(no_row));
    return;
  }
  if (level_.access == Level::Access::hash) {
    chains_ = &relation.hash_index(level_.key_columns, kernel_.stage.budget);
    link_ = code_.compute(Op::times, rows_.chain_of(*chains_, keys_), constant(sizeof(RowNumber)));
    code_.update(link_, Op::plus, code_.global(chains_->heads_address));
    return;
  }
  if (level_.access == Level::Access::dense) {
    find_dense(keys_);
  } else {
    code_.move(row, rows_.loses_rows() ? code_.global(relation.first) : constant(0));
    code_.move(end, code_.global(relation.settled));
  }
  if (level_.upper) key_end_ = code_.copy(end);
  if (level_.lower) code_.move(row, find_bound(*level_.lower, level_.lower->strict, failure));
  find_end(failure);
}

void Loop::find_dense(std::span<const Operand> keys) {
  DenseIndex& index =
      rows_.relation().dense_index(level_.key_columns, kernel_.stage.workers, kernel_.stage.budget);
  Operand place;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    // Rotating undoes the shift of a small integer, and makes any other term huge.
    const Operand digit = code_.compute(Op::minus, keys[i], constant(Term::small(index.extents[i].least)));
    const Operand width = constant(index.extents[i].span() + 1);
    code_.update(digit, Op::rotate_right, constant(1));
    code_.branch(digit, Test::at_least, width, exhausted_);
    if (i != 0) code_.update(digit, Op::plus, code_.compute(Op::times, place, width));
    place = digit;
  }
  // The relation gains no rows and keeps its keys, so what held when the index was built still does.
  single_ = index.unique && kernel_.is_on(CompiledShortCut::unique_keys);
  certain_ = single_ && index.direct && !level_.lower && !level_.upper;
  if (certain_) {
    code_.move(row, place);
    return;
  }
  const bool forgets = rows_.loses_rows() && !single_;
  if (forgets && index.live_starts.empty()) index.live_starts = index.starts;
  const Operand starts = constant(word_of(forgets ? index.live_starts.data() : index.starts.data()));
  if (forgets)
    live_start_ =
        code_.compute(Op::plus, code_.compute(Op::times, place, constant(sizeof(RowNumber))), starts);
  code_.emit({Op::load32, row, {starts, place}});
  code_.emit({Op::load32, end, {constant(word_of(index.starts.data() + 1)), place}});
}

Operand Loop::find_bound(const Bound& bound, bool past_equal, Label failure) {
  const Service search = [&column = rows_.relation().columns[level_.bounded_column], past_equal](
                             Worker& /*worker*/, std::span<const Word> words) -> Word {
    return bisect(column, words[0], words[1], Term::from_word(words[2]), past_equal);
  };
  return code_.serve(search, {row, level_.upper ? key_end_ : end, scope_.value(bound.value)}, failure);
}

void Loop::find_end(Label failure) {
  if (level_.upper && level_.access != Level::Access::tree)
    code_.move(end, find_bound(*level_.upper, !level_.upper->strict, failure));
}

void Loop::start_at(Operand least) {
  if (certain_) {
    code_.branch(row, Test::less, least, exhausted_);
  } else {
    code_.raise_to(row, least);
  }
}

void Loop::open(Label failure) {
  if (chains_ != nullptr) {
    open_chain();
  } else if (level_.access == Level::Access::tree) {
    open_tree();
  } else {
    open_range();
  }
  if (!single_) kernel_.poll(failure);
}

// Each step starts from the row before it, so a firing may change the tree.
void Loop::open_tree() {
  Relation& relation = rows_.relation();
  const auto strictness = [](const std::optional<Bound>& bound) {
    return bound ? std::optional(bound->strict) : std::nullopt;
  };
  const Service step =
      [&relation,
       &tree = relation.tree_index(level_.key_columns, level_.bounded_column, level_.is_descending),
       from = strictness(level_.first_bound()),
       to = strictness(level_.last_bound())](Worker& worker, std::span<const Word> words) -> Word {
    TreeIndex::Search search;
    std::size_t used = 1;
    if (from) search.from = {Term::from_word(words[used++]), *from};
    if (to) search.to = {Term::from_word(words[used++]), *to};
    search.keys = words.subspan(used);
    return tree.next(relation, search, words[0], worker.budget);
  };
  std::vector<Operand> operands{row};
  operands.insert(operands.end(), tree_ends_.begin(), tree_ends_.end());
  operands.insert(operands.end(), keys_.begin(), keys_.end());
  code_.heat += 1;
  code_.place(body_);
  code_.move(row, code_.serve(step, std::move(operands), failure_));
  code_.branch(row, Test::equal, constant(no_row), exhausted_);
  require_keys();
}

void Loop::open_chain() {
  code_.heat += 1;
  code_.place(body_);
  code_.emit({Op::load32, row, {link_, constant(0)}});
  code_.branch(row, Test::equal, constant(no_row), chain_end_);
  rows_.branch_if_removed(row, true, read_only_ ? next : removed_);
  require_keys();
}

void Loop::require_keys() {
  for (std::size_t i = 0; i < keys_.size(); ++i)
    code_.branch(rows_.load(level_.key_columns[i], row), Test::unequal, keys_[i], next);
  // Only now, since which other keys share the chain depends on addresses, and counts steer the schedule.
  code_.increment(kernel_.tried);
}

void Loop::open_range() {
  if (!certain_) code_.branch(row, Test::at_least, end, exhausted_);
  const bool is_long = level_.access == Level::Access::scan || level_.fanout >= tuning::least_filtered_fanout;
  if (is_long && !single_ && !level_.conditions.empty() && kernel_.is_on(CompiledShortCut::vector_filters))
    succeeded_ = code_.copy(constant(0));
  if (!single_) code_.heat += tuning::loop_heat;
  code_.place(body_);
  code_.increment(kernel_.tried);
  const bool moves_first = (level_.access == Level::Access::scan || live_start_.is_local()) && !read_only_;
  rows_.branch_if_removed(row, true, moves_first ? removed_ : next);
}

void Loop::note_success() {
  if (succeeded_.is_local()) code_.move(succeeded_, constant(1));
}

// The filter holds some of the conditions, so a row that it refuses cannot react. It fires nothing: the
// scalar code tests the row at which it stops.
void Loop::skip_refused_rows() {
  std::vector<Operand> columns;
  columns.reserve(slot_.cells.size());
  for (std::size_t column = 0; column < slot_.cells.size(); ++column) columns.push_back(rows_.column(column));
  std::optional<Instruction> skip = skip_for(level_.filtered(), slot_.cells, columns, scope_);
  if (!skip) return;
  if (rows_.loses_rows()) {
    skip->filter.parts.push_back(
        {.kind = Filter::Kind::alive, .input = skip->operands.size(), .is_column = true});
    skip->operands.push_back(code_.global(rows_.relation().states_address));
  }
  const Label streak = code_.label();
  code_.branch(succeeded_, Test::unequal, constant(0), streak);
  code_.increment(row);
  skip->result = skip->operands[0] = row;
  skip->operands[1] = end;
  code_.update(kernel_.tried, Op::minus, row);
  code_.emit(std::move(*skip));
  code_.update(kernel_.tried, Op::plus, row);
  code_.branch(row, Test::less, end, body_);
  code_.jump(exhausted_);
  code_.place(streak);
  code_.move(succeeded_, constant(0));
}

void Loop::try_next_keys() {
  code_.place(chain_end_);
  for (const auto& [key, first, last] : windows_ | std::views::reverse) {
    const Label carry = code_.label();
    code_.emit({Op::compare, {}, {key, last}, carry, Test::at_least});
    code_.emit(
        {.op = Op::integer, .result = key, .operands = {key, constant(Term::small(1))}, .target = failure_});
    code_.jump(probe_);
    code_.place(carry);
    code_.move(key, first);
  }
}

void Loop::close() {
  code_.place(refused);
  if (succeeded_.is_local()) skip_refused_rows();
  code_.place(next);
  if (chains_ != nullptr) {
    code_.emit({Op::times, link_, {row, constant(sizeof(RowNumber))}});
    code_.update(link_, Op::plus, code_.global(chains_->links_address));
    code_.jump(body_);
    if (!windows_.empty()) try_next_keys();
  } else if (level_.access == Level::Access::tree) {
    code_.jump(body_);
  } else if (!single_) {
    code_.increment(row);
    code_.branch(row, Test::less, end, body_);
  }
  code_.jump(exhausted_);
  code_.place(removed_);
  if (!rows_.loses_rows() || read_only_ || level_.access == Level::Access::tree) return;
  // A removed row never comes back, so later searches need not meet it again.
  if (chains_ != nullptr) {
    const Operand successor = code_.compute(Op::load32, code_.global(chains_->links_address), row);
    code_.store(Op::store32, link_, constant(0), successor);
    code_.jump(body_);
  } else if (live_start_.is_local()) {
    code_.branch(row, Test::unequal, code_.compute(Op::load32, live_start_, constant(0)), refused);
    code_.store(Op::store32, live_start_, constant(0), code_.compute(Op::plus, row, constant(1)));
    code_.jump(next);
  } else {
    const Operand first = code_.global(rows_.relation().first);
    code_.branch(row, Test::unequal, first, refused);
    code_.increment(first);
    code_.jump(next);
  }
}

}  // namespace retort::compiled
