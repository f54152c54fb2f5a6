/* Where the machine code does something other than what GIMPLE shows. GCC has switched its flags
   to the current function's, so `optimize` and `target` attributes are seen here. */
#include "translate/translate.h"

#if defined TARGET_80387
#define GAPPA_X86
#elif defined GCC_AARCH64_H
#define GAPPA_AARCH64
#elif defined GCC_ARM_H
#define GAPPA_ARM
#endif

namespace
{

#ifdef GAPPA_X86
bool runs_on_x87(gappa_type type)
{
  bool in_sse =
      TARGET_SSE_MATH && !TARGET_MIX_SSE_I387 && (type.precision <= 24 ? TARGET_SSE : TARGET_SSE2);
  return TARGET_80387 && (type.precision == 64 || (type.precision < 64 && !in_sse));
}

const char *x87_fault(gappa_opcode opcode, gappa_type type)
{
  if (TARGET_MIX_SSE_I387 && type.precision < 64)
    return "arithmetic that may run on either unit under '-mfpmath=both'";
  if (!runs_on_x87(type))
    return nullptr;
  if (settings.short_x87)
    return "x87 arithmetic shortened by '-mpc32' or '-mpc64'";
  if (opcode == GAPPA_OP_ROUND && flag_unsafe_math_optimizations)
    return "'round' as the x87 computes it under '-funsafe-math-optimizations'";
  return nullptr;
}
#endif

/* An estimate refined by Newton steps, which only the unsafe flags allow. */
const char *estimate(bool is_root, gappa_type type, bool in_vector)
{
  (void)is_root, (void)type, (void)in_vector;
#if defined GAPPA_X86
  bool wanted = in_vector ? (is_root ? TARGET_RECIP_VEC_SQRT : TARGET_RECIP_VEC_DIV)
                          : (is_root ? TARGET_RECIP_SQRT : TARGET_RECIP_DIV);
  if (wanted && type.precision <= 24 && flag_unsafe_math_optimizations && flag_finite_math_only &&
      !flag_trapping_math)
    return "that GCC replaces by an estimate, unless given '-mrecip=none'";
#elif defined GAPPA_AARCH64
  const cpu_approx_modes *tuned = aarch64_tune_params.approx_modes;
  bool wanted = is_root ? flag_mlow_precision_sqrt || tuned->sqrt
                        : flag_mlow_precision_div || tuned->division;
  if (wanted && flag_unsafe_math_optimizations)
    return "that GCC replaces by an estimate, for this '-mtune' or under '-mlow-precision-*'";
#elif defined GAPPA_ARM
  if (in_vector && flag_reciprocal_math)
    return "that GCC replaces by an estimate, unless given '-fno-reciprocal-math'";
#elif !defined GCC_RISCV_H
  if (flag_unsafe_math_optimizations)
    return "that this target may replace by an estimate under '-funsafe-math-optimizations'";
#endif
  return nullptr;
}

} // namespace

gappa_target describe_target()
{
  gappa_target target = {};
  target.triple = GAPPA_TRIPLE;
  target.compiler = keep(std::string("GCC ") + gcc_version.basever);
  target.big_endian = BYTES_BIG_ENDIAN;
  target.float_type = scalar_type(float_type_node);
  target.double_type = scalar_type(double_type_node);
  target.long_double_type = scalar_type(long_double_type_node);
  target.excess = X87_EXTENDED;
  return target;
}

uint32_t function_semantics()
{
  return (flag_rounding_math ? GAPPA_ROUNDING_MATH : 0) |
         (flag_finite_math_only ? GAPPA_FINITE_MATH : 0) |
         (flag_signed_zeros ? 0 : GAPPA_NO_SIGNED_ZEROS);
}

bool has_excess_precision(gappa_type type)
{
#ifdef GAPPA_X86
  return type.kind == GAPPA_FLOAT && type.precision >= 24 && type.precision < 64 &&
         runs_on_x87(type);
#else
  (void)type;
  return false;
#endif
}

bool returns_excess_precision(tree type)
{
#ifdef GAPPA_X86
  return !TARGET_64BIT && TARGET_FLOAT_RETURNS_IN_80387 && has_excess_precision(scalar_type(type));
#else
  (void)type;
  return false;
#endif
}

bool vectors_flush()
{
#ifdef GAPPA_ARM
  return true;
#else
  return false;
#endif
}

pairing reduction_pairing()
{
#if defined GAPPA_X86 || defined GAPPA_ARM
  return pairing::halves;
#elif defined GAPPA_AARCH64
  return TARGET_SVE ? pairing::unknown : pairing::neighbours;
#else
  return pairing::unknown;
#endif
}

bool trusts_library()
{
#ifdef OPTION_GLIBC
  return OPTION_GLIBC && flag_hosted;
#else
  return false;
#endif
}

const char *inexact_expansion(gappa_opcode opcode, gappa_type type,
                              [[maybe_unused]] gappa_type operand, bool in_vector)
{
#if defined GAPPA_X86
  if (const char *fault = in_vector ? nullptr : x87_fault(opcode, type))
    return fault;
#elif defined GAPPA_ARM
  if (type.bits == 16 && operand.precision > 24 && flag_unsafe_math_optimizations)
    return "a conversion to half precision that '-funsafe-math-optimizations' lets round twice";
#elif !defined GAPPA_AARCH64 && !defined GCC_RISCV_H
  if (targetm.c.excess_precision(EXCESS_PRECISION_TYPE_IMPLICIT) >
          FLT_EVAL_METHOD_PROMOTE_TO_FLOAT &&
      targetm.c.excess_precision(EXCESS_PRECISION_TYPE_IMPLICIT) !=
          FLT_EVAL_METHOD_PROMOTE_TO_FLOAT16)
    return "this target's excess precision";
#endif
  if (opcode != GAPPA_OP_DIV && opcode != GAPPA_OP_SQRT)
    return nullptr;
  bool is_root = opcode == GAPPA_OP_SQRT;
  const char *reason = estimate(is_root, type, in_vector);
  return reason ? keep(std::string(is_root ? "a square root " : "a division ") + reason) : nullptr;
}
