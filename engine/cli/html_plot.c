/* The sampled error against an input, between the bounds asked for and proved. */
#include "cli/reports.h"

#include <math.h>

enum { WIDTH = 560, HEIGHT = 280, LEFT = 70, RIGHT = 535, TOP = 32, BOTTOM = 240, TICKS = 4 };

typedef struct {
  double low, high;
} span;

static void include(span *range, double value)
{
  if (isfinite(value))
    *range = (span){fmin(range->low, value), fmax(range->high, value)};
}

/* Halves, so that the width of binary64's whole range is finite. */
static double position(span range, double value, double first, double last)
{
  double width = range.high / 2 - range.low / 2;
  return first + (last - first) * (width > 0 ? (value / 2 - range.low / 2) / width : 0.5);
}

static double coordinate(const json_t *claim, const json_t *sample, size_t axis)
{
  double value = json_number_value(json_array_get(sample, axis));
  if (axis)
    return json_is_true(json_object_get(claim, "symmetric")) ? fabs(value) : value;
  const json_t *plot = json_object_get(claim, "plot");
  return json_is_true(json_object_get(plot, "logarithmic")) ? log2(value) : value;
}

/* An end of "asked" or "proved". NaN where there is none to draw. */
static double level(const json_t *claim, const char *key, bool high)
{
  const json_t *range = json_object_get(claim, key);
  if (!json_is_true(json_object_get(claim, "symmetric")))
    return number_of(range, high ? "high" : "low", NAN);
  return high ? fmax(number_of(range, "high", INFINITY), -number_of(range, "low", 0)) : NAN;
}

static void write_axes(FILE *out, span across, span up, bool logarithmic)
{
  for (int i = 0; i <= TICKS; i++) {
    double share = (double)i / TICKS;
    double x = LEFT + (RIGHT - LEFT) * share, y = BOTTOM + (TOP - BOTTOM) * share;
    EMIT(out, "<path class=grid d='M%d %.1fH%dM%.1f %dV%d'/>", LEFT, y, RIGHT, x, TOP, BOTTOM);
    EMIT(out, "<text x=%d y=%.1f text-anchor=end>%.3g</text>", LEFT - 6, y + 4,
         up.low * (1 - share) + up.high * share);
    double input = across.low * (1 - share) + across.high * share;
    if (fabs(input) < 1e-3 * (across.high / 2 - across.low / 2))
      input = 0;
    EMIT(out, "<text x=%.1f y=%d text-anchor=middle>%.3g</text>\n", x, BOTTOM + 15,
         logarithmic ? exp2(input) : input);
  }
}

static void write_legend(FILE *out, const json_t *claim)
{
  EMIT(out,
       "<path class=samples d='M%d 15h0'/><text x=%d y=19>sampled</text>"
       "<path class=proved d='M%d 15h22'/><text x=%d y=19>proved</text>"
       "<path class=asked d='M%d 15h22'/><text x=%d y=19>asked</text>"
       "<text x=%d y=19 text-anchor=end>%s</text><text x=%d y=%d text-anchor=middle>",
       LEFT + 4, LEFT + 12, LEFT + 80, LEFT + 108, LEFT + 170, LEFT + 198, RIGHT,
       text_is(claim, "unit", "ulp")        ? "error in ulps"
       : text_is(claim, "unit", "relative") ? "relative error"
                                            : "",
       (LEFT + RIGHT) / 2, HEIGHT - 8);
  write_escaped(out, text_of(json_object_get(claim, "plot"), "input"));
  EMIT(out, "</text>\n");
}

/* A bound far above the samples would flatten them, so it is left to the text. */
static void include_bounds(span *up, const json_t *claim)
{
  enum { FARTHEST = 20 };
  double reach = FARTHEST * fmax(fabs(up->low), fabs(up->high));
  for (int high = 0; high < 2; high++) {
    double proved = level(claim, "proved", high), asked = level(claim, "asked", high);
    if (json_is_true(json_object_get(claim, "holds")) || fabs(proved) <= reach)
      include(up, proved);
    if (fabs(asked) <= reach || reach == 0)
      include(up, asked);
  }
  if (json_is_true(json_object_get(claim, "symmetric")))
    include(up, 0);
}

void write_plot(FILE *out, const json_t *claim)
{
  const json_t *plot = json_object_get(claim, "plot"), *sample = NULL;
  const json_t *samples = json_object_get(plot, "samples");
  span across = {INFINITY, -INFINITY}, up = across;
  size_t i = 0;
  json_array_foreach (samples, i, sample) {
    include(&across, coordinate(claim, sample, 0));
    include(&up, coordinate(claim, sample, 1));
  }
  if (across.low > across.high)
    return;
  include_bounds(&up, claim);
  EMIT(out, "<svg viewBox='0 0 %d %d' role=img aria-label='Sampled error and bounds'>\n", WIDTH,
       HEIGHT);
  write_axes(out, across, up, json_is_true(json_object_get(plot, "logarithmic")));
  write_legend(out, claim);
  for (int line = 0; line < 4; line++) {
    const char *key = line < 2 ? "proved" : "asked";
    double value = level(claim, key, line % 2);
    if (value >= up.low && value <= up.high)
      EMIT(out, "<path class=%s d='M%d %.1fH%d'/>\n", key, LEFT, position(up, value, BOTTOM, TOP),
           RIGHT);
  }
  EMIT(out, "<path class=samples d='");
  json_array_foreach (samples, i, sample)
    if (isfinite(coordinate(claim, sample, 0)))
      EMIT(out, "M%.1f %.1fh0", position(across, coordinate(claim, sample, 0), LEFT, RIGHT),
           position(up, coordinate(claim, sample, 1), BOTTOM, TOP));
  EMIT(out, "'/>\n</svg>\n");
}
