#include "cli/accumulate/resume.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/frame/console.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum { STAMP_LENGTH = 9 }; /* with the space after it */

static uLong stamp_text(uLong stamp, const char *text)
{
    return crc32_z(stamp, (const Bytef *)text, strlen(text) + 1);
}

/* A sum, so that the options may come in another order. */
static uLong stamp_options(const cli_arguments *arguments)
{
    uLong stamp = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        const struct cli_given *given = &arguments->given[i];
        if (!irf_is_one_of(irf_span_of(given->option->name),
                           "output resume lmax bandlimit threads json quiet "))
            stamp += stamp_text(stamp_text(0, given->option->name), given->text ? given->text : "");
    }
    return stamp & 0xffffffff;
}

/* False for an operand that is no regular file, which cannot be known again unread. */
static bool append_line(irf_text_list *lines, const cli_arguments *arguments, size_t operand)
{
    const char *name = arguments->operands[operand];
    char path[PATH_MAX], line[STAMP_LENGTH + PATH_MAX];
    struct stat facts;
    if (strcmp(name, "-") == 0 || stat(name, &facts) != 0 || !S_ISREG(facts.st_mode) ||
        !realpath(name, path))
        return false;
    (void)snprintf(line, sizeof line, "%lld %lld", (long long)facts.st_size,
                   (long long)facts.st_mtime);
    const uLong stamp = stamp_text(stamp_options(arguments), line);
    (void)snprintf(line, sizeof line, "%08lx %s", stamp, path);
    irf_list_append(lines, '\n', line);
    return true;
}

irf_status cli_enter_operand(cli_ledger *ledger, const cli_arguments *arguments, size_t operand,
                             irf_error *error)
{
    if (!append_line(&ledger->lines, arguments, operand))
        irf_list_append(&ledger->lines, '\n', "a pipe");
    ledger->done++;
    return ledger->lines.has_failed ? irf_out_of_memory(error) : IRF_OK;
}

/* The line of `lines` that has the same path, or NULL. */
static const char *find_path(const char *lines, const char *line)
{
    const size_t length = strlen(line);
    while (lines && *lines) {
        const size_t size = strcspn(lines, "\n");
        if (size == length &&
            memcmp(lines + STAMP_LENGTH, line + STAMP_LENGTH, length - STAMP_LENGTH) == 0)
            return lines;
        lines += size + (lines[size] != '\0');
    }
    return NULL;
}

/* Marks the operands that `lines` has. `*changed` is one that it has with another stamp. */
static irf_status match_operands(cli_ledger *ledger, const cli_arguments *arguments,
                                 const char *lines, const char **changed, irf_error *error)
{
    for (size_t i = 0; i < arguments->operand_count; i++) {
        irf_text_list own = {0};
        (void)append_line(&own, arguments, i);
        if (own.has_failed)
            return irf_out_of_memory(error);
        const char *found = own.text ? find_path(lines, own.text) : NULL;
        ledger->is_done[i] = found && memcmp(found, own.text, STAMP_LENGTH) == 0;
        ledger->done += ledger->is_done[i];
        if (found && !ledger->is_done[i])
            *changed = arguments->operands[i];
        irf_list_release(&own);
    }
    return IRF_OK;
}

static irf_status resume(cli_ledger *ledger, cli_sum *sum, irf_moment_set *set, char *lines,
                         const char *output, irf_error *error)
{
    sum->set = *set;
    sum->first_name = output;
    *set = (irf_moment_set){0};
    for (const char *line; (line = strsep(&lines, "\n"));)
        irf_list_append(&ledger->lines, '\n', line);
    cli_note("resuming: %s already holds %zu of the %zu inputs", output, ledger->done,
             sum->arguments->operand_count);
    return ledger->lines.has_failed ? irf_out_of_memory(error) : IRF_OK;
}

static irf_status consider(cli_ledger *ledger, cli_sum *sum, irf_moment_set *set,
                           const irf_run_record *run, const char *output, irf_error *error)
{
    const cli_arguments *arguments = sum->arguments;
    const bool is_asked = cli_has(arguments, "resume");
    const char *changed = NULL;
    const irf_status status = match_operands(ledger, arguments, run->operands, &changed, error);
    if (status != IRF_OK)
        return status;
    if (is_asked && set->bandlimit != sum->walk.bandlimit)
        return irf_fail(error, IRF_INVALID, "cannot resume: %s is of lmax %d, not %d", output,
                        set->bandlimit - 1, sum->walk.bandlimit - 1);
    if (is_asked && changed)
        return irf_fail(error, IRF_INVALID,
                        "cannot resume: %s has changed since it was added to %s, or was read with "
                        "other options; to start afresh, leave out --resume",
                        changed, output);
    size_t entered = run->operands != NULL;
    for (const char *c = run->operands; c && *c; c++)
        entered += *c == '\n';
    /* Everything in the sums must be asked for again, and known without reading it. */
    const bool is_same_run = run->pending > 0 && set->bandlimit == sum->walk.bandlimit &&
                             ledger->done == entered && entered > 0;
    if (is_asked || is_same_run)
        return resume(ledger, sum, set, run->operands, output, error);
    memset(ledger->is_done, 0, arguments->operand_count * sizeof *ledger->is_done);
    ledger->done = 0;
    return IRF_OK;
}

irf_status cli_open_ledger(cli_ledger *ledger, cli_sum *sum, const char *output, irf_error *error)
{
    const bool is_asked = cli_has(sum->arguments, "resume");
    ledger->is_done = irf_allocate(sum->arguments->operand_count, sizeof *ledger->is_done);
    if (!ledger->is_done)
        return irf_out_of_memory(error);
    irf_input input;
    irf_moment_set set = {0};
    irf_run_record run = {0};
    int bandlimit;
    irf_status status = cli_peek_at_moments(output, &input, &bandlimit, error);
    if (status == IRF_OK && bandlimit > 0) {
        status = irf_read_moments(&input, &set, &run, error);
        if (status == IRF_OK)
            status = consider(ledger, sum, &set, &run, output, error);
        else if (status == IRF_INVALID && !is_asked)
            status = IRF_OK;
    } else if (status == IRF_OK && input.size > 0 && is_asked) {
        status = irf_fail(error, IRF_INVALID, "cannot resume: %s holds no moments", output);
    }
    irf_input_close(&input);
    irf_moment_set_release(&set);
    irf_release(run.operands);
    return status;
}

void cli_release_ledger(cli_ledger *ledger)
{
    irf_list_release(&ledger->lines);
    irf_release(ledger->is_done);
}
