#include "theories/dependent/printer.hpp"

#include "theories/dependent/lexer.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

/// `$1` is part 1, `%1` is part 1 in parentheses unless it is simple, and `#1` the names that part 1 binds.
std::string_view pattern_of(Former former) {
  switch (former) {
    case Former::annotation: return "($0 : $1)";
    case Former::nat: return "Nat";
    case Former::u: return "U %0";
    case Former::sigma: return "Sigma #1 : $0. $1";
    case Former::eq: return "Eq %0 %1 %2";
    case Former::f: return "F %0";
    case Former::pi: return "Pi #1 : $0. $1";
    case Former::forall: return "forall #1 : $0. $1";
    case Former::thunk: return "{$0}";
    case Former::pair: return "<$0, $1>";
    case Former::refl: return "refl";
    case Former::zero: return "0";
    case Former::ret: return "return %0";
    case Former::fun: return "fun #1 : $0. $1";
    case Former::force: return "force %0";
    case Former::apply: return "$0 %1";
    case Former::instantiate: return "$0 @%1";
    case Former::let: return "let #2 : $1 := $0 in $2";
    case Former::dlet: return "dlet #2 : $1 := $0 in $2";
    case Former::rec_sigma: return "rec_sigma[#1. $1]($0, $2)";
    case Former::rec_eq: return "rec_eq[#1. $1]($0, $2)";
    case Former::rec_nat: return "rec_nat[#1. $1]($0, $2, $3)";
    case Former::run: return "run %0";
    default: return "";
  }
}

/// A solved unknown is shown as its solution.
Term shown(const Term& term) {
  const bool solved = term.is(Former::variable) && term->has_unknowns && term->variable->definition;
  return solved ? term->variable->definition : term;
}

bool is_simple(const Term& term) {
  if (term.is(Former::succ)) return term[0].is(Former::zero);
  return term->size == 0 || term.is(Former::thunk) || term.is(Former::pair) || term.is(Former::annotation);
}

/// Such a term reaches as far right as it can.
bool ends_in_binder(const Term& term) {
  return term->size > 0 && term.parts().back().is(Former::binder);
}

}  // namespace

std::string Printer::print(const Term& term) {
  name_variables(term);
  visited_.clear();
  write(term);
  if (text_.size() >= longest_) text_ += "...";
  return std::exchange(text_, {});
}

void Printer::name_variables(const Term& given) {
  const Term& term = shown(given);
  if (term->newest == 0 || !visited_.insert(term.operator->()).second) return;
  workspace_.budget.check();
  if (term.is(Former::variable) && !names_.contains(term->variable))
    names_[term->variable] = term->has_unknowns ? "?" + spelling(term->variable->name)
                                                : spelling(unused_name(term->variable->name));
  for (const Term& part : term.parts()) name_variables(part);
}

std::string Printer::unused_name(const std::string& wanted) {
  const std::string stem = wanted == "_" ? "x" : wanted;
  std::string name = stem;
  for (std::size_t suffix = 1; !taken_.insert(name).second; ++suffix) name = stem + std::to_string(suffix);
  return name;
}

void Printer::write(const Term& given) {
  workspace_.budget.check();
  const Term& term = shown(given);
  if (text_.size() >= longest_) return;
  if (term.is(Former::bound)) {
    text_ += spelling(binders_[binders_.size() - 1 - term->index]);
  } else if (term.is(Former::variable)) {
    text_ += names_.at(term->variable);
  } else if (!term.is(Former::succ)) {
    write_pattern(pattern_of(term->former), term);
  } else if (is_simple(term)) {
    text_ += term->count.get_str();
  } else {
    text_ += term->count == 1 ? "succ " : "succ^" + term->count.get_str() + " ";
    write_operand(term[0]);
  }
}

void Printer::write_operand(const Term& term) {
  const bool bare = is_simple(shown(term));
  if (!bare) text_ += '(';
  write(term);
  if (!bare && text_.size() < longest_) text_ += ')';
}

void Printer::write_pattern(std::string_view pattern, const Term& term) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < pattern.size() && text_.size() < longest_; ++i) {
    const char mark = pattern[i];
    if (mark != '$' && mark != '%' && mark != '#') {
      text_ += mark;
      continue;
    }
    const Term& part = term[pattern[++i] - '0'];
    if (mark == '#') {
      names = write_names(part);
    } else if (part.is(Former::binder)) {
      write_body(part, names);
    } else if (mark == '%' || (ends_in_binder(part) && &part == &term[0] && term->size > 1)) {
      write_operand(part);
    } else {
      write(part);
    }
  }
  for (const std::string& name : names) taken_.erase(name);
}

std::vector<std::string> Printer::write_names(const Term& binder) {
  std::vector<std::string> names;
  for (Term inner = binder; inner.is(Former::binder); inner = inner[0]) {
    const bool unused = inner->variable->name == "_" && !first_occurrence(workspace_, inner[0], 0);
    names.push_back(unused ? "_" : unused_name(inner->variable->name));
    text_ += (inner == binder ? "" : " ") + spelling(names.back());
  }
  return names;
}

void Printer::write_body(const Term& binder, const std::vector<std::string>& names) {
  binders_.insert(binders_.end(), names.begin(), names.end());
  write(binder[0].is(Former::binder) ? binder[0][0] : binder[0]);
  binders_.resize(binders_.size() - names.size());
}

}  // namespace retort::dependent
