#include "theories/reactions/compiler/datalog/rule_lowering.hpp"

#include <numeric>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/expressions.hpp"
#include "theories/reactions/compiler/plan/join_order.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// Some rows of an index, between two addresses.
struct Group {
  const GroupIndex* index;
  Operand begin;
  Operand end;
};

class RuleLowering {
 public:
  RuleLowering(const Stage& stage, const Join& join, const IndexSource& indexes, Routine& routine)
      : stage_(stage),
        join_(join),
        form_(stage.plan.forms[join.form]),
        indexes_(indexes),
        kernel_(stage, routine),
        code_(kernel_.code) {}

  void lower() {
    Path path{join_, {stage_.program, stage_.ports, stage_.functions, code_, stage_.plan.kinds[join_.form]}};
    path.scope.on_failure(failure_);
    const Label finished = code_.label();
    const Slot& driver = form_.slots[join_.levels.front().slot];
    std::vector<std::size_t> columns(driver.cells.size());
    std::iota(columns.begin(), columns.end(), 0);
    kernel_.open_tally(join_.form);
    loop(columns, code_.copy(code_.global(stage_.ports.begin)), code_.global(stage_.ports.end), driver,
         path.scope, finished, [&](Label next) { test_level(path, 0, next); });
    code_.place(finished);
    code_.serve(hand_over(), {notes_}, failure_);
    kernel_.close_tally();
    kernel_.leave(Op::succeed);
    code_.place(failure_);
    kernel_.leave(Op::fail);
  }

 private:
  /// One order of the loops, as far as it has been lowered.
  struct Path {
    Join join;
    Expressions scope;
    std::map<std::size_t, Group> found;  // By slot: a group that holds all its candidates.
    std::size_t choices = 0;
  };

  Word& calls() const { return stage_.ports.tallies[form_.reaction].calls; }

  Service hand_over() const {
    return [notes = stage_.ports.globals.index_of(stage_.ports.notes)](Worker& worker,
                                                                       std::span<const Word> words) {
      worker.on_offer(words);
      return worker.globals[notes];
    };
  }

  /// The body runs for each row that fits the slot, and ends by going to the label that it is given.
  void loop(std::span<const std::size_t> columns, Operand row, Operand end, const Slot& slot,
            Expressions& scope, Label exhausted, const std::function<void(Label)>& body) {
    const Label next = code_.label();
    code_.branch(row, Test::at_least, end, exhausted);
    code_.heat += 2;
    const Label top = code_.here();
    code_.increment(kernel_.tried);
    for (std::size_t i = 0; i < columns.size(); ++i)
      scope.match(slot.cells[columns[i]], code_.compute(Op::load64, row, constant(i)), Kind::unknown, next);
    body(next);
    code_.place(next);
    code_.update(row, Op::plus, constant(std::max<std::size_t>(columns.size(), 1) * sizeof(Word)));
    code_.branch(row, Test::less, end, top);
    code_.heat -= 2;
    code_.jump(exhausted);
  }

  /// Goes to `none` if there is no such group. A key that comes from an equation is bound to its cell.
  Group look_up(const Slot& slot, const Level& level, std::optional<std::size_t> first, Expressions& scope,
                Label none) {
    const GroupIndex& index = indexes_(slot.relation, level.key_columns, first);
    std::vector<Operand> keys;
    keys.reserve(level.keys.size());
    for (const Term key : level.keys)
      keys.push_back(key.is_variable() ? scope.value(key) : scope.product(key, calls(), none));
    const Operand entry =
        index.dense ? dense_entry(index, keys.front(), none) : hashed_entry(index, keys, none);
    return {&index, code_.compute(Op::load64, entry, constant(0)),
            code_.compute(Op::load64, entry, constant(1))};
  }

  Operand dense_entry(const GroupIndex& index, Operand key, Label none) {
    // Rotating undoes the shift of a small integer, and makes any other term huge.
    const Operand entry = code_.compute(Op::minus, key, constant(Term::small(index.dense->least)));
    code_.update(entry, Op::rotate_right, constant(1));
    code_.branch(entry, Test::greater, constant(index.dense->span()), none);
    code_.update(entry, Op::times, constant(2 * sizeof(Word)));
    code_.update(entry, Op::plus, code_.global(index.directory_address));
    return entry;
  }

  Operand hashed_entry(const GroupIndex& index, std::span<const Operand> keys, Label none) {
    const Operand entry_bytes = constant(index.entry_words() * sizeof(Word));
    const Operand entry = code_.copy(constant(0));
    for (const Operand key : keys) {
      code_.update(entry, Op::plus, key);
      code_.update(entry, Op::times, constant(HashIndex::multiplier));
    }
    code_.update(entry, Op::shift_right, code_.global(index.shift));
    code_.update(entry, Op::times, entry_bytes);
    code_.update(entry, Op::plus, code_.global(index.directory_address));
    const Label other = code_.label();
    const Label found = code_.label();
    const Label top = code_.here();
    code_.branch(code_.compute(Op::load64, entry, constant(0)), Test::equal, constant(0), none);
    for (std::size_t i = 0; i < keys.size(); ++i)
      code_.branch(code_.compute(Op::load64, entry, constant(2 + i)), Test::unequal, keys[i], other);
    code_.jump(found);
    code_.place(other);
    code_.update(entry, Op::plus, entry_bytes);
    code_.branch(entry, Test::unequal, code_.global(index.directory_end), top);
    code_.move(entry, code_.global(index.directory_address));
    code_.jump(top);
    code_.place(found);
    return entry;
  }

  /// The cells of key columns are not in the rows, so those that an equation gave are bound here.
  void bind_keys(const Slot& slot, const Level& level, Expressions& scope, Label none) {
    for (std::size_t i = 0; i < level.keys.size(); ++i)
      if (const Term cell = slot.cells[level.key_columns[i]]; cell != level.keys[i])
        scope.match(cell, scope.product(level.keys[i], calls(), none), Kind::unknown, none);
  }

  void narrow_to_bounds(Group& group, const Level& level, Expressions& scope) {
    const std::size_t stride = group.index->stride();
    const auto narrow = [&](const Bound& bound, bool past_equal, Operand end) {
      const Service search = [stride, past_equal](Worker& /*worker*/, std::span<const Word> words) {
        const auto* const rows = reinterpret_cast<const Term*>(words[0]);
        const Term value = Term::from_word(words[2]);
        const auto numbers = std::views::iota(std::size_t{0}, (words[1] - words[0]) / sizeof(Word) / stride);
        const auto is_passed = [&](std::size_t row) {
          return past_equal ? !TermLess()(value, rows[row * stride]) : TermLess()(rows[row * stride], value);
        };
        return word_of(rows + (std::ranges::partition_point(numbers, is_passed) - numbers.begin()) * stride);
      };
      code_.move(end, code_.serve(search, {group.begin, group.end, scope.value(bound.value)}, failure_));
    };
    if (level.lower) narrow(*level.lower, level.lower->strict, group.begin);
    if (level.upper) narrow(*level.upper, !level.upper->strict, group.end);
  }

  /// Bisects a sorted group of single small integers, without a branch that could be mispredicted. Leaves the
  /// last row that is not above the key, which the loop then tests.
  Group narrowed_to_key(const Group& whole, Operand key, Label none) {
    code_.branch(whole.begin, Test::equal, whole.end, none);
    const Operand row = code_.copy(whole.begin);
    const Operand count =
        code_.compute(Op::shift_right, code_.compute(Op::minus, whole.end, row), constant(3));
    const Label done = code_.label();
    code_.heat += 2;
    const Label top = code_.here();
    const Operand half = code_.compute(Op::shift_right, count, constant(1));
    code_.branch(half, Test::equal, constant(0), done);
    code_.update(count, Op::minus, half);
    const Operand step = code_.compute(Op::minus, key, code_.compute(Op::load64, row, half));
    code_.update(step, Op::shift_right, constant(63));
    code_.update(step, Op::minus, constant(1));
    code_.update(half, Op::times, constant(sizeof(Word)));
    code_.update(step, Op::bit_and, half);
    code_.update(row, Op::plus, step);
    code_.jump(top);
    code_.heat -= 2;
    code_.place(done);
    return {whole.index, row, code_.compute(Op::plus, row, constant(sizeof(Word)))};
  }

  /// Whether the group can be bisected for the last key that the level has beyond the group's.
  bool can_bisect(const Slot& slot, const Level& level, const Group& group) {
    constexpr std::uint64_t widest = std::uint64_t{1} << 61;  // The sign of a difference is then right.
    if (stage_.plan.relations[slot.relation].grows || group.index->columns.size() != 1 ||
        level.keys.size() != slot.cells.size())
      return false;
    const Extent extent = stage_.store.spread(slot.relation, group.index->columns.front()).extent;
    return extent.all_small && extent.span() < widest && slot.cells == level.keys;
  }

  Group candidates(const Slot& slot, const Level& level, Expressions& scope, Label none) {
    const bool is_bounded = level.lower || level.upper;
    Group group =
        look_up(slot, level, is_bounded ? std::optional(level.bounded_column) : std::nullopt, scope, none);
    narrow_to_bounds(group, level, scope);
    return group;
  }

  /// If all that is asked of a witness is to be large, then the last of a sorted group is one if any is; and
  /// so too for small and the first.
  Group likeliest_witnesses(const Slot& slot, const Level& level, Expressions& scope, Label none) {
    const auto is_free = [&](Term cell) {
      return cell.is_variable() && std::ranges::count(slot.cells, cell) == 1 &&
             (!scope.is_bound(cell) || std::ranges::count(level.keys, cell) != 0);
    };
    if (level.lower.has_value() == level.upper.has_value() || level.conditions.size() != 1 ||
        !std::ranges::all_of(slot.cells, is_free))
      return candidates(slot, level, scope, none);
    const Group group = look_up(slot, level, level.bounded_column, scope, none);
    const Operand row_bytes = constant(group.index->stride() * sizeof(Word));
    code_.branch(group.begin, Test::equal, group.end, none);
    return level.lower ? Group{group.index, code_.compute(Op::minus, group.end, row_bytes), group.end}
                       : Group{group.index, group.begin, code_.compute(Op::plus, group.begin, row_bytes)};
  }

  void test(Term condition, Expressions& scope, Label refused) {
    const auto is_bound = [&](std::size_t variable) { return scope.is_bound(Term::variable(variable)); };
    if (std::ranges::all_of(variables_of(condition), is_bound))
      return scope.require(condition, calls(), refused);
    scope.bind(condition[0], scope.only_value(condition[1], calls(), refused));
  }

  void test_level(Path& path, std::size_t level, Label refused) {
    const Level& planned = path.join.levels[level];
    const bool is_last = level + 1 == path.join.levels.size();
    for (const Term condition : planned.conditions) test(condition, path.scope, refused);
    for (const Level& absence : planned.absences) {
      const Slot& witness = form_.absences[absence.slot].slot;
      const Label is_absent = code_.label();
      Expressions scope = path.scope;
      const Group group = likeliest_witnesses(witness, absence, scope, is_absent);
      bind_keys(witness, absence, scope, is_absent);
      loop(group.index->columns, group.begin, group.end, witness, scope, is_absent, [&](Label next) {
        for (const Term condition : absence.conditions) scope.require(condition, calls(), next);
        code_.jump(refused);
      });
      code_.place(is_absent);
    }
    if (level == 0 || !is_last) kernel_.poll(failure_);
    if (!is_last) return open_level(path, level + 1, refused);
    for (const Term condition : form_.last_conditions) test(condition, path.scope, refused);
    note_facts(path.scope, refused);
  }

  /// The same loops up to this level, and then another slot that could give one of its new variables.
  std::optional<Join> alternative(const Path& path, std::size_t level) const {
    const Level& planned = path.join.levels[level];
    if (path.choices >= tuning::most_join_choices || planned.keys.empty() ||
        !kernel_.is_on(CompiledShortCut::shorter_side))
      return std::nullopt;
    std::vector<std::size_t> prefix(level + 1);
    std::ranges::transform(std::span(path.join.levels).first(level), prefix.begin(), &Level::slot);
    for (const Level& later : std::span(path.join.levels).subspan(level + 1)) {
      const auto is_new_in_both = [&](std::size_t variable) {
        return !path.scope.is_bound(Term::variable(variable)) &&
               mentions(form_.slots[later.slot].pattern, Term::variable(variable));
      };
      if (std::ranges::none_of(variables_of(form_.slots[planned.slot].pattern), is_new_in_both)) continue;
      prefix.back() = later.slot;
      Join other = order_join(stage_.program, stage_.plan, stage_.store, join_.form, prefix);
      if (!other.levels[level].keys.empty() && !has_computed_key(other) && !has_tree(other)) return other;
    }
    return std::nullopt;
  }

  void open_level(Path& path, std::size_t level, Label exhausted) {
    const Level& planned = path.join.levels[level];
    const Slot& slot = form_.slots[planned.slot];
    if (const auto known = path.found.find(planned.slot);
        known != path.found.end() && can_bisect(slot, planned, known->second)) {
      const Operand key = path.scope.value(slot.cells[known->second.index->columns.front()]);
      return run_level(path, level, narrowed_to_key(known->second, key, exhausted), exhausted);
    }
    const Group group = candidates(slot, planned, path.scope, exhausted);
    std::optional<Join> other_join = alternative(path, level);
    if (!other_join) return run_level(path, level, group, exhausted);

    ++path.choices;
    Path other{*std::move(other_join), path.scope, path.found, path.choices};
    const Level& rival = other.join.levels[level];
    const Group other_group = candidates(form_.slots[rival.slot], rival, other.scope, exhausted);
    path.found[rival.slot] = other_group;
    other.found[planned.slot] = group;
    const auto weighed = [&](const Group& measured, const Group& against) {
      return code_.compute(Op::times, code_.compute(Op::minus, measured.end, measured.begin),
                           constant(against.index->stride()));
    };
    const Label other_is_shorter = code_.label();
    code_.branch(weighed(group, other_group), Test::greater, weighed(other_group, group), other_is_shorter);
    run_level(path, level, group, exhausted);
    code_.place(other_is_shorter);
    run_level(other, level, other_group, exhausted);
  }

  void run_level(Path& path, std::size_t level, const Group& group, Label exhausted) {
    const Level& planned = path.join.levels[level];
    const Slot& slot = form_.slots[planned.slot];
    bind_keys(slot, planned, path.scope, exhausted);
    loop(group.index->columns, code_.copy(group.begin), group.end, slot, path.scope, exhausted,
         [&](Label next) { test_level(path, level, next); });
  }

  void note_facts(Expressions& scope, Label undefined) {
    std::size_t words = 0;
    for (const Addition& derived : form_.derived)
      for (const Term cell : derived.cells)
        code_.store(Op::store64, notes_, constant(words++),
                    cell.is_variable() ? scope.value(cell) : scope.product(cell, calls(), undefined));
    code_.update(notes_, Op::plus, constant(words * sizeof(Word)));
    code_.serve_if(notes_, Test::at_least, code_.global(stage_.ports.notes_end), hand_over(), notes_,
                   failure_);
  }

  const Stage& stage_;
  const Join& join_;
  const Form& form_;
  const IndexSource& indexes_;
  Kernel kernel_;
  Builder& code_;
  const Label failure_ = code_.label();
  const Operand notes_ = code_.copy(code_.global(stage_.ports.notes));
};

}  // namespace

void lower_rule(const Stage& stage, const Join& join, const IndexSource& indexes, Routine& routine) {
  RuleLowering(stage, join, indexes, routine).lower();
}

}  // namespace retort::compiled
