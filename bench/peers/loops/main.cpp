// gamma_loops WORKLOAD SIZE | WORKLOAD FILE... | input NAME SIZE

#include <cstdio>
#include <map>

#include "bench/peers/loops/workloads.hpp"

int main(int count, char** values) {  // NOLINT(bugprone-exception-escape)
  using namespace retort::loops;
  const std::map<std::string, void (*)(Number)> by_size{
      {"sum", sum}, {"primes", primes}, {"gcd", gcd}, {"collatz", collatz}};
  const std::map<std::string, void (*)(const std::string&)> by_file{
      {"sort", sort},         {"paths", paths},   {"words", words},
      {"averages", averages}, {"rising", rising}, {"hull", hull}};
  const std::string name = count > 1 ? values[1] : "";
  if (count == 3 && by_size.contains(name)) {
    by_size.at(name)(std::stoll(values[2]));
  } else if (count == 3 && by_file.contains(name)) {
    by_file.at(name)(values[2]);
  } else if (count == 4 && name == "components") {
    components(values[2], values[3]);
  } else if (count != 4 || name != "input" || !write_input(values[2], std::stoll(values[3]))) {
    std::fputs("usage: gamma_loops WORKLOAD SIZE | WORKLOAD FILE... | input NAME SIZE\n", stderr);
    return 2;
  }
}
