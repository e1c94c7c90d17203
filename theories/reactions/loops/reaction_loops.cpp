#include "theories/reactions/loops/reaction_loops.hpp"

#include <map>
#include <set>

#include <absl/container/node_hash_map.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/loops/handover.hpp"

namespace retort {
namespace {

void add_expressions(std::span<const Joinability> conditions, std::vector<Term>& expressions) {
  for (const auto& [left, right] : conditions) expressions.insert(expressions.end(), {left, right});
}

/// The functions that may be called while a `once` looks for its value, which depends on the order of their
/// rules.
std::set<Symbol> functions_under_once(const Program& program, const Goal& goal, const Budget& budget) {
  std::array<std::vector<Term>, 2> unread;  // Outside a `once`, and inside.
  std::array<std::set<Symbol>, 2> reached;
  add_expressions(goal.statements, unread[0]);
  for (std::size_t inside = 0; inside < 2; ++inside) {
    while (!unread[inside].empty()) {
      const Term expression = unread[inside].back();
      unread[inside].pop_back();
      visit(expression, [&](Term part) {
        budget.check();
        // Its arguments are evaluated beforehand, so only the function counts.
        if (part.has_head(builtin::primitive(Primitive::once))) unread[1].push_back(part[0].top());
        if (!is_user_call(part) || !reached[inside].insert(part.symbol()).second) return !part.is_data();
        for (const Rule& rule : program[part.symbol()].rules) {
          unread[inside].push_back(rule.body);
          add_expressions(rule.conditions, unread[inside]);
        }
        return true;
      });
    }
  }
  return reached[1];
}

}  // namespace

struct ReactionLoops::State {
  struct Candidate {
    std::optional<loops::Loop> loop;
    loops::LoopAccount account;  ///< Its report names the function, if that is a loop or nearly one.
  };

  const loops::Loop* loop_of(Symbol function) {
    const auto [entry, is_new] = candidates.try_emplace(function);
    if (is_new) examine(function, entry->second);
    return entry->second.loop ? &*entry->second.loop : nullptr;
  }

  void examine(Symbol function, Candidate& candidate) {
    auto& [loop, account] = candidate;
    try {
      loop = loops::as_loop(program, function, budget);
      if (!loop) return;
      if (!under_once) under_once = functions_under_once(program, goal, budget);
      account.keeps_ranks =
          loop->uses_once || options.search == Search::dfs || under_once->contains(function);
      account.number = loops_found++;
      if (!loop->commits && options.search == Search::bfs)
        throw loops::NearMiss{"--search bfs gives its values in another order"};
    } catch (const loops::NearMiss& miss) {
      loop.reset();
      account.report.reason = miss.reason;
    }
    account.report.function = program[function].name;
  }

  const Program& program;
  const Goal& goal;
  const LoopOptions options;
  const Budget& budget;
  std::map<Symbol, Candidate> candidates;
  absl::node_hash_map<std::pair<Term, Site>, loops::Handover> handovers;
  std::optional<std::set<Symbol>> under_once;
  std::size_t loops_found = 0;
};

ReactionLoops::ReactionLoops(const Program& program, const Goal& goal, LoopOptions options,
                             const Budget& budget)
    : state_(new State{program, goal, options, budget}) {}

ReactionLoops::~ReactionLoops() = default;

const bytecode::Delegation* ReactionLoops::delegation_of(Term call, Site site) {
  State& state = *state_;
  if (state.loop_of(call.symbol()) == nullptr) return nullptr;
  const auto [entry, is_new] = state.handovers.try_emplace({call, site});
  loops::Handover& handover = entry->second;
  if (is_new) {
    handover.pipeline = loops::pipeline_of(state.program, call, site == Site::ordinary,
                                           [&](Symbol function) { return state.loop_of(function); });
    for (const loops::Pipeline::Stage& stage : handover.pipeline.stages)
      handover.accounts.push_back(&state.candidates.at(stage.loop->function).account);
    handover.options = state.options;
  }
  return handover.delegation(site == Site::recursive);
}

std::vector<LoopReport> ReactionLoops::reports() const {
  std::vector<LoopReport> reports;
  for (const auto& [function, candidate] : state_->candidates) {
    if (candidate.account.report.function.empty()) continue;
    LoopReport& report = reports.emplace_back(candidate.account.report);
    const auto [compiled, store, store_for_order] = candidate.account.used;
    report.engine = compiled ? (store ? "compiled and store" : "compiled") : (store ? "store" : "narrowing");
    if (!report.reason.empty()) continue;
    if (store_for_order) {
      report.reason = "the order of its rules may matter, which only the store keeps";
    } else if (store) {
      report.reason = "the compiler does not take such reactions, or so many copies";
    } else if (!compiled) {
      report.reason = "no call was long enough to be worth compiling";
    }
  }
  return reports;
}

}  // namespace retort
