// The part of a certificate that is assumed: a claim as declarations for the kernel. Stored certificates are
// compared with it, so what it declares must never change. Another encoding needs another `form`.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/base/limits/budget.hpp"
#include "planner/certificate/claim.hpp"

namespace retort::planner::certificate {

/// A plain problem has form 1. Form 2 is the same, with a case for each action and for the goal.
constexpr int latest_form = 2;
constexpr std::string_view form_name = "certificate_form";
/// Starts the name of each action's assumption, and of nothing else.
constexpr std::string_view action_prefix = "do ";
/// Starts the name of each fact's initial count, and of nothing else.
constexpr std::string_view fact_prefix = "initially ";
/// Starts the name that gives the goal's case, and of nothing else.
constexpr std::string_view goal_prefix = "finally";
constexpr std::string_view plan_name = "plan";
constexpr std::string_view plan_type = "U (Pi start : Initial. F Goal)";

/// Refuses a certificate of so many bytes if Retort could not read it back. Writers ask as their text grows.
void require_readable(std::size_t bytes);

/// Refuses an action that touches too many facts for one type.
std::string write_statement(const Claim& claim, const Budget& budget);

// The names and types by which a proof refers to the statement.

std::string action_name(const Transition& action);
/// The type of the counts of so many facts.
std::string counts_type(std::size_t facts);
/// A large goal is shown part by part, as one type could not hold it. There is at least one part.
std::vector<std::span<const Effect>> goal_parts(const Claim& claim);
std::string goal_name(std::size_t part);
/// The type that says that the situation can be reached, and meets the first parts of the goal.
std::string reached_type(std::string_view situation, std::size_t parts_met = 0);

}  // namespace retort::planner::certificate
