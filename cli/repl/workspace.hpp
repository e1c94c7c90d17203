// The program that goals are put to: a file, and the declarations typed since it was loaded.
#pragma once

#include <list>
#include <memory>
#include <optional>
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
  /// The file that was last asked for, even if it did not load.
  const std::optional<std::string>& wanted_path() const { return wanted_path_; }
  std::vector<Diagnostic> take_warnings() { return std::exchange(warnings_, {}); }

  /// Forgets the typed declarations. With no path, only the prelude is left.
  void load(const std::optional<std::string>& path, const Limits& limits);
  void declare(const std::string& text, const Limits& limits);
  /// Frees the terms that earlier goals made.
  void free_terms();

 private:
  void adopt(syntax::Module module, Context& context);

  std::optional<std::string> wanted_path_;
  std::list<Sources>
      sources_;  // What the module points into. They outlive their contexts, so read nothing more.
  syntax::Module module_;
  std::unique_ptr<Program> program_;
  std::vector<Diagnostic> warnings_;
};

/// What diagnostics call the prompt.
constexpr const char* typed_source = "<input>";

}  // namespace retort::cli
