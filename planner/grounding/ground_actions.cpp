#include "planner/grounding/ground_actions.hpp"

namespace retort::planner {

GroundActions::GroundActions(std::initializer_list<GroundAction> actions) {
  for (const GroundAction& action : actions) push_back(action);
}

void GroundActions::push_back(const GroundAction& action) {
  headers_.push_back({action.cost,
                      mentions_.size(),
                      {pack(action.needs), pack(action.forbids), pack(action.takes), pack(action.gives),
                       pack(action.clears), pack(action.sets)}});
}

std::uint32_t GroundActions::pack(const std::vector<Amount>& list) {
  static_assert(max_count <= UINT32_MAX);
  for (const auto [fact, count] : list) mentions_.push_back({fact, static_cast<std::uint32_t>(count)});
  return list.size();
}

std::uint32_t GroundActions::pack(const std::vector<FactId>& list) {
  for (const FactId fact : list) mentions_.push_back({fact, 1});
  return list.size();
}

void GroundActions::unpack(ActionId action, GroundAction& into) const {
  const Header& header = headers_[action];
  auto mention = mentions_.begin() + static_cast<std::ptrdiff_t>(header.first_mention);
  const std::uint32_t* length = header.lengths.data();
  const auto amounts = [&](std::vector<Amount>& list) {
    list.clear();
    for (std::uint32_t left = *length++; left > 0; --left, ++mention)
      list.push_back({mention->fact, mention->count});
  };
  const auto facts = [&](std::vector<FactId>& list) {
    list.clear();
    for (std::uint32_t left = *length++; left > 0; --left, ++mention) list.push_back(mention->fact);
  };
  amounts(into.needs);
  facts(into.forbids);
  amounts(into.takes);
  amounts(into.gives);
  facts(into.clears);
  facts(into.sets);
  into.cost = header.cost;
}

}  // namespace retort::planner
