/* Runs each program of a unit in a process of its own. A line of output has the program's number,
   the values that it showed, and how it ended. */
#include <fenv.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* A long double holds every 64-bit integer too. */
static inline void show(long double value)
{
  printf(" %La", value);
}

/* Memory of this size, after which any access traps. */
static inline void *before_a_hole(size_t size)
{
  size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char *start = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(start + page, page, PROT_NONE);
  return start + page - size;
}

static inline void run(int number, void (*program)(void))
{
  printf("\nprogram %d", number);
  fflush(stdout);
  if (fork() == 0) {
    /* Not every program of Csmith's ends. */
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 300000}, NULL);
    program();
    printf(" ended");
    fflush(stdout);
    _exit(0);
  }
  wait(NULL);
}
