#include "gamma/typing/speller.hpp"

#include <map>

#include <fmt/format.h>

#include "gamma/input/function_names.hpp"
#include "gamma/input/literals.hpp"
#include "theories/compile.hpp"

namespace retort::gamma {
namespace {

void add_conjuncts(Expression condition, Expressions& conjuncts) {
  if (condition.kind != Syntax::call || condition.text != "and")
    return conjuncts.push_back(std::move(condition));
  for (Expression& part : condition.arguments) add_conjuncts(std::move(part), conjuncts);
}

bool cannot_fail(const Expression& condition) {
  return !calls_function(condition) && !has_part(condition, [](const Expression& part) {
    return is_operation(part) && (part.text == "/" || part.text == "%");
  });
}

}  // namespace

SpelledReaction Speller::spell(const WrittenReaction& written) {
  reaction_ = {&written};
  variables_.clear();
  lets_ = {};
  add_patterns(written.replace);
  reaction_.replaced = reaction_.patterns.size();
  add_patterns(written.keep);
  reaction_.held = reaction_.patterns.size();
  add_patterns(written.given);
  reaction_.copies.resize(reaction_.held);
  if (std::ranges::all_of(reaction_.copies, [](std::uint64_t copies) { return copies == 1; }))
    reaction_.copies.clear();
  if (reaction_.patterns.empty() && written.by.empty() && written.ensure.empty())
    refuse(written.span,
           fmt::format("the reaction '{}' has no pattern and no product: give it 'replace', 'by' or 'ensure'",
                       written.name));
  for (Expression& pattern : reaction_.patterns) bind_fields(pattern, variables_, reaction_.variables);
  read_lets();

  // What a field must equal is part of its pattern, and so comes before all conditions that may fail.
  Expressions tests = std::exchange(reaction_.conditions, {});
  for (Expression& pattern : reaction_.patterns) name_computed_fields(pattern, variables_, tests);
  Expressions conditions;
  const bool keeps_order = tests.empty() && lets_.is_empty();
  for (Expression condition : written.conditions) {
    resolve(condition, variables_);
    keeps_order ? conditions.push_back(std::move(condition))
                : add_conjuncts(std::move(condition), conditions);
  }
  const auto guards = std::ranges::stable_partition(conditions, [&](const Expression& test) {
    return !keeps_order && cannot_fail(test) && !lets_.is_used_by(test);
  });
  conditions.insert(guards.begin(), tests.begin(), tests.end());
  for (Expression& condition : conditions) {
    lets_.place_for(condition, reaction_.conditions);
    reaction_.conditions.push_back(std::move(condition));
  }

  for (const Listed& listed : written.unless) add_absence(listed);
  for (const Listed& listed : written.by) add_product(listed);
  for (const Listed& listed : written.ensure) reaction_.derived.push_back(batch_of(as_expression(listed)));
  reaction_.priority = written.priority;
  reaction_.rate = written.rate;
  for (Expressions* numbers : {&reaction_.priority, &reaction_.rate}) {
    for (Expression& number : *numbers) {
      resolve(number, variables_);
      name_calls(number);
    }
  }
  const std::size_t needed = reaction_.conditions.size();
  lets_.place_rest(reaction_.conditions);
  reaction_.late_lets = reaction_.conditions.size() - needed;
  reaction_.has_definitions = !lets_.is_empty();
  check_quoted_words();
  if (!reaction_.is_plain()) rename_hiding_variables();
  return std::move(reaction_);
}

Constants Speller::constants() {
  if (!program_) program_ = compile_quietly(vocabulary_.module, context_, Prelude::whole);
  return {*program_, context_.budget};
}

std::uint64_t Speller::count(const Expression& expression, std::string_view what) {
  Diagnostics found;
  check_names(expression, constants_, {}, fmt::format("is not a parameter, as it must be in {}", what),
              found);
  found.raise_errors();
  return constants().count(expression, what);
}

std::uint64_t Speller::passes(const Expression& times) {
  if (times.kind == Syntax::name && !constants_.contains(times.text))
    refuse(times.span,
           fmt::format("'repeat' takes a number, a parameter or 'stable', and '{}' is none of these",
                       times.text));
  return count(times, "the number of a 'repeat'");
}

std::optional<std::int64_t> Speller::fixed_value(Expression& number, std::string_view what) {
  bool is_fixed = true;
  syntax::walk_free(number, [&](Expression& part) {
    if (part.kind != Syntax::name) return;
    if (!constants_.contains(part.text)) {
      is_fixed = false;
      return;
    }
    if (variables_.contains(part.text))
      context_.diagnostics.warn(
          part.span, fmt::format("in a count or a range, '{}' is the parameter and not the variable; "
                                 "give the variable another name",
                                 part.text));
    part.kind = Syntax::call;
  });
  if (!is_fixed) return std::nullopt;
  const std::int64_t value = constants().integer(number, what);
  number = numeral(value, number.span);
  return value;
}

std::optional<Expressions> Speller::spelled_ranges(Expression& item, std::size_t most) {
  std::vector<std::pair<std::int64_t, std::int64_t>> ends;
  bool is_fixed = true;
  double size = 1;
  for (Expression* range : ranges_in(item)) {
    const auto first = fixed_value(range->arguments[0], "the start of a range");
    const auto last = fixed_value(range->arguments[1], "the end of a range");
    is_fixed = is_fixed && first && last;
    if (!is_fixed) continue;
    ends.emplace_back(*first, *last);
    size *= static_cast<double>(std::max<std::int64_t>(*last - *first, -1)) + 1;
  }
  if (!is_fixed || size > static_cast<double>(most)) return std::nullopt;
  Expressions all(size > 0 ? 1 : 0, item);
  for (const auto& [first, last] : ends) {
    for (const Expression& partial : std::exchange(all, {})) {
      for (std::int64_t n = first; n <= last; ++n) {
        Expression& range = *ranges_in(all.emplace_back(partial)).front();
        range = numeral(n, range.span);
      }
    }
  }
  return all;
}

void Speller::check_scope(const Expression& expression, const NameSet& variables) const {
  const WrittenReaction& written = *reaction_.written;
  syntax::walk_free(expression, [&](const Expression& part) {
    const std::string& name = part.text;
    if (part.kind != Syntax::name || name == "_" || variables.contains(name) || constants_.contains(name))
      return;
    if (std::ranges::count(written.lets, name, &Parameter::name) > 0)
      refuse(part.span, fmt::format("'{}' has no value yet: a 'let' may use only the names before it", name));
    if (std::ranges::any_of(written.unless,
                            [&](const Listed& absent) { return uses_name(absent.value, name); }))
      refuse(part.span, fmt::format("'{}' has a value only in its pattern of 'unless'; to test it, write "
                                    "'where' and the condition after that pattern",
                                    name));
  });
}

void Speller::resolve(Expression& expression, const NameSet& variables) {
  mark_function_names(expression, description_, variables, context_);
  check_scope(expression, variables);
  check_names(expression, constants_, variables,
              fmt::format("is in no pattern of {}, and is not a parameter", reaction_.written->title()),
              context_.diagnostics);
  syntax::walk_free(expression, [&](Expression& part) {
    if (part.kind != Syntax::name || variables.contains(part.text)) return;
    const Parameter* meant = description_.parameter(part.text);
    if (meant != nullptr && is_literal(meant->value))
      part = {meant->value.kind, meant->value.text, {}, part.span};
  });
}

// A name that a pattern binds too is a test of that field.
void Speller::read_lets() {
  for (const auto& [name, written, span] : reaction_.written->lets) {
    const bool is_matched = variables_.contains(name);
    if (is_matched && uses_name(written, name))
      refuse(span,
             fmt::format("'{}' is a variable of a pattern, and cannot get a new value; choose another name",
                         name));
    if (constants_.contains(name))
      refuse(span, fmt::format("'{}' names a parameter or a function; choose another name", name));
    if (written.kind == Syntax::lambda)
      refuse(written.span,
             fmt::format("a reaction's 'let' cannot name a function; define '{}' under 'functions'", name));
    Expression value = written;
    resolve(value, variables_);
    if (is_matched) {
      reaction_.conditions.push_back(called("==", {named(name, span), std::move(value)}, span));
      continue;
    }
    variables_.insert(name);
    reaction_.variables.push_back(name);
    lets_.add(name, std::move(value));
  }
}

Expression Speller::new_variable(const std::string& wanted, Span span) {
  Names local = names_.inner();
  std::string name = local.fresh(wanted);
  while (std::ranges::count(reaction_.variables, name) > 0) name = local.fresh(wanted);
  return named(reaction_.variables.emplace_back(std::move(name)), span);
}

// A rule's conditions bind these variables, and there the name would be the constant's.
void Speller::rename_hiding_variables() {
  for (std::string& variable : reaction_.variables) {
    if (!constants_.contains(variable)) continue;
    const std::string hidden = std::exchange(variable, names_.fresh(variable + "_"));
    for_each_part(reaction_, [&](Expression& whole, Use /*use*/) {
      walk(whole, [&](Expression& part) {
        if (part.kind == Syntax::name && part.text == hidden) part.text = variable;
      });
    });
  }
}

// YAML takes the quotes off `replace: "the"`, which leaves a variable that fits anything.
void Speller::check_quoted_words() {
  std::map<std::string, int> uses;
  for_each_part(reaction_, [&](const Expression& whole, Use /*use*/) {
    walk(whole, [&](const Expression& part) { uses[part.text] += part.kind == Syntax::name ? 1 : 0; });
  });
  const WrittenReaction& written = *reaction_.written;
  for (const auto* items : {&written.replace, &written.keep, &written.given, &written.unless, &written.by}) {
    for (const Listed& item : *items) {
      const std::string& word = item.value.text;
      if (item.quoted && item.value.kind == Syntax::name && uses[word] == 1 && !constants_.contains(word))
        context_.diagnostics.warn(
            item.value.span,
            fmt::format(R"(these quotes are YAML's, so {0} is a variable; the string is written '"{0}"')",
                        word));
    }
  }
}

}  // namespace retort::gamma
