#include "io/stream/number.h"

#include "io/stream/plain_number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* No double's rounding depends on more digits than this. */
enum { MAX_DIGITS = 780, MAX_EXPONENT = 100000000 };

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

static double to_double(decimal *number)
{
    double value = 0;
    if (number->count == 0 || (number->count <= IRF_MAX_EXACT_DIGITS &&
                               irf_convert_quickly(number->integer, number->exponent, &value)))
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

/* Writes the first `count` digits of a finite `size`, rounded, and returns the first's power of
 * ten. */
static int leading_digits(double size, int count, char *digits)
{
    const int exponent = size > 0 ? (int)floor(log10(size)) : 0, shift = count - 1 - exponent;
    const long double scaled =
        abs(shift) <= IRF_MAX_EXACT_POWER ? irf_scale_by_ten(size, shift) : -1;
    if (scaled > irf_scale_by_ten(1, count - 1) && scaled < irf_scale_by_ten(1, count) - 1) {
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
