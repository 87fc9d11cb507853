/* A table's rows, in blocks that threads share. A block is cut into pieces at line ends. Their
 * lines are counted first, so that each piece knows its line numbers and where its rows go. Lines
 * that cannot be told apart by LF alone are read one by one. */
#include "io/samples/table/row.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdint.h>
#include <sys/stat.h>

enum {
    BLOCK_BYTES = 4 << 20,
    LEAST_PIECE_BYTES = 1 << 16,
    MOST_PIECES = 32,
    MOST_PIECE_RECORDS = 1 << 13,
    FULL_CHUNK_WIDTH = 16,
    PLAIN_TRIALS = 8,  /* after which the quick way is tried only while it reads half the lines */
    SLOW_LINES = 10000 /* read one by one before a block is tried again */
};

typedef struct table_piece {
    irf_span text;       /* reading it leaves what was not read */
    size_t first, lines; /* the lines before it in the block, and its own: then those read */
    size_t rows;
    irf_table_record record;
} table_piece;

typedef struct table_block {
    table_piece pieces[MOST_PIECES];
    size_t count, most;
} table_block;

/* A wide table's chunk has fewer rows, so that its memory is bounded too. */
static size_t room_left(const irf_table *table)
{
    const size_t most = table->request->most_rows,
                 widths = (table->width - 1) / FULL_CHUNK_WIDTH + 1;
    return most ? (most - 1) / widths + 1 - table->columns->row_count : SIZE_MAX;
}

static irf_status reserve(irf_table *table, size_t more, size_t expected, irf_error *error)
{
    irf_columns *columns = table->columns;
    const size_t rows = columns->row_count;
    if (rows + more <= table->capacity)
        return IRF_OK;
    size_t wanted = expected > 2 * rows + more ? expected : 2 * rows + more;
    wanted = wanted - rows > room_left(table) ? rows + room_left(table) : wanted;
    const irf_status status = irf_check_memory(
        columns->source, (double)(rows + wanted) * (double)(table->width + 1), error);
    if (status != IRF_OK)
        return status;
    double *cells = irf_reallocate(columns->storage[0], rows, wanted, table->width * sizeof *cells);
    if (!cells)
        return irf_out_of_memory(error);
    columns->storage[0] = cells;
    size_t *lines = irf_reallocate(columns->lines, rows, wanted, sizeof *lines);
    if (!lines)
        return irf_out_of_memory(error);
    columns->lines = lines;
    table->capacity = wanted;
    return IRF_OK;
}

/* The rows of the whole file, judged from its first block, so that they are seldom moved. */
static size_t expected_rows(const irf_table *table, size_t bytes, size_t lines)
{
    const irf_input *input = table->lines.input;
    struct stat file;
    if (table->capacity > 0 || !input->is_file || fstat(input->descriptor, &file) != 0)
        return 0;
    const double rows = 1.05 * (double)file.st_size / (double)bytes * (double)lines;
    return irf_check_memory(input->name, 3 * rows * (double)(table->width + 1), NULL) == IRF_OK
               ? (size_t)rows
               : 0;
}

static void cut_block(table_block *block, irf_span text)
{
    const size_t size = irf_span_size(text) / block->most + LEAST_PIECE_BYTES;
    for (block->count = 0; text.start < text.end; block->count++) {
        const char *from = irf_span_size(text) > size ? text.start + size : text.end - 1;
        const char *end = (const char *)memchr(from, '\n', (size_t)(text.end - from)) + 1;
        block->pieces[block->count].text = (irf_span){text.start, end};
        text.start = end;
    }
}

static size_t count_lines(irf_span text)
{
    enum { RUN = 128 }; /* short enough for a count in one byte, which vectorises well */
    size_t count = 0;
    for (; irf_span_size(text) >= RUN; text.start += RUN) {
        unsigned char in_run = 0;
        for (int i = 0; i < RUN; i++)
            in_run += text.start[i] == '\n';
        count += in_run;
    }
    for (; text.start < text.end; text.start++)
        count += *text.start == '\n';
    return count;
}

static bool holds(irf_span text, char character)
{
    return memchr(text.start, character, irf_span_size(text)) != NULL;
}

/* Stops before a line that has a zero byte, a lone CR or an open quote. */
static void read_piece(const irf_table *table, table_piece *piece)
{
    const irf_columns *columns = table->columns;
    const size_t first_row = columns->row_count + piece->first;
    const size_t first_number = table->lines.number + table->lines.joined + 1 + piece->first;
    irf_span rest = piece->text;
    const bool has_zero = holds(rest, '\0'), has_return = holds(rest, '\r'),
               has_quote = holds(rest, '"');
    size_t lines = 0, row = first_row;
    const bool may_be_plain = !has_quote && table->layout.numeric_width == table->width;
    irf_clear_record(&piece->record, table->width);
    for (size_t misses = 0; lines < piece->lines; lines++) {
        double *cells = columns->storage[0] + row * table->width;
        const char *next =
            may_be_plain && misses < lines / 2 + PLAIN_TRIALS
                ? irf_read_plain_row(table, rest, first_number + lines, cells, &piece->record)
                : NULL;
        if (next) {
            columns->lines[row++] = first_number + lines;
            rest.start = next;
            continue;
        }
        misses++;
        const char *end = memchr(rest.start, '\n', irf_span_size(rest));
        irf_span line = {rest.start, end - (end > rest.start && end[-1] == '\r')};
        if (*line.start == '\xEF')
            (void)irf_skip_prefix(&line, "\xEF\xBB\xBF");
        if ((has_zero && holds(line, '\0')) || (has_return && holds(line, '\r')) ||
            (has_quote && irf_is_unfinished(line)))
            break;
        if (irf_read_table_row(table, line, first_number + lines, cells, &piece->record))
            columns->lines[row++] = first_number + lines;
        rest.start = end + 1;
    }
    piece->text = rest;
    piece->lines = lines;
    piece->rows = row - first_row;
}

/* Closes the gaps that skipped lines left. Returns whether every piece was read to its end. */
static bool gather_pieces(irf_table *table, const table_block *block)
{
    irf_columns *columns = table->columns;
    const size_t start = columns->row_count, width = table->width;
    for (const table_piece *piece = block->pieces; piece < block->pieces + block->count; piece++) {
        const size_t from = start + piece->first, to = columns->row_count;
        if (from != to) {
            memmove(columns->storage[0] + to * width, columns->storage[0] + from * width,
                    piece->rows * width * sizeof(double));
            memmove(columns->lines + to, columns->lines + from, piece->rows * sizeof(size_t));
        }
        columns->row_count += piece->rows;
        irf_merge_records(&table->record, &piece->record, width);
        irf_skip_lines(&table->lines, piece->text.start, piece->lines);
        if (piece->text.start < piece->text.end)
            return false;
    }
    return true;
}

/* `is_whole` tells whether there was a block, and all of it was read. */
static irf_status read_block(irf_table *table, table_block *block, bool *is_whole, irf_error *error)
{
    const size_t room = room_left(table), usual_row = 32 * table->width;
    const irf_span text = irf_peek_lines(
        &table->lines, room < BLOCK_BYTES / usual_row ? (room + 1) * usual_row : BLOCK_BYTES);
    *is_whole = false;
    if (text.start == text.end)
        return table->lines.status;
    cut_block(block, text);
#pragma omp parallel for if (block->count > 1)
    for (size_t i = 0; i < block->count; i++)
        block->pieces[i].lines = count_lines(block->pieces[i].text);
    size_t total = 0;
    for (table_piece *piece = block->pieces; piece < block->pieces + block->count; piece++) {
        const size_t lines = piece->lines;
        piece->first = total;
        total += piece->lines = lines < room - total ? lines : room - total;
    }
    const irf_status status =
        reserve(table, total, expected_rows(table, irf_span_size(text), total), error);
    if (status != IRF_OK)
        return status;
#pragma omp parallel for schedule(dynamic) if (block->count > 1)
    for (size_t i = 0; i < block->count; i++)
        read_piece(table, &block->pieces[i]);
    *is_whole = gather_pieces(table, block);
    return IRF_OK;
}

static irf_status read_slowly(irf_table *table, irf_error *error)
{
    irf_columns *columns = table->columns;
    irf_lines *lines = &table->lines;
    for (size_t i = 0; i < SLOW_LINES && room_left(table) > 0; i++) {
        if (!(columns->has_more = irf_next_record(lines)))
            break;
        const irf_status status = reserve(table, 1, 0, error);
        if (status != IRF_OK)
            return status;
        if (irf_read_table_row(table, lines->line, lines->number,
                               columns->storage[0] + columns->row_count * table->width,
                               &table->record))
            columns->lines[columns->row_count++] = lines->number;
    }
    return lines->status;
}

irf_status irf_read_table_rows(irf_table *table, irf_error *error)
{
    irf_columns *columns = table->columns;
    const size_t affordable = MOST_PIECE_RECORDS / table->width;
    table_block block = {.most = affordable < MOST_PIECES ? affordable + 1 : MOST_PIECES};
    irf_column_record *records = irf_allocate_uncleared(block.most * table->width, sizeof *records);
    irf_status status = records ? IRF_OK : irf_out_of_memory(error);
    for (size_t i = 0; i < block.most && records; i++)
        block.pieces[i].record.columns = records + i * table->width;
    table->lines.error = error;
    columns->row_count = 0;
    columns->has_more = true;
    while (status == IRF_OK && columns->has_more && room_left(table) > 0) {
        bool is_whole;
        status = read_block(table, &block, &is_whole, error);
        if (status == IRF_OK && !is_whole)
            status = read_slowly(table, error);
    }
    for (size_t i = 0; i < columns->count && columns->storage[0]; i++) {
        columns->items[i].data = columns->storage[0] + columns->items[i].place;
        columns->items[i].stride = table->width;
    }
    irf_release(records);
    return status;
}
