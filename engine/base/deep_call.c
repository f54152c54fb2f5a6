#include "base/deep_call.h"

#include <fenv.h>
#include <mpfr.h>
#include <pthread.h>

/* Address space only: pages are committed as the recursion reaches them. */
static const size_t stack_bytes = (size_t)1 << 30;

typedef struct {
  void (*function)(void *);
  void *argument;
} call;

static void *run(void *opaque)
{
  const call *job = opaque;
  (void)fesetenv(FE_DFL_ENV);
  job->function(job->argument);
  mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
  return NULL;
}

bool deep_call(void (*function)(void *), void *argument)
{
  call job = {function, argument};
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes))
    return false;
  bool started = !pthread_attr_setstacksize(&attributes, stack_bytes) &&
                 !pthread_create(&thread, &attributes, run, &job);
  pthread_attr_destroy(&attributes);
  return started && !pthread_join(thread, NULL);
}
