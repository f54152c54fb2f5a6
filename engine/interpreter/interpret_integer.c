#include "interpreter/interpret_value.h"

void concrete_to_integer(mpz_ptr result, const concrete *x)
{
  mpz_import(result, 2, -1, sizeof *x->bits, 0, 0, x->bits);
  mpz_fdiv_r_2exp(result, result, x->type.bits);
  if (x->type.kind == GAPPA_INTEGER && x->type.is_signed && mpz_tstbit(result, x->type.bits - 1U))
    mpz_cdiv_r_2exp(result, result, x->type.bits);
}

concrete concrete_from_integer(gappa_type type, mpz_srcptr value)
{
  concrete result = {.known = true, .type = type};
  mpz_t wrapped;
  mpz_init(wrapped);
  mpz_fdiv_r_2exp(wrapped, value, type.bits);
  mpz_export(result.bits, NULL, -1, sizeof *result.bits, 0, 0, wrapped);
  mpz_clear(wrapped);
  return result;
}

static bool count_bits(mpz_ptr a, gappa_opcode opcode, unsigned width)
{
  mpz_fdiv_r_2exp(a, a, width);
  if (opcode != GAPPA_OP_POPCOUNT && !mpz_sgn(a))
    return false;
  mpz_set_ui(a, opcode == GAPPA_OP_CLZ   ? width - mpz_sizeinbase(a, 2)
                : opcode == GAPPA_OP_CTZ ? mpz_scan1(a, 0)
                                         : mpz_popcount(a));
  return true;
}

/* Leaves the mathematical result in a. False if it is undefined. */
static bool compute(mpz_ptr a, mpz_srcptr b, const gappa_instruction *instruction, unsigned width)
{
  gappa_opcode opcode = instruction->opcode;
  int order = mpz_cmp(a, b);
  if (((opcode == GAPPA_OP_DIV || opcode == GAPPA_OP_REM) && !mpz_sgn(b)) ||
      ((opcode == GAPPA_OP_SHL || opcode == GAPPA_OP_SHR) &&
       (mpz_sgn(b) < 0 || mpz_cmp_ui(b, width) >= 0)))
    return false;
  switch (opcode) {
  case GAPPA_OP_ADD: mpz_add(a, a, b); break;
  case GAPPA_OP_SUB: mpz_sub(a, a, b); break;
  case GAPPA_OP_MUL: mpz_mul(a, a, b); break;
  case GAPPA_OP_DIV: mpz_tdiv_q(a, a, b); break;
  case GAPPA_OP_REM: mpz_tdiv_r(a, a, b); break;
  case GAPPA_OP_NEG: mpz_neg(a, a); break;
  case GAPPA_OP_ABS: mpz_abs(a, a); break;
  case GAPPA_OP_MIN: mpz_set(a, order < 0 ? a : b); break;
  case GAPPA_OP_MAX: mpz_set(a, order > 0 ? a : b); break;
  case GAPPA_OP_AND: mpz_and(a, a, b); break;
  case GAPPA_OP_OR: mpz_ior(a, a, b); break;
  case GAPPA_OP_XOR: mpz_xor(a, a, b); break;
  case GAPPA_OP_NOT: mpz_com(a, a); break;
  case GAPPA_OP_SHL: mpz_mul_2exp(a, a, mpz_get_ui(b)); break;
  case GAPPA_OP_SHR: mpz_fdiv_q_2exp(a, a, mpz_get_ui(b)); break;
  case GAPPA_OP_CLZ:
  case GAPPA_OP_CTZ:
  case GAPPA_OP_POPCOUNT: return count_bits(a, opcode, width);
  case GAPPA_OP_INDEX: return mpz_sgn(a) >= 0 && mpz_cmp_ui(a, instruction->bits[0]) <= 0;
  case GAPPA_OP_CONVERT: break;
  case GAPPA_OP_COMPARE:
    mpz_set_ui(a, (instruction->index & (order < 0   ? GAPPA_LESS
                                         : order > 0 ? GAPPA_GREATER
                                                     : GAPPA_EQUAL)) != 0);
    break;
  default: return false;
  }
  return true;
}

concrete interpret_integer(const gappa_instruction *instruction, const concrete *operands)
{
  mpz_t a, b;
  mpz_inits(a, b, NULL);
  concrete_to_integer(a, &operands[0]);
  if (instruction->operand_count > 1)
    concrete_to_integer(b, &operands[1]);
  bool defined = compute(a, b, instruction, operands[0].type.bits);
  concrete result = concrete_from_integer(instruction->type, a);
  concrete_to_integer(b, &result);
  result.known = defined && (!(instruction->flags & GAPPA_NO_WRAP) || !mpz_cmp(a, b));
  mpz_clears(a, b, NULL);
  return result;
}
