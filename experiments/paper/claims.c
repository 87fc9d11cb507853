#include "experiments/paper/claims.h"

#include "experiments/paper/evidence_text.h"
#include "experiments/results.h"

#include <inttypes.h>
#include <unistd.h>

static const irf_claim CLAIMS[] = {
    {.name = "double_precision",
     .statement = "The error converges to double precision everywhere",
     .quotation = "the error converges to zero (1e-16, double precision) for all partition choices "
                  "and sampling schemes",
     .cases = "curves fall below 1e-14",
     .tally = irf_tally_precision,
     .explain = irf_explain_precision},
    {.name = "choice_4_quick",
     .former_name = "choice_4_fastest",
     .statement = "Choice 4 converges quickly",
     .quotation = "the error converges quickly for partition choice 4",
     .cases = "cases gain a digit a pass",
     .tally = irf_tally_choice_4,
     .explain = irf_explain_choice_4},
    {.name = "alternatives_faster",
     .statement = "Other partitions converge faster than choice 1",
     .quotation = "alternative choices for partitioning result in faster convergence and more "
                  "accurate computation of the SHT",
     .cases = "comparisons favour the other",
     .tally = irf_tally_alternatives,
     .explain = irf_explain_alternatives},
    {.name = "closed_form",
     .statement = "The closed form gives the residual",
     .quotation =
         "The convergence of the error is in agreement with the formulation of the residual",
     .cases = "curves match it to 1e-12",
     .tally = irf_tally_closed_form,
     .explain = irf_explain_closed_form},
    {.name = "more_samples_faster",
     .statement = "More samples converge faster",
     .quotation = "the error converges quickly for a greater number of samples",
     .cases = "cases need fewer passes",
     .tally = irf_tally_more_samples,
     .explain = irf_explain_more_samples},
};

enum { CLAIM_COUNT = sizeof CLAIMS / sizeof *CLAIMS };

const irf_claim *irf_claim_at(size_t index)
{
    return index < CLAIM_COUNT ? &CLAIMS[index] : NULL;
}

void irf_print_tally(FILE *stream, const irf_claim *claim, irf_tally tally)
{
    (void)fprintf(stream, "%d of %d %s", tally.true_cases, tally.cases, claim->cases);
}

void irf_print_claims(FILE *stream, const irf_findings *findings)
{
    (void)fprintf(stream,
                  "# The paper's claims, measured\n\n"
                  "Elahi, Khalid, Kennedy and McEwen (2017), arXiv:1709.02503, at L = %d with seed "
                  "%" PRIu64 ". irf writes this page\nfrom the result files beside it. A claim "
                  "holds if it is true in every case measured, and in part if in some.\n\n"
                  "| Claim | Measured | Verdict |\n|---|---|---|\n",
                  IRF_PAPER_BANDLIMIT, findings->seed);
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        const irf_tally tally = CLAIMS[i].tally(findings);
        (void)fprintf(stream, "| %s | ", CLAIMS[i].statement);
        irf_print_tally(stream, &CLAIMS[i], tally);
        (void)fprintf(stream, " | **%s** |\n", irf_verdict(tally));
    }
    for (size_t i = 0; i < CLAIM_COUNT; i++) {
        (void)fprintf(stream, "\n## %s\n\n> %s\n\n", CLAIMS[i].statement, CLAIMS[i].quotation);
        CLAIMS[i].explain(stream, findings);
    }
}

irf_status irf_gather_findings(irf_hdf5 *paper, const char *folder, irf_findings *findings,
                               irf_error *error)
{
    irf_status status = irf_read_findings(paper, findings, error);
    if (status == IRF_OK)
        status = irf_read_ensemble_evidence(folder, &findings->ensemble, error);
    if (status == IRF_OK)
        status = irf_read_oversampling_evidence(folder, &findings->oversampling, error);
    return status;
}

irf_status irf_write_claims(const char *folder, irf_error *error)
{
    const irf_file_path paper_path = irf_path_in(folder, "results/paper.h5");
    if (access(paper_path.text, F_OK) != 0)
        return IRF_OK;
    irf_hdf5 *paper = irf_hdf5_open(paper_path.text);
    irf_findings findings;
    irf_output output = {0};
    irf_status status = irf_gather_findings(paper, folder, &findings, error);
    if (status == IRF_OK)
        status = irf_output_open(&output, irf_path_in(folder, "results/claims.md").text, error);
    if (status == IRF_OK)
        irf_print_claims(output.stream, &findings);
    irf_hdf5_close(paper);
    return irf_output_finish(&output, status, error);
}
