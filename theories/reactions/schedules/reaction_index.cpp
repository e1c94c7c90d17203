#include "theories/reactions/schedules/reaction_index.hpp"

#include <algorithm>

#include "theories/reactions/tuning.hpp"

namespace retort {

ReactionIndex::ReactionIndex(std::span<const Reaction> reactions, StoreSwitches switches) {
  const bool is_indexed =
      reactions.size() >= tuning::fewest_indexed_reactions && switches.is_on(StoreShortCut::reaction_index);
  for (std::size_t reaction = 0; reaction < reactions.size(); ++reaction) {
    const Reaction& listed = reactions[reaction];
    for (const Term pattern : listed.labels.empty() ? listed.patterns() : listed.labels) {
      Reactions& list = is_indexed ? list_for(pattern) : for_any_;
      if (list.empty() || list.back() != reaction) list.push_back(reaction);
    }
  }
}

ReactionIndex::Reactions& ReactionIndex::list_for(Term pattern) {
  if (pattern.is_ground() && pattern.is_plain()) return by_element_[pattern];
  return pattern.is_variable() || pattern.symbol().is_algebraic() ? for_any_
                                                                  : by_head_[pattern.symbol().bits()];
}

const ReactionIndex::Reactions& ReactionIndex::look_up(Term element) {
  found_ = for_any_;
  const auto add = [&](const auto& lists, auto key) {
    if (const auto list = lists.find(key); list != lists.end())
      found_.insert(found_.end(), list->second.begin(), list->second.end());
  };
  add(by_element_, element);
  if (element.is_application()) add(by_head_, element.symbol().bits());
  if (!std::ranges::is_sorted(found_)) std::ranges::sort(found_);
  found_.erase(std::ranges::unique(found_).begin(), found_.end());
  return found_;
}

}  // namespace retort
