/* Types that every part of the API shares: complex numbers, statuses and errors. */
#ifndef IRF_COMMON_H
#define IRF_COMMON_H

#include <stddef.h>

#if defined(__GNUC__)
#define IRF_API __attribute__((visibility("default")))
#else
#define IRF_API
#endif

/* Two doubles, the real part first, in either language. */
#ifdef __cplusplus
#include <complex>
typedef std::complex<double> irf_complex;
extern "C" {
#else
typedef double _Complex irf_complex;
#endif

/* The numbers never change; later releases may add more. */
typedef enum irf_status {
    IRF_OK = 0,
    IRF_INVALID = 1,       /* an argument or input is not valid */
    IRF_NO_MEMORY = 2,     /* an allocation failed */
    IRF_TOO_LARGE = 3,     /* refused before it began: it would not fit in memory or the limits */
    IRF_UNDETERMINED = 4,  /* the samples do not determine the coefficients */
    IRF_NOT_CONVERGED = 5, /* the iteration limit came first; the outputs hold the estimate */
    IRF_CANCELLED = 6,     /* the progress callback asked to stop */
    IRF_IO = 7             /* reading or writing failed; for code built on the library */
} irf_status;

/* Why a call failed. Every `error` argument may be NULL, and is written only on failure. The
 * layout is fixed. */
typedef struct irf_error {
    irf_status status;
    char message[1024];
} irf_error;

/* A short description of a status, in static storage; never NULL. */
IRF_API const char *irf_status_message(irf_status status);

/* The library's version as "major.minor.patch", in static storage. */
IRF_API const char *irf_version(void);

#ifdef __cplusplus
}
#endif
#endif
