#include "theories/reactions/compiler/runtime/saturation.hpp"

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/compiler/code/interpreter.hpp"
#include "theories/reactions/compiler/datalog/extents.hpp"
#include "theories/reactions/compiler/datalog/rule_lowering.hpp"
#include "theories/reactions/compiler/plan/join_order.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

bool is_datalog_rule(const Plan& plan, const Form& form) {
  const auto needs_two_copies = [&](const Slot& slot) {
    return std::ranges::count_if(form.slots, [&](const Slot& other) {
             return !other.shared && other.relation == slot.relation;
           }) > 1;
  };
  const auto may_change = [&](const Forbidden& absence) {
    return plan.relations[absence.slot.relation].grows;
  };
  return form.source->is_derivation() && form.source->priority.empty() &&
         std::ranges::all_of(form.derived, &Addition::is_single) &&
         std::ranges::none_of(form.slots, needs_two_copies) &&
         std::ranges::none_of(form.absences, may_change);
}

}  // namespace

std::optional<std::vector<Join>> Saturation::joins_for(const Program& program, const Plan& plan,
                                                       Store& store) {
  for (std::size_t relation = 0; relation < store.size(); ++relation)
    if (store[relation].is_counted || store[relation].width() == 0) return std::nullopt;
  if (!std::ranges::all_of(plan.forms, [&](const Form& form) { return is_datalog_rule(plan, form); }))
    return std::nullopt;
  std::vector<Join> joins;
  for (std::size_t number = 0; number < plan.forms.size(); ++number) {
    const std::vector<Slot>& slots = plan.forms[number].slots;
    const auto grows = [&](const Slot& slot) { return plan.relations[slot.relation].grows; };
    const bool is_recursive = std::ranges::any_of(slots, grows);
    std::optional<Join> cheapest;
    const auto cost = [&](const Join& join) {
      return join.cost * static_cast<double>(store[plan.slot_of(join, 0).relation].rows());
    };
    for (std::size_t driver = 0; driver < slots.size(); ++driver) {
      if (is_recursive && !grows(slots[driver])) continue;
      Join join = order_join(program, plan, store, number, {&driver, 1});
      if (has_computed_key(join) || has_tree(join)) return std::nullopt;
      if (is_recursive) {
        joins.push_back(std::move(join));
      } else if (!cheapest || cost(join) < cost(*cheapest)) {
        cheapest = std::move(join);
      }
    }
    if (cheapest) joins.push_back(*std::move(cheapest));
  }
  return joins;
}

Saturation::Saturation(KernelRunner& runner, std::vector<Join> joins)
    : runner_(runner),
      plan_(runner.plan),
      store_(runner.store),
      extents_(reachable_extents(plan_, store_)),
      growing_(store_.size()),
      threads_(runner.workers.count()) {
  for (Join& join : joins) {
    growing_[plan_.slot_of(join, 0).relation].drives = true;
    rules_.push_back({std::move(join)});
  }
  // Which of two firings adds the last of several facts would be a matter of timing.
  if (std::ranges::any_of(plan_.forms, [](const Form& form) { return form.derived.size() > 1; }))
    threads_ = 1;
}

bool Saturation::run_until_stable() {
  load();
  bool is_stable = false;
  try {
    is_stable = saturate();
  } catch (...) {
    unload();
    throw;
  }
  unload();
  return is_stable;
}

const GroupIndex& Saturation::index_for(std::size_t relation, std::vector<std::size_t> keys,
                                        std::optional<std::size_t> first) {
  std::vector<std::size_t> others;
  if (first) others.push_back(*first);
  for (std::size_t column = 0; column < store_[relation].width(); ++column)
    if (column != first && std::ranges::count(keys, column) == 0) others.push_back(column);
  const bool grows = plan_.relations[relation].grows;
  const double rows = static_cast<double>(grows ? store_.elements(false) : store_[relation].rows());
  std::optional<Extent> dense =
      keys.size() == 1 ? std::optional(extents_[relation][keys.front()]) : std::nullopt;
  if (dense &&
      (!dense->all_small || !runner_.is_on(CompiledShortCut::dense_indexes) ||
       static_cast<double>(dense->span()) > tuning::dense_places_per_row * rows + tuning::free_dense_places))
    dense.reset();
  const auto [known, is_new] =
      indexes_.try_emplace({relation, keys, others}, keys, others, dense, runner_.ports.globals);
  if (is_new && grows) growing_[relation].indexes.push_back(&known->second);
  if (is_new && !grows) known->second.build(store_[relation], runner_.workers, runner_.worker.budget);
  return known->second;
}

std::vector<Saturation::Block> Saturation::blocks_of(std::size_t number) const {
  const Relation& relation = store_[number];
  std::vector<Block> blocks((relation.size + FactSet::batch - 1) / FactSet::batch);
  for (const std::size_t i : polled_below(blocks.size(), runner_.worker.budget)) {
    const std::size_t rows = std::min(relation.size - i * FactSet::batch, FactSet::batch);
    blocks[i].resize(rows * relation.width());
    for (std::size_t column = 0; column < relation.width(); ++column)
      for (std::size_t row = 0; row < rows; ++row)
        blocks[i][row * relation.width() + column] =
            relation.columns[column][i * FactSet::batch + row].word();
  }
  return blocks;
}

void Saturation::load() {
  Budget& budget = runner_.worker.budget;
  for (std::size_t relation = 0; relation < store_.size(); ++relation)
    store_[relation].unroll(store_[relation].rows(), budget);
  // Every index must be there before the first fact is added.
  const IndexSource indexes = [this](auto... parts) -> const GroupIndex& {
    return index_for(std::move(parts)...);
  };
  for (Rule& rule : rules_)
    rule.kernel = &runner_.kernels.other(
        &rule, [&](const Stage& stage, Routine& routine) { lower_rule(stage, rule.join, indexes, routine); });
  while (derivers_.size() < threads_)
    derivers_.push_back({.worker = {runner_.worker.program, budget, nullptr},
                         .fresh = std::vector<std::vector<Block>>(store_.size())});
  for (std::size_t relation = 0; relation < store_.size(); ++relation) {
    if (!plan_.relations[relation].grows) continue;
    FactSet& facts = growing_[relation].facts.emplace(extents_[relation], threads_, budget);
    const std::size_t width = store_[relation].width();
    for (const Block& block : polled(blocks_of(relation), budget)) {
      std::array<std::uint16_t, FactSet::batch> absent;
      keep_fresh(derivers_.front(), relation, block.data(), width,
                 {absent.data(), facts.add(block.data(), block.size() / width, width, absent.data())});
    }
    growing_[relation].fresh = std::exchange(derivers_.front().fresh[relation], {});
  }
}

// A match is found when the last of its facts drives, since the others are in the indexes by then.
bool Saturation::saturate() {
  for (Rule& rule : rules_)
    if (const std::size_t relation = plan_.slot_of(rule.join, 0).relation; !growing_[relation].facts)
      run_rule(rule, blocks_of(relation));
  std::uint64_t rounds = 0;
  for (bool is_busy = true; std::exchange(is_busy, false);) {
    if (++rounds == tuning::trial_rounds && runner_.ports.tried < tuning::least_effort_of_round * rounds)
      return false;
    for (std::size_t relation = 0; relation < growing_.size(); ++relation) {
      std::vector<Block> drivers = std::exchange(growing_[relation].fresh, {});
      if (drivers.empty()) continue;
      is_busy = true;
      for (GroupIndex* index : growing_[relation].indexes)
        for (const Block& block : polled(drivers, runner_.worker.budget))
          index->add(block, store_[relation].width());
      for (Rule& rule : rules_)
        if (plan_.slot_of(rule.join, 0).relation == relation) run_rule(rule, drivers);
      for (std::size_t i = 0; i < drivers.size(); ++i)
        derivers_[i % threads_].spare.push_back(std::move(drivers[i]));
    }
  }
  return true;
}

void Saturation::run_rule(Rule& rule, const std::vector<Block>& drivers) {
  const std::size_t width = plan_.slot_of(rule.join, 0).cells.size();
  // A slice is about as much work as is worth a thread's turn, and the first shows how much that is.
  const auto rows = static_cast<std::size_t>(
      std::clamp(tuning::effort_of_slice / std::max(rule.effort_of_one, 1.0), 1.0, double{FactSet::batch}));
  std::vector<std::span<const Word>> slices;
  for (const Block& block : drivers)
    for (std::size_t at = 0; at < block.size(); at += rows * width)
      slices.push_back(std::span(block).subspan(at, std::min(rows * width, block.size() - at)));
  for (std::span<const std::span<const Word>> left = slices; !left.empty();) {
    const bool has_threshold = runner_.is_on(CompiledShortCut::sharing_threshold);
    const std::size_t most = rule.effort_of_one == 0 ? 1 : tuning::slices_between_reports;
    const auto part = left.first(std::min(left.size(), most));
    left = left.subspan(part.size());
    double count = 0;
    for (const std::span<const Word> slice : part)
      count += static_cast<double>(slice.size()) / static_cast<double>(width);
    const bool is_shared = !has_threshold || rule.effort_of_one * count >= tuning::least_shared_derivation;
    const Word before = runner_.ports.tried + runner_.ports.calls;
    share_out(rule, part, is_shared ? std::min(threads_, part.size()) : 1);
    rule.effort_of_one = static_cast<double>(runner_.ports.tried + runner_.ports.calls - before) / count;
  }
  for (Deriver& deriver : derivers_) {
    for (std::size_t relation = 0; relation < growing_.size(); ++relation) {
      std::ranges::move(deriver.fresh[relation], std::back_inserter(growing_[relation].fresh));
      deriver.fresh[relation].clear();
    }
  }
}

void Saturation::share_out(const Rule& rule, std::span<const std::span<const Word>> slices,
                           std::size_t threads) {
  Ports& ports = runner_.ports;
  const Form& form = plan_.forms[rule.join.form];
  std::size_t words = 0;
  for (const Addition& derived : form.derived) words += derived.cells.size();
  const auto copy_of = [&](const Word& word, Deriver& deriver) -> Word& {
    return deriver.globals[ports.globals.index_of(word)];
  };
  // Each thread has a stretch of its own, since neighbouring facts tend to derive neighbours. Then it helps
  // others.
  std::vector<std::atomic<bool>> is_taken(slices.size());
  std::atomic<bool> has_failed = false;
  const auto work = [&](std::size_t thread) {
    Deriver& deriver = derivers_[thread];
    deriver.globals.assign(ports.globals.words().begin(), ports.globals.words().end());
    deriver.notes.resize(std::max(deriver.notes.size(), FactSet::batch * words));
    deriver.worker.globals = deriver.globals.data();
    deriver.worker.on_progress = thread == 0 && threads == 1 ? runner_.worker.on_progress : nullptr;
    deriver.worker.failure = nullptr;
    deriver.worker.on_offer = [&](std::span<const Word> end) {
      add_facts(form, deriver, (end[0] - word_of(deriver.notes.data())) / sizeof(Word));
    };
    copy_of(ports.notes, deriver) = word_of(deriver.notes.data());
    copy_of(ports.notes_end, deriver) = word_of(deriver.notes.data() + FactSet::batch * words);
    const std::size_t first = slices.size() * thread / threads;
    const std::size_t own = slices.size() * (thread + 1) / threads - first;
    for (std::size_t i = 0; i < slices.size() && !has_failed.load(std::memory_order_relaxed); ++i) {
      const std::size_t slice = i < own ? first + i : (first + slices.size() - 1 - (i - own)) % slices.size();
      if (is_taken[slice].exchange(true, std::memory_order_relaxed)) continue;
      copy_of(ports.begin, deriver) = word_of(slices[slice].data());
      copy_of(ports.end, deriver) = word_of(slices[slice].data() + slices[slice].size());
      if (!run(*rule.kernel, deriver.worker)) {
        has_failed = true;
        return;
      }
    }
    deriver.worker.failure = nullptr;
  };
  threads == 1 ? work(0) : runner_.workers.run(threads, work);

  const Ports::Tally& tally = ports.tallies[form.reaction];
  for (Word* counter : {&ports.tried, &ports.calls, &tally.tried, &tally.calls}) {
    const Word before = *counter;
    for (std::size_t thread = 0; thread < threads; ++thread)
      *counter += copy_of(*counter, derivers_[thread]) - before;
  }
  ports.tried_limit = copy_of(ports.tried_limit, derivers_.front());
  for (Deriver& deriver : derivers_) {
    tally.fired += deriver.fired;
    ports.fired += std::exchange(deriver.fired, 0);
  }
  runner_.worker.budget.spend(ports.fired - std::exchange(ports.spent, ports.fired));
  for (const Deriver& deriver : derivers_)
    if (deriver.worker.failure) std::rethrow_exception(deriver.worker.failure);
  if (threads > 1 && runner_.worker.on_progress) runner_.worker.on_progress(std::nullopt, 0);
  runner_.stopwatch.glance();
}

void Saturation::add_facts(const Form& form, Deriver& deriver, std::size_t words) {
  std::size_t stride = 0;
  for (const Addition& derived : form.derived) stride += derived.cells.size();
  // The facts of one firing are added together.
  const std::size_t count = form.derived.size() == 1 ? words / stride : 1;
  for (const Word* first = deriver.notes.data(); first < deriver.notes.data() + words;
       first += count * stride) {
    deriver.worker.budget.check();
    std::size_t fired = 0;
    const Word* facts = first;
    for (const Addition& derived : form.derived) {
      std::array<std::uint16_t, FactSet::batch> absent;
      const std::size_t added = growing_[*derived.relation].facts->add(facts, count, stride, absent.data());
      keep_fresh(deriver, *derived.relation, facts, stride, {absent.data(), added});
      fired = std::max(fired, added);
      facts += derived.cells.size();
    }
    deriver.fired += fired;
  }
}

void Saturation::keep_fresh(Deriver& deriver, std::size_t relation, const Word* facts, std::size_t stride,
                            std::span<const std::uint16_t> absent) {
  if (!growing_[relation].drives) return;
  const std::size_t width = store_[relation].width();
  std::vector<Block>& blocks = deriver.fresh[relation];
  while (!absent.empty()) {
    if (blocks.empty() || blocks.back().size() == FactSet::batch * width) {
      Block& block = blocks.emplace_back();
      if (!deriver.spare.empty()) {
        block = std::move(deriver.spare.back());
        deriver.spare.pop_back();
        block.clear();
      }
      block.reserve(FactSet::batch * width);
    }
    Block& block = blocks.back();
    const std::size_t count = std::min(absent.size(), FactSet::batch - block.size() / width);
    block.resize(block.size() + count * width);
    Word* const rows = block.data() + block.size() - count * width;
    for (std::size_t column = 0; column < width; ++column)
      for (std::size_t i = 0; i < count; ++i) rows[i * width + column] = facts[absent[i] * stride + column];
    absent = absent.subspan(count);
  }
}

// The rows that were loaded stay as they are, with their copies.
void Saturation::unload() {
  indexes_.clear();
  derivers_.clear();
  for (std::size_t number = 0; number < growing_.size(); ++number) {
    if (!growing_[number].facts) continue;
    const Relation& relation = store_[number];
    std::vector<Word> fact(relation.width());
    for (std::size_t row = 0; row < relation.size; ++row) {
      for (std::size_t column = 0; column < fact.size(); ++column)
        fact[column] = relation.columns[column][row].word();
      growing_[number].facts->erase(fact.data());
    }
    store_.set_aside({relation.shape, growing_[number].facts->take(runner_.workers)});
    growing_[number].facts.reset();
  }
}

}  // namespace retort::compiled
