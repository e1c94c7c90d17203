// A shared object with the library inside, as a plug-in or a Python module has it.

#include <string>

#include <retort/retort.hpp>

using namespace retort::api;

/// -1 if `last` is not a number.
extern "C" int sum_up_to(const char* last) {
  const File program("g.yaml",
                     "{parameters: {n: 1}, reactions: {add: {replace: [x, y], by: x + y}}, multiset: 1..n}");
  try {
    return std::stoi(
        Gamma::load(program, {.parameters = {{"n", last}}}).react({.threads = 2}).multiset.at(0));
  } catch (const Error&) {
    return -1;
  }
}
