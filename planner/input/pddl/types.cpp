#include "planner/input/pddl/types.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"

namespace retort::planner {
namespace {

/// Each is compared with every type.
constexpr std::size_t most_parents_suspected = 50;

}  // namespace

TypeHierarchy::TypeHierarchy(Context& context)
    : context_(context), types_{{.name = "object", .is_only_parent = false}}, ids_{{"object", object}} {}

std::optional<TypeId> TypeHierarchy::find(const Sexpression& name) const {
  const auto known = ids_.find(name.key());
  return known == ids_.end() ? std::nullopt : std::optional(known->second);
}

TypeId TypeHierarchy::declare(const Sexpression& name) {
  context_.budget.check();
  const auto [entry, is_new] = ids_.try_emplace(name.key(), types_.size());
  if (is_new) types_.push_back({.name = std::string(name.word), .span = name.span});
  return entry->second;
}

void TypeHierarchy::refuse_undeclared(const Sexpression& name) const {
  refuse(name.span, fmt::format("the type '{}' is not declared{}", name.word, nearest_key(name.key(), ids_)));
}

std::string TypeHierarchy::spell(const TypeUnion& types) const {
  std::string text;
  for (const TypeId type : types) text += (text.empty() ? "" : " or ") + types_[type].name;
  return text;
}

void TypeHierarchy::add_subtype(TypeId parent, TypeId child) {
  types_[parent].subtypes.push_back(child);
  descendants_.clear();
}

bool TypeHierarchy::is_within(TypeId type, const TypeUnion& wider) {
  const auto& within = descendants(wider);
  return within.contains(type) || within.contains(object);
}

bool TypeHierarchy::overlap(const TypeUnion& a, const TypeUnion& b) {
  const auto& within_a = descendants(a);
  return within_a.contains(object) ||
         std::ranges::any_of(within_a, [&](TypeId type) { return is_within(type, b); });
}

std::vector<NameId> TypeHierarchy::members_of(const TypeUnion& types) {
  std::vector<NameId> members;
  for (const TypeId type : descendants(types))
    members.insert(members.end(), types_[type].members.begin(), types_[type].members.end());
  std::ranges::sort(members);
  members.erase(std::ranges::unique(members).begin(), members.end());
  return members;
}

void TypeHierarchy::warn_of_misspelt_parents() {
  std::size_t suspected = 0;
  for (TypeId parent = 0; parent < types_.size() && suspected < most_parents_suspected; ++parent) {
    if (!types_[parent].is_only_parent) continue;
    ++suspected;
    const auto& within = descendants({parent});
    std::vector<std::string> others;
    for (TypeId other = object + 1; other < std::min(types_.size(), most_names_to_suggest_from); ++other) {
      if (!types_[other].is_only_parent && !within.contains(other)) others.push_back(types_[other].name);
    }
    if (const std::string nearest = suggestion(types_[parent].name, others); !nearest.empty()) {
      context_.diagnostics.warn(types_[parent].span, fmt::format("the type '{}' appears only as a parent{}",
                                                                 types_[parent].name, nearest));
    }
  }
}

/// The types themselves are among them. Those within `object` are not all listed.
const absl::flat_hash_set<TypeId>& TypeHierarchy::descendants(const TypeUnion& types) {
  context_.budget.check();
  const auto [entry, is_new] = descendants_.try_emplace(types);
  for (TypeUnion pending = is_new ? types : TypeUnion(); !pending.empty();) {
    const TypeId next = pending.back();
    pending.pop_back();
    if (entry->second.insert(next).second)
      pending.insert(pending.end(), types_[next].subtypes.begin(), types_[next].subtypes.end());
  }
  return entry->second;
}

}  // namespace retort::planner
