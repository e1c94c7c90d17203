#include "cli/repl/workspace.hpp"

#include <algorithm>
#include <iterator>
#include <set>

#include <fmt/format.h>
#include <malloc.h>

#include "cli/repl/interruption.hpp"
#include "cli/repl/request.hpp"
#include "engine/language/elaboration/scope.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"

namespace retort::cli {
namespace {

using NameSet = std::set<std::string>;

template <typename Item>
void move_to_end(std::vector<Item>& to, std::vector<Item>& from) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

template <typename Item>
void add_names(const std::vector<Item>& items, NameSet& names) {
  for (const Item& item : items) names.insert(item.name);
}

template <typename Item>
void drop_named(std::vector<Item>& items, const NameSet& names) {
  std::erase_if(items, [&](const Item& item) { return names.contains(item.name); });
}

/// With their equations.
void drop_types(syntax::Module& module, const NameSet& names) {
  NameSet constructors;
  for (const syntax::Data& data : module.data)
    if (names.contains(data.name)) add_names(data.constructors, constructors);
  std::erase_if(module.equations,
                [&](const syntax::Equation& equation) { return constructors.contains(equation.left.text); });
  drop_named(module.data, names);
}

/// At the prompt, `tabled f` may come before the rules of `f`. It waits for them.
syntax::Module without_waiting_tables(syntax::Module module) {
  NameSet with_rules;
  if (!module.tabled.empty()) add_names(module.rules, with_rules);
  std::erase_if(module.tabled, [&](const syntax::Tabled& tabled) {
    return !with_rules.contains(tabled.name) && tabled.span.source->name == typed_source;
  });
  return module;
}

/// The prompt never solves the file's goal, so that must not stand in the way of a change.
syntax::Module without_goal(syntax::Module module) {
  module.goal.reset();
  return module;
}

Error with_note(const Error& error, std::string note) {
  std::vector<Diagnostic> diagnostics = error.diagnostics();
  diagnostics.emplace_back(Span(), std::move(note), Diagnostic::Severity::note);
  return {error.kind(), std::move(diagnostics)};
}

std::optional<std::string> find_doubled(const syntax::Module& module, const syntax::Module& more) {
  const auto fits_all = [](const syntax::Rule& rule) {
    return !rule.patterns.empty() && rule.conditions.empty() &&
           std::ranges::all_of(rule.patterns, [](const syntax::Expression& pattern) {
             return pattern.kind == syntax::Expression::Kind::name;
           });
  };
  NameSet defined;
  for (const syntax::Rule& rule : module.rules)
    if (fits_all(rule)) defined.insert(rule.name);
  for (const syntax::Rule& rule : more.rules)
    if (fits_all(rule) && defined.contains(rule.name)) return rule.name;
  return std::nullopt;
}

syntax::Module parse_typed(const std::string& text, Context& context) {
  return syntax::parse_module(Excerpt(context.sources.add_bytes(typed_source, text)), context);
}

}  // namespace

std::shared_ptr<Program> Workspace::program_for(std::span<const syntax::Expression> expressions,
                                                Context& context) const {
  if (!may_add_to(*program_, expressions)) return program_;
  return compile_quietly(without_waiting_tables(module_), context, Prelude::whole);
}

void Workspace::load(const std::optional<std::string>& path, const Limits& limits) {
  if (path == "-") refuse({}, "standard input holds the goals, so the program must be a file");
  wanted_path_ = path;
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  adopt(path ? syntax::parse_module(Excerpt(context.sources.load(*path)), context) : syntax::Module(),
        context);
  earlier_module_ = {};
  warned_.clear();
  sources_.erase(sources_.begin(), std::prev(sources_.end()));
}

void Workspace::declare(const std::string& text, const Limits& limits) {
  doubled_.reset();
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  syntax::Module more = parse_typed(text, context);
  doubled_ = find_doubled(module_, more);
  extend(module_, std::move(more), context);
}

// A function's declared type stays, if the new rules fit it.
void Workspace::replace(const std::string& text, const Limits& limits) try {
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  syntax::Module more = parse_typed(text, context);
  NameSet types;
  NameSet declared;
  NameSet defined;
  add_names(more.data, types);
  add_names(more.declarations, declared);
  add_names(more.rules, defined);
  syntax::Module module = without_goal(module_);
  drop_types(module, types);
  drop_named(module.declarations, declared);
  drop_named(module.rules, defined);
  try {
    extend(module, more, context);
  } catch (const Error&) {
    context.diagnostics = {};
    drop_named(module.declarations, defined);
    extend(std::move(module), std::move(more), context);
  }
} catch (const Error& error) {
  throw with_note(error,
                  "nothing was replaced, and the program is as it was; if other rules stand in the way, "
                  ":forget them first");
}

void Workspace::forget(const std::string& names, const Limits& limits) {
  NameSet known;
  add_names(module_.data, known);
  add_names(module_.declarations, known);
  add_names(module_.rules, known);
  add_names(module_.tabled, known);
  NameSet dropped;
  for (const syntax::Token& token : tokens_of(names)) {
    if (token.is(",")) continue;
    if (token.kind == syntax::Token::Kind::invalid) refuse({}, token.text);
    if (!known.contains(token.text))
      refuse({}, fmt::format("the program has no function or type '{}' of its own{}", token.text,
                             suggestion(token.text, std::vector(known.begin(), known.end()))));
    dropped.insert(token.text);
  }
  syntax::Module module = without_goal(module_);
  drop_types(module, dropped);
  drop_named(module.declarations, dropped);
  drop_named(module.rules, dropped);
  drop_named(module.tabled, dropped);
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  try {
    adopt(std::move(module), context);
  } catch (const Error& error) {
    throw with_note(error, "nothing was forgotten, since the program needs it; :replace gives new rules");
  }
  warnings_.clear();
}

void Workspace::undo() {
  module_ = std::exchange(earlier_module_, {});
  free_terms();
}

void Workspace::free_terms() {
  Context context(no_limits, 1);
  program_ = compile(without_waiting_tables(module_), context);
  malloc_trim(0);  // The memory limit is on what the process holds.
}

void Workspace::extend(syntax::Module module, syntax::Module more, Context& context) {
  move_to_end(module.data, more.data);
  move_to_end(module.equations, more.equations);
  move_to_end(module.declarations, more.declarations);
  move_to_end(module.rules, more.rules);
  for (const syntax::Tabled& tabled : more.tabled) {
    module.tabled.push_back(tabled);
    if (std::ranges::count(module.rules, tabled.name, &syntax::Rule::name) == 0)
      context.diagnostics.warn(
          tabled.span, fmt::format("'{}' has no rules of yours yet, and is tabled once it has{}", tabled.name,
                                   suggest_symbol(*program_, tabled.name)));
  }
  adopt(std::move(module), context);
  std::erase_if(warnings_, [&](const Diagnostic& warning) {
    return warning.file != typed_source || !warned_.insert(warning.render()).second;
  });
}

void Workspace::adopt(syntax::Module module, Context& context) {
  program_ = compile(without_waiting_tables(module), context);
  earlier_module_ = std::exchange(module_, std::move(module));
  warnings_ = context.diagnostics.take_warnings();
  sources_.push_back(std::move(context.sources));
}

}  // namespace retort::cli
