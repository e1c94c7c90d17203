// The values that a quantifier's variable takes.
#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "theories/reactions/formulas/interpreter.hpp"

namespace retort::formulas {
namespace {

/// Nested quantifiers may end early, so their product counts against them only after this many values.
constexpr std::uint64_t instances_before_forecast = 200'000;
constexpr double forecast_margin = 50;

}  // namespace

void Interpreter::for_each_value(const Quantifier& quantifier, absl::FunctionRef<bool(Term)> visit) {
  const bool has_witness = uses_witnesses_ && quantifier.witness != no;
  const std::vector<Candidate> values =
      has_witness ? arguments_for(quantifier.variable, quantifier.witness) : candidates(quantifier);
  const double outer = std::exchange(enclosing_, enclosing_ * static_cast<double>(values.size()));
  for (const auto [value, condition] : values) {
    count_instances(quantifier, 1);
    binding_of(quantifier.variable) = value;
    const Term is_member = has_witness ? is_in_domain(quantifier) : condition;
    if (is_member != no && !visit(is_member)) break;
  }
  enclosing_ = outer;
}

Term& Interpreter::binding_of(Term variable) {
  if (variable.variable_index() >= bindings_.size()) bindings_.resize(variable.variable_index() + 1);
  return bindings_[variable.variable_index()];
}

void Interpreter::count_instances(const Quantifier& quantifier, double values) {
  budget_.check();
  const std::uint64_t so_far = ++instances_ - instances_before_;
  const bool is_hopeless =
      so_far > instances_before_forecast && enclosing_ > forecast_margin * most_instances;
  if (!is_hopeless && static_cast<double>(so_far) + values <= most_instances) return;
  const Binder& binder = background_.binders[quantifier.binder];
  refuse(binder.span,
         fmt::format("the quantifier over '{}' is too large: with those around it, it tries over "
                     "{} values",
                     binder.name, most_instances));
}

std::vector<Interpreter::Candidate> Interpreter::candidates(const Quantifier& quantifier) {
  if (is(Op::universe, quantifier.domain)) return universe();
  if (is(Op::holds, quantifier.domain)) return arguments_for(quantifier.variable, quantifier.domain[0]);
  const Term first = whole(evaluate(quantifier.domain[0]));
  const Term last = whole(evaluate(quantifier.domain[1]));
  if (is_open(first) || is_open(last)) throw NeedsValue();
  if (!first.is_integer() || !last.is_integer()) fail_running({}, "a range runs between whole numbers");
  count_instances(quantifier, mpz_class(to_mpz(last) - to_mpz(first)).get_d());
  std::vector<Candidate> values;
  for (Term value = first; std::is_lteq(compare_integers(value, last));
       value = algebra_.calculate(Op::add, value, Term::small(1)))
    values.push_back({value, yes});
  return values;
}

/// Each value, once, that an element has where the pattern has the variable.
std::vector<Interpreter::Candidate> Interpreter::arguments_for(Term variable, Term pattern) {
  const std::size_t position = std::ranges::find(pattern.arguments(), variable) - pattern.arguments().begin();
  binding_of(variable) = wildcard;
  const Term wanted = instantiate(pattern);
  std::vector<Term> elements;
  view_.list(wanted, elements);
  const bool may_repeat = std::ranges::count(wanted.arguments(), wildcard) > 1;
  absl::flat_hash_set<Term> seen;
  std::vector<Candidate> values;
  for (const Term element : elements) {
    const Term value = unwrapped(element[position]);
    if (!may_repeat || seen.insert(value).second) values.push_back({value, yes});
  }
  return values;
}

std::vector<Interpreter::Candidate> Interpreter::universe() {
  std::vector<Candidate> values;
  absl::flat_hash_map<Term, std::vector<Term>> reasons;
  const auto note = [&](Term value, Term reason) {
    std::vector<Term>& known = reasons[value];
    if (known.empty()) values.push_back({value, no});
    if (known.empty() || known.back() != yes) known.push_back(reason);
  };
  std::vector<Term> elements;
  view_.list_all(elements);
  for (const Term element : elements) {
    budget_.check();
    const Term is_there = holds(element);
    for (const Term argument : element.arguments()) note(unwrapped(argument), is_there);
  }
  for (Candidate& each : values) each.condition = algebra_.connect(Op::disjunction, reasons[each.value]);
  return values;
}

/// For a value that came from the witness. Wherever that value matters, an element holds it.
Term Interpreter::is_in_domain(const Quantifier& quantifier) {
  const Term domain = quantifier.domain;
  if (is(Op::universe, domain)) return yes;
  if (is(Op::holds, domain)) return evaluate(domain);
  const Term value = evaluate(quantifier.variable);
  if (!value.is_integer() && !is_open(value)) return no;
  const Term is_whole =
      algebra_.compare(Op::equal, algebra_.calculate(Op::remainder, value, Term::small(1)), Term::small(0));
  const Term is_above = algebra_.compare(Op::less_equal, evaluate(domain[0]), value);
  const Term is_below = algebra_.compare(Op::less_equal, value, evaluate(domain[1]));
  return algebra_.connect(Op::conjunction, std::array{is_whole, is_above, is_below});
}

}  // namespace retort::formulas
