/* The notes on a goal that holds. */
#include "wording/explain.h"

#include <inttypes.h>

#include "syntax/print.h"
#include "wording/phrases.h"

enum { ENCLOSURE_DIGITS = 6, MOST_BOUNDS = 4 };

static const char *say_enclosure(messages *out, const finding *part)
{
  const measure *what = &part->what;
  dyadic size = interval_magnitude(&part->best);
  const char *range = say_interval(&out->memory, &part->best, ENCLOSURE_DIGITS);
  const char *subject = say_measure(out, what);
  if (!size.sign || size.infinite || size.exponent > -10)
    return SAY(out, "%s is in %s%s", subject, range, what->unit == MEASURE_ULP ? " ulp" : "");
  return SAY(out, "%s is in %s, so at most %s in magnitude", subject, range,
             say_number(&out->memory, &size, USUAL_DIGITS, MPFR_RNDU));
}

static const char *say_room(messages *out, const finding *part)
{
  const measure *what = &part->what;
  interval best = interval_intersect(&part->best, &what->asked);
  return SAY(out, "%s is %s, where %s was asked", say_measure(out, what),
             say_bound(out, what, &best), say_asked(out, what));
}

static void explain_proof(messages *out, const verdict *v, const char *condition)
{
  const char *bounds = "", *text = say_text(out, v->goal->text),
             *copy = say_copy(out, v->goal->from);
  gappa_location place = origin_location(v->goal->from);
  size_t dead = 0, shown = 0;
  for (size_t i = 0; i < v->findings.count; i++) {
    const finding *part = &v->findings.items[i];
    dead += part->dead;
    if (!part->dead && !part->finiteness && part->what.measured && part->claim->kind != PROP_EQ &&
        part->claim->kind != PROP_ENCLOSE && shown++ < MOST_BOUNDS)
      bounds = SAY(out, "%s%s%s", bounds, *bounds ? "; " : ": ", say_room(out, part));
  }
  if (dead && dead == v->findings.count)
    NOTE(out, place, "%s asks nothing%s, since no input reaches it", text, copy);
  else
    NOTE(out, place, "proved %s%s%s%s%s [%.3f s, %" PRIu64 " steps]", text,
         v->goal->inductive ? " on every later iteration" : "", copy, condition, bounds,
         v->work.seconds, v->work.steps);
}

void explain_success(messages *out, const verdict *v)
{
  name_operands(v);
  const char *condition = "";
  if (v->blocker)
    condition = SAY(out, ", if the failed goal of line %u is granted",
                    origin_location(v->blocker->from).line);
  for (size_t i = 0; i < v->findings.count; i++) {
    const finding *part = &v->findings.items[i];
    if (part->claim->kind == PROP_ENCLOSE && !part->dead)
      NOTE(out, origin_location(v->goal->from), "%s%s%s", say_enclosure(out, part),
           say_copy(out, v->goal->from), condition);
  }
  if (v->work.shared->options->verbose)
    explain_proof(out, v, condition);
}
