#include "solver/trust/diagnosis/words.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *irf_cause_name(irf_cause cause)
{
    static const char *const names[] = {"none",     "samples",   "directions", "opposite-pairs",
                                        "rings",    "meridians", "gap",        "hemisphere",
                                        "aliasing", "spacing",   "weights",    "unknown"};
    return (size_t)cause < sizeof names / sizeof *names ? names[cause] : NULL;
}

typedef struct text {
    char *characters;
    size_t size;
} text;

/* Adds a sentence. */
__attribute__((format(printf, 2, 3))) static void say(text to, const char *format, ...)
{
    size_t length = strlen(to.characters);
    if (length > 0 && length + 1 < to.size)
        to.characters[length++] = ' ';
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(to.characters + length, to.size - length, format, arguments);
    va_end(arguments);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void explain_shortage(text to, const irf_diagnosis *d, size_t samples, int lmax)
{
    const char *s = plural(d->found);
    if (d->cause == IRF_CAUSE_SAMPLES)
        say(to, "Degree %d needs at least %zu sample%s of positive weight, and has %zu.", lmax,
            d->needed, plural(d->needed), d->found);
    else if (d->cause == IRF_CAUSE_DIRECTIONS)
        say(to, "The %zu samples stand in only %zu distinct direction%s, and degree %d needs %zu.",
            samples, d->found, s, lmax, d->needed);
    else if (d->cause == IRF_CAUSE_OPPOSITE_PAIRS)
        say(to,
            "The %zu samples stand in opposite pairs, on only %zu distinct ax%s, and degree %d "
            "needs %zu.",
            samples, d->found, d->found == 1 ? "is" : "es", lmax, d->needed);
    else if (d->cause == IRF_CAUSE_RINGS)
        say(to, "The samples lie on only %zu ring%s of latitude, and degree %d needs %zu.",
            d->found, s, lmax, d->needed);
    else
        say(to,
            "The samples have too few longitudes: their meridians make %zu great circle%s, and "
            "degree %d needs %zu (%zu evenly spaced longitudes).",
            d->found, s, lmax, d->needed, 2 * d->needed);
}

static void explain_spread(text to, irf_cause cause, const irf_plan *plan, irf_layout layout)
{
    const int lmax = plan->basis.bandlimit - 1;
    if (cause == IRF_CAUSE_HEMISPHERE)
        say(to, "The samples cover only about one hemisphere.");
    else if (cause == IRF_CAUSE_ALIASING && layout == IRF_LAYOUT_HEALPIX)
        say(to,
            "The map covers the sphere, but HEALPix's polar rings have too few pixels for "
            "degree %d: above about 2.5 nside, different harmonics take nearly the same values on "
            "them (aliasing).",
            lmax);
    else if (cause == IRF_CAUSE_ALIASING)
        say(to,
            "The grid covers the sphere, but it is too coarse for degree %d: different "
            "harmonics take nearly the same values on it (aliasing).",
            lmax);
    else if (cause == IRF_CAUSE_SPACING)
        say(to,
            "The samples cover the sphere, but in places they are too sparse for degree %d: "
            "there are %zu for %zu coefficients, and irregular points need about twice as many as "
            "coefficients.",
            lmax, plan->sampling.samples_used, plan->basis.unknowns / plan->basis.components);
    else if (cause == IRF_CAUSE_WEIGHTS)
        say(to,
            "The points determine degree %d, but their weights are so uneven that a few samples "
            "outweigh the rest.",
            lmax);
    else if (cause == IRF_CAUSE_UNKNOWN)
        say(to,
            "The samples are too sparse somewhere for degree %d, or their weights too uneven; "
            "moments do not say which.",
            lmax);
}

static void advise(text to, const irf_diagnosis *d, int bandlimit)
{
    const int steady = d->steady_bandlimit - 1, highest = d->bandlimit - 1;
    if (d->cause == IRF_CAUSE_WEIGHTS)
        say(to, "Put a floor under the smallest sigmas, if they are not to be believed.");
    if (highest < 0)
        say(to, "No lower lmax gives a fit.");
    else if (d->bandlimit < bandlimit && steady >= 0 && steady < highest)
        say(to, "The fit works at lmax %d, and is well-conditioned at lmax %d.", highest, steady);
    else if (d->bandlimit < bandlimit)
        say(to, "The fit works at lmax %d.", highest);
    else if (steady >= 0)
        say(to, "The fit is well-conditioned at lmax %d.", steady);
    if (d->even_degrees_work)
        say(to, "If the signal is the same at opposite points, fit the even degrees alone: these "
                "samples determine them.");
}

void irf_word_diagnosis(irf_diagnosis *d, const irf_plan *plan, irf_findings findings)
{
    const text explanation = {d->explanation, sizeof d->explanation};
    const int lmax = plan->basis.bandlimit - 1;
    const double degrees = 180 / M_PI;
    if (d->needed > 0)
        explain_shortage(explanation, d, plan->sampling.samples_used, lmax);
    else
        explain_spread(explanation, d->cause, plan, findings.layout);
    if (findings.has_gap)
        say(explanation,
            "The largest gap is %.1f degrees in radius, centred at lon %.1f, lat %.1f; degree %d "
            "has features %.3g degrees across.",
            d->gap_radius * degrees, remainder(d->gap_phi * degrees, 360),
            90 - d->gap_theta * degrees, lmax, 180.0 / fmax(lmax, 1));
    if (plan->system.penalty.weights && d->cause != IRF_CAUSE_WEIGHTS)
        say(explanation, "The penalty is too light to make up for that.");
    advise((text){d->advice, sizeof d->advice}, d, plan->basis.bandlimit);
}
