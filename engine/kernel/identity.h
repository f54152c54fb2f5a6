/* Decides algebraic identities exactly, over the rationals. */
#ifndef GAPPA_KERNEL_IDENTITY_H
#define GAPPA_KERNEL_IDENTITY_H

#include "kernel/kernel.h"

/* The most monomials that an expansion may hold at once, and the highest power in one. */
enum { IDENTITY_MONOMIAL_LIMIT = 50000, IDENTITY_DEGREE_LIMIT = 4096 };

typedef enum { IDENTITY_HOLDS, IDENTITY_FAILS, IDENTITY_TOO_LARGE } identity_status;

typedef struct {
  identity_status status;
  /* The quotients whose denominators must not be zero, and the roots whose operands must not be
     negative. */
  VECTOR(const term *) conditions;
} identity;

/* Whatever is not a sum, a product or a quotient is an unknown, but that sqrt(x)^2 is x and |x|^2
   is x^2. The work done is added to `steps`. */
void identity_check(identity *result, arena *memory, const term *a, const term *b, uint64_t *steps);
/* The same, remembered. */
const identity *kernel_identity(kernel *k, const term *a, const term *b);

#endif
