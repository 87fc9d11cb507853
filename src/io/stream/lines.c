#include "io/stream/lines.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

/* Decoding makes a chunk at most half as long again. */
enum { CHUNK = 1 << 16, DECODED_CHUNK = 2 * CHUNK };

/* A byte-order mark tells the encoding; without one, so do the zero bytes of ASCII characters. */
static void detect_encoding(irf_lines *lines)
{
    const irf_input *input = lines->input;
    const unsigned char *bytes = input->bytes;
    lines->unit = 1;
    if (input->size < 4)
        return;
    const bool little_32 = !bytes[2] && !bytes[3] && bytes[0], big_32 = !bytes[0] && !bytes[1];
    const bool little_16 = irf_input_starts_with(input, "\xFF\xFE", 2) || (!bytes[1] && !bytes[3]);
    const bool big_16 = irf_input_starts_with(input, "\xFE\xFF", 2) || (!bytes[0] && !bytes[2]);
    lines->unit = little_32 || big_32 ? 4 : little_16 || big_16 ? 2 : 1;
    lines->big_endian = big_32 || big_16;
}

irf_lines irf_lines_open(irf_input *input, irf_error *error)
{
    irf_lines lines = {.input = input, .error = error};
    detect_encoding(&lines);
    return lines;
}

void irf_lines_close(irf_lines *lines)
{
    irf_release(lines->buffer);
    lines->buffer = NULL;
}

bool irf_refuse_line(irf_lines *lines, const char *format, ...)
{
    char problem[sizeof lines->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    lines->status = irf_fail(lines->error, IRF_INVALID, "%s, line %zu: %s", lines->input->name,
                             lines->number, problem);
    return false;
}

/* Characters beyond the basic plane, which only names could hold, become U+FFFD. */
static void append_character(irf_lines *lines, const unsigned char *unit)
{
    uint32_t code = 0;
    for (size_t i = 0; i < lines->unit; i++)
        code = code << 8 | unit[lines->big_endian ? i : lines->unit - 1 - i];
    if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000))
        code = 0xFFFD;
    static const unsigned lead[] = {0, 0xC0, 0xE0};
    int following = (code >= 0x80) + (code >= 0x800);
    lines->buffer[lines->size++] = (char)(lead[following] | code >> 6 * following);
    while (following-- > 0)
        lines->buffer[lines->size++] = (char)(0x80 | (code >> 6 * following & 0x3F));
}

/* Discards what comes before `*start`, unless it is held. */
static bool make_room(irf_lines *lines, size_t *start)
{
    if (lines->buffer && !lines->hold && *start > 0) {
        memmove(lines->buffer, lines->buffer + *start, lines->size - *start);
        lines->size -= *start;
        lines->next -= *start;
        *start = 0;
    }
    if (lines->buffer && lines->capacity > lines->size + DECODED_CHUNK)
        return true;
    const size_t capacity = 2 * (lines->size + DECODED_CHUNK);
    char *buffer = irf_reallocate(lines->buffer, lines->size, capacity, 1);
    if (!buffer) {
        lines->status = irf_out_of_memory(lines->error);
        return false;
    }
    lines->buffer = buffer;
    lines->capacity = capacity;
    return true;
}

static bool read_chunk(irf_lines *lines)
{
    unsigned char chunk[CHUNK];
    void *target = lines->unit == 1 ? (void *)(lines->buffer + lines->size) : chunk;
    size_t count;
    lines->status = irf_input_read(lines->input, target, CHUNK, &count, lines->error);
    if (lines->status != IRF_OK)
        return false;
    lines->ended = count < CHUNK;
    if (count % lines->unit != 0) {
        lines->status =
            irf_fail(lines->error, IRF_INVALID,
                     "%s ends within a UTF-%zu character: it is truncated, or is not text",
                     lines->input->name, 8 * lines->unit);
        return false;
    }
    if (lines->unit == 1) {
        lines->size += count;
    } else {
        for (size_t i = 0; i < count; i += lines->unit)
            append_character(lines, chunk + i);
    }
    lines->buffer[lines->size] = '\0';
    return true;
}

/* Makes the line run from `start` to the first line end at or after `next`. */
static bool scan(irf_lines *lines, size_t start)
{
    for (;;) {
        if (lines->buffer)
            lines->next += strcspn(lines->buffer + lines->next, "\r\n");
        if (lines->next - start > IRF_MAX_LINE_BYTES)
            return irf_refuse_line(lines, "it is longer than the limit of %d MB; is this a table?",
                                   IRF_MAX_LINE_BYTES >> 20);
        /* A line end is up to two characters. */
        if (lines->buffer && (lines->ended || lines->next + 1 < lines->size))
            break;
        if (!make_room(lines, &start) || !read_chunk(lines))
            return false;
    }
    const char *end = lines->buffer + lines->next;
    lines->terminated = lines->next < lines->size;
    if (lines->terminated && *end == '\0')
        return irf_refuse_line(lines, "it holds a zero byte: the file is damaged, or is in a "
                                      "binary format that irf does not read");
    lines->line = (irf_span){lines->buffer + start, end};
    lines->next += lines->terminated + (end[0] == '\r' && end[1] == '\n');
    return true;
}

bool irf_next_line(irf_lines *lines)
{
    if (lines->status != IRF_OK)
        return false;
    lines->number += 1 + lines->joined;
    lines->joined = 0;
    if (!scan(lines, lines->next))
        return false;
    const bool found = lines->terminated || lines->line.start < lines->line.end;
    (void)irf_skip_prefix(&lines->line, "\xEF\xBB\xBF");
    return found;
}

bool irf_extend_line(irf_lines *lines)
{
    lines->joined++;
    return lines->terminated && scan(lines, (size_t)(lines->line.start - lines->buffer));
}

irf_span irf_peek_lines(irf_lines *lines, size_t size)
{
    while (lines->status == IRF_OK && !lines->ended && lines->size - lines->next < size) {
        size_t start = lines->next;
        if (make_room(lines, &start))
            (void)read_chunk(lines);
    }
    if (lines->status != IRF_OK)
        return (irf_span){0};
    const char *start = lines->buffer + lines->next;
    const size_t held = lines->size - lines->next;
    const char *last = memrchr(start, '\n', held < size ? held : size);
    return (irf_span){start, last ? last + 1 : start};
}

void irf_skip_lines(irf_lines *lines, const char *end, size_t count)
{
    lines->next = (size_t)(end - lines->buffer);
    lines->number += lines->joined + count;
    lines->joined = 0;
}

void irf_lines_rewind(irf_lines *lines)
{
    lines->next = lines->number = lines->joined = 0;
}

static bool begins_with_spreadsheet_error(irf_span line)
{
    static const char *const errors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (irf_skip_prefix(&line, errors[i]))
            return true;
    return false;
}

bool irf_is_comment(irf_span line, irf_span *text)
{
    line = irf_trim(line);
    /* A spreadsheet puts a comment in quotes if it holds the delimiter. */
    if (irf_span_size(line) > 2 && line.start[0] == '"' && line.start[1] == '#' &&
        line.start[2] == ' ')
        line.start++;
    const char *first = line.start;
    while (line.start < line.end && (*line.start == '#' || *line.start == '%'))
        line.start++;
    if (text)
        *text = line;
    return line.start > first && !begins_with_spreadsheet_error((irf_span){first, line.end});
}
