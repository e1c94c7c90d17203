#include "cli/solve/denote.hpp"

#include <fmt/format.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/proofs/finding/denotation.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::cli {
namespace {

constexpr std::uint64_t default_depth = 10;
constexpr std::uint64_t greatest_depth = 1'000'000'000;

}  // namespace

ExitCode print_denotation(Invocation& invocation, Program& program) {
  Context& context = invocation.context;
  const std::uint64_t depth =
      invocation.arguments.count("--depth", 0, greatest_depth).value_or(default_depth);
  const Source& text = context.sources.add_bytes("--denote", *invocation.arguments.text("--denote"));
  const TypedExpression expression = elaborate_expression(program, syntax::parse_expression(Excerpt(text)));
  invocation.json["status"] = "limit";
  context.budget.enter_phase("unfolding", "rules");

  const proofs::Denotation denotation =
      proofs::denote(program, expression.term, depth, invocation.strategy(), context.budget);
  for (const Term value : denotation.greatest) {
    const std::string shown = proofs::print_partial(program, value, expression.variables, context.budget);
    invocation.wants_json() ? invocation.add_to_list("values", dump(shown)) : invocation.write(shown + '\n');
  }
  if (!denotation.greatest.empty()) invocation.keep_result();
  if (!denotation.too_large.empty()) {
    invocation.say("stopped by a fixed limit: " + denotation.too_large);
    invocation.json["stopped_by"] = denotation.too_large;
    return ExitCode::limit;
  }
  if (denotation.is_stopped) return invocation.report_stop();
  invocation.json["status"] = denotation.is_cut ? "more" : "exhausted";
  invocation.say(denotation.is_cut ? fmt::format("within depth {}; a greater --depth may give more", depth)
                                   : "no greater depth gives more");
  return ExitCode::result;
}

}  // namespace retort::cli
