/* Specifications of CRlibm: compile it with -fplugin=gappa -include crlibm_specs.h. The manual's
   page on CRlibm says what they prove and assume. */
#include "do_sin_zero.h"
#include "exp_rn.h"
#include "expm1_rn.h"
#include "log10_rn.h"
#include "log1p_rn.h"
#include "log2_rn.h"
#include "log_rn.h"
#include "sin_rn.h"
