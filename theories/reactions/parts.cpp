#include "theories/reactions/parts.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort {
namespace {

constexpr std::pair<ReactionPart, std::string_view> part_names[] = {
    {&Reaction::labels, "arguments beside the multiset"},
    {&Reaction::taken, "elements that it takes"},
    {&Reaction::kept, "elements that it keeps"},
    {&Reaction::present, "a test for presence"},
    {&Reaction::conditions, "a condition"},
    {&Reaction::absent, "a test for absence"},
    {&Reaction::erased, "elements that it erases"},
    {&Reaction::ensured, "elements that it ensures"},
    {&Reaction::products, "products"},
    {&Reaction::outputs, "results beside the multiset"},
    {&Reaction::copies, "a pattern for many copies"},
    {&Reaction::forbidden, "a pattern that no element may fit"},
    {&Reaction::batches, "a varying number of products"},
    {&Reaction::derived, "elements that it derives"},
    {&Reaction::priority, "a priority"},
    {&Reaction::rate, "a rate"},
    {&Reaction::guards, "a condition on the whole multiset"},
    {&Reaction::effects, "guarded effects"}};
static_assert(sizeof(Reaction) == sizeof(void*) + (std::size(part_names) + 1) * sizeof(std::vector<Term>),
              "every member of Reaction but `rule` and `variables` needs a name here");

}  // namespace

std::optional<std::string_view> unhandled_part(const Reaction& reaction,
                                               std::span<const ReactionPart> handled) {
  for (const auto& [part, name] : part_names)
    if (!(reaction.*part).empty() && std::ranges::count(handled, part) == 0) return name;
  return std::nullopt;
}

void require_handled(const Reaction& reaction, std::span<const ReactionPart> handled,
                     std::string_view engine) {
  if (const auto part = unhandled_part(reaction, handled))
    refuse(reaction.rule->span, fmt::format("this reaction has {}, which {} does not handle", *part, engine));
}

}  // namespace retort
