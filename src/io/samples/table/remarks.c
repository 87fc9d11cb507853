#include "io/samples/table/remarks.h"

enum { MOST_CLAUSE_WORDS = 40 };

static const struct axis_words {
    const char *angle, *backward, *forward;
    const char *joined; /* a unit or the angle, with the backward direction */
    char letter;
} vocabulary[] = {
    {"lon lons long longitude longitudes ", "west westward westwards ", "east eastward eastwards ",
     "degw degreew degreesw lonw wlon wlong ", 'W'},
    {"lat lats latitude latitudes ", "south southward southwards ", "north northward northwards ",
     "degreess ", 'S'},
};

static const char degree_words[] = "deg degs degree degrees \xC2\xB0 \xC2\xBA ";
static const char sense_words[] = "positive increase increases increasing grow grows growing "
                                  "measured counted reckoned ";
static const char link_words[] = "in is are the to toward towards of as given ";

/* Words and numbers, between two empty ones. */
typedef struct clause {
    irf_span words[MOST_CLAUSE_WORDS + 2];
    size_t count;
    const char *line_end;
    bool names_angle;
    bool tells_signs; /* its line does, as in "west longitudes and south latitudes are negative" */
} clause;

static bool is_letter(char character)
{
    return irf_lower(character) >= 'a' && irf_lower(character) <= 'z';
}

/* A run of letters, a number, a degree sign, or else one character. */
static irf_span take_word(irf_span *rest)
{
    const char *start = rest->start;
    if (!irf_skip_prefix(rest, "\xC2\xB0") && !irf_skip_prefix(rest, "\xC2\xBA"))
        for (rest->start++; rest->start < rest->end; rest->start++)
            if (!(is_letter(*start) ? is_letter(*rest->start)
                                    : irf_is_digit(*start) &&
                                          (irf_is_digit(*rest->start) || *rest->start == '.')))
                break;
    return (irf_span){start, rest->start};
}

static clause take_clause(irf_span *rest)
{
    clause found = {.line_end = rest->end};
    while (rest->start < rest->end && found.count < MOST_CLAUSE_WORDS) {
        const irf_span word = take_word(rest);
        if (irf_is_one_of(word, ", ; and "))
            break;
        if (is_letter(*word.start) || irf_is_digit(*word.start) || irf_span_size(word) > 1)
            found.words[++found.count] = word;
    }
    return found;
}

static bool has_word(const clause *text, const char *list)
{
    for (size_t i = 1; i <= text->count; i++)
        if (irf_is_one_of(text->words[i], list))
            return true;
    return false;
}

static bool is_among(irf_span word, const char *list)
{
    return word.start && irf_is_one_of(word, list);
}

/* The next word to that side, -1 or 1, that neither links nor is a unit. */
static irf_span neighbour(const clause *text, size_t place, int side)
{
    const irf_span *word = text->words + place + side;
    while (is_among(*word, link_words) || is_among(*word, degree_words))
        word += side;
    return *word;
}

/* But "0 to 360 west" is a convention. */
static bool is_place(irf_span word, const char *ends_of_range)
{
    return word.start && irf_is_digit(*word.start) && !irf_is_one_of(word, ends_of_range);
}

/* As in "South Atlantic". */
static bool begins_a_name(irf_span word, irf_span next)
{
    return next.start == word.end + 1 && irf_span_size(next) > 1 &&
           irf_lower(*word.start) != *word.start && irf_lower(*next.start) != *next.start &&
           !irf_is_one_of(next, sense_words);
}

/* W may be the watt of W/m2. */
static bool is_backward(const clause *text, size_t place, const struct axis_words *words)
{
    const irf_span word = text->words[place];
    if (irf_span_size(word) > 1)
        return irf_is_one_of(word, words->backward);
    return *word.start == words->letter && !(word.end < text->line_end && *word.end == '/') &&
           !is_among(text->words[place + 1], "m ");
}

static bool states_backward(const clause *text, size_t place, int axis)
{
    const struct axis_words *words = &vocabulary[axis];
    const irf_span word = text->words[place];
    const irf_span before = neighbour(text, place, -1), after = neighbour(text, place, 1);
    if (is_place(before, "360 "))
        return false;
    /* In small letters, degs is a plural. */
    if (irf_is_one_of(word, words->joined) ||
        (irf_span_is(word, "degs") && word.end[-1] == words->letter && *word.start == 'd'))
        return true;
    if (!is_backward(text, place, words))
        return false;
    if (is_among(text->words[place - 1], degree_words))
        return true;
    const bool has_sense = is_among(before, sense_words) || is_among(after, "positive ");
    if (has_sense)
        return text->names_angle || axis == 0;
    if (is_among(before, words->angle) && !text->tells_signs)
        return !is_place(after, "0 360 ") && !begins_a_name(word, after);
    if (is_among(after, words->angle) && !text->tells_signs)
        return !is_place(neighbour(text, place + 1, 1), "0 360 ");
    return text->names_angle && irf_span_size(word) > 1 && has_word(text, sense_words);
}

bool irf_says_backward(irf_span line, int axis)
{
    const struct axis_words *words = &vocabulary[axis];
    bool names_angle = false;
    const bool tells_signs = irf_contains(line, "negative") || irf_contains(line, "minus") ||
                             irf_contains(line, "- for");
    while (line.start < line.end) {
        clause text = take_clause(&line);
        const bool is_negative = has_word(&text, "negative minus ");
        const bool has_forward = has_word(&text, words->forward);
        /* A clause such as "positive west" has the subject of the one before it. */
        const bool goes_on = is_among(text.words[1], sense_words) ||
                             is_among(text.words[1], words->backward) ||
                             is_among(text.words[1], words->forward);
        text.tells_signs = tells_signs;
        text.names_angle = names_angle = (names_angle && goes_on) || has_word(&text, words->angle);
        if (is_negative && has_forward && names_angle && !has_word(&text, words->backward))
            return true;
        for (size_t place = 1; place <= text.count && !is_negative && !has_forward; place++)
            if (states_backward(&text, place, axis))
                return true;
    }
    return false;
}

bool irf_mentions_west(irf_span line)
{
    static const char *const words[] = {"west",  "ouest", "oeste", "ovest",
                                        "запад", "Запад", "з.д",   "西"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (irf_contains(line, words[i]))
            return true;
    return false;
}
