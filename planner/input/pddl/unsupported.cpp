#include "planner/input/pddl/unsupported.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::planner {
namespace {

struct Construct {
  std::string_view keyword;
  std::string_view name;
};

constexpr auto unsupported_constructs = std::to_array<Construct>({
    {":axiom", "axioms other than :derived"},
    {":durative-action", "time and durative actions"},
    {":process", "time and processes"},
    {":event", "time and events"},
    {":constraints", "trajectory constraints"},
    {"preference", "preferences"},
    {"is-violated", "preferences"},
    {"oneof", "non-deterministic effects"},
    {"probabilistic", "probabilistic effects"},
    {":sensor", "sensing actions"},
    {":private", "multiple agents"},
    {":extends", "domains that extend others"},
    {":situation", "named situations"},
    {":safety", "trajectory constraints"},
    {":domain-variables", "domain variables"},
    {":task", "task hierarchies"},
    {":method", "task hierarchies"},
    {":htn", "task hierarchies"},
});

/// These are constructs only around a list. Around names they are atoms.
constexpr auto constructs_around_lists = std::to_array<Construct>({
    {"at", "time and timed literals"},
    {"over", "time and timed literals"},
    {"unknown", "unknown facts and sensing actions"},
});

}  // namespace

void refuse_if_unsupported(const Sexpression& list) {
  const auto found = std::ranges::find(unsupported_constructs, list.head(), &Construct::keyword);
  if (found != unsupported_constructs.end()) refuse_unsupported(list, found->name);
  const auto around = std::ranges::find(constructs_around_lists, list.head(), &Construct::keyword);
  if (around != constructs_around_lists.end() && std::ranges::any_of(list.operands(), &Sexpression::is_list))
    refuse_unsupported(list, around->name);
}

void refuse_unsupported(const Sexpression& list, std::string_view construct) {
  refuse(list.span,
         fmt::format("'{}': {} are not supported; Retort reads the parts of PDDL 2.2 that have no time",
                     list.is_list() ? list.head() : list.key(), construct));
}

}  // namespace retort::planner
