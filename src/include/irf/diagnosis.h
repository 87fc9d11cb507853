/* Why a fit is refused or ill-conditioned, and what would work. */
#ifndef IRF_DIAGNOSIS_H
#define IRF_DIAGNOSIS_H

#include <irf/plan.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The numbers never change; later releases may add more. */
typedef enum irf_cause {
    IRF_CAUSE_NONE = 0, /* the fit is well-conditioned */
    /* Too few of something, which `found` and `needed` count. */
    IRF_CAUSE_SAMPLES = 1,
    IRF_CAUSE_DIRECTIONS = 2,     /* distinct ones: the samples repeat */
    IRF_CAUSE_OPPOSITE_PAIRS = 3, /* distinct axes: the samples stand at both ends of them */
    IRF_CAUSE_RINGS = 4,          /* distinct latitudes */
    IRF_CAUSE_MERIDIANS = 5,      /* distinct great circles through the poles */
    /* Enough samples, in the wrong places. */
    IRF_CAUSE_GAP = 6,
    IRF_CAUSE_HEMISPHERE = 7, /* a gap of about half the sphere */
    IRF_CAUSE_ALIASING = 8,   /* a grid with no gap, too coarse somewhere */
    IRF_CAUSE_SPACING = 9,    /* scattered points with no wide gap, too sparse somewhere */
    IRF_CAUSE_WEIGHTS = 10,   /* the points would do, but their weights are very uneven */
    IRF_CAUSE_UNKNOWN = 11    /* a plan from moments has no points to examine */
} irf_cause;

/* Start from IRF_DIAGNOSIS_INIT. Later releases add fields only at the end. */
typedef struct irf_diagnosis {
    size_t size; /* sizeof(irf_diagnosis) */
    irf_cause cause;
    /* Band-limits (lmax + 1) that were tried with the plan's other options: the highest found to
     * give a fit, and to give one below IRF_CONDITION_WARN; 0 if none does. Above a few thousand
     * unknowns the search keeps to fits that converge quickly, so a higher one may work too. */
    int bandlimit, steady_bandlimit;
    /* Non-zero: the samples look like those of a signal that is the same at opposite points, and
     * its even degrees alone can be fitted at the plan's band-limit. */
    int even_degrees_work;
    size_t found, needed;                  /* 0 unless the cause is too few of something */
    double gap_theta, gap_phi, gap_radius; /* of irf_largest_gap; NaN if it was not sought */
    /* Whole sentences for the user, which name no option but lmax: what is wrong, and what would
     * work. Both are empty with IRF_CAUSE_NONE. */
    char explanation[512], advice[256];
} irf_diagnosis;

/* clang-format off */
#define IRF_DIAGNOSIS_INIT {sizeof(irf_diagnosis), IRF_CAUSE_NONE, 0, 0, 0, 0, 0, 0, 0, 0, "", ""}
/* clang-format on */

/* A lower-case name in static storage, such as "gap" or "opposite-pairs"; NULL for a value that is
 * not in the enumeration. */
IRF_API const char *irf_cause_name(irf_cause cause);

/* For a plan whose fit returned IRF_UNDETERMINED or deserves a warning, though any will do. It is
 * left as it was. Progress is reported as IRF_STAGE_CHECK and IRF_STAGE_PLAN.
 * Returns IRF_OK whatever it finds; or IRF_INVALID, IRF_TOO_LARGE, IRF_NO_MEMORY or IRF_CANCELLED.
 */
IRF_API irf_status irf_diagnose(irf_plan *plan, irf_diagnosis *diagnosis, irf_error *error);

#ifdef __cplusplus
}
#endif
#endif
