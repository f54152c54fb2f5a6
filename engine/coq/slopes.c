/* Round-off by slopes. The file holds the tape and the splits, and Coq sweeps each box. */
#include "coq/roundings.h"
#include "kernel/shape.h"
#include "kernel/slope.h"

/* Lists with their last element first, and what has been shown of them. */
typedef struct {
  const char *inputs, *known, *inputs_known;
  const char *tape, *values, *traced;
  size_t count;
  size_t *places; /* Of each node, counted from the first input. */
} trace;

static const char *fact_of(writer *w, const char *claim, const char *proof)
{
  const char *text = TEXT("(h' : %s) : %s := %s", context_tag(w, w->where), claim, proof);
  return TEXT("(%s h')", document_add(&w->file, PART_FACT, 'f', text)->tag);
}

static void add_input(writer *w, trace *so_far, const term *t, piece known)
{
  const char *x = term_tag(w, t);
  const char *proof = TEXT("@Forall2_cons _ _ has %s %s %s %s %s %s", x, known.value,
                           so_far->inputs, so_far->known, known.proof, so_far->inputs_known);
  so_far->inputs = value_tag(w, TEXT("(%s :: %s)", x, so_far->inputs));
  so_far->known = value_tag(w, TEXT("(%s :: %s)", known.value, so_far->known));
  so_far->values = value_tag(w, TEXT("((%s, %s) :: %s)", x, x, so_far->values));
  so_far->inputs_known =
      fact_of(w, TEXT("Forall2 has %s %s", so_far->inputs, so_far->known), proof);
}

static piece rounding_operation(writer *w, const slope_node *node, const char *operand)
{
  const term *t = node->source;
  bool bounded =
      t->rounding.kind != ROUNDING_RELATIVE || t->rounding.grid.min_exponent == NO_MIN_EXPONENT;
  piece coarseness =
      bounded ? by_kind(w, t, "_coarseness") : (piece){"any_coarseness", "(any_coarseness_ok _ _)"};
  return BY("slope_rounding", TEXT("@slope_rounding_ok _ _ %s %s", operand, term_tag(w, t)),
            coarseness, SUMMARY(rounding_error_of(w->pool, t)));
}

/* The term with its roundings, and without. */
static const char *both_values(writer *w, const slope_node *node)
{
  return TEXT("%s %s", term_tag(w, node->source), term_tag(w, node->ideal));
}

static piece operation_of(writer *w, const slope_tape *tape, const slope_node *node)
{
  static const char *const names[] = {
      [TERM_NEG] = "neg", [TERM_ABS] = "abs", [TERM_SQRT] = "root", [TERM_ADD] = "add",
      [TERM_SUB] = "sub", [TERM_MUL] = "mul", [TERM_DIV] = "div"};
  const term *t = node->source;
  const char *operands = both_values(w, &tape->nodes.items[node->left]);
  if (t->kind == TERM_ROUND)
    return rounding_operation(w, node, operands);
  bool square = t->kind == TERM_MUL && node->left == node->right;
  if (t->right && !square)
    operands = TEXT("%s %s", operands, both_values(w, &tape->nodes.items[node->right]));
  const char *name = TEXT("slope_%s", square ? "square" : names[t->kind]);
  return (piece){name, TEXT("(@%s_ok %s)", name, operands)};
}

static void add_operation(writer *w, trace *so_far, const slope_tape *tape, const slope_node *node)
{
  piece operation = operation_of(w, tape, node);
  size_t left = so_far->count - 1 - so_far->places[node->left];
  size_t right = node->source->right ? so_far->count - 1 - so_far->places[node->right] : left;
  const char *placed = TEXT("%s %zu %zu", operation.value, left, right);
  const char *result = TEXT("(%s, %s)", term_tag(w, node->source), term_tag(w, node->ideal));
  const char *proof = TEXT("@Trace_node %s %s %s %s %s %s %s", so_far->inputs, so_far->tape,
                           so_far->values, placed, result, so_far->traced, operation.proof);
  so_far->tape = value_tag(w, TEXT("(Apply %s :: %s)", placed, so_far->tape));
  so_far->values = value_tag(w, TEXT("(%s :: %s)", result, so_far->values));
  so_far->traced =
      fact_of(w, TEXT("traces %s %s %s", so_far->inputs, so_far->tape, so_far->values), proof);
}

/* Constants count as inputs. */
static trace trace_of(writer *w, const slope_tape *tape)
{
  trace so_far = {.inputs = "(@nil R)",
                  .known = "(@nil summary)",
                  .inputs_known = "(Forall2_nil has)",
                  .tape = "(@nil node)",
                  .values = "(@nil (R * R))",
                  .places = ARENA_NEW(w->memory, size_t, tape->nodes.count)};
  for (size_t i = 0; i < tape->nodes.count; i++) {
    const term *t = tape->nodes.items[i].source;
    if (tape->nodes.items[i].fixed) {
      add_input(w, &so_far, t, i < tape->input_count ? use(w, w->s->premises[i]) : SUMMARY(t));
      so_far.places[i] = so_far.count++;
    }
  }
  so_far.traced = TEXT("(Trace_inputs %s)", so_far.inputs);
  for (size_t i = 0; i < tape->nodes.count; i++) {
    if (!tape->nodes.items[i].fixed) {
      add_operation(w, &so_far, tape, &tape->nodes.items[i]);
      so_far.places[i] = so_far.count++;
    }
  }
  return so_far;
}

typedef struct {
  size_t next, input_count, fixed_count;
} split_reader;

/* Equal parts of the tree are written once. */
static const char *splits_of(writer *w, split_reader *in, int depth)
{
  slope_split split = slope_next_split(w->s, &in->next, in->input_count, depth);
  if (split.input < 0)
    return "Unsplit";
  dyadic point = dyadic_from_double(split.point);
  const char *lower = splits_of(w, in, depth + 1), *upper = splits_of(w, in, depth + 1);
  return value_tag(w, TEXT("(Split %zu %s %s %s)", in->fixed_count - 1 - (size_t)split.input,
                           dyadic_tag(w, &point), lower, upper));
}

piece translate_slopes(writer *w, const step *s)
{
  slope_tape tape;
  if (!slope_compile(&tape, w->k, s))
    return refuse(w);
  trace whole = trace_of(w, &tape);
  split_reader in = {.input_count = tape.input_count};
  for (size_t i = 0; i < tape.nodes.count; i++)
    in.fixed_count += tape.nodes.items[i].fixed;
  const char *parts = splits_of(w, &in, 0);
  const char *error = value_tag(w, TEXT("(round_off %s %s %s %s)", s->relative ? "true" : "false",
                                        whole.tape, parts, whole.known));
  const char *arguments =
      TEXT("%s %s %s %s %s %s %s %s eq_refl %s eq_refl", whole.inputs, whole.known, whole.tape,
           whole.values, parts, both_values(w, &tape.nodes.items[tape.nodes.count - 1]),
           whole.inputs_known, whole.traced, error);
  const char *value = TEXT("(Enclosure.of_interval %s)", error);
  const term *difference = term_sub(w->pool, s->subject, tape.ideal);
  w->module = "Sweep";
  return s->relative
             ? with_ratio(w, difference, tape.ideal,
                          (piece){value, TEXT("(@relative_round_off %s checked)", arguments)})
             : with_summary(w, difference,
                            (piece){value, TEXT("(@absolute_round_off %s)", arguments)});
}
