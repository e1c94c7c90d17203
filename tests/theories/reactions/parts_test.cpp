// An engine refuses a reaction with a part that it does not handle.
#include "theories/reactions/parts.hpp"

#include <gmock/gmock.h>

#include "theories/compile.hpp"
#include "theories/reactions/schedules/compiled.hpp"
#include "theories/reactions/schedules/stage_run.hpp"

namespace retort {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

struct OneRule {
  explicit OneRule(const std::string& rule)
      : program(compile(context.sources.add("rule", "data T = A | B\n" + rule), context)),
        reactions(reactions_of(*program, *program->find("f")).value()) {}

  Context context;
  std::unique_ptr<Program> program;
  std::vector<Reaction> reactions;
};

const std::string ensuring = "f({[x | m]}) -> {[0 | erase(0, m)]} <== x > 0";

TEST(ReactionParts, TheSchedulesRefuseWhatTheyDoNotRun) {
  const std::pair<std::string, std::string> cases[] = {
      {"f(n, {[x | m]}) -> m <== x > n", "arguments beside the multiset"},
      {"f({[A | m]}) -> m <== absent(B, m)", "a test for absence"},
      {"f({[A | m]}) -> erase(B, m)", "elements that it erases"},
      {ensuring, "elements that it ensures"},
      {"f({[x | m]}) -> (m, x + 1)", "results beside the multiset"}};
  for (const auto& [rule, part] : cases) {
    SCOPED_TRACE(rule);
    OneRule one(rule);
    Contents contents{.counted = {{Term::small(1)}}};
    EXPECT_FALSE(can_compile(one.reactions));
    EXPECT_THAT([&] { run_compiled(*one.program, one.reactions, contents, one.context); },
                ThrowsMessage<Error>(HasSubstr(part + ", which the compiled engine does not handle")));
    EXPECT_THAT([&] { StageRun(*one.program, one.reactions, default_strategy(), {}, one.context); },
                ThrowsMessage<Error>(HasSubstr(part + ", which this schedule does not handle")));
  }
}

TEST(ReactionParts, TheMatcherRefusesToEnsure) {
  OneRule one(ensuring);
  CountedStore store;
  MatchContext matching(*one.program, store, default_strategy(), one.context.budget);
  EXPECT_THAT([&] { ReactionMatcher(matching, one.reactions[0]); },
              ThrowsMessage<Error>(HasSubstr("ensures, which the counted store does not handle")));
}

TEST(ReactionParts, PlainRewritingIsHandled) {
  EXPECT_FALSE(
      unhandled_part(OneRule("f({[x, y | m]}) -> {[y, x - y | m]} <== x > y").reactions[0], rewriting_parts));
}

}  // namespace
}  // namespace retort
