#include "engine/narrowing/branch/branch.hpp"

#include <cstring>
#include <vector>

namespace retort {
namespace {

/// Cheney's copying collection, of the cells from `base` on. Updated cells vanish on the way.
class Collector {
 public:
  /// If `moved` is given, it gets the offset of each cell whose header is overwritten.
  Collector(Heap& from, Heap& to, std::size_t base, std::vector<std::size_t>* moved = nullptr)
      : from_(from), to_(to), base_(base), moved_(moved) {
    to.release_to(0);
    to.reserve(from.size() - base);
  }

  Term move(Term value) {
    while (cell::is_cell(value) && cell::offset_of(value) >= base_) {
      Term* words = &from_[cell::offset_of(value)];
      if (!cell::is_header(words[0])) {
        value = words[0];
        continue;
      }
      if (cell::kind_of(words[0]) == cell::Kind::moved) return cell::at(words[0].word() >> forward_shift);
      const std::size_t count = cell::size_of(words[0]) + 1;
      const std::size_t place = to_.allocate(count);
      for (std::size_t i = 0; i < count; ++i) to_[place + i] = words[i];
      // Its place will no longer tell which cells were made after it.
      if (cell::kind_of(words[0]) == cell::Kind::update_frame) to_[place + 3] = cell::counts_as_chosen;
      if (moved_ != nullptr) moved_->push_back(cell::offset_of(value));
      words[0] =
          Term::from_word(cell::header(cell::Kind::moved, 0).word() | (base_ + place) << forward_shift);
      return cell::at(base_ + place);
    }
    return value;
  }

  void move_the_rest(const Budget& budget) {
    constexpr std::size_t words_per_poll = 1 << 20;
    for (std::size_t scanned = 0; scanned < to_.size(); ++scanned) {
      if (cell::is_cell(to_[scanned])) to_[scanned] = move(to_[scanned]);
      if (scanned % words_per_poll == 0) budget.check();
    }
  }

  /// Gives a moved cell its header back.
  void restore(std::size_t offset) { from_[offset] = to_[(from_[offset].word() >> forward_shift) - base_]; }

 private:
  static constexpr int forward_shift = 10;

  Heap& from_;
  Heap& to_;
  std::size_t base_;
  std::vector<std::size_t>* moved_;
};

/// What a collection leaves from `base` on: whole cells end to end, whose values are terms or cells within
/// the heap.
[[maybe_unused]] bool is_compact(const Heap& heap, std::size_t base) {
  std::size_t next_header = base;
  for (std::size_t at = base; at < heap.size(); ++at) {
    if (cell::is_header(heap[at]) != (at == next_header)) return false;
    if (at == next_header) next_header += cell::size_of(heap[at]) + 1;
    if (cell::is_cell(heap[at]) && cell::offset_of(heap[at]) >= heap.size()) return false;
  }
  return next_header == heap.size();
}

constexpr std::size_t words_for(std::size_t bytes) {
  return (bytes + sizeof(Term) - 1) / sizeof(Term);
}

struct Packer {
  Heap& words;

  void copy(const void* from, std::size_t bytes) const {
    const std::size_t place = words.allocate(words_for(bytes));
    if (bytes != 0) std::memcpy(static_cast<void*>(&words[place]), from, bytes);
  }
  template <typename Plain>
  void operator()(const Plain& member) const {
    copy(&member, sizeof member);
  }
  template <typename Item>
  void operator()(const Stack<Item>& stack) const {
    (*this)(stack.size());
    copy(stack.begin(), stack.size() * sizeof(Item));
  }
};

struct Unpacker {
  const Heap& words;
  std::size_t& position;

  void copy(void* to, std::size_t bytes) const {
    if (bytes != 0) std::memcpy(to, &words[position], bytes);
    position += words_for(bytes);
  }
  template <typename Plain>
  void operator()(Plain& member) const {
    copy(&member, sizeof member);
  }
  template <typename Item>
  void operator()(Stack<Item>& stack) const {
    std::size_t size = 0;
    (*this)(size);
    stack.allocate(size);
    copy(stack.begin(), size * sizeof(Item));
  }
};

}  // namespace

void Branch::cut_to(std::size_t depth) {
  choices_.release_to(std::min(choices_.size(), depth - std::min(depth, split_off_)));
  protect();
}

std::optional<std::size_t> Branch::cost_of_split() const {
  // A failed branch with one choice is that choice and nothing else.
  if (choices_.size() < (failed ? 2 : 1) || choices_[0].barrier) return std::nullopt;
  return choices_[0].heap_top + trail_.size() + 4 * choices_.size();
}

Branch Branch::split(std::size_t most) {
  assert(cost_of_split().has_value());
  // One choice stays unless it is the only one, and what the copy costs stays within `cost_of_split`.
  const std::size_t largest_heap = choices_[0].heap_top + trail_.size() + choices_.size();
  std::size_t count = 1;
  while (count < most && count + 1 < choices_.size() && !choices_[count].barrier &&
         choices_[count].heap_top <= largest_heap)
    ++count;
  const Choice& last = choices_[count - 1];

  Branch other;
  other.heap.reserve(last.heap_top);
  other.heap.append(heap, last.heap_top);
  for (std::size_t i = trail_.size(); i-- > last.trail_top;)
    if (trail_[i].offset < last.heap_top) other.heap[trail_[i].offset] = trail_[i].before;
  const std::size_t unused_trail = choices_[0].trail_top;
  for (std::size_t i = unused_trail; i < last.trail_top; ++i) other.trail_.push(trail_[i]);
  other.choices_.append(choices_, count);
  for (Choice& choice : other.choices_) choice.trail_top -= unused_trail;
  other.split_off_ = std::exchange(split_off_, split_off_ + count);
  other.choices_made = choices_made;
  other.trace = trace;
  other.failed = true;
  other.is_share = is_share;
  choices_.release_to(std::shift_left(choices_.begin(), choices_.end(), count) - choices_.begin());
  protect();
  return other;
}

void Branch::collect(Heap& scratch, const Budget& budget) {
  const std::size_t base = protected_top_;
  const Region shuffled = merge_regions({base, base});
  Collector collector(heap, scratch, base);
  for (Term* root : {&registers.continuation, &registers.waiting, &registers.fault, &result, &trace})
    *root = collector.move(*root);

  // An older cell can point to a newer one only if it was changed, and so is on the trail; perhaps twice.
  const std::size_t recent = choices_.empty() ? 0 : choices_.back().trail_top;
  const auto is_new = [&](const Change& change) { return change.offset >= base; };
  trail_.release_to(std::remove_if(trail_.begin() + recent, trail_.end(), is_new) - trail_.begin());
  std::vector<std::pair<std::size_t, Term>> changed;
  for (std::size_t i = recent; i < trail_.size(); ++i)
    changed.emplace_back(trail_[i].offset, collector.move(heap[trail_[i].offset]));
  for (const auto& [offset, word] : changed) heap[offset] = word;
  collector.move_the_rest(budget);

  const std::size_t kept = scratch.size() + changed.size();
  heap.release_to(base);
  heap.append(scratch, scratch.size());
  // Copying has shuffled old and new cells, so no mark among them can tell them apart any more. For the older
  // marks, the regions among them have become one.
  registers.touched = std::min(registers.touched, base);
  registers.condition = std::min(registers.condition, base);
  if (shuffled.age < registers.condition) add_region(shuffled);
  assert(is_compact(heap, base));
  collect_at_ = heap.size() +
                std::max({tuning::least_allocation,
                          std::min(tuning::small_heap_growth * kept, tuning::small_heap), kept + kept / 2});
}

// Where choices pin most of the heap there is little to free, and a collection would only blur the cells'
// ages.
void Branch::collect_if_worthwhile(Heap& scratch, const Budget& budget) {
  if (heap.size() - protected_top_ >= tuning::least_allocation) return collect(scratch, budget);
  collect_at_ = protected_top_ + tuning::least_allocation;
}

// The marks that are open in the copy were made for choices that it lacks. With `touched` at 0, none commits.
void Branch::copy_continuation(Branch& copy, const Budget& budget) {
  copy.clear();
  std::vector<std::size_t> moved;
  Collector collector(heap, copy.heap, 0, &moved);
  copy.registers = {.continuation = collector.move(registers.continuation),
                    .waiting = collector.move(registers.waiting),
                    .fault = collector.move(registers.fault),
                    .parked = registers.parked};
  copy.trace = collector.move(trace);
  collector.move_the_rest(budget);
  for (const std::size_t offset : moved) collector.restore(offset);
  assert(is_compact(copy.heap, 0));
}

void Branch::for_each_word(const std::function<void(Term)>& visit) const {
  for (const Term word : heap)
    if (word.is_node()) visit(word);
  for (const Change& change : trail_) visit(change.before);
  visit(result);
}

template <typename Self, typename Transfer>
void Branch::for_each_member(Self& branch, Transfer transfer) {
  const auto each = [&](auto&... members) { (transfer(members), ...); };
  each(branch.heap, branch.registers, branch.result, branch.failed, branch.choices_made, branch.trail_,
       branch.choices_, branch.split_off_, branch.protected_top_, branch.collect_at_, branch.trace);
}

void Branch::pack(Heap& words) const {
  assert(subsearch == nullptr && !is_share);
  for_each_member(*this, Packer{words});
}

void Branch::unpack(const Heap& words, std::size_t& position) {
  clear();
  for_each_member(*this, Unpacker{words, position});
}

void Branch::for_each_packed_word(const Heap& words, std::size_t position,
                                  const std::function<void(Term)>& visit) {
  for (Branch branch; position < words.size();) {
    branch.unpack(words, position);
    branch.for_each_word(visit);
  }
}

void Branch::clear() {
  subsearch.reset();
  collect_at_ = tuning::least_allocation;
  heap.release_to(0);
  trail_.release_to(0);
  choices_.release_to(0);
  registers = {};
  result = trace = cell::none;
  failed = is_share = false;
  split_off_ = protected_top_ = 0;
}

}  // namespace retort
