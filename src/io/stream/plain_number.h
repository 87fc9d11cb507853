/* The quick way to read the usual number, which has a point and at most 19 digits. It is inline
 * because a large table spends most of its time here. */
#ifndef IRF_IO_STREAM_PLAIN_NUMBER_H
#define IRF_IO_STREAM_PLAIN_NUMBER_H

#include "io/stream/number.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>

/* A long double of 64 bits holds these exactly, so one product or quotient of them is correctly
 * rounded. That decides nearly every conversion, at a fraction of the C library's cost. */
enum { IRF_MAX_EXACT_DIGITS = 19, IRF_MAX_EXACT_POWER = LDBL_MANT_DIG >= 64 ? 27 : -1 };

static inline long double irf_scale_by_ten(long double value, int exponent)
{
    static const long double powers[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                         1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                         1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                         1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    return exponent < 0 ? value / powers[-exponent] : value * powers[exponent];
}

/* integer x 10^exponent, correctly rounded; false if this way cannot tell. The first case is from
 * W. D. Clinger, How to read floating point numbers accurately, PLDI 1990. */
static inline bool irf_convert_quickly(uint64_t integer, int exponent, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (FLT_EVAL_METHOD == 0 && integer >> DBL_MANT_DIG == 0 && abs(exponent) <= 22) {
        const double exact = (double)(int64_t)integer;
        *value = exponent < 0 ? exact / powers[-exponent] : exact * powers[exponent];
        return true;
    }
    if (abs(exponent) > IRF_MAX_EXACT_POWER)
        return false;
    /* Rounding twice goes wrong only from exactly half way between two doubles. */
    const long double precise = irf_scale_by_ten(integer, exponent);
    *value = (double)precise;
    const long double opposite = precise + (precise - *value);
    return precise == *value || (double)opposite != opposite;
}

/* Appends a run of digits to `integer`, modulo 2^64. It takes eight at a time, as the bytes of one
 * word, summed in pairs three times. No branch then depends on the length of a shorter run. */
static inline const char *irf_scan_digits(const char *next, const char *end, uint64_t *integer)
{
    static const uint64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    const uint64_t each = 0x0101010101010101;
    for (uint64_t word; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - next >= 8; next += 8) {
        memcpy(&word, next, sizeof word);
        word ^= '0' * each;
        const uint64_t others = ((word + 0x76 * each) | word) & 0x80 * each;
        const unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
        word = others ? word << 8 << (56 - 8 * count) : word;
        word = (word * 0xA01 >> 8) & 0x00FF00FF00FF00FF;
        word = (word * 0x640001 >> 16) & 0x0000FFFF0000FFFF;
        *integer = *integer * (others ? powers[count] : 100000000) + (word * 0x271000000001 >> 32);
        if (others)
            return next + count;
    }
    for (; next < end && irf_is_digit(*next); next++)
        *integer = 10 * *integer + (uint64_t)(*next - '0');
    return next;
}

/* `next` is at the letter. NULL unless from one to four digits follow it. */
static inline const char *irf_scan_exponent(const char *next, const char *end, int *exponent)
{
    const bool negative = ++next < end && *next == '-';
    const char *first = next + (next < end && (negative | (*next == '+')));
    uint64_t size = 0;
    next = irf_scan_digits(first, end, &size);
    if (next == first || next - first > 4)
        return NULL;
    *exponent += (int)size * (1 - 2 * negative);
    return next;
}

/* Reads the number that begins `text`, as irf_parse_number would, and returns its end; or returns
 * NULL, to decline. */
__attribute__((always_inline)) static inline const char *irf_scan_plain_number(irf_span text,
                                                                               irf_number *number)
{
    if (text.start == text.end)
        return NULL;
    const bool negative = *text.start == '-';
    const char *first = text.start + (negative | (*text.start == '+'));
    uint64_t integer = 0;
    const char *point = irf_scan_digits(first, text.end, &integer);
    const bool has_point = point < text.end && *point == '.';
    const char *last = has_point ? irf_scan_digits(point + 1, text.end, &integer) : point;
    const int whole = (int)(point - first), fraction = (int)(last - point) - has_point;
    int digits = whole + fraction, exponent = -fraction;
    for (const char *next = first; digits > IRF_MAX_EXACT_DIGITS && *next <= '0'; next++)
        digits -= *next == '0';
    const char *end = last < text.end && (*last | ' ') == 'e'
                          ? irf_scan_exponent(last, text.end, &exponent)
                          : last;
    double size;
    if (!end || digits == 0 || digits > IRF_MAX_EXACT_DIGITS ||
        !irf_convert_quickly(integer, exponent, &size))
        return NULL;
    *number = (irf_number){.value = size * (1 - 2 * negative),
                           .mark = has_point ? '.' : 0,
                           .may_be_grouped = fraction == 3 && (whole >= 1) & (whole <= 3) &
                                                                  (*first != '0') & (end == last)};
    return end;
}

#endif
