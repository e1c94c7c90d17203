// Finds the divisions that round a rate or a priority down.

#include <charconv>
#include <set>

#include <fmt/format.h>

#include "gamma/input/variables.hpp"
#include "gamma/translation/pitfalls.hpp"

namespace retort::gamma {
namespace {

/// Follows a number down through the operations whose operands have the type of their result, and through
/// names and calls to their definitions. So the type of the whole tells the type of each division on the way.
class IntDivisionFinder {
 public:
  IntDivisionFinder(const Description& description, const WrittenReaction& reaction, Budget& budget)
      : description_(description), reaction_(reaction), budget_(budget), variables_(variables_of(reaction)) {}

  Expressions find(const Expression& number, bool is_int) {
    waiting_.push_back({&number, is_int, nullptr});
    Expressions divisions;
    while (!waiting_.empty()) {
      budget_.check();
      const Part part = waiting_.back();
      waiting_.pop_back();
      if (!seen_.emplace(part.expression, part.is_int).second) continue;
      if (part.is_int && part.expression->kind == Syntax::call && part.expression->text == "/")
        divisions.push_back(*part.expression);
      follow(part);
    }
    return divisions;
  }

 private:
  struct Part {
    const Expression* expression;
    bool is_int;
    const Expressions* patterns;  // Of the definition that it stands in; null in the reaction.
  };

  void follow(const Part& part) {
    static const NameSet keeps_type{"+", "-", "*", "/", "%", "min", "max", "abs"};
    const Syntax kind = part.expression->kind;
    const std::string& name = part.expression->text;
    const Expressions& arguments = part.expression->arguments;
    if (kind == Syntax::name && is_variable(name, part)) {
      const auto let = std::ranges::find(reaction_.lets, name, &Parameter::name);
      if (part.patterns == nullptr && let != reaction_.lets.end())
        waiting_.push_back({&let->value, part.is_int, nullptr});
      return;
    }
    if (kind != Syntax::name && kind != Syntax::call) return;
    if (const Parameter* parameter = description_.parameter(name))
      waiting_.push_back({&parameter->value, part.is_int, &no_patterns_});
    for (const syntax::Rule& rule : description_.functions.rules)
      if (rule.name == name) waiting_.push_back({&rule.body, part.is_int, &rule.patterns});
    if (name != "if" && name != "toFloat" && !keeps_type.contains(name)) return;
    for (std::size_t i = arguments.size(); i-- > (name == "if" ? 1 : 0);)
      waiting_.push_back({&arguments[i], part.is_int || name == "toFloat", part.patterns});
  }

  bool is_variable(const std::string& name, const Part& part) const {
    const auto binds = [&](const Expression& pattern) { return uses_name(pattern, name); };
    if (part.patterns != nullptr) return std::ranges::any_of(*part.patterns, binds);
    return variables_.contains(name);
  }

  const Description& description_;
  const WrittenReaction& reaction_;
  Budget& budget_;
  const NameSet variables_;
  const Expressions no_patterns_;
  std::vector<Part> waiting_;
  std::set<std::pair<const Expression*, bool>> seen_;
};

std::optional<std::uint64_t> magnitude_of(const Expression& literal) {
  if (literal.kind == Syntax::call && literal.text == "-" && literal.arguments.size() == 1)
    return magnitude_of(literal.arguments[0]);
  if (literal.kind != Syntax::integer) return std::nullopt;
  const std::string_view digits =
      std::string_view(literal.text).substr(literal.text.starts_with('-') ? 1 : 0);
  std::uint64_t value = 0;
  if (std::from_chars(digits.begin(), digits.end(), value).ec != std::errc()) return std::nullopt;
  return value;
}

/// Empty unless both operands are literals.
std::optional<bool> leaves_remainder(const Expression& division) {
  const std::optional<std::uint64_t> dividend = magnitude_of(division.arguments[0]);
  const std::optional<std::uint64_t> divisor = magnitude_of(division.arguments[1]);
  if (!dividend || !divisor) return std::nullopt;
  return *divisor != 0 && *dividend % *divisor != 0;
}

std::string as_float_operand(const Expression& operand) {
  if (operand.kind == Syntax::integer) return operand.text + ".0";
  return fmt::format("toFloat({})", operand.kind == Syntax::name ? operand.text : "...");
}

/// Whether the number is an Int for some of the elements. `place` is its own among `Signature::numbers`.
bool may_be_int(const Description& description, const Typing& typing, std::size_t reaction,
                const Expression& number, std::size_t place) {
  // With no elements yet, a field is an Int only for want of anything better.
  const std::vector<std::string>& variables = typing.reactions[reaction].variables;
  if (description.multiset.empty() && !typing.reactions[reaction].patterns.empty() &&
      std::ranges::any_of(variables, [&](const std::string& name) { return uses_name(number, name); }))
    return false;
  return std::ranges::any_of(typing.instances[reaction], [&](const Signature& instance) {
    return instance.numbers[place].name == "Int";
  });
}

}  // namespace

void warn_of_int_divisions(const Description& description, const Typing& typing, Context& context) {
  std::set<std::pair<const Source*, std::uint32_t>> warned;
  for (std::size_t i = 0; i < description.reactions.size(); ++i) {
    const WrittenReaction& reaction = description.reactions[i];
    for (const bool is_rate : {false, true}) {
      for (const Expression& number : is_rate ? reaction.rate : reaction.priority) {
        const bool is_int =
            may_be_int(description, typing, i, number, is_rate ? reaction.priority.size() : 0);
        for (const Expression& division :
             IntDivisionFinder(description, reaction, context.budget).find(number, is_int)) {
          // A priority such as `d / 10` makes buckets on purpose.
          if (!leaves_remainder(division).value_or(is_rate)) continue;
          if (!warned.emplace(division.span.source, division.span.begin).second) continue;
          context.diagnostics.warn(
              division.span,
              fmt::format(
                  "this division in the {} of {} is of Ints, and rounds down; for a fraction, write {} / {}",
                  is_rate ? "rate" : "priority", reaction.title(), as_float_operand(division.arguments[0]),
                  as_float_operand(division.arguments[1])));
        }
      }
    }
  }
}

}  // namespace retort::gamma
