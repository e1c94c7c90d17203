#include "gamma/run_monitor.hpp"

#include <numeric>

#include "theories/reactions/tuning.hpp"

namespace retort::gamma {

Monitor RunMonitor::for_stage(std::span<const std::size_t> origins) {
  Monitor monitor{.wants_each_step = static_cast<bool>(options_.observer)};
  if (options_.trace)
    monitor.on_firing = [this, origins](Firing firing) {
      firing.reaction = origins[firing.reaction];
      options_.trace(firing);
    };
  if (options_.observer || options_.on_long_scan)
    monitor.on_progress = [this, origins](const StageProgress& progress) { return note(origins, progress); };
  return monitor;
}

void RunMonitor::observe(const Contents& contents, bool is_due) {
  if (!options_.observer) return;
  count_work({}, {});
  if (is_due || steps_ >= next_observation_) tell_observer(contents.size());
}

std::uint64_t RunMonitor::note(std::span<const std::size_t> origins, const StageProgress& progress) {
  constexpr std::uint64_t firings_between_looks = 1 << 16;
  count_work(origins, progress);
  if (options_.on_long_scan) look_for_scan(progress.size);
  if (!options_.observer) return firings_between_looks;
  if (steps_ >= next_observation_) tell_observer(progress.size);
  return next_observation_ - steps_;
}

void RunMonitor::count_work(std::span<const std::size_t> origins, const StageProgress& progress) {
  tried_.resize(reports_.size());
  fired_.resize(reports_.size());
  std::ranges::transform(reports_, tried_.begin(), &ReactionReport::tried);
  std::ranges::transform(reports_, fired_.begin(), &ReactionReport::fired);
  for (std::size_t i = 0; i < origins.size(); ++i) {
    tried_[origins[i]] += progress.tried[i];
    fired_[origins[i]] += progress.fired[i];
  }
  steps_ = std::reduce(fired_.begin(), fired_.end());
}

// A reaction scans if it has had most of the tries of the last seconds, and those are many times its firings
// and the elements that could have started a search.
void RunMonitor::look_for_scan(std::uint64_t size) {
  const double now = budget_.seconds();
  if (!tried_before_.empty()) {
    if (now - stretch_start_ < tuning::seconds_of_long_scan) return;
    const std::uint64_t all =
        std::reduce(tried_.begin(), tried_.end()) - std::reduce(tried_before_.begin(), tried_before_.end());
    for (std::size_t i = 0; i < tried_.size(); ++i) {
      const std::uint64_t tried = tried_[i] - tried_before_[i];
      if (is_reported_[i] || tried < all / 3 ||
          tried / tuning::tries_of_long_scan <= fired_[i] - fired_before_[i] ||
          tried_[i] / tuning::tries_of_long_scan <= size)
        continue;
      is_reported_[i] = true;
      options_.on_long_scan(i, tried_[i]);
    }
  }
  stretch_start_ = now;
  tried_before_ = tried_;
  fired_before_ = fired_;
}

void RunMonitor::tell_observer(std::uint64_t size) {
  next_observation_ = steps_ + 1 + steps_ / 128;
  options_.observer({steps_, budget_.seconds(), size, fired_});
}

}  // namespace retort::gamma
