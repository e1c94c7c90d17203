// The two ways in which `unless` differs from the negation that a writer of Datalog expects.

#include <charconv>
#include <map>

#include <fmt/format.h>

#include "gamma/input/variables.hpp"
#include "gamma/translation/pitfalls.hpp"

namespace retort::gamma {
namespace {

/// Empty unless it is a numeral, perhaps negated or named by a parameter.
std::optional<double> plain_number(const Expression& number, const Description& description,
                                   const NameSet& variables) {
  if (number.kind == Syntax::call && number.text == "-" && number.arguments.size() == 1) {
    const std::optional<double> negated = plain_number(number.arguments[0], description, variables);
    return negated ? std::optional(-*negated) : std::nullopt;
  }
  const bool may_be_parameter = number.kind == Syntax::name && !variables.contains(number.text);
  const Parameter* parameter = may_be_parameter ? description.parameter(number.text) : nullptr;
  const Expression& literal = parameter != nullptr ? parameter->value : number;
  const std::string_view text = literal.text;
  double value = 0;
  if (!is_numeral(literal) || std::from_chars(text.begin(), text.end(), value).ec != std::errc())
    return std::nullopt;
  return value;
}

bool has_fields(const Expression& part) {
  return part.kind == Syntax::constructor || part.kind == Syntax::tuple;
}

bool have_same_head(const Expression& one, const Expression& other) {
  return one.kind == other.kind && one.text == other.text && one.arguments.size() == other.arguments.size();
}

/// Whether no constructor and no literal tells them apart.
bool may_fit(const Expression& pattern, const Expression& product) {
  if (has_fields(pattern) && has_fields(product))
    return have_same_head(pattern, product) &&
           std::ranges::equal(pattern.arguments, product.arguments, may_fit);
  return !is_literal(pattern) || pattern.kind != product.kind || pattern.text == product.text;
}

/// Whether the pattern fits what the same firing makes. A name of `let` gets the benefit of the doubt.
bool guards(const Expression& pattern, const Expression& product, const WrittenReaction& reaction,
            const NameSet& variables) {
  const auto is_let = [&](const Expression& part) {
    return part.kind == Syntax::name && std::ranges::count(reaction.lets, part.text, &Parameter::name) > 0;
  };
  if (pattern.kind == Syntax::name && !variables.contains(pattern.text)) return true;
  if (is_let(pattern) || is_let(product)) return true;
  return have_same_head(pattern, product) &&
         std::ranges::equal(pattern.arguments, product.arguments, [&](const auto& field, const auto& value) {
           return guards(field, value, reaction, variables);
         });
}

class StrataChecker {
 public:
  /// The stage is the reactions from `begin` up to `end`, which only ensure.
  StrataChecker(const Description& description, const Typing& typing, std::size_t begin, std::size_t end,
                Context& context)
      : reactions_(std::span(description.reactions).subspan(begin, end - begin)),
        instances_(std::span(typing.instances).subspan(begin, end - begin)),
        context_(context) {
    for (const WrittenReaction& reaction : reactions_)
      priorities_.push_back(reaction.priority.empty() ? 0.0
                                                      : plain_number(reaction.priority.front(), description,
                                                                     variables_of(reaction)));
  }

  void check() const {
    for (std::size_t tester = 0; tester < reactions_.size(); ++tester)
      for (std::size_t absence = 0; absence < reactions_[tester].unless.size(); ++absence)
        check(tester, absence);
  }

 private:
  void check(std::size_t tester, std::size_t absence) const {
    const WrittenReaction& reaction = reactions_[tester];
    const Expression pattern = as_expression(reaction.unless[absence]);
    const NameSet variables = variables_of(reaction);
    const auto is_guarded = [&](const Listed& product) {
      return guards(pattern, as_expression(product), reaction, variables);
    };
    // A priority that is computed states an order, which is taken to be the right one.
    const std::optional<double> priority = priorities_[tester];
    if (!priority || std::ranges::any_of(reaction.ensure, is_guarded)) return;
    for (const std::size_t maker : polled_below(reactions_.size(), context_.budget)) {
      if (priorities_[maker] < priority || !derives(maker, tester, absence)) continue;
      return context_.diagnostics.warn(
          pattern.span,
          maker == tester
              ? fmt::format("{} may itself derive what this 'unless' tests, so the result depends on the "
                            "schedule; order its firings with a 'priority'",
                            reaction.title())
              : fmt::format("{} may derive what this 'unless' tests after '{}' has fired, so the result {}; "
                            "give '{}' a greater 'priority' than '{}', or put it in a later stage",
                            reactions_[maker].title(), reaction.name,
                            priorities_[maker] == priority ? "depends on the schedule" : "ignores it",
                            reaction.name, reactions_[maker].name));
    }
  }

  bool derives(std::size_t maker, std::size_t tester, std::size_t absence) const {
    const std::vector<Listed>& products = reactions_[maker].ensure;
    for (std::size_t product = 0; product < products.size(); ++product) {
      const Listed& pattern = reactions_[tester].unless[absence];
      if (!pattern.last && !products[product].last && !may_fit(pattern.value, products[product].value))
        continue;
      for (const Signature& making : instances_[maker])
        for (const Signature& testing : instances_[tester])
          for (const Type& type : testing.excluded[absence])
            if (type.is_variable() || type == making.products[product]) return true;
    }
    return false;
  }

  std::span<const WrittenReaction> reactions_;
  std::span<const std::vector<Signature>> instances_;
  Context& context_;
  std::vector<std::optional<double>> priorities_;  // Empty, and so less than any, where it is computed.
};

}  // namespace

void warn_of_unjoined_absences(const Description& description, Context& context) {
  for (const WrittenReaction& reaction : polled(description.reactions, context.budget)) {
    if (reaction.unless.size() < 2) continue;
    NameSet settled = variables_of(reaction);
    std::map<std::string, const Listed*> first_uses;
    for (const Listed& absence : reaction.unless) {
      walk_binders(as_expression(absence), [&](const Expression& variable) {
        if (first_uses.try_emplace(variable.text, &absence).first->second == &absence) return;
        if (!settled.insert(variable.text).second) return;
        context.diagnostics.warn(
            variable.span,
            fmt::format(
                "this '{0}' is unrelated to the '{0}' in an earlier pattern of 'unless', as each pattern "
                "is tested alone; to negate a join, derive a helper fact from it in an earlier stage, "
                "and put that under 'unless'; otherwise rename one '{0}'",
                variable.text));
      });
    }
  }
}

void warn_of_unstratified_absences(const Description& description, const Typing& typing, Context& context) {
  const std::vector<WrittenReaction>& all = description.reactions;
  for (std::size_t begin = 0, end = 0; begin < all.size(); begin = end) {
    // With rates, the race is what is being modelled.
    bool only_ensures = true;
    for (; end < all.size() && all[end].stage == all[begin].stage; ++end)
      only_ensures &= all[end].replace.empty() && all[end].by.empty() && all[end].rate.empty();
    if (only_ensures) StrataChecker(description, typing, begin, end, context).check();
  }
}

}  // namespace retort::gamma
