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
} clause;

static bool is_letter(char character)
{
    return irf_lower(character) >= 'a' && irf_lower(character) <= 'z';
}

/* A run of letters or of digits, a degree sign, or else one character. */
static irf_span take_word(irf_span *rest)
{
    const char *start = rest->start;
    if (!irf_skip_prefix(rest, "\xC2\xB0") && !irf_skip_prefix(rest, "\xC2\xBA"))
        for (rest->start++; rest->start < rest->end; rest->start++)
            if (!(is_letter(*start) ? is_letter(*rest->start)
                                    : irf_is_digit(*start) && irf_is_digit(*rest->start)))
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
static bool is_place(irf_span word)
{
    return word.start && irf_is_digit(*word.start) && !irf_is_one_of(word, "0 360 ");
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

static bool states_backward(const clause *text, size_t place, int axis, bool names_angle)
{
    const struct axis_words *words = &vocabulary[axis];
    const irf_span word = text->words[place];
    const irf_span before = neighbour(text, place, -1), after = neighbour(text, place, 1);
    if (is_place(before))
        return false;
    /* In small letters, degs is a plural. */
    if (irf_is_one_of(word, words->joined) ||
        (irf_span_is(word, "degs") && word.end[-1] == words->letter && *word.start == 'd'))
        return true;
    if (!is_backward(text, place, words))
        return false;
    if (is_among(text->words[place - 1], degree_words))
        return true;
    if (is_among(before, words->angle))
        return !is_place(after);
    if (is_among(after, words->angle))
        return !is_place(neighbour(text, place + 1, 1));
    return names_angle
               ? has_word(text, sense_words)
               : axis == 0 && (is_among(before, sense_words) || is_among(after, "positive "));
}

bool irf_says_backward(irf_span line, int axis)
{
    const struct axis_words *words = &vocabulary[axis];
    bool names_angle = false;
    while (line.start < line.end) {
        const clause text = take_clause(&line);
        const bool is_negative = has_word(&text, "negative minus ");
        const bool has_forward = has_word(&text, words->forward);
        /* A clause such as "positive west" has the subject of the one before it. */
        const bool goes_on = is_among(text.words[1], sense_words) ||
                             is_among(text.words[1], words->backward) ||
                             is_among(text.words[1], words->forward);
        names_angle = (names_angle && goes_on) || has_word(&text, words->angle);
        if (is_negative && has_forward && names_angle && !has_word(&text, words->backward))
            return true;
        for (size_t place = 1; place <= text.count && !is_negative && !has_forward; place++)
            if (states_backward(&text, place, axis, names_angle))
                return true;
    }
    return false;
}
