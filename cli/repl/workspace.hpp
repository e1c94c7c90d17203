// The program that goals are put to: a file, and the declarations typed since it was loaded.
#pragma once

#include <list>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/syntax/tree.hpp"

namespace retort::cli {

/// A change that has an error throws it, and leaves the program as it was.
class Workspace {
 public:
  /// With the prelude alone.
  Workspace() { load(std::nullopt, {}); }

  const Program& program() const { return *program_; }
  /// The program in which to elaborate these: a copy, if they may add functions of their own to it.
  std::shared_ptr<Program> program_for(std::span<const syntax::Expression> expressions,
                                       Context& context) const;
  /// The file that was last asked for, even if it did not load.
  const std::optional<std::string>& wanted_path() const { return wanted_path_; }
  std::vector<Diagnostic> take_warnings() { return std::exchange(warnings_, {}); }
  /// A function for which the last `declare` got a rule that may have been meant to replace another: one of
  /// any arguments, where there was such a rule already.
  const std::optional<std::string>& doubled() const { return doubled_; }

  /// Forgets the typed declarations. With no path, only the prelude is left.
  void load(const std::optional<std::string>& path, const Limits& limits);
  void declare(const std::string& text, const Limits& limits);
  /// As `declare`, but first drops the functions and types that the text declares.
  void replace(const std::string& text, const Limits& limits);
  /// Drops the functions and types of these names, which stand between commas or spaces.
  void forget(const std::string& names, const Limits& limits);
  /// Takes back the last `declare` or `replace`, which must be the last change.
  void undo();
  /// Frees the terms that earlier goals made.
  void free_terms();

 private:
  void adopt(syntax::Module module, Context& context);
  void extend(syntax::Module module, syntax::Module more, Context& context);

  std::optional<std::string> wanted_path_;
  // What the module points into. They outlive their contexts, so read nothing more.
  std::list<Sources> sources_;
  syntax::Module module_;
  syntax::Module earlier_module_;
  std::shared_ptr<Program> program_;
  std::vector<Diagnostic> warnings_;
  // Each change compiles all that was typed, and meets the old warnings again.
  std::set<std::string> warned_;
  std::optional<std::string> doubled_;
};

/// What diagnostics call the prompt.
constexpr const char* typed_source = "<input>";

}  // namespace retort::cli
