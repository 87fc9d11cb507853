/* cmocka, with the headers that it needs first, and assertions on doubles that fail on NaN. */
#ifndef IRF_TESTS_TEST_H
#define IRF_TESTS_TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include <irf/common.h>

/* cmocka leaves by longjmp without declaring it; the abort tells static analysis. */
#define require(condition, ...)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define assert_at_most(value, limit)                                                               \
    do {                                                                                           \
        const double value_ = (value), limit_ = (limit);                                           \
        require(value_ <= limit_, "%s is %.6g, above %.6g", #value, value_, limit_);               \
    } while (0)

#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        const double value_ = (value), expected_ = (expected);                                     \
        require(fabs(value_ - expected_) <= (tolerance), "%s is %.17g, not %.17g", #value, value_, \
                expected_);                                                                        \
    } while (0)

#define assert_ok(call)                                                                            \
    do {                                                                                           \
        const irf_status status_ = (call);                                                         \
        require(status_ == IRF_OK, "%s: %s", #call, irf_status_message(status_));                  \
    } while (0)

#endif
