#include "cli/repl/workspace.hpp"

#include <iterator>

#include <malloc.h>

#include "cli/repl/interruption.hpp"
#include "engine/language/syntax/parser.hpp"
#include "theories/compile.hpp"

namespace retort::cli {
namespace {

template <typename Item>
void move_to_end(std::vector<Item>& to, std::vector<Item>& from) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

void merge(syntax::Module& module, syntax::Module more) {
  move_to_end(module.data, more.data);
  move_to_end(module.equations, more.equations);
  move_to_end(module.declarations, more.declarations);
  move_to_end(module.rules, more.rules);
}

}  // namespace

void Workspace::load(const std::optional<std::string>& path, const Limits& limits) {
  if (path == "-") refuse({}, "standard input holds the goals, so the program must be a file");
  wanted_path_ = path;
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  adopt(path ? syntax::parse_module(Excerpt(context.sources.load(*path)), context) : syntax::Module(),
        context);
  sources_.erase(sources_.begin(), std::prev(sources_.end()));
}

void Workspace::declare(const std::string& text, const Limits& limits) {
  Context context(limits, 1);
  const Interruption interruption(context.budget);
  syntax::Module module = module_;
  merge(module, syntax::parse_module(Excerpt(context.sources.add_bytes(typed_source, text)), context));
  adopt(std::move(module), context);
  std::erase_if(warnings_, [&](const Diagnostic& warning) { return warning.file != typed_source; });
}

void Workspace::free_terms() {
  Context context(no_limits, 1);
  program_ = compile(module_, context);
  malloc_trim(0);  // The memory limit is on what the process holds.
}

void Workspace::adopt(syntax::Module module, Context& context) {
  program_ = compile(module, context);
  module_ = std::move(module);
  warnings_ = context.diagnostics.take_warnings();
  sources_.push_back(std::move(context.sources));
}

}  // namespace retort::cli
