#include "io/stream/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* No double's rounding depends on more digits than this. */
enum { MAX_DIGITS = 780, MAX_EXPONENT = 100000000 };

/* A long double of 64 bits holds these exactly, so one product or quotient of them is correctly
 * rounded. That decides nearly every conversion, at a fraction of the C library's cost. */
enum { MAX_EXACT_DIGITS = 19, MAX_EXACT_POWER = LDBL_MANT_DIG >= 64 ? 27 : -1 };

static long double scale(long double value, int exponent)
{
    static const long double powers[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                         1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                         1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                         1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    return exponent < 0 ? value / powers[-exponent] : value * powers[exponent];
}

/* digits x 10^exponent, with no leading zeros. */
typedef struct decimal {
    char digits[MAX_DIGITS + 16];
    int count, exponent;
    uint64_t integer; /* the digits' value, modulo 2^64 */
} decimal;

/* Returns whether the sign is a minus. */
static bool take_sign(irf_span *text)
{
    if (text->start == text->end || irf_is_digit(*text->start))
        return false;
    if (*text->start == '-' || *text->start == '+')
        return *text->start++ == '-';
    return irf_skip_prefix(text, "\xE2\x88\x92");
}

/* Returns how many there were. */
static int take_digits(irf_span *text, decimal *number)
{
    const char *first = text->start, *next = first;
    int count = number->count;
    uint64_t integer = number->integer;
    while (count == 0 && next < text->end && *next == '0')
        next++;
    for (; next < text->end && irf_is_digit(*next); next++) {
        integer = 10 * integer + (uint64_t)(*next - '0');
        if (count < MAX_DIGITS) {
            number->digits[count++] = *next;
        } else {
            number->exponent++;
            if (*next != '0' && number->digits[MAX_DIGITS - 1] == '0')
                number->digits[MAX_DIGITS - 1] = '1'; /* enough to break a tie */
        }
    }
    number->count = count;
    number->integer = integer;
    text->start = next;
    return (int)(next - first);
}

static bool take_exponent(irf_span *text, decimal *number)
{
    const char letter = irf_lower(*text->start);
    if (letter != 'e' && letter != 'd')
        return true;
    text->start++;
    const bool negative = take_sign(text);
    const char *first = text->start;
    int exponent = 0;
    for (; text->start < text->end && irf_is_digit(*text->start); text->start++)
        if (exponent < MAX_EXPONENT)
            exponent = 10 * exponent + (*text->start - '0');
    number->exponent += negative ? -exponent : exponent;
    return text->start > first;
}

/* integer x 10^exponent, correctly rounded; false if this way cannot tell. The first case is from
 * W. D. Clinger, How to read floating point numbers accurately, PLDI 1990. */
static inline bool convert_quickly(uint64_t integer, int exponent, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (FLT_EVAL_METHOD == 0 && integer >> DBL_MANT_DIG == 0 && abs(exponent) <= 22) {
        const double exact = (double)(int64_t)integer;
        *value = exponent < 0 ? exact / powers[-exponent] : exact * powers[exponent];
        return true;
    }
    if (abs(exponent) > MAX_EXACT_POWER)
        return false;
    /* Rounding twice goes wrong only from exactly half way between two doubles. */
    const long double precise = scale(integer, exponent);
    *value = (double)precise;
    const long double opposite = precise + (precise - *value);
    return precise == *value || (double)opposite != opposite;
}

static double to_double(decimal *number)
{
    double value = 0;
    if (number->count == 0 || (number->count <= MAX_EXACT_DIGITS &&
                               convert_quickly(number->integer, number->exponent, &value)))
        return value;
    int exponent = abs(number->exponent);
    /* Without a decimal mark, strtod does not depend on the locale. */
    char *tail = number->digits + number->count;
    memcpy(tail, number->exponent < 0 ? "e-00000" : "e+00000", 8);
    exponent = exponent > 99999 ? 99999 : exponent;
    for (int place = 6; exponent > 0; place--, exponent /= 10)
        tail[place] = (char)('0' + exponent % 10);
    return strtod(number->digits, NULL);
}

static irf_number parse_word(irf_span text)
{
    if (irf_span_size(text) > sizeof "\xE2\x88\x92"
                                     "infinity")
        return (irf_number){.kind = IRF_CELL_TEXT, .value = NAN};
    irf_span unsigned_text = text;
    const bool negative = take_sign(&unsigned_text);
    if (irf_is_one_of(unsigned_text, "inf infinity "))
        return (irf_number){.value = negative ? -INFINITY : INFINITY};
    const bool missing = text.start == text.end || irf_is_one_of(unsigned_text, "nan nan(ind) ") ||
                         irf_is_one_of(text, "na n/a #n/a <na> null none ");
    return (irf_number){.kind = missing ? IRF_CELL_MISSING : IRF_CELL_TEXT, .value = NAN};
}

irf_number irf_parse_number(irf_span text)
{
    irf_number result = {0};
    decimal number;
    number.count = number.exponent = 0;
    number.integer = 0;
    irf_span rest = text;
    const bool negative = take_sign(&rest);
    const int whole = take_digits(&rest, &number), significant = number.count;
    int fraction = 0;
    if (rest.start < rest.end && (*rest.start == '.' || *rest.start == ',')) {
        result.mark = *rest.start++;
        fraction = take_digits(&rest, &number);
        number.exponent -= fraction;
        result.may_be_grouped = fraction == 3 && whole >= 1 && whole <= 3 && significant == whole &&
                                rest.start == rest.end;
    }
    if (whole + fraction == 0 || (result.mark == ',' && fraction == 0) ||
        (rest.start < rest.end && !take_exponent(&rest, &number)))
        return parse_word(text);
    result.in_degrees = rest.start < rest.end && irf_is_one_of(rest, "\xC2\xB0 \xB0 ");
    if (rest.start < rest.end && !result.in_degrees)
        return parse_word(text);
    result.value = negative ? -to_double(&number) : to_double(&number);
    return result;
}

static inline const char *scan_digits(const char *next, const char *end, uint64_t *integer)
{
    for (; next < end && irf_is_digit(*next); next++)
        *integer = 10 * *integer + (uint64_t)(*next - '0');
    return next;
}

/* Takes eight digits at a time, as the bytes of one word, by summing them in pairs three times. */
static inline const char *scan_many_digits(const char *next, const char *end, uint64_t *integer)
{
    const uint64_t each = 0x0101010101010101;
    for (uint64_t word; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - next >= 8; next += 8) {
        memcpy(&word, next, sizeof word);
        word ^= '0' * each;
        if (((word + 0x76 * each) | word) & 0x80 * each)
            break;
        word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
        word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
        *integer = *integer * 100000000 + (uint32_t)(word * 10000 + (word >> 32));
    }
    return scan_digits(next, end, integer);
}

/* `next` is at the letter. NULL unless from one to four digits follow it. */
static inline const char *scan_exponent(const char *next, const char *end, int *exponent)
{
    const bool negative = ++next < end && *next == '-';
    const char *first = next + (negative || (next < end && *next == '+'));
    uint64_t size = 0;
    next = scan_digits(first, end, &size);
    if (next == first || next - first > 4)
        return NULL;
    *exponent += negative ? -(int)size : (int)size;
    return next;
}

const char *irf_scan_plain_number(irf_span text, irf_number *number)
{
    if (text.start == text.end)
        return NULL;
    const bool negative = *text.start == '-';
    const char *first = text.start + (negative | (*text.start == '+'));
    uint64_t integer = 0;
    const char *point = scan_digits(first, text.end, &integer);
    const bool has_point = point < text.end && *point == '.';
    const char *last = has_point ? scan_many_digits(point + 1, text.end, &integer) : point;
    const int whole = (int)(point - first), fraction = (int)(last - point) - has_point;
    int digits = whole + fraction, exponent = -fraction;
    for (const char *next = first; digits > MAX_EXACT_DIGITS && *next <= '0'; next++)
        digits -= *next == '0';
    const char *end =
        last < text.end && (*last | ' ') == 'e' ? scan_exponent(last, text.end, &exponent) : last;
    double size;
    if (!end || digits == 0 || digits > MAX_EXACT_DIGITS ||
        !convert_quickly(integer, exponent, &size))
        return NULL;
    *number = (irf_number){.value = size * (1 - 2 * negative),
                           .mark = has_point ? '.' : 0,
                           .may_be_grouped = fraction == 3 && whole >= 1 && whole <= 3 &&
                                             *first != '0' && end == last};
    return end;
}

/* Writes the first `count` digits of a finite `size`, rounded, and returns the first's power of
 * ten. */
static int leading_digits(double size, int count, char *digits)
{
    const int exponent = size > 0 ? (int)floor(log10(size)) : 0, shift = count - 1 - exponent;
    const long double scaled = abs(shift) <= MAX_EXACT_POWER ? scale(size, shift) : -1;
    if (scaled > scale(1, count - 1) && scaled < scale(1, count) - 1) {
        uint64_t integer = (uint64_t)scaled;
        const long double fraction = scaled - integer;
        /* `scaled` is below 1e17, so it is right to within 0.004. */
        if (fabsl(fraction - 0.5L) > 0.01) {
            for (integer += fraction > 0.5; count > 0; integer /= 10)
                digits[--count] = (char)('0' + integer % 10);
            return exponent;
        }
    }
    char text[sizeof(irf_numeral)];
    (void)snprintf(text, sizeof text, "%.*e", count - 1, size);
    const char *next = text;
    for (; *next != 'e'; next++)
        if (irf_is_digit(*next))
            *digits++ = *next;
    return (int)strtol(next + 1, NULL, 10);
}

static char *put_exponent(char *next, int exponent)
{
    *next++ = 'e';
    *next++ = exponent < 0 ? '-' : '+';
    exponent = abs(exponent);
    for (int place = exponent >= 100 ? 100 : 10; place > 0; place /= 10)
        *next++ = (char)('0' + exponent / place % 10);
    return next;
}

static irf_numeral print(double value, int count, bool general)
{
    irf_numeral numeral = {"-"};
    char digits[DBL_DECIMAL_DIG] = {0}, *next = numeral.text + (signbit(value) && !isnan(value));
    if (!isfinite(value)) {
        memcpy(next, isnan(value) ? "nan" : "inf", 4);
        return numeral;
    }
    const int exponent = leading_digits(fabs(value), count, digits);
    const bool fixed = general && exponent >= -4 && exponent < count;
    const int whole = fixed ? exponent + 1 : 1;
    while (general && count > whole && count > 1 && digits[count - 1] == '0')
        count--;
    for (int place = whole > 0 ? 0 : whole - 1; place < count; place++) {
        if (place == whole)
            *next++ = '.';
        *next++ = (char)(place < 0 ? '0' : digits[place]);
    }
    *(fixed ? next : put_exponent(next, exponent)) = '\0';
    return numeral;
}

irf_numeral irf_print_number(double value, int digits)
{
    return print(value, digits, true);
}

irf_numeral irf_print_scientific(double value)
{
    return print(value, DBL_DECIMAL_DIG, false);
}

irf_numeral irf_print_shortest(double value)
{
    const irf_numeral brief = irf_print_number(value, 15);
    return irf_parse_number(irf_span_of(brief.text)).value == value ? brief
                                                                    : irf_print_number(value, 17);
}
