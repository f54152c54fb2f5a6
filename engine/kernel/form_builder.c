#include "kernel/form_builder.h"

#include <stdlib.h>

/* Beyond this many distinct monomials, new ones go straight to the rest. */
enum { TERM_LIMIT = 4 * FORM_CAP_LIMIT, SLOT_COUNT = 4 * TERM_LIMIT };
/* A term this many bits below the rest is not worth keeping. */
enum { BELOW_REST = 10 };

typedef struct {
  magnitude size;
  uint32_t index;
} ranked;

struct form_builder {
  form_context *context;
  size_t count, mask;
  magnitude rest;
  form_term terms[TERM_LIMIT];
  ranked order[TERM_LIMIT], spare[TERM_LIMIT];
  uint16_t slots[SLOT_COUNT]; /* An index into `terms` plus one. */
};

form_builder *builder_open(form_context *context)
{
  if (!context->builder && !(context->builder = malloc(sizeof(form_builder))))
    abort();
  form_builder *builder = context->builder;
  builder->context = context;
  builder->count = 0;
  builder->mask = 63;
  builder->rest = MAGNITUDE_ZERO;
  memset(builder->slots, 0, (builder->mask + 1) * sizeof(uint16_t));
  return builder;
}

void builder_free(form_builder *builder)
{
  free(builder);
}

void builder_add_rest(form_builder *builder, magnitude rest)
{
  builder->rest = magnitude_add(builder->rest, rest);
}

static uint16_t *slot_of(form_builder *builder, const monomial *power)
{
  uint64_t words[MONOMIAL_FACTORS / 2], hash = 0;
  memcpy(words, power, sizeof words);
  for (size_t i = 0; i < MONOMIAL_FACTORS / 2; i++)
    hash = (hash ^ words[i]) * 0x9e3779b97f4a7c15U + (hash >> 29);
  for (size_t i = hash >> 40;; i++) {
    uint16_t *slot = &builder->slots[i & builder->mask];
    if (!*slot || monomial_equal(&builder->terms[*slot - 1].power, power))
      return slot;
  }
}

static void grow_slots(form_builder *builder)
{
  builder->mask = 2 * builder->mask + 1;
  memset(builder->slots, 0, (builder->mask + 1) * sizeof(uint16_t));
  for (size_t i = 0; i < builder->count; i++)
    *slot_of(builder, &builder->terms[i].power) = (uint16_t)(i + 1);
}

/* While a form is built, a term's `size` adds up the sizes of all that went into it. */
void builder_add(form_builder *builder, const monomial *power, const dyadic *a, const dyadic *b,
                 magnitude size)
{
  ++*builder->context->steps;
  if (4 * builder->count > builder->mask && builder->mask + 1 < SLOT_COUNT)
    grow_slots(builder);
  uint16_t *slot = slot_of(builder, power);
  if (!*slot && builder->count == TERM_LIMIT) {
    builder_add_rest(builder, size);
    return;
  }
  bool exact = true;
  dyadic product = b ? dyadic_mul_truncated(a, b, &exact) : *a;
  form_term *total = &builder->terms[*slot ? *slot - 1U : builder->count];
  if (*slot) {
    total->coefficient = dyadic_add_truncated(&total->coefficient, &product, &exact);
    total->size = magnitude_add(total->size, size);
  } else {
    *total = (form_term){*power, product, size};
    *slot = (uint16_t)++builder->count;
  }
  if (!exact)
    builder_add_rest(builder, magnitude_scale(total->size, 1 - DYADIC_TRUNCATED_BITS));
}

/* A merge sort, largest first. */
static void sort_ranked(ranked *items, ranked *spare, size_t count)
{
  if (count <= 8) {
    for (size_t i = 1; i < count; i++) {
      ranked item = items[i];
      size_t j = i;
      for (; j && magnitude_less(items[j - 1].size, item.size); j--)
        items[j] = items[j - 1];
      items[j] = item;
    }
    return;
  }
  size_t half = count / 2, left = 0, right = half;
  sort_ranked(items, spare, half);
  sort_ranked(items + half, spare, count - half);
  memcpy(spare, items, half * sizeof *items);
  for (size_t i = 0; left < half; i++)
    items[i] = right < count && magnitude_less(spare[left].size, items[right].size) ? items[right++]
                                                                                    : spare[left++];
}

/* With no rest, a factor that all the terms share belongs to the scale. */
static monomial promote(form_builder *builder, size_t count, const monomial *scale)
{
  monomial common = builder->terms[builder->order[0].index].power, promoted;
  for (size_t i = 1; i < count && !monomial_is_one(&common); i++)
    common = monomial_common(&common, &builder->terms[builder->order[i].index].power);
  if (monomial_is_one(&common) || !monomial_combine(&promoted, scale, &common, 1))
    return *scale;
  for (size_t i = 0; i < count; i++) {
    monomial *power = &builder->terms[builder->order[i].index].power;
    monomial_combine(power, power, &common, -1);
  }
  return promoted;
}

const form *builder_close(form_builder *builder, const monomial *scale)
{
  form_context *context = builder->context;
  size_t count = 0;
  for (size_t i = 0; i < builder->count; i++)
    if (builder->terms[i].coefficient.sign)
      builder->order[count++].index = (uint32_t)i;
  monomial final_scale =
      count && magnitude_is_zero(builder->rest) ? promote(builder, count, scale) : *scale;
  for (size_t i = 0; i < count; i++) {
    form_term *t = &builder->terms[builder->order[i].index];
    builder->order[i].size = t->size =
        magnitude_mul(magnitude_of_dyadic(&t->coefficient), monomial_most(context, &t->power));
  }
  sort_ranked(builder->order, builder->spare, count);
  if (!magnitude_is_finite(builder->rest) ||
      (count && !magnitude_is_finite(builder->order[0].size)))
    return NULL;
  magnitude floor = magnitude_scale(builder->rest, -BELOW_REST);
  if (count > FORM_SHORT &&
      magnitude_less(floor, magnitude_scale(builder->order[0].size, -context->bits)))
    floor = magnitude_scale(builder->order[0].size, -context->bits);
  while (count &&
         (count > (size_t)context->cap || magnitude_less(builder->order[count - 1].size, floor)))
    builder_add_rest(builder, builder->order[--count].size);
  form *result = arena_reserve(context->memory, sizeof *result + count * sizeof(form_term));
  *result = (form){final_scale, builder->rest, builder->rest, count};
  for (size_t i = count; i--;) {
    result->terms[i] = builder->terms[builder->order[i].index];
    result->size = magnitude_add(result->size, result->terms[i].size);
    if (!coefficient_is_moderate(&result->terms[i].coefficient))
      return NULL;
  }
  /* Exponents this far out would soon wrap around. */
  bool in_range =
      magnitude_is_zero(result->size) || llabs(result->size.exponent) < SUMMARY_EXPONENTS / 4;
  return in_range ? result : NULL;
}
