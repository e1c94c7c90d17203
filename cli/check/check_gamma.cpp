#include <fmt/core.h>

#include "cli/check/checks.hpp"
#include "gamma/translation/load.hpp"

namespace retort::cli {

ExitCode check_gamma(Invocation& invocation, const yaml::Node& root) {
  const gamma::Loaded loaded = gamma::load(root, {}, invocation.context);
  invocation.json["status"] = "ok";
  Json& types = invocation.json["types"] = Json::object();
  for (const gamma::NamedReaction& reaction : loaded.translation.reactions) {
    types[reaction.name] = reaction.types;
    if (!invocation.wants_json()) invocation.write(fmt::format("{} : {}\n", reaction.name, reaction.types));
  }
  invocation.say(invocation.arguments.operands.front() + ": ok");
  return ExitCode::result;
}

}  // namespace retort::cli
