/* A comparison as text: one row for each partition, and a closing recommendation. */
#ifndef IRF_EXPERIMENTS_COMPARE_PRINTOUT_H
#define IRF_EXPERIMENTS_COMPARE_PRINTOUT_H

#include "experiments/compare/comparison.h"

#include <stdio.h>

void irf_print_comparison(FILE *stream, const irf_comparison_request *request,
                          const irf_comparison *comparison);

#endif
