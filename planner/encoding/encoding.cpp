#include "planner/encoding/encoding.hpp"

#include <bit>
#include <numeric>

#include "planner/encoding/layout.hpp"
#include "planner/encoding/relevance.hpp"
#include "planner/encoding/token_groups.hpp"

namespace retort::planner {
namespace {

/// Gives each variable its bits: the widest first, each in the first recent word that has room.
std::size_t pack(std::vector<Variable>& variables) {
  const auto width = [&](VariableId id) -> std::uint32_t {
    return std::max<int>(1, std::bit_width(static_cast<Word>(variables[id].largest)));
  };
  std::vector<VariableId> order(variables.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), width);
  std::vector<std::uint32_t> used(1);
  std::size_t word = 0;
  std::uint32_t bits = 0;
  for (const VariableId id : order) {
    if (width(id) != bits) word = 0;
    bits = width(id);
    while (used[word] + bits > 64)
      if (++word == used.size()) used.push_back(0);
    variables[id].word = word;
    variables[id].shift = used[word];
    variables[id].mask = (Word{1} << bits) - 1;
    used[word] += bits;
  }
  return used.size();
}

/// Turns uses of facts into conditions and effects on the layout's variables.
class Encoder {
 public:
  Encoder(const NormalTask& task, const std::vector<MutexGroup>& groups, Layout layout,
          PlannerSwitches switches)
      : task_(task), layout_(std::move(layout)), mutexes_(groups, task.initial.size()), encoding_{switches} {}

  /// False if the goal can never hold.
  bool add_goal() {
    if (std::ranges::count(task_.goal_conditions, Circuit::never) != 0) return false;
    if (!translate(task_.goal) || (task_.exact_goal && !make_exact())) return false;
    encoding_.goal = conditions_;
    encoding_.goal_ranges = ranges_;
    encoding_.goal_conditions = task_.goal_conditions;
    return true;
  }

  /// An operator with no effect leads to no new state, and a plan is no dearer without it. It is needed only
  /// to tell plans apart.
  void add_operator(std::size_t row, Cost cost, bool keep_idle) {
    if (!translate(task_.uses[row])) return;
    const Dynamics* dynamics = task_.dynamics.get();
    const ActionId action = task_.actions[row];
    const bool has_varying_cost = dynamics != nullptr && dynamics->costs[action] != Dynamics::fixed_cost;
    const bool does_more = dynamics != nullptr && (!dynamics->effects[action].empty() || has_varying_cost);
    if (effects_.empty() && adjustments_.empty() && !does_more && !keep_idle) return;
    encoding_.has_varying_costs |= has_varying_cost;
    encoding_.actions.push_back(task_.actions[row]);
    encoding_.costs.push_back(cost);
    encoding_.conditions.push_back(conditions_);
    encoding_.ranges.push_back(ranges_);
    encoding_.effects.push_back(effects_);
    encoding_.adjustments.push_back(adjustments_);
  }

  void add_mutex(std::span<const FactId> facts) {
    std::vector<Assignment> row;
    for (const FactId fact : facts) {
      // A fact that arithmetic reads has a counter even so, and no one value of that stands for it.
      const Assignment place = layout_.places[fact];
      if (place.variable != Layout::nowhere && !layout_.variables[place.variable].is_counter)
        row.push_back(place);
    }
    std::ranges::sort(row);
    if (!row.empty() && row.front().variable != row.back().variable) encoding_.mutexes.push_back(row);
  }

  Encoding finish() && {
    const std::vector<Count> values = initial_values();
    encoding_.variables = layout_.variables;
    if (encoding_.switches.is_on(PlannerShortCut::unused_values) && !task_.dynamics)
      drop_unused_none_values(values);
    encoding_.words = pack(encoding_.variables);
    encoding_.initial.resize(encoding_.words);
    for (VariableId id = 0; id < values.size(); ++id)
      encoding_.variables[id].write(encoding_.initial.data(), values[id]);
    if (task_.dynamics) add_dynamics();
    return std::move(encoding_);
  }

 private:
  void add_dynamics() {
    std::vector<StateDynamics::Place> places;
    for (FactId fact = 0; fact < layout_.places.size(); ++fact) {
      const auto [id, value] = layout_.places[fact];
      places.push_back(id == Layout::nowhere ? StateDynamics::Place{.value = task_.initial[fact]}
                                             : StateDynamics::Place{id, encoding_.variables[id], value});
    }
    encoding_.dynamics =
        std::make_shared<StateDynamics>(task_.dynamics, std::move(places), encoding_.initial);
    encoding_.words = encoding_.initial.size();
  }

  Assignment none_of(VariableId choice) const {
    return {choice, static_cast<std::uint32_t>(layout_.variables[choice].largest)};
  }

  /// False if the conditions hold in no reachable state: they ask for two facts of a mutex group, for more
  /// copies than there can be, or for another count than a constant fact has.
  bool translate(std::span<const Use> uses) {
    conditions_.clear();
    ranges_.clear();
    effects_.clear();
    adjustments_.clear();
    if (!mutexes_.assume(uses)) return false;
    for (const Use& use : uses) {
      const VariableId variable = layout_.places[use.fact].variable;
      if (use.least > layout_.bounds[use.fact]) return false;
      if (variable == Layout::nowhere) {
        const Count count = task_.initial[use.fact];
        if (count < use.least || (use.forbidden && count > 0)) return false;
      } else if (layout_.variables[variable].is_counter) {
        translate_counter(use, variable);
      } else {
        translate_choice(use, layout_.places[use.fact]);
      }
    }
    std::ranges::sort(conditions_);
    // Where one fact of a choice goes and another comes, the one that comes has the lower value and stays.
    std::ranges::sort(effects_);
    effects_.erase(std::ranges::unique(effects_, {}, &Assignment::variable).begin(), effects_.end());
    return true;
  }

  void translate_counter(const Use& use, VariableId counter) {
    if (use.is_condition()) ranges_.push_back({counter, use.least, use.forbidden ? 0 : unlimited_count});
    if (use.gain() > 0 || use.may_lower())
      adjustments_.push_back({counter, use.cleared, use.delta, use.set ? 1 : 0, layout_.bounds[use.fact]});
  }

  void translate_choice(const Use& use, Assignment present) {
    const Assignment absent = none_of(present.variable);
    if (use.least > 0) {
      conditions_.push_back(present);
      if (use.after(1) == 0) effects_.push_back(absent);
      return;
    }
    const bool known_absent = mutexes_.rules_out(use.fact);
    if (use.forbidden && !known_absent) conditions_.push_back(absent);
    if (use.after(0) > 0)
      effects_.push_back(present);
    else if (use.may_lower() && !known_absent)
      effects_.push_back(absent);
  }

  /// Adds to the translated goal that nothing else is present. False if something else always is.
  bool make_exact() {
    std::vector<Count> wanted(task_.initial.size());
    for (const auto [fact, count] : task_.exact_counts) wanted[fact] += count;
    const auto is_met = [&](const Use& use) {
      return use.least <= wanted[use.fact] && (!use.forbidden || wanted[use.fact] == 0);
    };
    if (!std::ranges::all_of(task_.goal, is_met)) return false;
    std::vector<bool> settled(layout_.variables.size());
    for (const Assignment& condition : conditions_) settled[condition.variable] = true;
    ranges_.clear();
    for (FactId fact = 0; fact < wanted.size(); ++fact) {
      const VariableId variable = layout_.places[fact].variable;
      if (variable == Layout::nowhere) {
        if (task_.initial[fact] != wanted[fact]) return false;
      } else if (layout_.variables[variable].is_counter) {
        ranges_.push_back({variable, wanted[fact], wanted[fact]});
      } else if (!settled[variable]) {
        settled[variable] = true;
        conditions_.push_back(none_of(variable));
      }
    }
    std::ranges::sort(conditions_);
    return true;
  }

  std::vector<Count> initial_values() const {
    std::vector<Count> values;
    values.reserve(layout_.variables.size());
    for (const Variable& variable : layout_.variables)
      values.push_back(variable.is_counter ? 0 : variable.largest);
    for (FactId fact = 0; fact < task_.initial.size(); ++fact) {
      const auto [variable, value] = layout_.places[fact];
      if (variable == Layout::nowhere || task_.initial[fact] == 0) continue;
      const Count count = std::min(task_.initial[fact], layout_.bounds[fact]);
      values[variable] = layout_.variables[variable].is_counter ? count : value;
    }
    return values;
  }

  /// Most groups always have one of their facts. A value that is not initial, and that no effect gives, never
  /// occurs.
  void drop_unused_none_values(const std::vector<Count>& initial) {
    std::vector<bool> used(initial.size());
    for (const auto all : {encoding_.conditions.items(), encoding_.effects.items(), {encoding_.goal}})
      for (const Assignment& assignment : all)
        if (assignment == none_of(assignment.variable)) used[assignment.variable] = true;
    for (VariableId id = 0; id < initial.size(); ++id) {
      Variable& variable = encoding_.variables[id];
      if (!variable.is_counter && !used[id] && initial[id] != variable.largest) --variable.largest;
    }
  }

  const NormalTask& task_;
  const Layout layout_;
  Mutexes mutexes_;
  Encoding encoding_;
  // What `translate` made last.
  std::vector<Assignment> conditions_;
  std::vector<Range> ranges_;
  std::vector<Assignment> effects_;
  std::vector<Adjustment> adjustments_;
};

}  // namespace

bool Encoding::is_allowed(OperatorId op, const Word* state) const {
  const Dynamics& task = dynamics->task();
  const Gate guard = task.guards[actions[op]];
  if (guard != Circuit::always && !dynamics->test(guard, state)) return false;
  if (task.constraint == Circuit::always) return true;
  absl::InlinedVector<Word, 32> after(state, state + words);
  apply_rows(op, after.data());
  dynamics->apply(actions[op], state, after.data());
  return dynamics->test(task.constraint, after.data());
}

void Encoding::apply_with_dynamics(OperatorId op, Word* state) const {
  const absl::InlinedVector<Word, 32> before(state, state + words);
  apply_rows(op, state);
  dynamics->apply(actions[op], before.data(), state);
}

Cost Encoding::cost_of(const Path& path) const {
  Cost cost = 0;
  std::vector<Word> state = has_varying_costs ? initial : std::vector<Word>();
  for (const OperatorId op : path) {
    cost = std::min(cost + cost_in(op, state.data()), infinite_cost);
    if (has_varying_costs) apply(op, state.data());
  }
  return cost;
}

std::vector<bool> dynamic_variables(const Encoding& encoding) {
  std::vector<bool> is_dynamic(encoding.variables.size());
  if (!encoding.dynamics) return is_dynamic;
  for (const ActionId action : encoding.actions) {
    for (const DynamicEffect& effect : encoding.dynamics->task().effects[action])
      if (!effect.is_update() && encoding.dynamics->place(effect.target).id)
        is_dynamic[*encoding.dynamics->place(effect.target).id] = true;
  }
  return is_dynamic;
}

std::optional<Encoding> encode(const Task& task, Preserve preserve, const Budget& budget,
                               PlannerSwitches switches) {
  NormalTask normal = normalise(task, budget);
  if (preserve == Preserve::a_cheapest_plan && switches.is_on(PlannerShortCut::relevance))
    keep_relevant_actions(normal, budget);
  if (preserve == Preserve::every_state) {
    normal.goal.clear();
    normal.goal_conditions.clear();
    normal.exact_goal = false;
  }
  std::vector<MutexGroup> groups;
  if (switches.is_on(PlannerShortCut::invariants)) groups = find_mutex_groups(normal, task.atoms, budget);
  if (switches.is_on(PlannerShortCut::token_groups)) add_token_groups(normal, groups, budget);
  Encoder encoder(normal, groups, lay_out(normal, groups, preserve, switches, budget), switches);
  if (!encoder.add_goal()) return std::nullopt;
  const bool keep_idle = preserve == Preserve::every_plan || !switches.is_on(PlannerShortCut::idle_operators);
  for (const std::size_t row : polled_below(normal.actions.size(), budget))
    if (!normal.is_branch(row)) encoder.add_operator(row, task.actions.cost(normal.actions[row]), keep_idle);
  for (const MutexGroup& group : polled(groups, budget))
    if (group.total == 1) encoder.add_mutex(group.facts);
  return std::move(encoder).finish();
}

}  // namespace retort::planner
