// GAMMA programs as the loops that one would write by hand: the practical limit of speed.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace retort::loops {

using Number = std::int64_t;

using Pairs = std::vector<std::pair<Number, Number>>;
Pairs pairs_in(const std::string& path);

// Each does the work of a program in configs/gamma or bench/gamma: it reads the files that Retort reads, or
// counts through the same range, and prints the same elements in the same order.

// These sweep over all candidates, react in place, and go on from where they were, until a whole sweep finds
// nothing.
void sum(Number size);
void primes(Number size);
void sort(const std::string& path);
void paths(const std::string& path);
void components(const std::string& labels_path, const std::string& edges_path);
void gcd(Number size);

void collatz(Number size);
void words(const std::string& path);
void averages(const std::string& path);
void rising(const std::string& path);
void hull(const std::string& path);

/// Writes one of the input files to standard output. False if there is none of that name.
bool write_input(const std::string& name, Number size);

}  // namespace retort::loops
