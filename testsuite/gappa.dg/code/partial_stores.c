// Stores that write more bytes, or other bytes, than their value suggests.
struct __attribute__((scalar_storage_order("big-endian"))) wire { unsigned kind : 6, length : 12; };
struct __attribute__((packed)) ragged { unsigned char head : 7; unsigned body : 31; };

__attribute__((noipa)) static void set_length(void *p) { ((struct wire *)p)->length = 4095; }

void reversed(unsigned char *bytes)
{
  bytes[2] = bytes[3] = 0;
  set_length(bytes);
  int inside = bytes[2], outside = bytes[3];
#pragma gappa prove outside = 0
#pragma gappa prove inside = 0 // { dg-error "gappa-(unproved|false)" }
}

union cell { long double number; unsigned char bytes[sizeof(long double)]; };
__attribute__((noipa)) static void set_number(union cell *cell) { cell->number = 1; }

void padding(union cell *cell)
{
  cell->bytes[sizeof *cell - 2] = 9;
  set_number(cell);
  int last = cell->bytes[sizeof *cell - 2];
#pragma gappa prove last = 9 // { dg-error "gappa-" }
}

struct switches { _Bool on[2]; };
__attribute__((noipa)) static unsigned first_byte(struct switches s) { return *(unsigned char *)&s; }

void truth_values(unsigned char byte)
{
  struct switches s = {0};
  __builtin_memcpy(&s, &byte, 1);
  unsigned copy = first_byte(s);
#pragma gappa prove copy = byte
#pragma gappa prove copy <= 1 // { dg-error "gappa-false" }
}

__attribute__((noipa)) static int promoted(signed char x) { return x; }

void arguments(unsigned short word)
{
#pragma gappa assume word in [0, 255]
  int swapped = __builtin_bswap16(word), back = promoted(word);
#pragma gappa prove swapped = 256 * word /\ back in [-128, 127]
#pragma gappa prove back = word // { dg-error "gappa-false" }
}
