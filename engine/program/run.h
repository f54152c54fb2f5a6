/* Symbolic execution. Each block runs once, after its predecessors, for all the paths to it; a loop
   runs once for each iteration that is told apart. */
#ifndef GAPPA_PROGRAM_RUN_H
#define GAPPA_PROGRAM_RUN_H

#include "program/graph.h"
#include "program/knowledge.h"
#include "program/memory.h"
#include "term/substitute.h"

/* The values that a register or a `let` was given, latest first. */
typedef struct definition definition;
struct definition {
  const condition *path;
  const value *given;
  const definition *earlier;
};

/* A depth that differs between paths that have met. */
enum { DEPTH_MIXED = -1 };

/* Why a run is abandoned. */
#define TOO_MUCH_WORK "the function has too many operations or paths, with its loops and calls"
#define MIXED_ACTIVATIONS "the compiler merged code from inside and outside a function with pragmas"

/* Control on its way into a block, or out of a function. */
typedef struct {
  const condition *path;
  int depth;            /* Of activations. */
  int skipped;          /* Of those in followed calls, whose markers do not count. */
  const value **values; /* Of the block's phis, or of the result. */
  uint32_t count;
} arrival;

typedef VECTOR(arrival) arrivals;

/* One run through a loop's body. */
typedef struct pass pass;
struct pass {
  const loop *around;
  bool counted;  /* Constants decided one of its exits. */
  bool may_exit; /* Some path left the loop. */
  bool silent;   /* It stands for the iteration before: its goals are facts, and no path leaves. */
  pass *outer;
};

/* A call whose body was not run. */
typedef struct {
  const origin *from;
  const char *callee; /* Its name in the source; may be NULL. */
  const char *reason; /* What its result stands for. */
  const value *const *arguments;
  const store *before; /* The latest when it began. */
  map results;         /* By term. */
} unfollowed_call;

typedef struct frame frame;
struct frame {
  const gappa_function *function;
  const graph *shape;
  const frame *caller;
  const origin *call;
  const value *const *arguments; /* NULL in the function that is verified. */
  uint32_t argument_count;
  const definition **registers;
  arrivals *waiting; /* For each block. */
  arrivals returns;
  map locals, results;
  pass *passing;
};

typedef struct {
  machine m;
  memory store;
  knowledge known;
  frame *top;
  map shapes, globals;
  int skipped;                    /* As in an arrival. */
  int silence;                    /* How many silent passes are under way. */
  int inductions;                 /* How many loops are in an arbitrary iteration. */
  VECTOR(const value *) compared; /* The integers that the current silent pass has compared. */
  const origin *stray; /* A point that the compiler takes as unreachable, and that may not be. */
  const origin *latest_place; /* The last instruction that ran and has one in the source. */
  const char *abandoned;      /* Why the function cannot be verified at all, or NULL. */

  /* Pragmas. */
  map declarations, placeholders, meanings, shared_unknowns, faulty;
  map named_copies;  /* Of values with excess precision, by value and name in a pragma. */
  map callee_exacts; /* For exact.c. */
  const unfollowed_call *latest_call; /* NULL if a body has run since. */
  map comparisons;                    /* For instruction.c. */
  map owed;                           /* The `requires` proved at calls, by formula. */
  VECTOR(warrant *) exports;          /* Those of the `ensures` of the latest inlined calls. */
  bool entered;                       /* An activation has begun. */
  bool inlined; /* The outermost activation is a copy in a function without pragmas. */
  /* For vacuity.c. */
  map tested, stand_ins;
  knowledge generic;

  substitution meaning; /* From what a pragma spells to what it means. */
} run;

/* In control.c. */

void run_define(run *r, const definition **place, const value *given);
const value *run_defined(run *r, const definition *latest);
const value *run_operand(run *r, gappa_value index);
/* Makes this instruction of the top frame the current one. */
void run_move_to(run *r, gappa_value index);
/* All of them as one. The path is `never` if there is none. */
arrival run_merge(run *r, arrivals *list);
/* One pass through the blocks of a loop, from an arrival at its head. */
void run_blocks(run *r, const loop *l, arrival start);
/* The merged returns. */
arrival run_function(run *r, frame *callee);

/* In instruction.c, call.c, loop.c, marker.c, isolate.c and declaration.c. */

void run_instruction(run *r, gappa_value index);
void run_call(run *r, gappa_value index);
const value *call_result(run *r, const gappa_instruction *instruction);
void run_loop(run *r, const loop *l);
void run_marker(run *r, const gappa_instruction *instruction);
/* What the innermost activation may use of a value that unverified code computed before it. */
const value *marker_isolate(run *r, const value *v, bool assumed);
/* Makes the `let` of this marker unknown, if it has a value. */
void marker_forget(run *r, const gappa_marker *marker);
/* Whether it has its effect at this point of the top frame. */
bool marker_counts(const run *r, const gappa_marker *marker);
bool marker_is_goal(const gappa_marker *marker);

#endif
