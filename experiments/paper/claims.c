#include "experiments/paper/claims.h"

#include "experiments/paper/evidence_text.h"
#include "experiments/results.h"

#include <inttypes.h>
#include <unistd.h>

static const irf_claim CLAIMS[] = {
    {"double_precision", "The error converges to double precision everywhere",
     "curves fall below 1e-14", irf_tally_precision, irf_explain_precision},
    {"choice_4_fastest", "Choice 4 is fastest", "cases have it first", irf_tally_choice_4,
     irf_explain_choice_4},
    {"alternatives_faster", "Other partitions converge faster than choice 1",
     "cases have a faster choice", irf_tally_alternatives, irf_explain_alternatives},
    {"closed_form", "The closed form gives the residual", "curves match it to 1e-12",
     irf_tally_closed_form, irf_explain_closed_form},
    {"more_samples_faster", "More samples converge faster", "cases need fewer passes",
     irf_tally_more_samples, irf_explain_more_samples},
};

enum { CLAIM_COUNT = sizeof CLAIMS / sizeof *CLAIMS };

const irf_claim *irf_claim_at(size_t index)
{
    return index < CLAIM_COUNT ? &CLAIMS[index] : NULL;
}

void irf_print_tally(FILE *stream, const irf_claim *claim, irf_tally tally)
{
    (void)fprintf(stream, "%d of %d %s", tally.true_cases, tally.cases, claim->cases);
    if (tally.ties > 0)
        (void)fprintf(stream, ", %d of them only tied", tally.ties);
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
        (void)fprintf(stream, "\n## %s\n\n", CLAIMS[i].statement);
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
