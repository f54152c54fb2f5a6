#include "syntax/spelling.h"

#include <string.h>

enum { LONGEST_NAME = 48 };

static size_t smaller(size_t a, size_t b)
{
  return a < b ? a : b;
}

/* Insertions, deletions, replacements, and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
  size_t rows[3][LONGEST_NAME + 1] = {{0}};
  for (size_t i = 0; i <= a_length; i++) {
    size_t *row = rows[i % 3];
    const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    for (size_t j = 0; j <= b_length; j++) {
      if (!i || !j) {
        row[j] = i + j;
        continue;
      }
      row[j] = smaller(smaller(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = smaller(row[j], two_above[j - 2] + 1);
    }
  }
  return rows[a_length % 3][b_length];
}

void spelling_consider(spelling *search, const char *candidate)
{
  if (!candidate)
    return;
  size_t length = strlen(search->written), other_length = strlen(candidate);
  size_t longer = length > other_length ? length : other_length;
  if (longer > LONGEST_NAME)
    return;
  size_t distance = edit_distance(search->written, length, candidate, other_length);
  if (distance && distance <= (longer + 1) / 3 && (!search->best || distance < search->distance)) {
    search->best = candidate;
    search->distance = distance;
  }
}
