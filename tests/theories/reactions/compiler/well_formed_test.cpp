// The check that every generated routine passes where assertions are on.
#include <gtest/gtest.h>

#include "theories/reactions/compiler/code/builder.hpp"

namespace retort::compiled {
namespace {

bool is_well_formed_after(const std::function<void(Builder&)>& write) {
  Routine routine;
  const Globals globals;
  Builder code(routine, globals);
  write(code);
  code.emit({Op::succeed});
  return is_well_formed(routine);
}

TEST(Assertions, FaultyRoutinesAreRecognised) {
  EXPECT_TRUE(is_well_formed_after([](Builder& code) {
    code.branch(code.copy(constant(1)), compiled::Test::equal, constant(0), code.here());
  }));
  EXPECT_FALSE(is_well_formed_after([](Builder& code) { code.copy(code.local()); }));
  EXPECT_FALSE(is_well_formed_after([](Builder& code) { code.jump(code.label()); }));
  EXPECT_FALSE(is_well_formed_after([](Builder& code) { code.move(constant(1), constant(2)); }));
  EXPECT_FALSE(is_well_formed(Routine{.code = {{Op::move, {Operand::Place::global}, {constant(1)}}}}));
}

}  // namespace
}  // namespace retort::compiled
