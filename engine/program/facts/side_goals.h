/* Turns dependencies into the side goals of one goal, on the machine's path. */
#ifndef GAPPA_PROGRAM_FACTS_SIDE_GOALS_H
#define GAPPA_PROGRAM_FACTS_SIDE_GOALS_H

#include "program/facts/fact_base.h"

typedef struct {
  const dependency *part;
  const condition *where;
} obligation;

/* Set `known`, and leave the rest zero. */
typedef struct {
  knowledge *known;
  VECTOR(side_goal) sides;
  VECTOR(const goal_trust *) trusts;
  VECTOR(const warrant *) warrants; /* That spared it some side goals. */
  VECTOR(obligation) visited;
  map covered, stated, used;
  arena memory;
} obligations;

/* Adds the side goals of `needs` wherever `where` holds, each of which may use `given`. Returns
   whether `needs` rests on any side goal that has been added, now or before. */
bool obligations_add(obligations *o, const dependency *needs, const condition *where,
                     const prop *given);
/* Spares later goals all that was added, on executions that pass here. */
void obligations_discharge(obligations *o, const warrant *proof);
void obligations_clear(obligations *o);

#endif
