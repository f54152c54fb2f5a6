#include "syntax/printer.h"
#include "syntax/vocabulary.h"

enum { MESSAGE_LIMIT = 4000, SHOWN_ENTRIES = 3 };

/* How tightly an operator binds. */
typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN } term_binding;
typedef enum { BINDS_IMPLICATION, BINDS_DISJUNCTION, BINDS_CONJUNCTION, BINDS_NOT } prop_binding;

static void write_text(printer *out, const char *text)
{
  text_append(&out->text, text);
}

static bool is_full(const printer *out)
{
  return !out->is_script && out->text.characters.count > MESSAGE_LIMIT;
}

static const char *name_of(const printer *out, const term *t)
{
  return out->is_script ? map_get(&out->names, t->id) : t->name;
}

uint64_t alias_key(const term *t)
{
  if (t->kind == TERM_TABLE)
    return (uintptr_t)t->table;
  rounding how = t->rounding;
  uint64_t grid = (uint64_t)(uint32_t)how.grid.precision << 32 | (uint32_t)how.grid.min_exponent;
  return hash_mix(hash_mix(0, grid), (uint64_t)how.instance << 8 | how.kind << 4 | how.direction);
}

bool is_relative_operation(const term *t)
{
  return t->kind == TERM_ROUND && t->rounding.kind == ROUNDING_RELATIVE &&
         t->left->kind >= TERM_ADD && t->left->kind <= TERM_MUL;
}

static term_binding binding_of(const printer *out, const term *t)
{
  if (name_of(out, t))
    return BINDS_SIGN;
  if (t->kind == TERM_MUL || t->kind == TERM_DIV)
    return BINDS_PRODUCT;
  /* In a script, a sign would take in the rest of the product. */
  bool is_sum = t->kind == TERM_ADD || t->kind == TERM_SUB;
  return is_sum || (out->is_script && t->kind == TERM_NEG) ? BINDS_SUM : BINDS_SIGN;
}

static void write_operand(printer *out, const term *t, term_binding needed)
{
  bool bracketed = binding_of(out, t) < needed;
  write_text(out, bracketed ? "(" : "");
  write_term(out, t);
  write_text(out, bracketed ? ")" : "");
}

static void write_infix(printer *out, const term *t, const char *symbol, term_binding own)
{
  write_operand(out, t->left, own);
  write_text(out, symbol);
  write_operand(out, t->right, own + 1);
}

static void write_call(printer *out, const char *name, const term *const arguments[3])
{
  write_text(out, name);
  for (size_t i = 0; i < 3 && arguments[i]; i++) {
    write_text(out, i ? ", " : "(");
    write_term(out, arguments[i]);
  }
  write_text(out, ")");
}

static void write_with_format(printer *out, const char *name, format grid,
                              const term *const arguments[3])
{
  arena *memory = out->text.memory;
  write_call(out, arena_printf(memory, "%s<%s>", name, print_format(memory, grid)), arguments);
}

static void write_relative_operation(printer *out, const term *t)
{
  const term *operation = t->left, *first = operation->left, *second = operation->right;
  format grid = t->rounding.grid;
  if (t->rounding.direction == WRITTEN_AS_FMA && operation->kind == TERM_ADD &&
      first->kind == TERM_MUL) {
    write_with_format(out, "fma_rel", grid, (const term *[]){first->left, first->right, second});
    return;
  }
  static const char *const names[] = {"add_rel", "sub_rel", "mul_rel"};
  write_with_format(out, names[operation->kind - TERM_ADD], grid,
                    (const term *[]){first, second, NULL});
}

static const char *abridged_table(arena *memory, const term_table *table)
{
  text_builder text = {.memory = memory};
  text_append(&text, "table(");
  for (size_t i = 0; i < table->count && i < SHOWN_ENTRIES; i++) {
    text_append(&text, i ? ", " : "");
    text_append(&text, print_rational(memory, table->entries[i]->value));
  }
  text_append(&text, table->count > SHOWN_ENTRIES ? ", ...)" : ")");
  return text_finish(&text);
}

static void write_application(printer *out, const term *t)
{
  const char *name = map_get(&out->aliases, alias_key(t));
  if (!name && is_relative_operation(t)) {
    write_relative_operation(out, t);
    return;
  }
  if (!name)
    name = t->kind == TERM_TABLE ? abridged_table(out->text.memory, t->table)
                                 : print_rounding(out->text.memory, t->rounding);
  write_call(out, name, (const term *[]){t->left, NULL, NULL});
}

static void write_select(printer *out, const term *t)
{
  write_text(out, "select(");
  write_prop(out, t->condition);
  write_text(out, ", ");
  write_term(out, t->left);
  write_text(out, ", ");
  write_term(out, t->right);
  write_text(out, ")");
}

static void write_between(printer *out, const char *before, const term *t, const char *after)
{
  write_text(out, before);
  write_term(out, t);
  write_text(out, after);
}

void write_definition(printer *out, const term *t)
{
  const term *operands[] = {t->left, t->right, NULL};
  switch (t->kind) {
  case TERM_CONSTANT: write_text(out, print_rational(out->text.memory, t->value)); break;
  case TERM_VARIABLE:
    write_text(out, t->name ? t->name : arena_printf(out->text.memory, "v%u", t->id));
    break;
  case TERM_PI: write_text(out, "pi"); break;
  case TERM_NEG:
    write_text(out, "-");
    write_operand(out, t->left, BINDS_SIGN);
    break;
  case TERM_ABS: write_between(out, "|", t->left, "|"); break;
  case TERM_ADD: write_infix(out, t, " + ", BINDS_SUM); break;
  case TERM_SUB: write_infix(out, t, " - ", BINDS_SUM); break;
  case TERM_MUL: write_infix(out, t, " * ", BINDS_PRODUCT); break;
  case TERM_DIV: write_infix(out, t, " / ", BINDS_PRODUCT); break;
  case TERM_ROUND:
  case TERM_TABLE: write_application(out, t); break;
  case TERM_FUNCTION: write_call(out, function_name(t->function), operands); break;
  case TERM_ULP: write_with_format(out, "ulp", t->grid, operands); break;
  case TERM_ENCODE: write_with_format(out, "encode", t->grid, operands); break;
  case TERM_DECODE: write_with_format(out, "decode", t->grid, operands); break;
  case TERM_SELECT: write_select(out, t); break;
  default:
    for (const function_word *word = function_words; word->name; word++)
      if (word->kind == t->kind)
        write_call(out, word->name, operands);
  }
}

void write_term(printer *out, const term *t)
{
  if (is_full(out))
    return;
  const char *name = name_of(out, t);
  if (name)
    write_text(out, name);
  else
    write_definition(out, t);
}

/* `a <= b`, or its negation `a > b`, with a number on the right if there is one. */
static void write_inequality(printer *out, const term *a, const term *b, bool negated)
{
  bool mirrored = a->kind == TERM_CONSTANT ? !is_literal(b) : negated && b->kind != TERM_CONSTANT;
  if (out->is_plain && !is_literal(a) && !is_literal(b)) {
    write_infix(out, &(term){.left = a, .right = b}, " - ", BINDS_SUM);
    write_text(out, negated ? " > 0" : " <= 0");
  } else if (mirrored) {
    write_between(out, "", b, negated ? " < " : " >= ");
    write_term(out, a);
  } else {
    write_between(out, "", a, negated ? " > " : " <= ");
    write_term(out, b);
  }
}

static void write_subject(printer *out, const prop *p)
{
  write_term(out, p->a);
  if (p->b)
    write_between(out, " -/ ", p->b, "");
}

static bool is_symmetric(const term *low, const term *high)
{
  return low->kind == TERM_CONSTANT && high->kind == TERM_CONSTANT && mpq_sgn(high->value) > 0 &&
         mpq_sgn(low->value) < 0 && !mpz_cmpabs(mpq_numref(low->value), mpq_numref(high->value)) &&
         !mpz_cmp(mpq_denref(low->value), mpq_denref(high->value));
}

static void write_range(printer *out, const prop *p)
{
  if (out->is_script && range_is_reversed(p->low, p->high)) {
    write_text(out, "1 <= 0");
  } else if (p->b && is_symmetric(p->low, p->high)) {
    write_text(out, "|");
    write_subject(out, p);
    write_between(out, "| <= ", p->high, "");
  } else {
    write_subject(out, p);
    write_between(out, " in [", p->low, ", ");
    write_between(out, "", p->high, "]");
  }
}

static prop_binding prop_binding_of(const printer *out, const prop *p)
{
  if (map_get(&out->names, p->id))
    return BINDS_NOT;
  switch (p->kind) {
  case PROP_IMPLIES: return BINDS_IMPLICATION;
  case PROP_OR: return BINDS_DISJUNCTION;
  case PROP_AND: return BINDS_CONJUNCTION;
  default: return BINDS_NOT;
  }
}

static void write_clause(printer *out, const prop *p, prop_binding needed)
{
  bool bracketed = prop_binding_of(out, p) < needed;
  write_text(out, bracketed ? "(" : "");
  write_prop(out, p);
  write_text(out, bracketed ? ")" : "");
}

static void write_connective(printer *out, const prop *p, const char *symbol, prop_binding own)
{
  bool to_the_right = own == BINDS_IMPLICATION;
  write_clause(out, p->left, own + to_the_right);
  /* A script has a line for each hypothesis. */
  write_text(out, out->is_script && own != BINDS_DISJUNCTION ? "\n  " : " ");
  write_text(out, symbol);
  write_clause(out, p->right, own + !to_the_right);
}

static void write_negation(printer *out, const prop *p, bool strict_allowed)
{
  if (p->kind == PROP_EQ) {
    write_between(out, "", p->a, " <> ");
    write_term(out, p->b);
  } else if (p->kind == PROP_LE && strict_allowed) {
    write_inequality(out, p->a, p->b, true);
  } else {
    write_text(out, "not ");
    write_clause(out, p, BINDS_NOT);
  }
}

void write_prop_definition(printer *out, const prop *p)
{
  switch (p->kind) {
  case PROP_TRUE: write_text(out, "0 <= 1"); break;
  case PROP_FALSE: write_text(out, "1 <= 0"); break;
  case PROP_NOT: write_negation(out, p->left, !out->is_plain); break;
  case PROP_AND: write_connective(out, p, "/\\ ", BINDS_CONJUNCTION); break;
  case PROP_OR: write_connective(out, p, "\\/ ", BINDS_DISJUNCTION); break;
  case PROP_IMPLIES: write_connective(out, p, "-> ", BINDS_IMPLICATION); break;
  case PROP_LE: write_inequality(out, p->a, p->b, false); break;
  case PROP_EQ:
    write_between(out, "", p->a, " = ");
    write_term(out, p->b);
    break;
  case PROP_BOUND:
  case PROP_RELATIVE: write_range(out, p); break;
  case PROP_FIX:
  case PROP_FLT:
    write_between(out, p->kind == PROP_FIX ? "@FIX(" : "@FLT(", p->a,
                  arena_printf(out->text.memory, ", %d)", p->bits));
    break;
  case PROP_ENCLOSE:
    write_subject(out, p);
    write_text(out, " in ?");
    break;
  }
}

void write_prop(printer *out, const prop *p)
{
  const char *name = map_get(&out->names, p->id);
  if (name)
    write_text(out, name);
  else if (!is_full(out))
    write_prop_definition(out, p);
}

void write_precondition(printer *out, const prop *p)
{
  bool named = map_get(&out->names, p->id) != NULL;
  if (!named && p->kind == PROP_AND) {
    write_precondition(out, p->left);
    write_text(out, ", ");
    write_precondition(out, p->right);
  } else if (!named && p->kind == PROP_NOT) {
    write_negation(out, p->left, true);
  } else {
    write_prop(out, p);
  }
}

static char *finish_message(printer *out)
{
  if (is_full(out)) {
    out->text.characters.count = MESSAGE_LIMIT;
    write_text(out, "...");
  }
  return text_finish(&out->text);
}

char *print_term(arena *memory, const term *t)
{
  printer out = {.text.memory = memory};
  write_term(&out, t);
  return finish_message(&out);
}

char *print_definition(arena *memory, const term *t)
{
  printer out = {.text.memory = memory};
  write_definition(&out, t);
  return finish_message(&out);
}

char *print_prop(arena *memory, const prop *p)
{
  printer out = {.text.memory = memory};
  write_prop(&out, p);
  return finish_message(&out);
}
