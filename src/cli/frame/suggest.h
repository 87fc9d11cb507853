/* Finding a word in a list, and what was meant when it is not there. */
#ifndef IRF_CLI_FRAME_SUGGEST_H
#define IRF_CLI_FRAME_SUGGEST_H

#include "cli/frame/command.h"

/* Start from {.word = ...}, then offer every candidate. */
typedef struct cli_suggestion {
    const char *word;
    const char *best; /* NULL while no candidate is near */
    size_t distance;
} cli_suggestion;

void cli_offer(cli_suggestion *suggestion, const char *candidate);

/* `index` may be NULL. */
bool cli_find_choice(cli_choices choices, const char *word, size_t *index);

/* "a, b or c". */
void cli_join_choices(cli_choices choices, char *text, size_t size);

/* Bad usage, with a suggestion and the list, unless `word` is a choice. `what` is a noun. */
irf_status cli_check_choice(cli_choices choices, const char *word, const char *what,
                            irf_error *error);

#endif
