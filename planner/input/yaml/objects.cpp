#include "planner/input/yaml/objects.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "planner/input/yaml/constants.hpp"

namespace retort::planner {

void ObjectTypes::read(const yaml::Node& objects) {
  if (objects.kind == yaml::Node::Kind::empty) return;
  is_declared_ = true;
  if (objects.kind != yaml::Node::Kind::map) {
    read_members(objects);
    return;
  }
  for (const auto& [type, list] : objects.entries) {
    if (!is_plain_name(type.text()))
      refuse(type.span(), fmt::format("'{}' is no name for a type", type.text()));
    std::ranges::copy(read_members(list), std::back_inserter(types_[type.text()].members));
  }
}

std::vector<NameId> ObjectTypes::read_members(const yaml::Node& list) {
  std::vector<NameId> members;
  for (const yaml::Item& item : yaml::items_of(list, "objects", is_quoted_name)) {
    if (item.count) refuse(item.count->span(), "objects are not counted; facts are, under 'initial'");
    std::ranges::copy(constants_in(item.text, lexicon_), std::back_inserter(members));
  }
  declared_.insert(declared_.end(), members.begin(), members.end());
  return members;
}

void ObjectTypes::restrict(Schema& action, std::size_t variable, const Excerpt& type) {
  if (const auto known = types_.find(type.text()); known != types_.end()) {
    require(action, variable, type.text(), known->second, type.span());
  } else if (type.text().find("..") != std::string::npos) {
    Extent& range = ranges_[type.text()];
    if (!range.test) range.members = constants_in(type, lexicon_);
    require(action, variable, type.text(), range, type.span());
  } else if (type.text() == "object" || !has_problem_) {
    require(action, variable, "object", all_objects(integer_places(action, variable)), type.span());
  } else {
    refuse_unknown(type.text(), type.span());
  }
}

PredicateId ObjectTypes::test_for(const std::string& type, Span where) {
  if (const auto known = types_.find(type); known != types_.end()) return test_of(known->second, type, where);
  if (type != "object" && has_problem_) refuse_unknown(type, where);
  return test_of(all_objects(is_declared_ ? std::set<Place>() : mentioned().with_integers), "object", where);
}

void ObjectTypes::refuse_unknown(const std::string& type, Span where) const {
  refuse(where, fmt::format("'objects' lists no type '{}'{}", type, nearest_key(type, types_)));
}

void ObjectTypes::range_over_all(Schema& action, std::size_t variable, std::span<const Formula> derived_needs,
                                 Span where) {
  std::set<Place> places = integer_places(action, variable);
  for (const Formula& fact : derived_needs) add_places(fact, variable, places);
  Extent& all = all_objects(std::move(places));
  if (all.members.empty() && has_problem_) {
    refuse(where,
           fmt::format("no fact under 'takes' or 'needs' binds '{}', and there are no objects for it to "
                       "range over",
                       action.variables[variable]));
  }
  require(action, variable, "object", all, where);
}

const ObjectTypes::Mentioned& ObjectTypes::mentioned() {
  if (mentioned_) return *mentioned_;
  Mentioned& found = mentioned_.emplace();
  const Description& description = lexicon_.description();
  for (const auto* facts : {&description.initial, &description.goal}) {
    for (const Fact& fact : *facts) {
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        const NameId name = fact.arguments[i];
        found.values[{fact.predicate, i}].push_back(name);
        if (description.names[name].is_number) {
          found.with_integers.emplace(fact.predicate, i);
        } else {
          found.names.push_back(name);
        }
      }
    }
  }
  return found;
}

/// Without `objects`, they are the names in the two situations. An integer there is an object only for a
/// variable that stands in the same place, or `fuel(5)` would make 5 somewhere to drive to.
std::set<ObjectTypes::Place> ObjectTypes::integer_places(const Schema& action, std::size_t variable) {
  std::set<Place> places;
  if (is_declared_) return places;
  for (const auto* patterns : {&action.takes, &action.needs, &action.forbids, &action.gives})
    for (const FactPattern& pattern : *patterns)
      for (std::size_t i = 0; i < pattern.arguments.size(); ++i)
        if (pattern.arguments[i].is_variable(variable)) places.emplace(pattern.predicate, i);
  for (const auto* formulas : {&action.conditions, &action.effects})
    for (const Formula& formula : *formulas) add_places(formula, variable, places);
  std::erase_if(places, [&](const Place& place) { return !mentioned().with_integers.contains(place); });
  return places;
}

/// Adds where the variable stands in the formula's facts, and in the definitions of those that are derived.
void ObjectTypes::add_places(const Formula& formula, std::size_t variable, std::set<Place>& places) const {
  std::vector<std::pair<const Formula*, std::size_t>> waiting{{&formula, variable}};
  while (!waiting.empty()) {
    const auto next = waiting.back();
    waiting.pop_back();
    walk_formula(*next.first, [&](const Formula& part) {
      if (part.kind != Formula::Kind::fact && part.kind != Formula::Kind::count) return;
      for (std::size_t i = 0; i < part.operands.size(); ++i) {
        if (!part.operands[i].is_variable(next.second) || !places.emplace(part.index, i).second) continue;
        for (const DerivedPredicate& derived : lexicon_.description().derived)
          if (derived.predicate == part.index) waiting.emplace_back(&derived.condition, i);
      }
    });
  }
}

ObjectTypes::Extent& ObjectTypes::all_objects(std::set<Place> places) {
  const auto [entry, is_new] = all_objects_.try_emplace(std::move(places));
  Extent& all = entry->second;
  if (!is_new || !has_problem_) return all;
  all.members = is_declared_ ? declared_ : mentioned().names;
  for (const Place& place : entry->first)
    if (const auto values = mentioned().values.find(place); values != mentioned().values.end())
      std::ranges::copy(values->second, std::back_inserter(all.members));
  return all;
}

void ObjectTypes::require(Schema& action, std::size_t variable, const std::string& type, Extent& extent,
                          Span where) {
  action.present.push_back({test_of(extent, type, where), {Formula::variable(variable, where)}, 1, where});
}

PredicateId ObjectTypes::test_of(Extent& extent, const std::string& type, Span where) {
  if (!extent.test) {
    std::vector<NameId>& members = extent.members;
    std::ranges::sort(members);
    members.erase(std::ranges::unique(members).begin(), members.end());
    Description& description = lexicon_.description();
    extent.test = description.add_predicate({type, 1, Role::type, where});
    for (const NameId member : members) description.initial.push_back({*extent.test, {member}, 1, where});
  }
  return *extent.test;
}

}  // namespace retort::planner
