#include "io/stream/angle.h"

enum { LONGEST_ANGLE = 64, PARTS = 3 };

/* The marks of degrees or hours, of minutes and of seconds, in UTF-8 and in Windows' code page. A
 * mark comes before any that begins it. Quotes are doubled within a quoted cell. The last three are
 * a raised h, m and s. */
static const struct symbol {
    const char *text;
    int part;
    bool is_letter;
} symbols[] = {
    {"\xC2\xB0", 0, false},
    {"\xC2\xBA", 0, false},
    {"\xCB\x9A", 0, false},
    {"\xB0", 0, false},
    {"\xBA", 0, false},
    {"deg", 0, false},
    {"d", 0, true},
    {"h", 0, true},
    {"''", 2, false},
    {"\"\"", 2, false},
    {"\"", 2, false},
    {"\xE2\x80\xB3", 2, false},
    {"\xE2\x80\x9D", 2, false},
    {"\x94", 2, false},
    {"\xE2\x80\xB2\xE2\x80\xB2", 2, false},
    {"'", 1, false},
    {"\xE2\x80\xB2", 1, false},
    {"\xE2\x80\x99\xE2\x80\x99", 2, false},
    {"\xE2\x80\x99", 1, false},
    {"\xC2\xB4", 1, false},
    {"\x92", 1, false},
    {"m", 1, true},
    {"\xCA\xB0", 0, false},
    {"\xE1\xB5\x90", 1, false},
    {"\xCB\xA2", 2, false},
};

unsigned irf_parse_direction(irf_span text)
{
    static const char *const words[] = {"n n. north northern ",
                                        "s s. south southern ",
                                        "e e. east eastern ",
                                        "w w. west western ",
                                        "+ ",
                                        "- ",
                                        "\xE2\x88\x92 "};
    for (unsigned i = 0; i < sizeof words / sizeof *words && text.start < text.end; i++)
        if (irf_lower(*text.start) == words[i][0] && irf_is_one_of(text, words[i]))
            return 1U << i > IRF_MINUS ? IRF_MINUS : 1U << i;
    return 0;
}

static unsigned take_hemisphere(irf_span *rest)
{
    irf_span word = {rest->start, rest->start};
    while (word.end < rest->end && irf_lower(*word.end) >= 'a' && irf_lower(*word.end) <= 'z')
        word.end++;
    const unsigned direction = word.start < word.end ? irf_parse_direction(word) : 0;
    if (direction)
        *rest = irf_trim((irf_span){word.end, rest->end});
    return direction;
}

static const struct symbol *take_symbol(irf_span *rest)
{
    *rest = irf_trim(*rest);
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols && rest->start < rest->end; i++)
        if (*rest->start == symbols[i].text[0] && irf_skip_prefix(rest, symbols[i].text)) {
            *rest = irf_trim(*rest);
            return &symbols[i];
        }
    return NULL;
}

static irf_number take_numeral(irf_span *rest)
{
    irf_span digits = {rest->start, rest->start};
    while (digits.end < rest->end &&
           (irf_is_digit(*digits.end) || *digits.end == '.' || *digits.end == ','))
        digits.end++;
    rest->start = digits.end;
    return digits.start < digits.end ? irf_parse_number(digits)
                                     : (irf_number){.kind = IRF_CELL_TEXT};
}

/* The s that closes 12h30m15s. It is not the south of 26d52m12S. */
static void take_seconds_letter(irf_span *rest, const struct symbol *minutes)
{
    if (minutes && minutes->is_letter && irf_skip_prefix(rest, "s"))
        *rest = irf_trim(*rest);
}

static irf_angle_unit unit_of(const struct symbol *symbol)
{
    return !symbol                                               ? IRF_ANGLES_DEFAULT
           : symbol->text[0] == 'h' || symbol->text[0] == '\xCA' ? IRF_ANGLES_HOURS
           : symbol->part == 0                                   ? IRF_ANGLES_DEGREES
           : symbol->part == 1                                   ? IRF_ANGLES_ARCMINUTES
                                                                 : IRF_ANGLES_ARCSECONDS;
}

/* Only the last part may have a fraction, and those after the first are at most 60. */
static bool take_parts(irf_span *rest, bool takes_hyphens, irf_written_angle *angle)
{
    static const double per_whole[PARTS] = {1, 60, 3600};
    const struct symbol *previous = NULL;
    for (int part = 0; part < PARTS; part++) {
        const irf_number number = take_numeral(rest);
        if (number.kind != IRF_CELL_NUMBER || (part > 0 && (angle->mark || number.value > 60)))
            return false;
        angle->value += number.value / per_whole[part];
        angle->mark = number.mark;
        angle->is_sexagesimal = part > 0;
        const struct symbol *symbol = take_symbol(rest);
        angle->is_evident |= symbol && (!symbol->is_letter || part > 0);
        if (part == 0)
            angle->unit = unit_of(symbol);
        if (symbol && symbol->part != part)
            return part == 0;
        if (!symbol && part == 2)
            take_seconds_letter(rest, previous);
        const bool has_colon =
            !symbol && part < 2 &&
            (irf_skip_prefix(rest, ":") || (takes_hyphens && irf_skip_prefix(rest, "-")));
        if (!has_colon && (rest->start == rest->end || !irf_is_digit(*rest->start)))
            break;
        previous = symbol;
    }
    return true;
}

bool irf_parse_angle(irf_span text, irf_written_angle *angle)
{
    *angle = (irf_written_angle){0};
    if (irf_span_size(text) > LONGEST_ANGLE)
        return false;
    const unsigned before = take_hemisphere(&text);
    const bool negative = irf_skip_prefix(&text, "-") || irf_skip_prefix(&text, "\xE2\x88\x92");
    if (!negative)
        (void)irf_skip_prefix(&text, "+");
    /* Only its hemisphere tells 26-52-12S from a date. */
    const bool takes_hyphens = text.start < text.end && strchr("NSEW", text.end[-1]);
    if (!take_parts(&text, takes_hyphens, angle))
        return false;
    angle->ends_in_s = irf_span_size(text) == 1 && *text.start == 's';
    angle->direction = before ? before : take_hemisphere(&text);
    angle->is_evident |= before ? angle->mark || angle->is_sexagesimal : angle->direction != 0;
    if (negative || (angle->direction & IRF_BACKWARD))
        angle->value = -angle->value;
    return text.start == text.end;
}

irf_cell_kind irf_classify_cell(irf_span text)
{
    const irf_cell_kind kind = irf_parse_number(text).kind;
    irf_written_angle angle;
    return kind == IRF_CELL_TEXT && irf_parse_angle(text, &angle) && angle.is_evident
               ? IRF_CELL_NUMBER
               : kind;
}
