// What the CHR++ programs share: the random numbers of the other programs, and the line that they print.
#include <stdio.h>
#include <stdlib.h>
#include <stdint.h>
#include <string.h>
inline int64_t seed = 1, count, sum, ix, reactions;
inline int64_t nxt(void) { return seed = seed * 48271 % 2147483647; }
inline void tick(void) { reactions++; }
inline int report(void) {
  if (ix) printf("ix=%ld ", ix);
  printf("count=%ld sum=%ld reactions=%ld\n", count, sum, reactions);
  return 0;
}
