#include "theories/reactions/compiler/plan/explain.hpp"

namespace retort::compiled {
namespace {

using Words = std::function<std::string(Term)>;

std::string listed(std::span<const Term> terms, const char* separator, const Words& words) {
  std::string text;
  for (const Term term : terms) text += (text.empty() ? "" : separator) + words(term);
  return text;
}

std::string access_in_words(const Slot& slot, const Level& level, const Words& words) {
  std::string text;
  if (level.access == Level::Access::tree) {
    std::vector<Term> keys = level.keys;
    keys.push_back(slot.cells[level.bounded_column]);
    return " by a tree on " + listed(keys, ", ", words);
  }
  if (level.access != Level::Access::scan) {
    text = level.access == Level::Access::dense ? " by a dense index on " : " by a hash index on ";
    text += listed(level.keys, ", ", words);
    if (!level.last_keys.empty() && level.last_keys != level.keys) text = " by a grid";
  }
  if (level.lower || level.upper) {
    text += text.empty() ? " by an ordered index on " : " and an ordered one on ";
    if (level.lower) text += words(level.lower->value) + (level.lower->strict ? " < " : " <= ");
    text += words(slot.cells[level.bounded_column]);
    if (level.upper) text += (level.upper->strict ? " < " : " <= ") + words(level.upper->value);
  }
  return text.empty() ? " by a scan" : text;
}

std::string effect_in_words(const Slot& slot) {
  if (slot.removed) return "removed";
  if (slot.shared) return "given";
  return slot.updates.empty() ? "kept" : "updated";
}

/// A scan costs nothing if it takes the first row it sees, or if there is at most one.
bool visits_every_row(const Plan& plan, const Join& join, std::size_t level) {
  const Level& loop = join.levels[level];
  if (loop.access != Level::Access::scan || (loop.lower && loop.upper) || loop.fanout <= 1) return false;
  return !loop.conditions.empty() || (level + 1 < join.levels.size() && !plan.displaces(join, level));
}

void explain_join(const Plan& plan, const Join& join, const char* occasion, const Words& words,
                  ReactionReport& report) {
  for (std::size_t level = 0; level < join.levels.size(); ++level) {
    const Slot& slot = plan.slot_of(join, level);
    const Level& loop = join.levels[level];
    const bool is_unit = slot.origins.empty() && !plan.forms[join.form].original;
    std::string line = is_unit ? "at the start" : (level == 0 ? occasion : "  find ") + words(slot.pattern);
    if (level != 0) line += access_in_words(slot, loop, words);
    if (loop.after) line += ", after " + words(plan.slot_of(join, *loop.after).pattern);
    if (!loop.conditions.empty()) line += ", if " + listed(loop.conditions, " and ", words);
    if (!slot.origins.empty())
      line += " (" + effect_in_words(slot) + (plan.is_counted(slot.relation) ? ", counted)" : ")");
    report.plan.push_back(line);
    for (const Level& absence : loop.absences) {
      const Slot& witness = plan.forms[join.form].absences[absence.slot].slot;
      report.plan.push_back(
          "  unless " + words(witness.pattern) + access_in_words(witness, absence, words) +
          (absence.conditions.empty() ? "" : ", if " + listed(absence.conditions, " and ", words)));
      report.tries_every_pair |= absence.access == Level::Access::scan && !absence.conditions.empty() &&
                                 !absence.lower && !absence.upper;
    }
    report.tries_every_pair |= level != 0 && visits_every_row(plan, join, level);
  }
}

}  // namespace

void explain(const Plan& plan, const Describe& describe, std::span<ReactionReport> reports) {
  const auto add = [&](const Join& join, const char* occasion) {
    const std::size_t reaction = plan.forms[join.form].reaction;
    const Words words = [&](Term term) { return describe(*plan.forms[join.form].source, term); };
    explain_join(plan, join, occasion, words, reports[reaction]);
  };
  for (const std::optional<Join>& sweep : plan.sweeps)
    if (sweep) add(*sweep, "for every ");
  for (const RelationPlan& relation : plan.relations)
    for (const Join& join : relation.joins)
      add(join, plan.forms[join.form].original                             ? "after the removal of "
                : plan.forms[join.form].leader == join.levels.front().slot ? "by priority, for each "
                : relation.is_resident()                                   ? "for each changed "
                                                                           : "for each new ");
}

void explain_datalog(const Plan& plan, std::span<const Join> joins, const Describe& describe,
                     std::span<ReactionReport> reports) {
  const auto use_keys = [](Level& level) {
    level.access = level.keys.empty() ? Level::Access::scan : Level::Access::hash;
  };
  for (Join join : joins) {
    for (Level& level : join.levels) {
      use_keys(level);
      std::ranges::for_each(level.absences, use_keys);
    }
    const Form& form = plan.forms[join.form];
    const char* occasion = plan.relations[plan.slot_of(join, 0).relation].grows ? "as Datalog, for each new "
                                                                                : "as Datalog, for every ";
    explain_join(
        plan, join, occasion, [&](Term term) { return describe(*form.source, term); },
        reports[form.reaction]);
  }
}

}  // namespace retort::compiled
