#include "tests/gamma/reference/behaviour.hpp"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

namespace retort::gamma::reference {
namespace {

const Block* last_stage(const std::vector<Block>& blocks) {
  for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) {
    if (!block->rules.empty()) return &*block;
    if (const Block* inner = block->times == 0 ? nullptr : last_stage(block->body)) return inner;
  }
  return nullptr;
}

}  // namespace

State::State(const Sketch& sketch) : State({{&sketch.blocks}}, sketch.multiset) {}

State::State(std::vector<Frame> frames, Multiset multiset)
    : frames_(std::move(frames)), multiset_(std::move(multiset)) {
  for (;; begins_stage_ = true) {
    Frame& top = frames_.back();
    if (top.index < top.blocks->size()) {
      const Block& block = (*top.blocks)[top.index];
      moves_ = moves_in(block.rules, multiset_);
      if (!moves_.empty()) return;
      if (block.body.empty() || block.times == 0) {
        ++top.index;
      } else {
        frames_.push_back({&block.body, 0, 0, block.times ? Multiset() : multiset_});
      }
      continue;
    }
    if (frames_.size() == 1) return;
    Frame& outer = frames_[frames_.size() - 2];
    const std::optional<int> times = (*outer.blocks)[outer.index].times;
    top.index = 0;
    if (times ? ++top.passes == *times : std::exchange(top.start, multiset_) == multiset_) {
      ++outer.index;
      frames_.pop_back();
    }
  }
}

State State::next(const Move& move) const {
  return {frames_, after(multiset_, move)};
}

bool State::operator<(const State& other) const {
  return std::tie(multiset_, frames_) < std::tie(other.multiset_, other.frames_);
}

std::optional<Behaviour> behaviour_of(const Sketch& sketch) {
  constexpr double in_progress = -1;
  constexpr std::size_t most_states = 60;
  constexpr long most_elements = 200;
  constexpr std::size_t most_different = 20;
  constexpr std::size_t most_moves = 60;
  Behaviour behaviour;
  std::map<State, double> orders;
  bool is_too_large = false;
  const std::function<double(const State&)> search = [&](const State& state) {
    const auto [known, is_new] = orders.emplace(state, in_progress);
    behaviour.can_loop |= !is_new && known->second == in_progress;
    if (!is_new) return std::max(known->second, 0.0);
    is_too_large |= orders.size() > most_states || size_of(state.multiset()) > most_elements ||
                    state.multiset().size() > most_different || state.moves().size() > most_moves;
    behaviour.reachable.insert(printed(sketch, state.multiset()));
    if (state.moves().empty()) behaviour.results.insert(printed(sketch, state.multiset()));
    double sum = state.moves().empty() ? 1 : 0;
    for (const Move& move : state.moves()) {
      // Equal copies are different choices to a general engine.
      double choices = 1;
      for (const Multiset* held : {&move.replaced, &move.kept})
        for (const auto& [element, count] : *held)
          for (long i = 0; i < count; ++i)
            choices *= static_cast<double>(count_in(state.multiset(), element));
      for (const Element& element : move.given)
        choices *= static_cast<double>(count_in(state.multiset(), element));
      if (!is_too_large) sum += choices * search(state.next(move));
    }
    return known->second = sum;
  };
  behaviour.orders = search(State(sketch));
  return is_too_large ? std::nullopt : std::optional(behaviour);
}

SampleRun sample_run(const Sketch& sketch, int most_steps) {
  constexpr std::size_t most_different = 100;
  constexpr std::size_t most_moves = 600;
  SampleRun run;
  bool has_choice = false;
  State state(sketch);
  for (; !state.moves().empty(); ++run.steps) {
    const std::vector<Move>& moves = state.moves();
    run.is_too_large = state.multiset().size() > most_different || moves.size() > most_moves;
    if (run.steps == most_steps || run.is_too_large) return run;
    has_choice |= std::ranges::any_of(moves, [&](const Move& move) {
      return move.replaced != moves.front().replaced || move.added != moves.front().added;
    });
    state = state.next(moves[run.steps * std::size_t{7919} % moves.size()]);
  }
  run.end = state.multiset();
  run.is_only_end = sketch.is_datalog || !has_choice;
  return run;
}

bool is_stable_at_end(const Sketch& sketch, const Multiset& multiset) {
  const Block* stage = last_stage(sketch.blocks);
  return stage == nullptr || moves_in(stage->rules, multiset).empty();
}

}  // namespace retort::gamma::reference
