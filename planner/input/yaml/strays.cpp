#include "planner/input/yaml/strays.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "planner/input/sorts.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

/// Each stray is compared with every other name. This many comparisons take some milliseconds.
constexpr std::size_t most_comparisons = 2'000'000;
/// Shorter names that differ by a letter are mostly different words.
constexpr std::size_t shortest_with_extra_letter = 3;
constexpr std::size_t shortest_with_wrong_letter = 4;
/// From this length on, two different words are seldom one letter apart.
constexpr std::size_t shortest_without_neighbours = 6;

/// In small letters, and with `_` for `-`.
std::u32string folded(std::string_view name) {
  std::u32string letters;
  while (!name.empty()) {
    const auto [code, bytes] = first_character(name);
    letters += code == '-' ? U'_' : to_small(code);
    name.remove_prefix(bytes);
  }
  return letters;
}

/// Whether two folded names differ by at most two swapped letters, or one extra or wrong letter. The members
/// of a series, such as `room1` and `room2` or `truckA` and `truckB`, do not count, nor do `wood` and `food`.
bool is_one_slip(std::u32string_view a, std::u32string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (a.size() > b.size() + 1) return false;
  const std::size_t at = std::ranges::mismatch(a, b).in1 - a.begin();
  if (at == a.size()) return true;
  if (!is_letter(a[at]) && a[at] != '_') return false;
  if (a.size() > b.size())
    return at > 0 && a.size() >= shortest_with_extra_letter && a.substr(at + 1) == b.substr(at);
  if (at + 1 == a.size() || !is_letter(b[at])) return false;
  if (a[at] == b[at + 1] && a[at + 1] == b[at]) return a.substr(at + 2) == b.substr(at + 2);
  return at > 0 && is_letter(a[at - 1]) && a.size() >= shortest_with_wrong_letter &&
         a.substr(at + 1) == b.substr(at + 1);
}

/// A slip that seldom makes another word, unlike that from `stone` to `store`, or from `hammer` to `hammers`.
bool is_clear_slip(std::u32string_view a, std::u32string_view b) {
  if (!is_one_slip(a, b) || a.size() < shortest_with_wrong_letter) return false;
  return std::ranges::is_permutation(a, b) ||
         (std::max(a.size(), b.size()) >= shortest_without_neighbours && a.back() == b.back());
}

/// Looks for a name or a predicate that is close to a stray. It folds their spellings when first asked.
template <typename Word>
class Neighbours {
 public:
  Neighbours(const std::vector<Word>& words, std::string Word::* text, Budget& budget)
      : words_(words), text_(text), budget_(budget) {}

  /// The first word that is `close` to the stray and is a candidate. Nothing once the work is used up.
  template <typename Closeness, typename Test>
  const std::string* find(std::uint32_t stray, const Closeness& close, const Test& is_candidate) {
    if ((comparisons_ += words_.size()) > most_comparisons) return nullptr;
    budget_.check();
    if (spellings_.empty()) {
      for (const Word& word : words_) spellings_.push_back(folded(word.*text_));
    }
    for (std::uint32_t other = 0; other < words_.size(); ++other) {
      if (close(spellings_[stray], spellings_[other]) && is_candidate(other)) return &(words_[other].*text_);
    }
    return nullptr;
  }

 private:
  const std::vector<Word>& words_;
  std::string Word::* text_;
  Budget& budget_;
  std::vector<std::u32string> spellings_;
  std::size_t comparisons_ = 0;
};

class StrayFinder {
 public:
  StrayFinder(const Description& description, std::span<const NameId> declared, Context& context)
      : description_(description), context_(context), uses_(description), names_(description.names.size()) {
    for (const NameId name : declared) names_[name].is_asked = names_[name].is_declared = true;
    for (const Fact& fact : description.goal) {
      for (const NameId name : fact.arguments) names_[name].is_asked = true;
    }
    for (const Fact& fact : description.initial) {
      if (description.predicates[fact.predicate].role != Role::fact) continue;
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        note_given(fact.arguments[i], {fact.predicate, i});
        names_[fact.arguments[i]].is_initial = true;
      }
    }
    for (const Schema& action : polled(description.actions, context.budget)) {
      note_names(action);
      note_open_places(action, !declared.empty());
    }
  }

  void warn() {
    check_predicates();
    for (const Schema& action : description_.actions) check_for_variables(action);
    check_names();
  }

 private:
  /// An argument of a predicate.
  using Place = std::pair<PredicateId, std::size_t>;

  struct NameUse {
    std::optional<Place> place;  // The first in which it is given.
    bool has_other_places = false;
    bool is_initial = false;
    bool is_declared = false;
    bool is_asked = false;  // By a pattern, a condition, the goal or a type.
    bool is_reported = false;

    bool stands_only_in(Place only) const { return place == only && !has_other_places && !is_asked; }
  };

  void note_given(NameId name, Place place) {
    NameUse& use = names_[name];
    if (!use.place) use.place = place;
    use.has_other_places |= use.place != place;
  }

  void note_names(const Schema& action) {
    const auto note_asked = [&](const Formula& name) { names_[name.index].is_asked = true; };
    for (const Formula& condition : action.conditions) walk_names(condition, note_asked);
    walk_arguments(
        {&action.takes, &action.needs, &action.forbids},
        [&](const Formula& argument, PredicateId, std::size_t) { walk_names(argument, note_asked); });
    walk_arguments(
        {&action.gives}, [&](const Formula& argument, PredicateId predicate, std::size_t position) {
          walk_names(argument, [&](const Formula& name) { note_given(name.index, {predicate, position}); });
        });
  }

  /// A place is open if some variable is bound by it alone. A name that stands in one place only, and that
  /// place is not open, can never be the value of a variable. Objects that are not declared include every
  /// name, so they bind nothing.
  void note_open_places(const Schema& action, bool are_objects_declared) {
    std::map<std::size_t, std::set<Place>> binders;
    const auto note = [&](const Formula& argument, PredicateId predicate, std::size_t position) {
      if (argument.kind == Formula::Kind::variable) binders[argument.index].emplace(predicate, position);
    };
    walk_arguments({&action.takes, &action.needs}, note);
    if (are_objects_declared) walk_arguments({&action.present}, note);
    for (const auto& [variable, places] : binders) {
      if (places.size() == 1) open_.insert(*places.begin());
    }
  }

  /// A predicate that is asked for and never given has a warning of its own.
  void check_predicates() {
    const std::vector<Predicate>& predicates = description_.predicates;
    Neighbours neighbours(predicates, &Predicate::name, context_.budget);
    for (PredicateId stray = 0; stray < predicates.size(); ++stray) {
      if (uses_.is_asked[stray] || predicates[stray].role != Role::fact) continue;
      const std::string* meant = neighbours.find(stray, is_one_slip, [&](PredicateId other) {
        return uses_.is_asked[other] && uses_.is_given[other] &&
               predicates[other].arity == predicates[stray].arity;
      });
      if (meant == nullptr) continue;
      context_.diagnostics.warn(
          predicates[stray].span,
          fmt::format("no action or goal asks for '{}'; did you mean '{}'?", predicates[stray].name, *meant));
    }
  }

  void check_for_variables(const Schema& action) {
    context_.budget.check();
    walk_arguments({&action.gives}, [&](const Formula& argument, PredicateId, std::size_t) {
      walk_names(argument, [&](const Formula& mention) {
        const Name& name = description_.names[mention.index];
        NameUse& use = names_[mention.index];
        if (name.is_number || use.is_asked || use.is_initial || use.is_reported) return;
        const std::string nearest = suggestion(name.text, action.variables);
        if (nearest.empty()) return;
        use.is_reported = true;
        context_.diagnostics.warn(
            mention.span,
            fmt::format("'{}' is no variable, and nothing asks for that name{}", name.text, nearest));
      });
    });
  }

  /// A name in an open place is of some use, so it takes more to doubt it. Those are many, and go last.
  void check_names() {
    Neighbours neighbours(description_.names, &Name::text, context_.budget);
    for (const bool is_open : {false, true}) {
      for (NameId stray = 0; stray < names_.size(); ++stray) {
        if (!is_stray(stray, is_open)) continue;
        const std::string* meant =
            neighbours.find(stray, is_open ? is_clear_slip : is_one_slip, [&](NameId other) {
              // Of two strays that are alike, the later is taken for the slip.
              if (other > stray && is_stray(other, is_open)) return false;
              return could_be_meant(names_[other], *names_[stray].place, is_open);
            });
        if (meant == nullptr) continue;
        names_[stray].is_reported = true;
        const Name& name = description_.names[stray];
        context_.diagnostics.warn(
            name.span,
            fmt::format("'{}' is in no other kind of fact; did you mean '{}'?", name.text, *meant));
      }
    }
  }

  bool is_stray(NameId name, bool in_open_place) const {
    const NameUse& use = names_[name];
    return !description_.names[name].is_number && !use.is_reported && use.place &&
           use.stands_only_in(*use.place) && uses_.is_asked[use.place->first] &&
           open_.contains(*use.place) == in_open_place;
  }

  /// A name that is only asked for has a warning of its own. For an open place, values must be able to pass
  /// between the two: `have(diary)` has nothing to do with `at(dairy)`.
  bool could_be_meant(const NameUse& other, Place place, bool is_open) {
    if (other.is_reported || other.stands_only_in(place)) return false;
    if (!is_open) return other.place || other.is_declared;
    if (!other.place) return false;
    if (!sorts_) sorts_.emplace(description_);
    return sorts_->class_of_argument(place.first, place.second) ==
           sorts_->class_of_argument(other.place->first, other.place->second);
  }

  const Description& description_;
  Context& context_;
  const PredicateUses uses_;
  std::vector<NameUse> names_;
  std::set<Place> open_;
  std::optional<Sorts> sorts_;  // Few problems need it.
};

}  // namespace

void warn_of_strays(const Description& description, std::span<const NameId> declared, Context& context) {
  StrayFinder(description, declared, context).warn();
}

}  // namespace retort::planner
