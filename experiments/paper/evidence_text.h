/* The measurements behind each claim, as a section of Markdown. */
#ifndef IRF_EXPERIMENTS_PAPER_EVIDENCE_TEXT_H
#define IRF_EXPERIMENTS_PAPER_EVIDENCE_TEXT_H

#include "experiments/paper/findings.h"

#include <stdio.h>

void irf_explain_precision(FILE *stream, const irf_findings *findings);
void irf_explain_choice_4(FILE *stream, const irf_findings *findings);
void irf_explain_alternatives(FILE *stream, const irf_findings *findings);
void irf_explain_closed_form(FILE *stream, const irf_findings *findings);
void irf_explain_more_samples(FILE *stream, const irf_findings *findings);

#endif
