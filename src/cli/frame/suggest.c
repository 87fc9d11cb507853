#include "cli/frame/suggest.h"

#include "base/error.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 31 };

static size_t lesser(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits that turn one word into the other, in any letter case; swapping neighbours is one edit. */
static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
    size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            const bool differ = tolower((unsigned char)a[i - 1]) != b[j - 1];
            table[i][j] =
                lesser(lesser(table[i - 1][j], table[i][j - 1]) + 1, table[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                table[i][j] = lesser(table[i][j], table[i - 2][j - 2] + 1);
        }
    return table[rows][columns];
}

void cli_offer(cli_suggestion *suggestion, const char *candidate)
{
    const char *word = suggestion->word;
    const size_t length = strnlen(word, LONGEST_WORD), other = strnlen(candidate, LONGEST_WORD);
    const size_t distance = edit_distance(word, length, candidate, other);
    const size_t shared = lesser(length, other);
    const bool is_near =
        distance <= 1 + shared / 5 || (shared >= 3 && strncmp(word, candidate, shared) == 0);
    if (is_near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

bool cli_find_choice(cli_choices choices, const char *word, size_t *index)
{
    for (size_t i = 0; choices(i); i++)
        if (strcmp(choices(i), word) == 0) {
            if (index)
                *index = i;
            return true;
        }
    return false;
}

void cli_join_choices(cli_choices choices, char *text, size_t size)
{
    size_t length = 0;
    text[0] = '\0';
    for (size_t i = 0; choices(i) && length < size; i++) {
        const char *separator = i == 0 ? "" : choices(i + 1) ? ", " : " or ";
        length += (size_t)snprintf(text + length, size - length, "%s%s", separator, choices(i));
    }
}

irf_status cli_check_choice(cli_choices choices, const char *word, const char *what,
                            irf_error *error)
{
    if (cli_find_choice(choices, word, NULL))
        return IRF_OK;
    cli_suggestion suggestion = {.word = word};
    for (size_t i = 0; choices(i); i++)
        cli_offer(&suggestion, choices(i));
    char list[400];
    cli_join_choices(choices, list, sizeof list);
    if (suggestion.best)
        return irf_fail(error, CLI_BAD_USAGE, "unknown %s '%s'; did you mean '%s'? Choose %s", what,
                        word, suggestion.best, list);
    return irf_fail(error, CLI_BAD_USAGE, "unknown %s '%s'; choose %s", what, word, list);
}
