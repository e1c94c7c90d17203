#include "theories/reactions/compiler/lowering/filters.hpp"

#include <algorithm>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

class FilterLowering {
 public:
  FilterLowering(std::span<const Term> cells, std::span<const Operand> columns, Expressions& scope,
                 Instruction& skip)
      : cells_(cells), columns_(columns), scope_(scope), skip_(skip) {}

  std::optional<Filter> condition(Term term) {
    if (term.has_head(builtin::conjunction))
      return joined({Filter::Kind::both}, term, &FilterLowering::condition);
    if (term.has_head(builtin::disjunction))
      return joined({Filter::Kind::either}, term, &FilterLowering::condition);
    if (term.has_head(builtin::negation))
      return joined({Filter::Kind::negation}, term, &FilterLowering::condition);
    const std::optional<Test> test = test_of(term);
    if (!test) return std::nullopt;
    if (*test <= Test::unequal)
      if (auto same = joined({Filter::Kind::same}, term, &FilterLowering::words))
        return *test == Test::equal ? *same : Filter{Filter::Kind::negation, {*same}};
    return joined({.kind = Filter::Kind::comparison, .test = *test}, term, &FilterLowering::number);
  }

 private:
  using Part = std::optional<Filter> (FilterLowering::*)(Term);

  std::optional<Filter> joined(Filter whole, Term term, Part lower_part) {
    for (const Term argument : term.arguments()) {
      const bool is_test = whole.kind == Filter::Kind::choice && whole.parts.empty();
      std::optional<Filter> part = is_test ? condition(argument) : (this->*lower_part)(argument);
      if (!part) return std::nullopt;
      whole.parts.push_back(std::move(*part));
    }
    return whole;
  }

  std::optional<Filter> words(Term term) { return input(Filter::Kind::words, term); }

  std::optional<Filter> number(Term term) {
    const Kind kind = scope_.kind_of(term);
    if (kind == Kind::unknown) return std::nullopt;
    if (!term.is_application())
      return input(kind == Kind::real ? Filter::Kind::reals : Filter::Kind::integers, term);
    if (term.has_head(builtin::if_then_else))
      return joined({Filter::Kind::choice}, term, &FilterLowering::number);
    if (is_call_of(term, Primitive::to_float)) return number(term[0]);
    if (!term.symbol().is_primitive()) return std::nullopt;
    const Primitive primitive = builtin::primitive_of(term.symbol());
    const bool known = primitive <= Primitive::negate
                           ? kind != Kind::real || primitive != Primitive::remainder
                           : primitive == Primitive::square_root;
    if (!known) return std::nullopt;
    return joined({.kind = kind == Kind::real ? Filter::Kind::on_reals : Filter::Kind::on_integers,
                   .primitive = primitive},
                  term, &FilterLowering::number);
  }

  std::optional<Filter> input(Filter::Kind kind, Term term) {
    if (!term.is_variable() && !term.is_value()) return std::nullopt;
    const auto cell = std::ranges::find(cells_, term);
    const bool is_column = term.is_variable() && cell != cells_.end();
    if (term.is_variable() && !is_column && mentions_any(cells_, term)) return std::nullopt;
    skip_.operands.push_back(is_column ? columns_[cell - cells_.begin()] : scope_.value(term));
    return Filter{.kind = kind, .input = skip_.operands.size() - 1, .is_column = is_column};
  }

  std::span<const Term> cells_;
  std::span<const Operand> columns_;
  Expressions& scope_;
  Instruction& skip_;
};

}  // namespace

std::optional<Instruction> skip_for(std::span<const Term> conditions, std::span<const Term> cells,
                                    std::span<const Operand> columns, Expressions& scope) {
  Instruction skip{.op = Op::skip, .operands = {{}, {}}};
  FilterLowering lowering(cells, columns, scope, skip);
  for (const Term condition : conditions) {
    const std::size_t inputs = skip.operands.size();
    std::optional<Filter> part =
        is_larger_than(condition, tuning::largest_filtered) ? std::nullopt : lowering.condition(condition);
    if (part) {
      skip.filter.parts.push_back(std::move(*part));
    } else {
      skip.operands.resize(inputs);
    }
  }
  return skip.filter.parts.empty() ? std::nullopt : std::optional(std::move(skip));
}

}  // namespace retort::compiled
