// GAMMA programs as the loops that one would write by hand: the practical limit of speed.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace retort::loops {

using Number = std::int64_t;

using Pairs = std::vector<std::pair<Number, Number>>;
using Triples = std::vector<std::array<Number, 3>>;
Pairs pairs_in(const std::string& path);
Triples triples_in(const std::string& path);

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

// These use the usual algorithm for their problem. Whatever is numbered from 1 is kept in an array, and all
// else in a hash table.
void closure(const std::string& path);
void closure_of_names(const std::string& path);
void generation(const std::string& path);
void pointers(const std::string& addresses_path, const std::string& copies_path,
              const std::string& loads_path, const std::string& stores_path);
void triangles(const std::string& path);
void dijkstra(const std::string& path);
void spanning(const std::string& path);
void jobs(const std::string& jobs_path, const std::string& workers_path);
void release(const std::string& tasks_path, const std::string& waits_path);
void leaders(const std::string& path);
void life(const std::string& path);

// These make each of the program's steps, although most of the results have a closed form.
void heap(Number size);
void successor(Number size);
void philosophers(Number size);
void enzyme(Number size);
void inserts(Number size);
void ram(Number size);

// These print a result that the program could give, but not the one that Retort does.
void drops(Number size);
void epidemic(Number runs);

/// Writes one of the input files to standard output. False if there is none of that name.
bool write_input(const std::string& name, Number size);
/// The same, for the inputs of bench/reactions.py alone.
bool write_relation(const std::string& name, Number size);

}  // namespace retort::loops
