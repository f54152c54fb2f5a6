/* What is read off a problem before any proof. */
#ifndef GAPPA_SEARCH_GOALS_SURVEY_H
#define GAPPA_SEARCH_GOALS_SURVEY_H

#include "search/analysis/analysis.h"

/* Finds the inputs, and the kinds of arithmetic that the problem has. */
void survey_problem(prover *p);
/* Starts from the survey again, after a change in what counts as an input. */
void forget_entries(prover *p);
/* The denominators that the options allow to be taken as non-zero, and that the hypotheses do not
   show to be. Those that only a hint has are left out, unless `of_hints`. */
term_list assumed_denominators(prover *p, bool of_hints);

#endif
