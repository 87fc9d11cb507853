#include "cli/frame/progress.h"

#include "base/machine.h"
#include "cli/frame/interrupt.h"

#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static const double first_delay = 0.5, interval = 0.1; /* seconds */
static const char erase_line[] = "\r\033[K";

static bool enabled;
static double start, next_showing;
static volatile sig_atomic_t is_showing;

void cli_progress_begin(bool wanted)
{
    enabled = wanted && isatty(STDERR_FILENO);
    start = irf_seconds();
    next_showing = start + first_delay;
}

bool cli_progress(const char *format, ...)
{
    if (enabled && irf_seconds() >= next_showing) {
        char text[68]; /* a line that wrapped could not be erased */
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(text, sizeof text, format, arguments);
        va_end(arguments);
        is_showing = true;
        (void)fprintf(stderr, "%s%s (%.0f s)", erase_line, text, irf_seconds() - start);
        (void)fflush(stderr);
        next_showing = irf_seconds() + interval;
    }
    return cli_interrupted();
}

int cli_library_progress(const irf_progress *progress, void *context)
{
    (void)context;
    if (progress->stage == IRF_STAGE_CHECK)
        return cli_progress("checking the coverage: step %d", progress->iteration);
    if (progress->stage == IRF_STAGE_SMOOTH)
        return cli_progress("choosing the smoothing: trial %d", progress->iteration);

    if (progress->stage != IRF_STAGE_SOLVE)
        return cli_progress("planning");
    if (isnan(progress->residual))
        return cli_progress("signal %zu: step %d", progress->signal + 1, progress->iteration);
    return cli_progress("signal %zu: iteration %d, residual %.1e", progress->signal + 1,
                        progress->iteration, progress->residual);
}

void cli_progress_clear(void)
{
    if (is_showing)
        is_showing = write(STDERR_FILENO, erase_line, sizeof erase_line - 1) < 0;
}
