/* An entry of the cache with a good checksum is still believed only as far as the kernel checks it.
 */
#include "check.h"

#include <dirent.h>
#include <unistd.h>

#include "syntax/script.h"
#include "verify/stored.h"

static const char true_claim[] =
    "{ x in [1, 2] -> float<24,-149,ne>(x * x) - x * x in [-1b-23, 1b-23] }";
static const char false_claim[] =
    "{ x in [1, 2] -> float<24,-149,ne>(x * x) - x * x in [-1b-24, 1b-24] }";
static const char enclosure[] = "{ x in [1, 2] -> x * x in ? }";

typedef struct {
  char folder[32];
  term_pool pool;
  cache_slot slot;
  outcome proved;
} fixture;

static const prop *parse(term_pool *pool, const char *text)
{
  script parsed;
  syntax_error error;
  if (!script_parse(&parsed, &error, pool, text, strlen(text), false))
    abort();
  return parsed.question.formula;
}

static void fixture_init(fixture *f, const char *text)
{
  *f = (fixture){.folder = "/tmp/gappa-stored-XXXXXX"};
  f->slot = (cache_slot){mkdtemp(f->folder), {{1, 2}}, &f->pool, .formula = parse(&f->pool, text)};
  prover_run(&f->proved, &f->pool, &(problem){.formula = f->slot.formula},
             &(prover_options){.record = true});
  if (!f->slot.folder || !f->proved.proof)
    abort();
  stored_save(&f->slot, &f->proved);
}

static void fixture_clear(fixture *f)
{
  DIR *folder = opendir(f->folder);
  for (const struct dirent *entry; folder && (entry = readdir(folder));)
    (void)unlinkat(dirfd(folder), entry->d_name, 0);
  CHECK(folder && !closedir(folder) && !rmdir(f->folder));
  outcome_clear(&f->proved);
  term_pool_clear(&f->pool);
}

static bool loads_for(const fixture *f, const char *text)
{
  term_pool pool = {0};
  cache_slot slot = {f->folder, f->slot.key, &pool, .formula = parse(&pool, text)};
  outcome found;
  bool loaded = stored_load(&found, &slot, PROVER_DEFAULT_BUDGET);
  term_pool_clear(&pool);
  return loaded;
}

static void a_proof_serves_only_its_own_goal(void)
{
  fixture f;
  fixture_init(&f, true_claim);
  CHECK(loads_for(&f, true_claim));
  size_t size = 0;
  const char *whole = cache_load(&size, &f.pool.memory, f.folder, f.slot.key);
  for (int i = 0; i < 300; i++) {
    char *altered = arena_copy(&f.pool.memory, whole, size);
    for (int changes = i % 4; changes > 0; changes--)
      altered[random_between(0, (int64_t)size - 1)] = (char)random_bits();
    cache_store(f.folder, f.slot.key, altered, i % 5 == 4 ? random_bits() % size : size);
    CHECK(!loads_for(&f, false_claim));
  }
  fixture_clear(&f);
}

static void a_narrowed_enclosure_is_refused(void)
{
  fixture f;
  fixture_init(&f, enclosure);
  CHECK(loads_for(&f, enclosure));
  f.proved.claims.items[0].best.high = dyadic_from_double(3.99);
  stored_save(&f.slot, &f.proved);
  CHECK(!loads_for(&f, enclosure));
  f.proved.claims.count = 0;
  stored_save(&f.slot, &f.proved);
  CHECK(!loads_for(&f, enclosure));
  fixture_clear(&f);
}

CHECK_MAIN(TEST(a_proof_serves_only_its_own_goal), TEST(a_narrowed_enclosure_is_refused))
