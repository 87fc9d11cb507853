#include "cli/frame/interrupt.h"

#include "base/machine.h"
#include "cli/frame/progress.h"

#include <signal.h>

static volatile sig_atomic_t noted, at_once;

void cli_pass_on_interrupt(void)
{
    if (!noted)
        return;
    cli_progress_clear();
    (void)signal(noted, SIG_DFL);
    (void)raise(noted);
}

static void note_signal(int number)
{
    /* One request may arrive twice: `timeout` signals both the process and its group. */
    static _Atomic double first_time;
    if (!noted)
        first_time = irf_seconds();
    noted = number;
    if (at_once || irf_seconds() - first_time > 0.2)
        cli_pass_on_interrupt();
}

void cli_catch_signals(void)
{
    static const int requests[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++) {
        /* One that is ignored, as under nohup, stays so. */
        struct sigaction before;
        if (sigaction(requests[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            (void)sigaction(requests[i], &action, NULL);
    }
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
}

void cli_stop_at_once(bool allowed)
{
    at_once = allowed;
    if (allowed)
        cli_pass_on_interrupt();
}

bool cli_interrupted(void)
{
    return noted != 0;
}
