/* The option parser: `--name value`, `--name=value`, `-o value` and `--`, in any order. It takes no
 * abbreviations, which a later option could make ambiguous under a user's script. */
#include "cli/frame/command.h"

#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/frame/suggest.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const cli_option common_options[] = {
    {"threads", CLI_INTEGER, "N", "use N threads (default: one for each core)", .least = 1,
     .most = 1024},
    {"json", CLI_FLAG,
     .help = "give the summary, warnings and any error as one JSON object on "
             "standard error"},
    {"quiet", CLI_FLAG, .help = "show warnings and errors only", .letter = 'q'},
    {"help", CLI_FLAG, .help = "show this help", .letter = 'h'},
    {0},
};

static size_t append_options(const cli_option *list, const cli_option **options, size_t count)
{
    for (; list && (list->name || list->group); list++)
        if (list->group)
            count = append_options(list->group, options, count);
        else if (count < CLI_MAX_OPTIONS)
            options[count++] = list;
    return count;
}

size_t cli_list_options(const cli_command *command, const cli_option *options[CLI_MAX_OPTIONS])
{
    return append_options(common_options, options, append_options(command->options, options, 0));
}

/* Sets `attached` to a value that stands in the same word. */
static irf_status find_option(const cli_command *command, const char *word,
                              const cli_option **option, const char **attached, irf_error *error)
{
    const cli_option *options[CLI_MAX_OPTIONS];
    const size_t count = cli_list_options(command, options);
    const bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long;
    const size_t length = strcspn(start, "=");
    char name[32] = "";
    memcpy(name, start, length < sizeof name ? length : sizeof name - 1);
    cli_suggestion suggestion = {.word = name};
    for (size_t i = 0; i < count; i++) {
        if (is_long ? strcmp(name, options[i]->name) == 0
                    : length == 1 && name[0] == options[i]->letter) {
            *option = options[i];
            *attached = start[length] ? start + length + 1 : NULL;
            return IRF_OK;
        }
        cli_offer(&suggestion, options[i]->name);
    }
    const int shown = (int)strcspn(word, "=");
    if (suggestion.best)
        return irf_fail(error, CLI_BAD_USAGE, "unknown option %.*s; did you mean --%s?", shown,
                        word, suggestion.best);
    return irf_fail(error, CLI_BAD_USAGE, "unknown option %.*s", shown, word);
}

const cli_option *cli_common_option(const char *word)
{
    const cli_option *option = NULL;
    const char *attached = NULL;
    if (word[1])
        (void)find_option(&(cli_command){0}, word, &option, &attached, NULL);
    return option;
}

static irf_status check_number(const cli_option *option, const char *text, irf_error *error)
{
    if (option->choices && cli_find_choice(option->choices, text, NULL))
        return IRF_OK;
    const bool whole = option->type == CLI_INTEGER;
    char *end;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value) || (whole && value != floor(value)))
        return irf_fail(error, CLI_BAD_USAGE, "--%s takes a %snumber%s%s, not '%s'", option->name,
                        whole ? "whole " : "", option->choices ? " or " : "",
                        option->choices ? option->choices(0) : "", text);
    const double most = option->most != 0 ? option->most : whole ? INT_MAX : INFINITY;
    if (value < option->least || value > most)
        return irf_fail(error, CLI_BAD_USAGE, "--%s must be at %s %.15g, not %s", option->name,
                        value > most ? "most" : "least", value > most ? most : option->least, text);
    return IRF_OK;
}

static irf_status check_seed(const cli_option *option, const char *text, irf_error *error)
{
    char *end;
    errno = 0;
    (void)strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end || errno)
        return irf_fail(error, CLI_BAD_USAGE,
                        "--%s takes a whole number from 0 to 2^64 - 1, not '%s'", option->name,
                        text);
    return IRF_OK;
}

static irf_status check_value(const cli_option *option, const char *text, irf_error *error)
{
    if (option->type == CLI_FLAG)
        return text ? irf_fail(error, CLI_BAD_USAGE, "--%s takes no value", option->name) : IRF_OK;
    if (!text || !*text)
        return irf_fail(error, CLI_BAD_USAGE, "--%s needs a value: --%s %s", option->name,
                        option->name, option->value);
    if (option->type == CLI_TEXT)
        return option->choices ? cli_check_choice(option->choices, text, option->name, error)
                               : IRF_OK;
    return option->type == CLI_SEED ? check_seed(option, text, error)
                                    : check_number(option, text, error);
}

/* Moves `*words` on to the value, if that is the next word. */
static irf_status take_option(cli_arguments *arguments, char ***words, irf_error *error)
{
    const cli_option *option = NULL;
    const char *text = NULL;
    irf_status status = find_option(arguments->command, **words, &option, &text, error);
    if (status != IRF_OK)
        return status;
    const char *next = (*words)[1];
    if (option->type != CLI_FLAG && !text && next && strncmp(next, "--", 2) != 0)
        text = *++*words;
    status = check_value(option, text, error);
    if (status != IRF_OK)
        return status;
    if (text && !option->repeats && cli_has(arguments, option->name))
        return irf_fail(error, CLI_BAD_USAGE, "--%s is given twice", option->name);
    if (arguments->count == CLI_MAX_GIVEN)
        return irf_fail(error, CLI_BAD_USAGE, "there are more than %d options", CLI_MAX_GIVEN);
    arguments->given[arguments->count++] = (struct cli_given){option, text ? text : ""};
    return IRF_OK;
}

static irf_status take_operand(cli_arguments *arguments, char *word, irf_error *error)
{
    const cli_command *command = arguments->command;
    if (!command->operand || (arguments->operand && !command->operand_repeats))
        return irf_fail(error, CLI_BAD_USAGE, "unexpected argument '%s'", word);
    arguments->operands[arguments->operand_count++] = word;
    arguments->operand = arguments->operands[0];
    return command->operand_names ? cli_check_choice(command->operand_names, word, "name", error)
                                  : IRF_OK;
}

irf_status cli_parse(const cli_command *command, char **words, cli_arguments *arguments,
                     irf_error *error)
{
    *arguments = (cli_arguments){.command = command, .operands = words};
    irf_status status = IRF_OK;
    for (bool options_ended = false; *words; words++) {
        /* It reads on past a mistake, so that --json and --help still count. */
        irf_status step = IRF_OK;
        irf_error *first_error = status == IRF_OK ? error : NULL;
        if (options_ended || (*words)[0] != '-' || !(*words)[1])
            step = take_operand(arguments, *words, first_error);
        else if (strcmp(*words, "--") == 0)
            options_ended = true;
        else
            step = take_option(arguments, &words, first_error);
        status = status == IRF_OK ? step : status;
    }
    if (cli_has(arguments, "help"))
        return IRF_OK;
    if (status == IRF_OK && command->operand && !arguments->operand)
        return irf_fail(error, CLI_BAD_USAGE, "%s is missing", command->operand);
    return status;
}

static const struct cli_given *find_given(const cli_arguments *arguments, const char *name)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(arguments->given[i].option->name, name) == 0)
            return &arguments->given[i];
    return NULL;
}

bool cli_has(const cli_arguments *arguments, const char *name)
{
    return find_given(arguments, name) != NULL;
}

const char *cli_text(const cli_arguments *arguments, const char *name, const char *fallback)
{
    const struct cli_given *given = find_given(arguments, name);
    return given ? given->text : fallback;
}

double cli_number(const cli_arguments *arguments, const char *name, double fallback)
{
    const struct cli_given *given = find_given(arguments, name);
    return given ? strtod(given->text, NULL) : fallback;
}

int cli_integer(const cli_arguments *arguments, const char *name, int fallback)
{
    return (int)cli_number(arguments, name, fallback);
}

uint64_t cli_seed(const cli_arguments *arguments, const char *name, uint64_t fallback)
{
    const struct cli_given *given = find_given(arguments, name);
    return given ? strtoull(given->text, NULL, 10) : fallback;
}

size_t cli_choice(const cli_arguments *arguments, const char *name, size_t fallback)
{
    const struct cli_given *given = find_given(arguments, name);
    size_t index = fallback;
    if (given)
        (void)cli_find_choice(given->option->choices, given->text, &index);
    return index;
}

size_t cli_numbers(const cli_arguments *arguments, const char *name, double values[CLI_MAX_GIVEN])
{
    size_t count = 0;
    for (size_t i = 0; i < arguments->count; i++)
        if (strcmp(arguments->given[i].option->name, name) == 0)
            values[count++] = strtod(arguments->given[i].text, NULL);
    return count;
}

irf_status cli_require(const cli_arguments *arguments, const char *name, irf_error *error)
{
    return cli_has(arguments, name) ? IRF_OK : irf_fail(error, CLI_BAD_USAGE, "give --%s", name);
}

irf_status cli_exclude(const cli_arguments *arguments, const char *first, const char *second,
                       irf_error *error)
{
    if (cli_has(arguments, first) && cli_has(arguments, second))
        return irf_fail(error, CLI_BAD_USAGE, "give --%s or --%s, not both", first, second);
    return IRF_OK;
}

irf_status cli_require_one(const cli_arguments *arguments, const char *first, const char *second,
                           irf_error *error)
{
    if (!cli_has(arguments, first) && !cli_has(arguments, second))
        return irf_fail(error, CLI_BAD_USAGE, "give --%s or --%s", first, second);
    return cli_exclude(arguments, first, second, error);
}

static bool is_listed(const char *names, const char *name)
{
    const size_t length = strlen(name);
    for (; *names; names += strcspn(names, " ") + 1)
        if (strncmp(names, name, length) == 0 && names[length] == ' ')
            return true;
    return false;
}

irf_status cli_forbid(const cli_arguments *arguments, const char *names, const char *reason,
                      irf_error *error)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (is_listed(names, arguments->given[i].option->name))
            return irf_fail(error, CLI_BAD_USAGE, "--%s %s", arguments->given[i].option->name,
                            reason);
    return IRF_OK;
}

void cli_warn_unused(const cli_arguments *arguments, const char *names, const char *reason)
{
    for (size_t i = 0; i < arguments->count; i++) {
        const char *name = arguments->given[i].option->name;
        if (is_listed(names, name) && find_given(arguments, name) == &arguments->given[i])
            cli_warn("--%s does nothing %s", name, reason);
    }
}
