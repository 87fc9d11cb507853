#include "cli/frame/console.h"

#include "cli/frame/progress.h"
#include "io/stream/name.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_REMARKS = 64, LINE_SIZE = 2048 };

static struct {
    bool quiet, json, has_fields;
    size_t remark_count; /* kept for the end of the JSON object */
    struct remark {
        bool is_warning;
        char text[LINE_SIZE];
    } remarks[MAX_REMARKS];
} console;

void cli_console_begin(bool quiet, bool json)
{
    console.quiet = quiet;
    console.json = json;
    cli_progress_begin(!quiet && !json);
}

static void show_line(const char *prefix, const char *text)
{
    cli_progress_clear();
    (void)fprintf(stderr, "%s%s\n", prefix, text);
}

void cli_say(const char *format, ...)
{
    char text[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!console.quiet && !console.json)
        show_line("", text);
}

__attribute__((format(printf, 2, 0))) static void remark(bool is_warning, const char *format,
                                                         va_list arguments)
{
    struct remark said = {.is_warning = is_warning};
    (void)vsnprintf(said.text, sizeof said.text, format, arguments);
    if (console.json && console.remark_count < MAX_REMARKS)
        console.remarks[console.remark_count++] = said;
    if (!console.json && (is_warning || !console.quiet))
        show_line(is_warning ? "irf: warning: " : "irf: note: ", said.text);
}

void cli_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(false, format, arguments);
    va_end(arguments);
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remark(true, format, arguments);
    va_end(arguments);
}

void cli_show_notes(irf_notes *notes)
{
    for (size_t i = 0; i < notes->count; i++)
        (notes->items[i].is_warning ? cli_warn : cli_note)("%s", notes->items[i].text);
    notes->count = 0;
}

static void put_string(const char *text)
{
    (void)fputc('"', stderr);
    while (*text) {
        const int size = (int)irf_utf8_size(text, strnlen(text, 4));
        if (size == 0 || (unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            (void)fprintf(stderr, "\\u%04x", (unsigned char)*text);
        else
            (void)fprintf(stderr, "%.*s", size, text);
        text += size ? size : 1;
    }
    (void)fputc('"', stderr);
}

static void put_number(double value)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.15g", value);
    if (strtod(text, NULL) != value)
        (void)snprintf(text, sizeof text, "%.17g", value);
    (void)fputs(isfinite(value) ? text : "null", stderr);
}

/* False without --json. */
static bool begin_field(const char *key)
{
    if (console.json)
        (void)fprintf(stderr, "%s\"%s\": ", console.has_fields ? ", " : "{", key);
    console.has_fields = true;
    return console.json;
}

void cli_json_text(const char *key, const char *text)
{
    if (!begin_field(key))
        return;
    if (text)
        put_string(text);
    else
        (void)fputs("null", stderr);
}

void cli_json_number(const char *key, double value)
{
    if (begin_field(key))
        put_number(value);
}

void cli_json_numbers(const char *key, const double *values, size_t count)
{
    if (!begin_field(key))
        return;
    (void)fputc('[', stderr);
    for (size_t i = 0; i < count; i++) {
        (void)fputs(i ? ", " : "", stderr);
        put_number(values[i]);
    }
    (void)fputc(']', stderr);
}

void cli_json_boolean(const char *key, bool value)
{
    if (begin_field(key))
        (void)fputs(value ? "true" : "false", stderr);
}

static void put_remarks(const char *key, bool warnings)
{
    (void)begin_field(key);
    (void)fputc('[', stderr);
    const char *separator = "";
    for (size_t i = 0; i < console.remark_count; i++)
        if (console.remarks[i].is_warning == warnings) {
            (void)fputs(separator, stderr);
            put_string(console.remarks[i].text);
            separator = ", ";
        }
    (void)fputc(']', stderr);
}

void cli_console_end(int exit_status, const char *error)
{
    cli_progress_clear();
    if (!console.json) {
        if (error)
            show_line("irf: error: ", error);
        return;
    }
    put_remarks("notes", false);
    put_remarks("warnings", true);
    cli_json_text("error", error);
    cli_json_number("exit_status", exit_status);
    (void)fputs("}\n", stderr);
}
