#include "planner/yaml/objects.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "planner/description/wording.hpp"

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
    std::ranges::copy(read_members(list), std::back_inserter(types_[type.text()]));
  }
}

std::vector<NameId> ObjectTypes::read_members(const yaml::Node& list) {
  std::vector<NameId> members;
  for (const yaml::Item& item : yaml::items_of(list, "objects")) {
    if (item.count) refuse(item.count->span(), "objects are not counted; facts are, under 'initial'");
    members.push_back(lexicon_.object(item.text));
  }
  declared_.insert(declared_.end(), members.begin(), members.end());
  return members;
}

void ObjectTypes::restrict(Schema& action, std::size_t variable, const Excerpt& type) {
  if (const auto known = types_.find(type.text()); known != types_.end()) {
    require(action, variable, type.text(), known->second, type.span());
  } else if (type.text() == "object" || !has_problem_) {
    require(action, variable, type.text(), objects_for(action, variable), type.span());
  } else {
    refuse(type.span(),
           fmt::format("'objects' lists no type '{}'{}", type.text(), nearest_key(type.text(), types_)));
  }
}

void ObjectTypes::range_over_all(Schema& action, std::size_t variable, Span where) {
  std::vector<NameId> members = objects_for(action, variable);
  if (members.empty() && has_problem_) {
    refuse(where,
           fmt::format("no fact under 'takes' or 'needs' binds '{}', and there are no objects for it to "
                       "range over",
                       action.variables[variable]));
  }
  require(action, variable, "object", has_problem_ ? std::move(members) : std::vector<NameId>(), where);
}

/// Without `objects`: the names in the two situations. An integer there is an object only for a variable that
/// stands in the same place, or `fuel(5)` would make 5 somewhere to drive to.
std::vector<NameId> ObjectTypes::objects_for(const Schema& action, std::size_t variable) const {
  if (is_declared_) return declared_;
  std::set<std::pair<PredicateId, std::size_t>> places;
  for (const auto* patterns : {&action.takes, &action.needs, &action.forbids, &action.gives}) {
    for (const FactPattern& pattern : *patterns) {
      for (std::size_t i = 0; i < pattern.arguments.size(); ++i) {
        const Formula& argument = pattern.arguments[i];
        if (argument.kind != Formula::Kind::variable || argument.index != variable) continue;
        places.emplace(pattern.predicate, i);
      }
    }
  }
  const Description& description = lexicon_.description();
  std::vector<NameId> objects;
  for (const auto* facts : {&description.initial, &description.goal}) {
    for (const Fact& fact : *facts) {
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        if (description.names[fact.arguments[i]].is_integer && !places.contains({fact.predicate, i}))
          continue;
        objects.push_back(fact.arguments[i]);
      }
    }
  }
  return objects;
}

void ObjectTypes::require(Schema& action, std::size_t variable, const std::string& type,
                          std::vector<NameId> members, Span where) {
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  Description& description = lexicon_.description();
  const auto [entry, is_new] = predicates_.try_emplace({type, members});
  if (is_new) {
    entry->second = description.add_predicate({type, 1, Role::type, where});
    for (const NameId member : members) description.initial.push_back({entry->second, {member}, 1, where});
  }
  action.present.push_back({entry->second, {Formula::variable(variable, where)}, 1, where});
}

}  // namespace retort::planner
