/* Decides what a script must name, and lays it out. */
#include "syntax/printer.h"
#include "syntax/vocabulary.h"
#include "term/walk.h"

/* Whatever is larger gets a name, if it is shared or in any case. These bound both the growth of
   the text and its nesting. Only an extension can name a proposition, hence its larger sizes. */
enum {
  SHARED_TERM_SIZE = 2,
  TERM_SIZE = 60,
  SHARED_PROP_SIZE = 100,
  PROP_SIZE = 10000,
  LONGEST_NAME = 60,
};

typedef struct {
  size_t uses, size;
  bool has_query;
} usage;

typedef struct {
  printer out;
  arena memory;
  map usages;      /* By id. */
  map instances;   /* How often each unknown rounding is applied. */
  map operations;  /* How many relative roundings each operand has. */
  map taken_names; /* By their hash, with the next suffix to try. */
} layout;

static usage *usage_in(layout *state, map *table, uint64_t key)
{
  usage *found = map_get(table, key);
  if (!found) {
    found = ARENA_NEW(&state->memory, usage, 1);
    map_put(&state->memory, table, key, found);
  }
  return found;
}

static void use_term(layout *state, const term *t)
{
  if (t)
    usage_in(state, &state->usages, t->id)->uses++;
}

static void use_prop(layout *state, const prop *p)
{
  if (p)
    usage_in(state, &state->usages, p->id)->uses++;
}

static bool is_plain_term(const term *t)
{
  if (t->kind == TERM_ROUND)
    return t->rounding.kind == ROUNDING_DIRECTED || is_relative_operation(t);
  return t->kind <= TERM_DIV && t->kind != TERM_PI;
}

static void count_term(void *data, const term *t)
{
  layout *state = data;
  state->out.is_plain = state->out.is_plain && is_plain_term(t);
  use_term(state, t->left);
  use_term(state, t->right);
  if (t->kind == TERM_SELECT)
    use_prop(state, t->condition);
  if (is_relative_operation(t)) {
    usage_in(state, &state->instances, t->rounding.instance)->uses++;
    usage_in(state, &state->operations, t->left->id)->uses++;
  }
}

static void count_prop(void *data, const prop *p)
{
  use_prop(data, p->left);
  use_prop(data, p->right);
  use_term(data, p->a);
  use_term(data, p->b);
  use_term(data, p->low);
  use_term(data, p->high);
}

static void count_hint(layout *state, const hint *h)
{
  use_term(state, h->from);
  use_term(state, h->to);
  use_prop(state, h->condition);
  for (size_t i = 0; i < h->target_count; i++)
    use_term(state, h->targets[i]);
  for (size_t i = 0; i < h->split_count; i++) {
    use_term(state, h->splits[i].subject);
    for (size_t j = 0; j < h->splits[i].point_count; j++)
      use_term(state, h->splits[i].points[j]);
  }
}

/* "p->t[3].hi" becomes "p_t_3_hi". */
static const char *legal_name(arena *memory, const char *wanted)
{
  char name[LONGEST_NAME + 3];
  size_t length = 0;
  for (bool gap = false; *wanted && length < LONGEST_NAME; wanted++) {
    if (!is_word_character(*wanted)) {
      gap = length > 0;
      continue;
    }
    if (gap || (!length && !is_letter(*wanted)))
      name[length++] = gap ? '_' : 'v';
    name[length++] = *wanted;
    gap = false;
  }
  return length ? arena_string(memory, name, length) : "v";
}

static const char *unique_name(layout *state, const char *wanted)
{
  const char *stem = legal_name(&state->memory, wanted), *name = stem;
  usage *of_stem = usage_in(state, &state->taken_names, hash_text(stem, strlen(stem)));
  for (usage *taken = of_stem;;
       taken = usage_in(state, &state->taken_names, hash_text(name, strlen(name)))) {
    if (!taken->uses++ && !is_reserved_word(name))
      return name;
    name = arena_printf(&state->memory, "%s_%zu", stem, ++of_stem->size);
  }
}

static void write_all(layout *state, const char *first, const char *second, const char *third)
{
  text_append(&state->out.text, first);
  text_append(&state->out.text, second);
  text_append(&state->out.text, third);
}

static const char *alias_stem(layout *state, const term *t)
{
  if (t->kind == TERM_TABLE)
    return "entries";
  if (t->rounding.kind != ROUNDING_DIRECTED)
    return "unknown";
  const char *way = direction_words[t->rounding.direction];
  int32_t precision = t->rounding.grid.precision;
  return precision == NO_PRECISION ? NULL
                                   : arena_printf(&state->memory, "rnd%d%s", precision,
                                                  t->rounding.direction == ROUND_NE ? "" : way);
}

static void define_alias(layout *state, const term *t)
{
  if (map_get(&state->out.aliases, alias_key(t)) ||
      (is_relative_operation(t) &&
       usage_in(state, &state->instances, t->rounding.instance)->uses == 1 &&
       usage_in(state, &state->operations, t->left->id)->uses == 1))
    return;
  const char *stem = alias_stem(state, t);
  if (!stem)
    return;
  const char *name = unique_name(state, stem);
  map_put(&state->memory, &state->out.aliases, alias_key(t), name);
  write_all(state, "@", name, " = ");
  if (t->kind == TERM_ROUND) {
    write_all(state, print_rounding(&state->memory, t->rounding), ";\n", "");
    return;
  }
  text_append(&state->out.text, t->table->count ? "table(" : "table(0");
  for (size_t i = 0; i < t->table->count; i++)
    write_all(state, i ? "," : "", i % 4 ? " " : "\n  ",
              print_rational(&state->memory, t->table->entries[i]->value));
  text_append(&state->out.text, ");\n");
}

/* Gappa's idiom for a member of a format is the rounding of a free variable. */
static void define_variable(layout *state, const term *t)
{
  const char *name = unique_name(state, t->name ? t->name : "v");
  map_put(&state->memory, &state->out.names, t->id, name);
  if (format_equal(t->grid, FORMAT_REALS))
    return;
  term member = {
      .kind = TERM_ROUND, .rounding = {ROUNDING_DIRECTED, ROUND_NE, t->grid, 0}, .left = t};
  define_alias(state, &member);
  const char *alias = map_get(&state->out.aliases, alias_key(&member));
  write_all(state, name, " = ", alias ? alias : print_rounding(&state->memory, member.rounding));
  write_all(state, "(", unique_name(state, arena_printf(&state->memory, "%s_", name)), ");\n");
}

static size_t size_of(layout *state, uint32_t id)
{
  return map_get(&state->out.names, id) ? 1 : usage_in(state, &state->usages, id)->size;
}

static bool needs_name(const term *t, const usage *own)
{
  return t->left && (t->name || own->size > (own->uses > 1 ? SHARED_TERM_SIZE : TERM_SIZE));
}

static void define_term(void *data, const term *t)
{
  layout *state = data;
  usage *own = usage_in(state, &state->usages, t->id);
  own->size = 1 + (t->left ? size_of(state, t->left->id) : 0) +
              (t->right ? size_of(state, t->right->id) : 0) +
              (t->kind == TERM_SELECT ? size_of(state, t->condition->id) : 0);
  /* add_rel spells out its operation even if that has a name. */
  if (is_relative_operation(t))
    own->size += SHARED_TERM_SIZE;
  if (t->kind == TERM_VARIABLE)
    define_variable(state, t);
  if (t->kind == TERM_ROUND || t->kind == TERM_TABLE)
    define_alias(state, t);
  if (!needs_name(t, own))
    return;
  const char *name = unique_name(state, t->name ? t->name : "t");
  write_all(state, name, " = ", "");
  write_definition(&state->out, t);
  text_append(&state->out.text, ";\n");
  map_put(&state->memory, &state->out.names, t->id, name);
}

static void define_prop(void *data, const prop *p)
{
  layout *state = data;
  usage *own = usage_in(state, &state->usages, p->id);
  own->size = 1 + (p->left ? size_of(state, p->left->id) : 0) +
              (p->right ? size_of(state, p->right->id) : 0);
  /* `in ?` cannot stand in a definition. */
  own->has_query = p->kind == PROP_ENCLOSE ||
                   (p->left && usage_in(state, &state->usages, p->left->id)->has_query) ||
                   (p->right && usage_in(state, &state->usages, p->right->id)->has_query);
  if (own->has_query || own->size <= (own->uses > 1 ? SHARED_PROP_SIZE : PROP_SIZE))
    return;
  const char *name = unique_name(state, "P");
  write_all(state, "@", name, " = { ");
  write_prop_definition(&state->out, p);
  text_append(&state->out.text, " };\n");
  map_put(&state->memory, &state->out.names, p->id, name);
}

static void write_list(layout *state, const term *const *terms, size_t count)
{
  for (size_t i = 0; i < count; i++) {
    text_append(&state->out.text, i ? ", " : "");
    write_term(&state->out, terms[i]);
  }
}

static void write_splits(layout *state, const hint *h)
{
  if (h->condition)
    write_prop(&state->out, h->condition);
  else
    write_list(state, h->targets, h->target_count);
  text_append(&state->out.text, h->condition || h->target_count ? " $ " : "$ ");
  for (size_t i = 0; i < h->split_count; i++) {
    const hint_split *split = &h->splits[i];
    text_append(&state->out.text, i ? ", " : "");
    write_term(&state->out, split->subject);
    if (split->point_count) {
      text_append(&state->out.text, " in (");
      write_list(state, split->points, split->point_count);
      text_append(&state->out.text, ")");
    } else if (split->pieces) {
      text_append(&state->out.text, arena_printf(&state->memory, " in %ld", split->pieces));
    }
  }
}

static void write_hint(layout *state, const hint *h)
{
  if (h->kind == HINT_SPLIT) {
    write_splits(state, h);
  } else {
    write_term(&state->out, h->from);
    text_append(&state->out.text, h->kind == HINT_REWRITE ? " -> " : " ~ ");
    write_term(&state->out, h->to);
  }
  if (h->kind == HINT_REWRITE && h->condition) {
    text_append(&state->out.text, " { ");
    write_precondition(&state->out, h->condition);
    text_append(&state->out.text, " }");
  }
  text_append(&state->out.text, ";\n");
}

char *print_script(arena *memory, const problem *question)
{
  layout state = {.out = {.is_script = true, .is_plain = true}};
  state.out.text.memory = &state.memory;
  walk counting = {.data = &state, .visit_term = count_term, .visit_prop = count_prop};
  walk_problem(&counting, question);
  walk_clear(&counting);
  use_prop(&state, question->formula);
  for (size_t i = 0; i < question->hint_count; i++)
    count_hint(&state, &question->hints[i]);

  walk defining = {.data = &state, .visit_term = define_term, .visit_prop = define_prop};
  walk_problem(&defining, question);
  walk_clear(&defining);
  text_append(&state.out.text, state.out.text.characters.count ? "\n{ " : "{ ");
  write_prop(&state.out, question->formula);
  text_append(&state.out.text, question->hint_count ? " }\n\n" : " }\n");
  for (size_t i = 0; i < question->hint_count; i++)
    write_hint(&state, &question->hints[i]);

  char *text =
      arena_string(memory, state.out.text.characters.items, state.out.text.characters.count);
  arena_clear(&state.memory);
  return text;
}
