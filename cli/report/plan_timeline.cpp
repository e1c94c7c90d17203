#include "cli/report/plan_timeline.hpp"

#include <fmt/format.h>

#include "cli/report/page.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::cli {
namespace {

/// Facts that no step touches may take one part in so many of the room, beyond what the steps took.
constexpr std::size_t share_of_untouched_facts = 10;

class Timeline {
 public:
  Timeline(const planner::Problem& problem, const NumericVariables& variables)
      : problem_(problem), numeric_(variables) {
    for (const auto [fact, count] : problem.initial)
      if (problem.is_changing(fact.symbol())) initial_[fact] = count;
  }

  Json of(const planner::Solution& plan, std::size_t most_bytes) && {
    for (std::size_t index = 0; index < plan.steps.size() && bytes_ < most_bytes; ++index)
      add(plan.steps[index]);
    const std::size_t omitted = add_untouched_facts(bytes_ + most_bytes / share_of_untouched_facts);
    return {{"facts", std::move(facts_.items)},   {"variables", std::move(variables_.items)},
            {"labels", std::move(labels_.items)}, {"effects", std::move(effects_.items)},
            {"order", std::move(order_)},         {"omitted", omitted}};
  }

 private:
  template <typename Key>
  struct List {
    absl::flat_hash_map<Key, std::size_t> places;
    Json items = Json::array();
  };
  using Numbers = std::vector<planner::Count>;
  using Effect = std::tuple<Term, Term, Numbers, Numbers, Numbers>;
  struct Recorded {
    std::size_t effect;
    std::vector<std::pair<std::size_t, Term>> updates;  // A variable, and its new fact.
  };

  void append(Json& list, Json item) {
    bytes_ +=
        1 + (item.is_number() ? fmt::formatted_size("{}", item.get<std::int64_t>()) : dump(item).size());
    list.push_back(std::move(item));
  }

  template <typename Key, typename Make>
  std::size_t place_in(List<Key>& list, const Key& key, const Make& make) {
    const auto [place, is_new] = list.places.try_emplace(key, list.items.size());
    if (is_new) append(list.items, make());
    return place->second;
  }

  std::size_t place_of_fact(Term fact) {
    return place_in(facts_, fact, [&] {
      const auto copies = initial_.find(fact);
      return Json::array(
          {abridged(problem_.vocabulary.spell(fact)), copies == initial_.end() ? 0 : copies->second});
    });
  }

  std::size_t place_of_variable(Term key) {
    return place_in(variables_, key, [&] {
      Json values = Json::array();
      if (const std::optional<Term> fact = numeric_.initial_fact(key)) {
        for (const mpq_class& number : numeric_.numbers_in(*fact))
          values.push_back(Json::array({number_as_json(number)}));
      } else {
        values.push_back(Json::array({nullptr}));
      }
      return Json{{"names", numeric_.names_of(key)},
                  {"texts", numeric_.text_around_numbers(key)},
                  {"values", values}};
    });
  }

  Numbers ordinary_facts(const planner::Step::Facts& facts) {
    Numbers listed;
    for (const auto [fact, count] : facts) {
      if (numeric_.key_of(fact)) continue;
      listed.push_back(place_of_fact(fact));
      listed.push_back(count);
    }
    return listed;
  }

  Recorded record(const planner::Step& step) {
    Recorded recorded;
    const Numbers takes = ordinary_facts(step.takes);
    const Numbers gives = ordinary_facts(step.gives);
    Numbers updated;
    for (const planner::Copies given : step.gives) {
      if (const std::optional<Term> key = numeric_.key_of(given.fact))
        recorded.updates.emplace_back(updated.emplace_back(place_of_variable(*key)), given.fact);
    }
    const std::size_t label =
        place_in(labels_, step.label, [&] { return abridged(problem_.vocabulary.spell(step.label)); });
    recorded.effect = place_in(effects_, Effect(step.label, step.exact_cost, takes, gives, updated), [&] {
      return Json::array({label, planner::spell_cost(problem_, step), takes, gives, updated});
    });
    return recorded;
  }

  void add(const planner::Step& step) {
    auto known = recorded_.find(&step);
    if (known == recorded_.end()) known = recorded_.emplace(&step, record(step)).first;
    append(order_, known->second.effect);
    for (const auto& [variable, fact] : known->second.updates) {
      auto values = variables_.items[variable]["values"].begin();
      for (const mpq_class& number : numeric_.numbers_in(fact)) append(*values++, number_as_json(number));
    }
  }

  /// Gives the number of those that were left out.
  std::size_t add_untouched_facts(std::size_t most_bytes) {
    std::size_t omitted = 0;
    for (const planner::Copies copies : problem_.initial) {
      const Term fact = copies.fact;
      if (!initial_.contains(fact) || facts_.places.contains(fact)) continue;
      if (const auto key = numeric_.key_of(fact); key && variables_.places.contains(*key)) continue;
      if (bytes_ < most_bytes) {
        place_of_fact(fact);
      } else {
        ++omitted;
      }
    }
    return omitted;
  }

  const planner::Problem& problem_;
  const NumericVariables& numeric_;
  absl::flat_hash_map<Term, planner::Count> initial_;  // The facts that can change.
  absl::flat_hash_map<const planner::Step*, Recorded> recorded_;
  List<Term> facts_;
  List<Term> variables_;
  List<Term> labels_;
  List<Effect> effects_;
  Json order_ = Json::array();
  std::size_t bytes_ = 0;
};

}  // namespace

Json timeline_of(const planner::Problem& problem, const planner::Solution& plan,
                 const NumericVariables& variables, std::size_t most_bytes) {
  return Timeline(problem, variables).of(plan, most_bytes);
}

}  // namespace retort::cli
