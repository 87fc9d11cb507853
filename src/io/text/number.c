#include "io/text/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* No double's rounding depends on more digits than this. */
enum { MAX_DIGITS = 780, MAX_EXACT_POWER = 22, MAX_EXPONENT = 100000000 };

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
            number->digits[MAX_DIGITS - 1] |= (char)(*next != '0'); /* enough to break a tie */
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
    static const double powers[MAX_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number->count == 0)
        return 0;
    /* Both operands are exact, so the one rounding is correct (Clinger 1990). */
    int exponent = abs(number->exponent);
    if (number->count <= 15 && exponent <= MAX_EXACT_POWER)
        return number->exponent < 0 ? (double)number->integer / powers[exponent]
                                    : (double)number->integer * powers[exponent];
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
    const bool degree_sign = rest.start < rest.end && irf_is_one_of(rest, "\xC2\xB0 \xB0 ");
    if (rest.start < rest.end && !degree_sign)
        return parse_word(text);
    result.value = negative ? -to_double(&number) : to_double(&number);
    return result;
}

/* Replaces the locale's decimal mark, which may be several bytes. */
static irf_numeral with_point(irf_numeral numeral)
{
    char *mark = numeral.text + strspn(numeral.text, "+-0123456789aefin");
    if (*mark && *mark != '.') {
        const char *rest = mark + strcspn(mark, "0123456789");
        *mark = '.';
        memmove(mark + 1, rest, strlen(rest) + 1);
    }
    return numeral;
}

irf_numeral irf_print_number(double value, int digits)
{
    irf_numeral numeral;
    (void)snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, value);
    return with_point(numeral);
}

irf_numeral irf_print_scientific(double value)
{
    irf_numeral numeral;
    (void)snprintf(numeral.text, sizeof numeral.text, "%.16e", value);
    return with_point(numeral);
}

irf_numeral irf_print_shortest(double value)
{
    const irf_numeral brief = irf_print_number(value, 15);
    return irf_parse_number(irf_span_of(brief.text)).value == value ? brief
                                                                    : irf_print_number(value, 17);
}
