#include "harmonics/fft.h"

#include <pthread.h>

static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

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
    pthread_mutex_lock(&planner_lock);
    fftw_plan plan = fftw_plan_dft_1d(length, in, out, sign, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

fftw_plan irf_fft_plan_real(int length, double *data, int sign)
{
    pthread_mutex_lock(&planner_lock);
    fftw_plan plan = sign == FFTW_FORWARD
                         ? fftw_plan_dft_r2c_1d(length, data, (fftw_complex *)data, FFTW_ESTIMATE)
                         : fftw_plan_dft_c2r_1d(length, (fftw_complex *)data, data, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

void irf_fft_destroy(fftw_plan plan)
{
    if (!plan)
        return;
    pthread_mutex_lock(&planner_lock);
    fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner_lock);
}
