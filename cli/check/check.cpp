// `retort check`: the static checks of any file that Retort reads.

#include <filesystem>

#include "cli/check/proofs.hpp"
#include "cli/options/commands.hpp"
#include "cli/shell/invocation.hpp"
#include "engine/base/source/width.hpp"
#include "gamma/input/description.hpp"
#include "gamma/load.hpp"
#include "planner/load.hpp"
#include "theories/compile.hpp"

namespace retort::cli {
namespace {

struct NamedType {
  std::string name;
  std::string type;
};

/// Of a program's functions or reactions. A planning problem has none.
using Types = std::optional<std::vector<NamedType>>;

Types check_acrwl(const Source& file, Context& context) {
  const auto program = compile(file, context);
  std::vector<NamedType> types;
  for (const Definition& function : program->definitions)
    if (function.origin == Origin::user && function.symbol.is_function())
      types.push_back({function.name, print(function.type)});
  return types;
}

Types check_yaml(const Source& file, Context& context) {
  const yaml::Node root = yaml::read(file, context);
  if (!gamma::is_gamma_program(root)) {
    planner::check_yaml(root, file, context);
    return std::nullopt;
  }
  const gamma::Loaded loaded = gamma::load(root, {}, context);
  std::vector<NamedType> types;
  types.reserve(loaded.translation.reactions.size());
  for (const gamma::NamedReaction& reaction : loaded.translation.reactions)
    types.push_back({reaction.name, reaction.types});
  return types;
}

/// A domain, a problem, or both.
Types check_pddl(std::span<const std::string> paths, Context& context) {
  std::vector<const Source*> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(&context.sources.load(path));
  planner::check_pddl(files, context);
  return std::nullopt;
}

Types check_files(std::span<const std::string> paths, const std::string& ending, Context& context) {
  if (ending == ".pddl") return check_pddl(paths, context);
  if (ending == ".yaml" || ending == ".yml" || ending == ".json")
    return check_yaml(context.sources.load(paths[0]), context);
  if (ending == ".acrwl") return check_acrwl(context.sources.load(paths[0]), context);
  refuse({}, "cannot tell what kind of file '" + paths[0] +
                 "' is: expected .acrwl, .yaml, .json, .pddl or .cbpv");
}

void show_types(Invocation& invocation, const std::vector<NamedType>& types) {
  Json& listed = invocation.json["types"] = Json::object();
  for (const auto& [name, type] : types) {
    if (invocation.wants_json()) {
      add_member(listed, name, type);
    } else {
      invocation.write(printable(name + " : " + type) + '\n');
    }
  }
}

ExitCode run_check(Invocation& invocation) {
  const std::vector<std::string>& paths = invocation.arguments.operands;
  const std::string ending = in_small_letters(std::filesystem::path(paths[0]).extension().string());
  if (paths.size() > 1 && ending != ".pddl") refuse({}, "check takes one file, or a PDDL domain and problem");
  if (ending == ".cbpv") return check_proofs(invocation, paths[0]);

  const Types types = invocation.abandonably([&] { return check_files(paths, ending, invocation.context); });
  invocation.json["status"] = "ok";
  if (types) show_types(invocation, *types);
  for (const std::string& path : paths) invocation.say(path + ": ok");
  return ExitCode::result;
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Check a file and run nothing",
          .example = "retort check configs/acrwl/blocks.acrwl",
          .operands = "FILE",
          .most_operands = 2,
          .run = run_check};
}

}  // namespace retort::cli
