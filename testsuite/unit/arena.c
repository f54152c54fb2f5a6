#include "base/arena.h"
#include "check.h"

static void allocations_are_zeroed_aligned_and_disjoint(void)
{
  enum { COUNT = 300 };
  arena memory = {0};
  for (int round = 0; round < 3; round++) {
    unsigned char *blocks[COUNT];
    size_t sizes[COUNT];
    for (int i = 0; i < COUNT; i++) {
      sizes[i] = (size_t)random_between(1, i % 50 ? 100 : 3000000);
      blocks[i] = arena_alloc(&memory, sizes[i]);
      CHECK((uintptr_t)blocks[i] % sizeof(double) == 0);
      CHECK(blocks[i][0] == 0 && blocks[i][sizes[i] - 1] == 0);
      memset(blocks[i], i % 255 + 1, sizes[i]);
    }
    for (int i = 0; i < COUNT; i++)
      CHECK(blocks[i][0] == i % 255 + 1 && blocks[i][sizes[i] - 1] == i % 255 + 1);
    arena_reset(&memory);
  }
  arena_clear(&memory);
}

static void vectors_keep_their_items_as_they_grow(void)
{
  arena memory = {0};
  VECTOR(size_t) squares = {0};
  for (size_t i = 0; i < 1000; i++)
    VECTOR_PUSH(&memory, squares, i * i);
  CHECK(squares.count == 1000);
  for (size_t i = 0; i < squares.count; i++)
    CHECK(squares.items[i] == i * i);
  arena_clear(&memory);
}

CHECK_MAIN(TEST(allocations_are_zeroed_aligned_and_disjoint),
           TEST(vectors_keep_their_items_as_they_grow))
