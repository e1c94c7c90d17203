#include "tests/theories/reactions/compiler/random_program.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/theories/reactions/compiler/compiled_stage.hpp"

namespace retort::test {
namespace {

std::string filled(const std::string& form, const std::function<std::string()>& part) {
  std::string text;
  for (const char c : form) text += c == '@' ? part() : std::string(1, c);
  return text;
}

std::string joined(const std::vector<std::string>& texts, const char* separator) {
  return fmt::to_string(fmt::join(texts, separator));
}

/// A variable is `v` and one capital letter.
bool is_variable(const std::string& cell) {
  return cell.starts_with('v');
}

}  // namespace

/// Values of one type, and operations on them that never fail.
struct RandomProgram::Domain {
  std::string type;
  Texts values;
  Texts operations;  ///< `@` stands for an operand.
  Texts tests;       ///< Beside the comparisons.
};

const RandomProgram::Domain& RandomProgram::domain_of(std::size_t number) {
  static const std::vector<Domain> all{
      {"Int",
       {"0", "1", "2", "3", "4", "5"},
       {"(@ + @)", "(@ - @)", "(@ + 1)", "(@ - 1)", "(@ % 3)", "min(@, @)", "halve(@)", "halve(@)",
        "steps(@ % 9)"},
       {"abs(@ - @) <= @", "near(@) == @"}},
      // Around the limits of small integers, and of those that a `double` holds exactly.
      {"Int",
       {"0", "1", "(-1)", "7", "134217729", "268435459", "1125899906842623", "1125899906842624",
        "4611686018427387903", "(-4611686018427387904)", "4611686018427387904"},
       {"(@ + @)", "(@ - @)", "(@ * @ % 36893488147419103231)", "(@ * @ % 8)", "(@ / (-1))", "(@ / 4)",
        "(@ % (-7))", "(@ % 8)", "(-@)", "abs(@)"},
       {"abs(@ - @) <= @"}},
      // Sums of these round.
      {"Float",
       {"0.0", "0.1", "0.2", "0.30000000000000004", "(-1.5)", "1e-100", "1e100"},
       {"(@ + @)", "(@ - @)", "(@ * 0.5)", "(@ / 4.0)", "(-@)", "max(@, @)", "sqrt(abs(@))"},
       {"abs(@ - @) <= @"}},
      {"String", {"\"\"", "\"a\"", "\"ab\"", "\"b\"", "\"é\""}, {"(@ ++ \"a\")", "min(@, @)"}, {"@ > @"}}};
  return all[number < all.size() ? number : 0];
}

std::string RandomProgram::Thing::text() const {
  return filled(form, [cell = cells.begin()]() mutable { return *cell++; });
}

RandomProgram::RandomProgram(std::uint64_t seed)
    : random_(seed),
      domain_(domain_of(below(7))),
      forms_(1 + below(3)),
      only_updates_(one_in(3)),
      operations_{pick(domain_.operations), pick(domain_.operations)} {
  for (std::string& form : forms_)
    form = pick({"A(@)", "A(@)", "B(@, @)", "B(@, @)", "B(@, @)", "B(@, @)", "D(@, @)", "T(@, @, @)",
                 "Box(A(@))", "C"});
  text_ = filled("data Thing = A(@) | B(@, @) | D(@, @) | T(@, @, @) | Box(Thing) | C\n",
                 [&] { return domain_.type; });
  text_ +=
      "halve(n) -> n / 2 <== n % 2 == 0\n"
      "steps(n) -> if n <= 0 then 0 else 1 + steps(n - 2)\n"
      "near(n) -> n\nnear(n) -> n + 1\n";
  // The counted store indexes its reactions from eight on.
  for (std::size_t count = one_in(25) ? 8 : 1 + below(3); count > 0; --count) text_ += rule();
}

RandomProgram::Thing RandomProgram::thing(const std::function<std::string()>& cell) {
  Thing made{pick(forms_)};
  made.cells.resize(std::ranges::count(made.form, '@'));
  std::ranges::generate(made.cells, cell);
  return made;
}

// Vector code needs a dozen rows to start, but the reference is slow on many with several patterns.
std::string RandomProgram::multiset() {
  const bool is_array = one_in(3);  // First cells then take the values in turn.
  Texts elements(1 + below(most_patterns_ > 2 ? 9 : one_in(2) ? 10 : 30));
  for (std::size_t i = 0; i < elements.size(); ++i) {
    Thing element = thing([&] { return pick(domain_.values); });
    if (is_array && !element.cells.empty()) element.cells[0] = domain_.values[i % domain_.values.size()];
    elements[i] = i > 0 && one_in(8) ? elements[i - 1] : element.text();
  }
  return joined(elements, ", ");
}

std::string RandomProgram::pattern_cell() {
  if (one_in(30) && domain_.type == "Int") return "1";
  if (!variables_.empty() && one_in(8)) return pick(variables_);
  return variables_.emplace_back(std::string{'v', static_cast<char>('A' + variables_.size())});
}

std::string RandomProgram::operand() {
  return variables_.empty() || one_in(8) ? pick(domain_.values) : pick(variables_);
}

std::string RandomProgram::expression(int depth) {
  if (depth == 0 || below(5) > 1) return operand();
  return filled(pick(operations_), [&] { return expression(depth - 1); });
}

std::string RandomProgram::comparison() {
  const std::string form = pick(
      {"@ < @", "@ < @", "@ <= @", "@ > @", "@ == @", "@ != @", "(@ >= @ or @ == @)", pick(domain_.tests)});
  return filled(form, [&] { return expression(2); });
}

/// Ties the first cell of one pattern to a cell of another, as an index needs.
void RandomProgram::add_link(const Thing& one, const Thing& other) {
  if (one.cells.empty() || other.cells.empty() || domain_.type == "String") return;
  const std::string form =
      pick({"{0} == {1}", "{0} == {1} + {2}", "{0} + {2} == {1}", "{2} - {0} == {1}", "{0} < {1}",
            "{0} <= {1}", "{0} + {2} <= {1}", "{1} < {0} and {0} - {1} <= {2}", "abs({0} - {1}) <= {2}"});
  const std::string partner = pick(other.cells);
  conditions_.push_back(fmt::format(fmt::runtime(form), one.cells[0], partner, pick(domain_.values)));
}

/// Makes the conditions so far the same when two patterns trade places.
void RandomProgram::add_mirror_images(const Thing& one, const Thing& other) {
  if (one.form != other.form) return;
  for (std::string& condition : conditions_) {
    std::string image = condition;
    for (std::size_t at = 0; at + 1 < image.size(); ++at) {
      for (std::size_t i = 0; i < one.cells.size(); ++i) {
        if (!is_variable(one.cells[i]) || !is_variable(other.cells[i])) continue;
        if (condition.substr(at, 2) == one.cells[i]) image.replace(at, 2, other.cells[i]);
        if (condition.substr(at, 2) == other.cells[i]) image.replace(at, 2, one.cells[i]);
      }
    }
    condition = fmt::format("(({}) {} ({}))", condition, one_in(2) ? "and" : "or", image);
  }
}

/// The pattern with one cell replaced, often by something that a condition makes smaller, or larger.
std::string RandomProgram::updated(Thing pattern) {
  const std::size_t first = only_updates_ ? 1 : 0;
  if (pattern.cells.size() <= first) return pattern.text();
  std::string& cell = pattern.cells[first + below(pattern.cells.size() - first)];
  const std::string value = expression(1);
  if (!one_in(3) && !value.starts_with("halve"))
    conditions_.push_back(value + (one_in(3) ? " > " : " < ") + cell);
  cell = value;
  return pattern.text();
}

std::string RandomProgram::rule() {
  variables_.clear();
  conditions_.clear();
  std::vector<Thing> patterns(one_in(30) ? 4 : std::array{1, 2, 2, 2, 3}[below(5)]);
  for (Thing& pattern : patterns) pattern = thing([&] { return pattern_cell(); });
  if (one_in(15)) patterns.back() = patterns.front();
  std::erase_if(variables_, [&](const std::string& variable) {
    return std::ranges::none_of(
        patterns, [&](const Thing& each) { return std::ranges::count(each.cells, variable) != 0; });
  });
  for (std::size_t i = 1; i < patterns.size(); ++i)
    if (one_in(2)) add_link(patterns[i], patterns[below(i)]);
  for (std::size_t count = below(conditions_.empty() ? 3 : 2); count > 0; --count)
    conditions_.push_back(comparison());

  Texts left;
  Texts products;
  const std::size_t changed = below(patterns.size());  // A rule that keeps all its elements never ends.
  for (const Thing& pattern : patterns) {
    const bool is_kept = left.size() != changed && one_in(2);
    left.push_back(pattern.text());
    if (is_kept || only_updates_ || one_in(2))
      products.push_back(is_kept ? pattern.text() : updated(pattern));
  }
  if (patterns.size() > 1 && one_in(4)) add_mirror_images(patterns[0], patterns[1]);
  const auto made = [&] { return thing([&] { return expression(1); }).text(); };
  if (!only_updates_ && one_in(4))
    products.push_back(one_in(3) ? filled("(if " + comparison() + " then @ else @)", made) : made());
  if (!only_updates_ && one_in(15)) {
    left.emplace_back("Box(inner)");
    products.emplace_back("inner");
  }
  most_patterns_ = std::max(most_patterns_, left.size());
  return reaction(joined(left, ", "), joined(products, ", "),
                  conditions_.empty() ? "True" : joined(conditions_, " and "));
}

}  // namespace retort::test
