// What the CHR++ programs share. Each reads what Retort reads, and prints its elements, though not sorted.
#include <stdio.h>
#include <stdlib.h>

// Hands each row of a table of two or three integers to `add`.
template <typename Add>
void read_rows(const char* path, Add add) {
  FILE* file = fopen(path, "r");
  for (char line[96]; fgets(line, sizeof line, file) != nullptr;) {
    long cells[3] = {};
    char* place = line;
    for (long& cell : cells) {
      cell = strtol(place, &place, 10);
      if (*place++ != ',') break;
    }
    add(cells[0], cells[1], cells[2]);
  }
  fclose(file);
}
