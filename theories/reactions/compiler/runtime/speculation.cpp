#include "theories/reactions/compiler/runtime/speculation.hpp"

#include <algorithm>
#include <atomic>

#include "theories/reactions/compiler/code/interpreter.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// Unused words after a searcher's own, so that no two write to one cache line.
constexpr std::size_t searcher_padding = 16;

}  // namespace

std::size_t Speculation::shares(std::size_t drivers) const {
  return std::min(drivers, tuning::shares_per_thread * workers_.count());
}

void Speculation::add_up(Word& counter, std::size_t count) {
  const Word before = counter;
  for (std::size_t share = 0; share < count; ++share) counter += copy_of(counter, share) - before;
}

bool Speculation::search(const Routine& kernel, std::size_t begin, std::size_t end, std::size_t room,
                         const std::function<RowNumber*(std::size_t, std::size_t)>& notes_for) {
  const std::size_t count = shares(end - begin);
  while (searchers_.size() < count) searchers_.push_back({{program_, budget_, nullptr}});
  std::atomic<bool> failed = false;
  workers_.run(count, [&](std::size_t share) {
    auto& [worker, globals] = searchers_[share];
    globals.resize(ports_.globals.words().size() + searcher_padding);
    std::ranges::copy(ports_.globals.words(), globals.begin());
    worker.globals = globals.data();
    const std::size_t first = begin + (end - begin) * share / count;
    copy_of(ports_.begin, share) = first;
    copy_of(ports_.end, share) = begin + (end - begin) * (share + 1) / count;
    copy_of(ports_.notes, share) = word_of(notes_for(share, first));
    copy_of(ports_.notes_end, share) = word_of(notes_for(share, first) + room);
    if (!run(kernel, worker)) failed = true;
  });
  add_up(ports_.tried, count);
  add_up(ports_.calls, count);
  for (const Ports::Tally& tally : ports_.tallies) {
    add_up(tally.tried, count);
    add_up(tally.calls, count);
  }
  return !failed;
}

const RowNumber* Speculation::hint(const Routine& kernel, std::size_t begin, std::size_t end,
                                   std::size_t joins) {
  notes_.assign((end - begin) * joins, 0);
  const auto notes_for = [&](std::size_t /*share*/, std::size_t first) {
    return &notes_[(first - begin) * joins];
  };
  return search(kernel, begin, end, 0, notes_for) ? notes_.data() : nullptr;
}

std::vector<std::span<const RowNumber>> Speculation::record(const Routine& kernel, std::size_t begin,
                                                            std::size_t end, std::size_t combinations,
                                                            std::size_t width) {
  const std::size_t count = shares(end - begin);
  const std::size_t room = (combinations / count + 1) * width;
  notes_.clear();
  notes_.resize(room * count);
  std::vector<std::span<const RowNumber>> found;
  const auto notes_for = [&](std::size_t share, std::size_t /*first*/) { return &notes_[share * room]; };
  if (!search(kernel, begin, end, room, notes_for)) return found;
  for (std::size_t share = 0; share < count; ++share)
    found.emplace_back(&notes_[share * room],
                       reinterpret_cast<const RowNumber*>(copy_of(ports_.notes, share)));
  return found;
}

}  // namespace retort::compiled
