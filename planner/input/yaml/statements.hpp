// The conditions of a YAML problem that stand outside its actions: `derived`, `always`, `never`, and those in
// `goal`. Errors are recorded in the context, one for each bad statement.
#pragma once

#include "engine/base/context.hpp"
#include "planner/input/yaml/objects.hpp"

namespace retort::planner {

/// Before any fact is read, so that none of these predicates is taken for one that situations hold.
void declare_derived(const yaml::Node& derived, Lexicon& lexicon);

void read_derived(const yaml::Node& derived, Lexicon& lexicon, ObjectTypes& types, Context& context);

/// `key` is `always` or `never`.
void read_constraints(const yaml::Node& list, std::string_view key, Lexicon& lexicon, ObjectTypes& types,
                      Context& context);

/// False for whatever reads as a fact that a situation may hold, even `not(a)`.
bool is_goal_condition(const yaml::Item& item, const Lexicon& lexicon);

void read_goal_condition(const yaml::Item& item, Lexicon& lexicon, ObjectTypes& types, Context& context);

}  // namespace retort::planner
