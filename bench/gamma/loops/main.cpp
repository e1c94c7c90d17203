// gamma_loops WORKLOAD SIZE | WORKLOAD FILE | input NAME SIZE

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "bench/gamma/loops/workloads.hpp"

int main(int count, char** values) {  // NOLINT(bugprone-exception-escape)
  using namespace retort::loops;
  const std::map<std::string, Digest (*)(Number)> by_size{
      {"sum", sum}, {"primes", primes},  {"sort", sort}, {"paths", paths}, {"components", components},
      {"gcd", gcd}, {"collatz", collatz}};
  const std::map<std::string, Digest (*)(const std::string&)> by_file{
      {"words", words}, {"averages", averages}, {"rising", rising}, {"hull", hull}};
  const std::string name = count > 1 ? values[1] : "";
  if (count == 4 && name == "input" && write_input(values[2], std::stoll(values[3]))) return 0;
  if (count != 3 || !(by_size.contains(name) || by_file.contains(name))) {
    std::fputs("usage: gamma_loops WORKLOAD SIZE | WORKLOAD FILE | input NAME SIZE\n", stderr);
    return 2;
  }
  const Digest digest =
      by_size.contains(name) ? by_size.at(name)(std::stoll(values[2])) : by_file.at(name)(values[2]);
  std::printf("count=%" PRId64 " sum=%" PRId64 "\n", digest.count, digest.sum);
}
