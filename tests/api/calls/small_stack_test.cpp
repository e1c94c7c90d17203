// The library as a thread with little stack sees it.

#include <functional>
#include <thread>

#include <gmock/gmock.h>
#include <pthread.h>
#include <retort/retort.hpp>

#include "tests/support/text.hpp"

namespace retort::api {
namespace {

using test::repeated;

void on_a_small_stack(std::function<void()> work) {
  constexpr std::size_t stack_bytes = 64 << 10;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, start, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(SmallStack, IsEnoughForTheDeepestInputs) {
  on_a_small_stack([] {
    const std::string list = repeated(1900, "[") + "1" + repeated(1900, "]");
    Answer found;
    Program::load({"deep.acrwl", "f -> " + list}).solve("f == x", [&](const Answer& answer) {
      found = answer;
      return true;
    });
    EXPECT_EQ(found["x"], list);

    const std::string sum = "0" + repeated(1900, " + x");
    const File program("deep.yaml", "reactions:\n  r: {replace: A(x), by: " + sum + "}\nmultiset: A(1)");
    EXPECT_THAT(Gamma::load(program).react().multiset, testing::ElementsAre("1900"));

    const File domain("d.pddl", "(define (domain d) (:predicates (a)) (:action go :effect (a)))");
    const std::string goal = repeated(1900, "(and ") + "(a)" + repeated(1900, ")");
    const File problem("p.pddl", "(define (problem p) (:domain d) (:goal " + goal + "))");
    EXPECT_EQ(Problem::load_pddl(domain, problem).plan().plans.size(), 1);
  });
}

TEST(SmallStack, CallbacksAndErrorsComeToTheCallingThread) {
  on_a_small_stack([] {
    const Program coin = Program::load({"coin.acrwl", "coin -> 0\ncoin -> 1"});
    std::vector<std::thread::id> threads;
    coin.solve("coin == x", [&](const Answer&) {
      threads.push_back(std::this_thread::get_id());
      return true;
    });
    EXPECT_EQ(threads, std::vector(2, std::this_thread::get_id()));
    EXPECT_THROW(coin.solve("coin == x", [](const Answer&) -> bool { throw std::range_error("mine"); }),
                 std::range_error);
    EXPECT_THROW(coin.solve("1 / 0 == x", [](const Answer&) { return true; }), Error);
  });
}

}  // namespace
}  // namespace retort::api
