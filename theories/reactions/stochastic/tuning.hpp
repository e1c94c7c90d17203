// The tuning numbers of stochastic runs. None changes the distribution of the runs.
#pragma once

#include <cstddef>
#include <cstdint>

namespace retort::tuning {

/// Limits and garbage are looked at after this many draws, which then cost far more than the look.
constexpr std::uint32_t draws_between_upkeeps = 128;
/// Threads share the count of steps, so each adds to it only in batches of about this size.
constexpr std::uint64_t steps_between_reports = 1 << 14;

/// Extinct species are swept once there are more than this, and more than living ones. A lattice of some
/// hundred by some hundred sites then stays whole.
constexpr std::size_t most_extinct_species = 1 << 17;
/// Work on impossible ways is in *excess* beyond this many times that on the others. A share of a half or so
/// is ordinary.
constexpr std::uint64_t waste_per_use = 4;
/// That work is counted in updates of a propensity. A draw, a try of a join and a new way take as long as:
constexpr std::uint64_t work_of_draw = 4;
constexpr std::uint64_t work_of_try = 4;
constexpr std::uint64_t work_of_way = 16;
/// They are also swept once the excess has cost as much as removing each way and finding it again would.
constexpr std::uint64_t work_of_sweeping = 64;

/// A factored firing takes about as long as updating this many ways. So a reaction is factored once it has
/// more, and one of their species is in more than half as many.
constexpr std::size_t fewest_factored_ways = 64;
/// After its draws have failed, it is factored again only when it has this many times the ways.
constexpr std::size_t growth_before_factoring = 4;
/// A factored reaction is listed again once its rejected draws, less an allowance for each firing, pass this
/// many and as many more for each way of its factors. Listing costs at least that.
constexpr std::uint64_t least_patience = 256;
constexpr std::uint64_t patience_per_way = 4;
/// The allowance is what listing would cost: this much, and without an index to find partners, one draw more
/// for so many ways of the factors.
constexpr std::uint64_t rejections_per_firing = 16;
constexpr std::uint64_t tries_per_rejection = 8;
/// Each summand of a rate repeats the ways of all factors. The usual kernels of coagulation have up to 8.
constexpr std::size_t most_summands = 16;
/// Choosing a key tries each pair of patterns.
constexpr std::size_t most_patterns_for_keys = 16;

/// Runs are cut into at least this many blocks, whatever the number of threads. The runs of a block share
/// what they find, so more blocks would repeat more of that work.
constexpr std::uint64_t least_blocks = 64;

}  // namespace retort::tuning
