// GAMMA programs as the loops that one would write by hand: the practical limit of speed.
#pragma once

#include <cstdint>
#include <string>

namespace retort::loops {

using Number = std::int64_t;

/// The same numbers as the CHR++, Prolog and Maude programs draw.
class Random {
 public:
  Number below(Number limit) { return (state_ = state_ * 48271 % 2147483647) % limit; }

 private:
  Number state_ = 1;
};

/// How many elements a result has, and the sum of the integers in them.
struct Digest {
  Number count = 0;
  Number sum = 0;
};

// These make their data in memory. They sweep over all candidates, react in place, and go on from where they
// were, until a whole sweep finds nothing.
Digest sum(Number size);
Digest primes(Number size);
Digest sort(Number size);
Digest paths(Number size);
Digest components(Number size);
Digest gcd(Number size);

// These stand for programs in configs/gamma, and those with a path read the file that Retort reads.
Digest collatz(Number size);
Digest words(const std::string& path);
Digest averages(const std::string& path);
Digest rising(const std::string& path);
Digest hull(const std::string& path);

/// Writes one of the input files to standard output. False if there is none of that name.
bool write_input(const std::string& name, Number size);

}  // namespace retort::loops
