#include "gamma/typing/instances.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

namespace retort::gamma {
namespace {

using Assignment = std::map<std::string, Type>;

/// No type that anybody writes has this many parts, and one that a reaction doubles soon has.
constexpr std::size_t largest_type = 2000;

std::size_t parts_of(const Type& type) {
  std::size_t parts = 1;
  for (const Type& argument : type.arguments) parts += parts_of(argument);
  return parts;
}

bool is_number_variable(const Type& type) {
  return type.name.starts_with("number");
}

bool is_ground(const Type& type) {
  return !type.is_variable() && std::ranges::all_of(type.arguments, is_ground);
}

bool fits(const Type& general, const Type& ground, Assignment& assignment) {
  if (general.is_variable()) {
    if (is_number_variable(general) && ground.name != "Int" && ground.name != "Float") return false;
    return assignment.try_emplace(general.name, ground).first->second == ground;
  }
  return general.name == ground.name &&
         std::ranges::equal(general.arguments, ground.arguments,
                            [&](const Type& a, const Type& b) { return fits(a, b, assignment); });
}

/// A variable that has no value becomes Int.
Type instantiate(const Type& type, Assignment& assignment) {
  if (type.is_variable()) return assignment.try_emplace(type.name, Type{"Int"}).first->second;
  Type instance{type.name};
  for (const Type& argument : type.arguments) instance.arguments.push_back(instantiate(argument, assignment));
  return instance;
}

bool has_float_integer(const Signature& instance) {
  return std::ranges::count(instance.integers, "Float", &Type::name) > 0;
}

class TypeFollower {
 public:
  explicit TypeFollower(Budget& budget) : budget_(budget) {}

  /// An open type, as that of `[]`, settles for the first known type that it fits.
  Type settle(const Type& type, Assignment& assignment) const {
    for (const Type& known : present_) {
      if (Assignment tried = assignment; fits(type, known, tried)) {
        assignment = std::move(tried);
        break;
      }
    }
    return instantiate(type, assignment);
  }

  void admit_sample(const Type& type, Span where) {
    if (admit(type) && present_.size() > most_element_types)
      refuse(where, fmt::format("a program may have at most {} types of element, and this is one more; "
                                "undeclared constructors all have one type",
                                most_element_types));
  }

  /// Says whether a new type of element came of it.
  bool meet(const Signature& signature, const WrittenReaction& written, Meeting& meeting) {
    std::vector<Signature> instances;
    for (Assignment& assignment : assignments(signature.patterns, written))
      instances.push_back(instance_of(signature, assignment));
    if (!std::ranges::all_of(instances, has_float_integer)) {
      meeting.passes_over_floats =
          std::erase_if(instances, [&](const Signature& instance) {
            return has_float_integer(instance) && std::ranges::count(meeting.instances, instance) == 0;
          }) > 0;
    }
    bool grew = false;
    for (Signature& instance : polled(instances, budget_)) {
      const auto known = std::ranges::find(meeting.instances, instance.patterns, &Signature::patterns);
      // An absence may meet a type that has come since.
      if (known != meeting.instances.end() && instance.absences.empty()) continue;
      for (const Type& product : instance.products) {
        grew |= admit(product);
        if (present_.size() > most_element_types || parts_of(product) > largest_type) refuse_growth(written);
      }
      (known != meeting.instances.end() ? *known : meeting.instances.emplace_back()) = std::move(instance);
    }
    return grew;
  }

  Meeting meeting_nothing(const Signature& signature) const {
    Assignment assignment;
    Meeting meeting{
        .instances = {instance_of(signature, assignment)}, .meets_nothing = true, .offered = present_};
    for (std::size_t pattern = 0; pattern < signature.patterns.size(); ++pattern) {
      const auto fills = [&](const Type& known) {
        Assignment alone;
        return fits(signature.patterns[pattern], known, alone);
      };
      if (std::ranges::none_of(present_, fills)) meeting.unmet_patterns.push_back(pattern);
    }
    return meeting;
  }

 private:
  bool admit(const Type& type) {
    if (std::ranges::count(present_, type) > 0) return false;
    present_.push_back(type);
    return true;
  }

  std::vector<Assignment> assignments(std::span<const Type> patterns, const WrittenReaction& written) const {
    std::vector<Assignment> found(1);
    for (const Type& pattern : patterns) {
      std::vector<Assignment> longer;
      for (const Assignment& assignment : polled(found, budget_)) {
        for (const Type& known : present_)
          if (Assignment tried = assignment; fits(pattern, known, tried)) longer.push_back(std::move(tried));
        if (longer.size() > most_instances) refuse_breadth(written);
      }
      found = std::move(longer);
    }
    return found;
  }

  Signature instance_of(const Signature& signature, Assignment& assignment) const {
    Signature instance;
    for (const Type& type : signature.patterns) instance.patterns.push_back(instantiate(type, assignment));
    settle_integers_of_absences(signature, assignment);
    for (const Type& type : signature.integers) instance.integers.push_back(instantiate(type, assignment));
    for (const Type& type : signature.products) instance.products.push_back(settle(type, assignment));
    for (const Type& type : signature.numbers) instance.numbers.push_back(instantiate(type, assignment));
    for (const Type& type : signature.absences) instance.excluded.push_back(types_met(type, assignment));
    for (std::size_t i = 0; i < signature.absences.size(); ++i)
      instance.absences.push_back(instance.excluded[i].empty()
                                      ? instantiate(signature.absences[i], assignment)
                                      : instance.excluded[i].front());
    return instance;
  }

  /// As in a pattern, a whole number is a Float only where an Int would meet nothing.
  void settle_integers_of_absences(const Signature& signature, Assignment& assignment) const {
    for (const Type& type : signature.absences) {
      Assignment whole = assignment;
      for (const Type& integer : signature.integers) instantiate(integer, whole);
      if (!types_met(type, whole).empty()) continue;
      Assignment first = assignment;
      settle(type, first);
      for (const Type& integer : signature.integers)
        if (const auto found = first.find(integer.name); found != first.end()) assignment.insert(*found);
    }
  }

  /// A pattern that fits any type stands for all of them.
  std::vector<Type> types_met(const Type& absence, const Assignment& assignment) const {
    if (absence.is_variable() && !is_number_variable(absence) && !assignment.contains(absence.name))
      return {absence};
    std::vector<Type> met;
    for (const Type& known : present_)
      if (Assignment tried = assignment; fits(absence, known, tried)) met.push_back(known);
    return met;
  }

  [[noreturn]] static void refuse_growth(const WrittenReaction& written) {
    refuse(
        written.span,
        fmt::format(
            "the reaction '{}' makes ever more types of element (the limit is {}), since a pattern "
            "that fits any type also meets its own products; make them with a constructor, as in Pair(x, y)",
            written.name, most_element_types));
  }

  [[noreturn]] static void refuse_breadth(const WrittenReaction& written) {
    refuse(written.span,
           fmt::format("the patterns of the reaction '{}' meet more than {} combinations of types, as each "
                       "fits any type, its own products' too; use constructors, as in Pair(x, y)",
                       written.name, most_instances));
  }

  Budget& budget_;
  std::vector<Type> present_;
};

}  // namespace

ElementTypes find_element_types(const Signatures& signatures, const Expressions& samples,
                                std::span<const SpelledReaction> reactions, Budget& budget) {
  TypeFollower follower(budget);
  ElementTypes found{{}, std::vector<Meeting>(reactions.size())};
  for (std::size_t i = 0; i < samples.size(); ++i)
    if (is_ground(signatures.samples[i])) follower.admit_sample(signatures.samples[i], samples[i].span);
  for (const std::size_t i : polled_below(samples.size(), budget)) {
    Assignment assignment;
    found.samples.push_back(follower.settle(signatures.samples[i], assignment));
    follower.admit_sample(found.samples.back(), samples[i].span);
  }
  for (std::size_t begin = 0, end = 0; begin < reactions.size(); begin = end) {
    while (end < reactions.size() && reactions[end].written->cycle == reactions[begin].written->cycle) ++end;
    for (bool grew = true; std::exchange(grew, false);) {
      for (std::size_t i = begin; i < end; ++i)
        grew |= follower.meet(signatures.reactions[i], *reactions[i].written, found.reactions[i]);
    }
    for (std::size_t i = begin; i < end; ++i)
      if (found.reactions[i].instances.empty())
        found.reactions[i] = follower.meeting_nothing(signatures.reactions[i]);
  }
  return found;
}

}  // namespace retort::gamma
