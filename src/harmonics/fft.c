#include "harmonics/fft.h"

#include <pthread.h>

static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_planner(void)
{
    pthread_mutex_lock(&planner_lock);
}

static void unlock_planner(void)
{
    pthread_mutex_unlock(&planner_lock);
}

/* A fork waits for the planner, or the child would inherit it half changed and locked for ever. */
__attribute__((constructor)) static void guard_planner_across_forks(void)
{
    (void)pthread_atfork(lock_planner, unlock_planner, unlock_planner);
}

int irf_fft_size(int least)
{
    for (int sixteens = least > 16 ? (least + 15) / 16 : 1;; sixteens++) {
        int rest = sixteens;
        for (int factor = 2; factor <= 5; factor++)
            while (rest % factor == 0)
                rest /= factor;
        if (rest == 1)
            return 16 * sixteens;
    }
}

fftw_plan irf_fft_plan_complex(int length, fftw_complex *in, fftw_complex *out, int sign)
{
    lock_planner();
    fftw_plan plan = fftw_plan_dft_1d(length, in, out, sign, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    unlock_planner();
    return plan;
}

fftw_plan irf_fft_plan_real(int length, double *data, int sign)
{
    lock_planner();
    fftw_plan plan = sign == FFTW_FORWARD
                         ? fftw_plan_dft_r2c_1d(length, data, (fftw_complex *)data, FFTW_ESTIMATE)
                         : fftw_plan_dft_c2r_1d(length, (fftw_complex *)data, data, FFTW_ESTIMATE);
    unlock_planner();
    return plan;
}

void irf_fft_destroy(fftw_plan plan)
{
    if (!plan)
        return;
    lock_planner();
    fftw_destroy_plan(plan);
    unlock_planner();
}
