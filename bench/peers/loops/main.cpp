// gamma_loops WORKLOAD SIZE | WORKLOAD FILE... | input NAME SIZE

#include <cstdio>
#include <map>

#include "bench/peers/loops/workloads.hpp"

int main(int count, char** values) {  // NOLINT(bugprone-exception-escape)
  using namespace retort::loops;
  const std::map<std::string, void (*)(Number)> by_size{{"sum", sum},
                                                        {"primes", primes},
                                                        {"gcd", gcd},
                                                        {"collatz", collatz},
                                                        {"heap", heap},
                                                        {"successor", successor},
                                                        {"philosophers", philosophers},
                                                        {"enzyme", enzyme},
                                                        {"inserts", inserts},
                                                        {"ram", ram},
                                                        {"drops", drops},
                                                        {"epidemic", epidemic}};
  const std::map<std::string, void (*)(const std::string&)> by_file{{"sort", sort},
                                                                    {"paths", paths},
                                                                    {"words", words},
                                                                    {"averages", averages},
                                                                    {"rising", rising},
                                                                    {"hull", hull},
                                                                    {"closure", closure},
                                                                    {"forest", closure},
                                                                    {"names", closure_of_names},
                                                                    {"generation", generation},
                                                                    {"triangles", triangles},
                                                                    {"dijkstra", dijkstra},
                                                                    {"spanning", spanning},
                                                                    {"leaders", leaders},
                                                                    {"life", life}};
  const std::map<std::string, void (*)(const std::string&, const std::string&)> by_two_files{
      {"components", components}, {"jobs", jobs}, {"release", release}};
  const std::string name = count > 1 ? values[1] : "";
  if (count == 3 && by_size.contains(name)) {
    by_size.at(name)(std::stoll(values[2]));
  } else if (count == 3 && by_file.contains(name)) {
    by_file.at(name)(values[2]);
  } else if (count == 4 && by_two_files.contains(name)) {
    by_two_files.at(name)(values[2], values[3]);
  } else if (count == 6 && name == "pointers") {
    pointers(values[2], values[3], values[4], values[5]);
  } else if (count != 4 || name != "input" || !write_input(values[2], std::stoll(values[3]))) {
    std::fputs("usage: gamma_loops WORKLOAD SIZE | WORKLOAD FILE... | input NAME SIZE\n", stderr);
    return 2;
  }
}
