#include "cli/check/checks.hpp"
#include "theories/catalogue/compile.hpp"

namespace retort::cli {

ExitCode check_acrwl(Invocation& invocation) {
  Context& context = invocation.context;
  const auto program = compile(context.sources.load(invocation.arguments.operands.front()), context);
  invocation.json["status"] = "ok";
  Json& types = invocation.json["types"] = Json::object();
  for (const Definition& function : program->definitions) {
    if (function.origin != Origin::user || !function.symbol.is_function()) continue;
    if (invocation.wants_json()) {
      types[function.name] = print(function.type);
    } else {
      invocation.write(function.name + " : " + print(function.type) + '\n');
    }
  }
  invocation.say(invocation.arguments.operands.front() + ": ok");
  return ExitCode::result;
}

}  // namespace retort::cli
