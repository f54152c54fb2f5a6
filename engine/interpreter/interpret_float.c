/* IEEE 754 arithmetic in any format. MPFR computes each result toward zero with bits to spare and
   a sticky last one, from which the one rounding to the format can be read. */
#include "interpreter/interpret_value.h"

#include <mpfr.h>
#include <string.h>

enum { WORKING_BITS = 192, LARGEST_SCALE = 1 << 20 };
#define WORKING_NUMBER(name) MPFR_DECL_INIT(name, WORKING_BITS)

static long max_exponent(gappa_type type)
{
  return (1L << (type.exponent_bits - 1)) - 1;
}

static format grid_of(gappa_type type)
{
  return (format){type.precision, (int32_t)(2 - max_exponent(type) - type.precision)};
}

static unsigned stored_bits(gappa_type type)
{
  return type.bits - 1U - type.exponent_bits;
}

static void decode(mpfr_ptr result, gappa_type type, const uint64_t bits[2])
{
  mpz_t significand, top;
  mpz_inits(significand, top, NULL);
  mpz_import(significand, 2, -1, sizeof *bits, 0, 0, bits);
  bool negative = mpz_tstbit(significand, type.bits - 1U);
  mpz_fdiv_q_2exp(top, significand, stored_bits(type));
  long field = (long)mpz_fdiv_ui(top, 1UL << type.exponent_bits);
  mpz_fdiv_r_2exp(significand, significand, type.precision - 1U);
  if (field <= 2 * max_exponent(type)) {
    if (field)
      mpz_setbit(significand, type.precision - 1U);
    mpfr_set_z_2exp(result, significand, grid_of(type).min_exponent + (field ? field - 1 : 0),
                    MPFR_RNDN);
  } else if (mpz_sgn(significand)) {
    mpfr_set_nan(result);
  } else {
    mpfr_set_inf(result, 1);
  }
  mpfr_setsign(result, result, negative, MPFR_RNDN);
  mpz_clears(significand, top, NULL);
}

/* Of a member of the format, an infinity or a NaN. */
static concrete encode(gappa_type type, mpfr_srcptr x)
{
  mpz_t significand, bits;
  mpz_inits(significand, bits, NULL);
  long field = mpfr_number_p(x) ? 0 : 2 * max_exponent(type) + 1;
  if (mpfr_regular_p(x)) {
    WORKING_NUMBER(scaled);
    field = mpfr_get_exp(x) - 1 + max_exponent(type);
    field = field > 0 ? field : 0;
    mpfr_mul_2si(scaled, x, -grid_of(type).min_exponent - (field ? field - 1 : 0), MPFR_RNDN);
    mpfr_get_z(significand, scaled, MPFR_RNDN);
    mpz_abs(significand, significand);
  } else if (field) {
    mpz_set_ui(significand, mpfr_nan_p(x) ? 3 : 2);
    mpz_mul_2exp(significand, significand, type.precision - 2U);
  }
  mpz_fdiv_r_2exp(significand, significand, stored_bits(type));
  mpz_set_si(bits, field + (mpfr_signbit(x) ? 1L << type.exponent_bits : 0));
  mpz_mul_2exp(bits, bits, stored_bits(type));
  mpz_add(bits, bits, significand);
  concrete result = concrete_from_integer(type, bits);
  mpz_clears(significand, bits, NULL);
  return result;
}

bool interpret_decode(mpq_ptr value, gappa_type type, const uint64_t bits[2])
{
  if (type.kind != GAPPA_FLOAT) {
    mpq_set_ui(value, 0, 1);
    concrete_to_integer(mpq_numref(value), &(concrete){.type = type, .bits = {bits[0], bits[1]}});
    return true;
  }
  WORKING_NUMBER(x);
  decode(x, type, bits);
  if (mpfr_number_p(x))
    mpfr_get_q(value, x);
  return mpfr_number_p(x);
}

static void round_to_type(mpfr_ptr x, gappa_type type, direction mode)
{
  if (!mpfr_regular_p(x))
    return;
  bool negative = mpfr_signbit(x);
  mpq_t exact;
  mpq_init(exact);
  mpfr_get_q(exact, x);
  rational_round(exact, exact, grid_of(type), mode);
  mpfr_set_q(x, exact, MPFR_RNDN);
  mpq_clear(exact);
  if (!mpfr_zero_p(x) && mpfr_get_exp(x) > max_exponent(type) + 1) {
    mpfr_set_ui_2exp(x, 1, type.precision, MPFR_RNDN);
    mpfr_sub_ui(x, x, 1, MPFR_RNDN);
    mpfr_mul_2si(x, x, max_exponent(type) + 1 - type.precision, MPFR_RNDN);
    if (direction_increments(mode, negative, true, 1))
      mpfr_set_inf(x, 1);
  }
  mpfr_setsign(x, x, negative, MPFR_RNDN);
}

static bool moves_bits_only(gappa_opcode opcode)
{
  return opcode == GAPPA_OP_NEG || opcode == GAPPA_OP_ABS || opcode == GAPPA_OP_COPYSIGN;
}

static void flush(mpfr_ptr x, processor *cpu, const gappa_instruction *instruction, gappa_type type)
{
  bool allowed = instruction->flags & GAPPA_MAY_FLUSH || cpu->semantics & GAPPA_FLUSH_TO_ZERO;
  if (allowed && cpu->settings.flushes && !moves_bits_only(instruction->opcode) &&
      mpfr_regular_p(x) && mpfr_get_exp(x) <= 1 - max_exponent(type) && !processor_deviates(cpu))
    mpfr_set_zero(x, mpfr_sgn(x));
}

static void read_operand(mpfr_ptr x, processor *cpu, const gappa_instruction *instruction,
                         const concrete *operand)
{
  if (operand->type.kind != GAPPA_FLOAT) {
    mpz_t integer;
    mpz_init(integer);
    concrete_to_integer(integer, operand);
    mpfr_set_z(x, integer, MPFR_RNDN);
    mpz_clear(integer);
  } else if (operand->has_excess && !processor_deviates(cpu)) {
    decode(x, cpu->excess_type, operand->excess);
  } else {
    decode(x, operand->type, operand->bits);
    flush(x, cpu, instruction, operand->type);
  }
}

static mpfr_rnd_t mpfr_mode(direction mode)
{
  return mode == ROUND_NE   ? MPFR_RNDN
         : mode == ROUND_DN ? MPFR_RNDD
         : mode == ROUND_UP ? MPFR_RNDU
                            : MPFR_RNDZ;
}

static void choose_extreme(mpfr_ptr result, processor *cpu, gappa_opcode opcode, mpfr_srcptr a,
                           mpfr_srcptr b)
{
  bool least = opcode == GAPPA_OP_MIN || opcode == GAPPA_OP_FMIN;
  bool skips_nan = opcode == GAPPA_OP_FMIN || opcode == GAPPA_OP_FMAX;
  if (mpfr_equal_p(a, b) || (mpfr_unordered_p(a, b) && !skips_nan))
    mpfr_set(result, processor_deviates(cpu) ? a : b, MPFR_RNDN);
  else
    (least ? mpfr_min : mpfr_max)(result, a, b, MPFR_RNDN);
}

static void scale(mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr count)
{
  bool huge = mpfr_cmpabs_ui(count, LARGEST_SCALE) > 0;
  mpfr_mul_2si(result, x,
               huge ? (long)mpfr_sgn(count) * LARGEST_SCALE : mpfr_get_si(count, MPFR_RNDN),
               MPFR_RNDN);
}

/* Returns whether the result is inexact. */
static bool compute(mpfr_ptr r, processor *cpu, gappa_opcode opcode, mpfr_srcptr const x[3],
                    mpfr_rnd_t mode)
{
  switch (opcode) {
  case GAPPA_OP_ADD: return mpfr_add(r, x[0], x[1], mode);
  case GAPPA_OP_SUB: return mpfr_sub(r, x[0], x[1], mode);
  case GAPPA_OP_MUL: return mpfr_mul(r, x[0], x[1], mode);
  case GAPPA_OP_DIV: return mpfr_div(r, x[0], x[1], mode);
  case GAPPA_OP_FMA: return mpfr_fma(r, x[0], x[1], x[2], mode);
  case GAPPA_OP_SQRT: return mpfr_sqrt(r, x[0], mode);
  case GAPPA_OP_NEG: mpfr_neg(r, x[0], mode); break;
  case GAPPA_OP_ABS: mpfr_abs(r, x[0], mode); break;
  case GAPPA_OP_COPYSIGN: mpfr_copysign(r, x[0], x[1], mode); break;
  case GAPPA_OP_FLOOR: mpfr_floor(r, x[0]); break;
  case GAPPA_OP_CEIL: mpfr_ceil(r, x[0]); break;
  case GAPPA_OP_TRUNC: mpfr_trunc(r, x[0]); break;
  case GAPPA_OP_ROUND: mpfr_round(r, x[0]); break;
  case GAPPA_OP_ROUNDEVEN: mpfr_roundeven(r, x[0]); break;
  case GAPPA_OP_RINT: mpfr_rint(r, x[0], mpfr_mode(cpu->settings.mode)); break;
  case GAPPA_OP_LDEXP: scale(r, x[0], x[1]); break;
  case GAPPA_OP_CONVERT: mpfr_set(r, x[0], mode); break;
  default: choose_extreme(r, cpu, opcode, x[0], x[1]);
  }
  return false;
}

static void compute_sticky(mpfr_ptr result, processor *cpu, gappa_opcode opcode,
                           mpfr_srcptr const x[3])
{
  bool inexact = compute(result, cpu, opcode, x, MPFR_RNDZ);
  if (inexact && mpfr_min_prec(result) < WORKING_BITS)
    (mpfr_sgn(result) > 0 ? mpfr_nextabove : mpfr_nextbelow)(result);
  /* The sign of an exact cancellation depends on the mode. */
  if (mpfr_zero_p(result) && cpu->settings.mode == ROUND_DN)
    compute(result, cpu, opcode, x, MPFR_RNDD);
}

static concrete finish(mpfr_ptr x, processor *cpu, const gappa_instruction *instruction)
{
  concrete wide = {0};
  if (instruction->flags & GAPPA_EXCESS) {
    round_to_type(x, cpu->excess_type, cpu->settings.mode);
    wide = encode(cpu->excess_type, x);
  }
  /* Arm looks for a subnormal before rounding, and x86 after. */
  flush(x, cpu, instruction, instruction->type);
  round_to_type(x, instruction->type, cpu->settings.mode);
  bool any_sign = (mpfr_zero_p(x) && cpu->semantics & GAPPA_NO_SIGNED_ZEROS) ||
                  (mpfr_nan_p(x) && !moves_bits_only(instruction->opcode));
  if (any_sign && processor_deviates(cpu))
    mpfr_neg(x, x, MPFR_RNDN);
  concrete result = encode(instruction->type, x);
  result.has_excess = wide.known;
  memcpy(result.excess, wide.bits, sizeof result.excess);
  return result;
}

static concrete compare(processor *cpu, const gappa_instruction *instruction, mpfr_srcptr a,
                        mpfr_srcptr b)
{
  unsigned relation = mpfr_unordered_p(a, b) ? GAPPA_UNORDERED
                      : mpfr_less_p(a, b)    ? GAPPA_LESS
                      : mpfr_equal_p(a, b)   ? GAPPA_EQUAL
                                             : GAPPA_GREATER;
  bool flipped =
      relation == GAPPA_UNORDERED && cpu->semantics & GAPPA_FINITE_MATH && processor_deviates(cpu);
  return (concrete){true, instruction->type,
                    .bits = {((instruction->index & relation) != 0) != flipped}};
}

static concrete truncate_to_integer(gappa_type type, mpfr_srcptr x)
{
  if (!mpfr_number_p(x))
    return (concrete){.type = type};
  mpz_t exact, wrapped;
  mpz_inits(exact, wrapped, NULL);
  mpfr_get_z(exact, x, MPFR_RNDZ);
  concrete result = concrete_from_integer(type, exact);
  concrete_to_integer(wrapped, &result);
  result.known = !mpz_cmp(exact, wrapped);
  mpz_clears(exact, wrapped, NULL);
  return result;
}

concrete interpret_float(processor *cpu, const gappa_instruction *instruction,
                         const concrete *operands)
{
  WORKING_NUMBER(a);
  WORKING_NUMBER(b);
  WORKING_NUMBER(c);
  WORKING_NUMBER(result);
  mpfr_ptr x[3] = {a, b, c};
  for (uint32_t i = 0; i < instruction->operand_count && i < 3; i++)
    read_operand(x[i], cpu, instruction, &operands[i]);
  if (instruction->opcode == GAPPA_OP_COMPARE)
    return compare(cpu, instruction, a, b);
  if (instruction->type.kind != GAPPA_FLOAT)
    return truncate_to_integer(instruction->type, a);
  compute_sticky(result, cpu, instruction->opcode, (mpfr_srcptr const[]){a, b, c});
  /* An operation that does not round passes on the extra bits of its operand. */
  gappa_instruction acting = *instruction;
  bool selects = moves_bits_only(acting.opcode) || acting.opcode == GAPPA_OP_MIN ||
                 acting.opcode == GAPPA_OP_MAX;
  if (selects && (operands[0].has_excess || (acting.operand_count > 1 && operands[1].has_excess)))
    acting.flags |= GAPPA_EXCESS;
  return finish(result, cpu, &acting);
}
