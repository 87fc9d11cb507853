#include "io/samples/words.h"

static const struct {
    const char *sign, *spelling;
    bool may_be_a_quote;
} signs[] = {
    {"\xC2\xB0", " deg ", false},
    {"\xC2\xBA", " deg ", false},
    {"\xE2\x80\xB2", " arcmin ", false},
    {"\xE2\x80\xB3", " arcsec ", false},
    {"''", " arcsec ", true},
    {"'", " arcmin ", true},
    {"\"", " arcsec ", true},
    {"\xC2\xA0", " ", false},
    {"\xEF\xBC\x88", "(", false},
    {"\xEF\xBC\x89", ")", false},
    {"\xC3\x97", "*", false},
};

/* Words that are often written as one: any of the first with any of the second. */
static const struct {
    const char *first, *second;
} compounds[] = {
    {"lon long longitude ", "e east w west ew "},
    {"lat latitude ", "n north south ns "},
    {"lon long lat longitude latitude ", "d deg rad m min sec hem dir "},
    {"e east w west ", "lon long longitude "},
    {"n north south ", "lat latitude "},
    {"deg degree degrees ", "e east w west n north south "},
    {"ra ", "h hr hrs hour hours hms m min s sec deg "},
    {"de dec ", "d deg dms m min s sec "},
};

static bool is_letter(char character)
{
    return (irf_lower(character) >= 'a' && irf_lower(character) <= 'z') ||
           (unsigned char)character >= 0x80;
}

/* A quote is a unit only where no name comes right before it: lat ('), but not Jones' lat. */
static void spell_out(irf_span rest, char *text)
{
    const size_t count = sizeof signs / sizeof *signs;
    const bool is_quoted = irf_span_size(rest) > 2 && (*rest.start == '"' || *rest.start == '\'');
    for (char previous = ' '; rest.start < rest.end; previous = text[-1]) {
        const bool quotes_are_units = !is_quoted && strchr(" ([", previous);
        size_t i = is_letter(*rest.start) && (unsigned char)*rest.start < 0x80 ? count : 0;
        while (i < count && ((signs[i].may_be_a_quote && !quotes_are_units) ||
                             !irf_skip_prefix(&rest, signs[i].sign)))
            i++;
        if (i < count)
            text = stpcpy(text, signs[i].spelling);
        else
            *text++ = *rest.start++;
    }
    *text = '\0';
}

static bool next_word(irf_span *rest, irf_span *word)
{
    while (rest->start < rest->end && !is_letter(*rest->start))
        rest->start++;
    word->start = rest->start;
    for (bool after_small = false; rest->start < rest->end && is_letter(*rest->start);
         rest->start++) {
        const bool capital = irf_lower(*rest->start) != *rest->start;
        if (capital && after_small)
            break;
        after_small = !capital;
    }
    word->end = rest->start;
    return word->start < word->end;
}

/* Where the second word of a compound begins; the word's end if it is none. */
static const char *find_joint(irf_span word)
{
    for (size_t i = 0; i < sizeof compounds / sizeof *compounds; i++)
        for (const char *first = compounds[i].first, *end; (end = strchr(first, ' '));
             first = end + 1) {
            const size_t size = (size_t)(end - first);
            if (size < irf_span_size(word) && irf_lower(*word.start) == *first &&
                irf_is_one_of((irf_span){word.start, word.start + size}, compounds[i].first) &&
                irf_is_one_of((irf_span){word.start + size, word.end}, compounds[i].second))
                return word.start + size;
        }
    return word.end;
}

void irf_split_words(const char *text, irf_words *words)
{
    const irf_name name = irf_span_name(irf_span_of(text));
    spell_out(irf_span_of(name.text), words->text);
    const char *bracket = words->text + strcspn(words->text, "([{/");
    words->count = words->name_count = 0;
    irf_span rest = irf_span_of(words->text), word;
    while (words->count + 2 <= IRF_MAX_WORDS && next_word(&rest, &word)) {
        const char *joint = find_joint(word);
        words->items[words->count++] = (irf_span){word.start, joint};
        if (joint < word.end)
            words->items[words->count++] = (irf_span){joint, word.end};
        if (word.start < bracket)
            words->name_count = words->count;
    }
}

bool irf_has_word(const irf_words *words, const char *list)
{
    for (size_t i = 0; i < words->count; i++)
        if (irf_is_one_of(words->items[i], list))
            return true;
    return false;
}
