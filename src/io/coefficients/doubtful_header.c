#include "io/coefficients/doubtful_header.h"

static bool resembles_pds(irf_span line)
{
    enum { NUMBERS_TO_FLAG = 6 };
    size_t count = 0;
    for (irf_cells cells = irf_split(line, IRF_ANY_SEPARATOR); irf_next_heading(&cells);) {
        const irf_number number = irf_parse_number(cells.text);
        if (count == 0 && !(number.value > 0))
            return false;
        count += number.kind == IRF_CELL_NUMBER;
    }
    return count >= NUMBERS_TO_FLAG;
}

irf_line_outline irf_outline_line(const irf_lines *lines)
{
    irf_line_outline found = {.line = lines->number, .resembles_pds = resembles_pds(lines->line)};
    for (irf_cells cells = irf_cells_of(lines->line); irf_next_cell(&cells); found.cell_count++) {
        const irf_number number = irf_parse_number(cells.text);
        double parts[2];
        found.number_count +=
            number.kind == IRF_CELL_NUMBER || irf_parse_complex(cells.text, parts);
        if (found.cell_count < 2)
            *(found.cell_count ? &found.second : &found.first) = number;
    }
    return found;
}

/* Its degree or its order is the only cell that is no number, and the other could come first. */
static bool is_damaged_row(const irf_line_outline *header, const irf_line_outline *row)
{
    const bool has_degree = header->first.kind == IRF_CELL_NUMBER;
    const irf_number whole = has_degree ? header->first : header->second;
    return header->cell_count == row->cell_count && header->number_count + 1 == row->number_count &&
           has_degree != (header->second.kind == IRF_CELL_NUMBER) && irf_is_count(whole) &&
           whole.value <= row->first.value;
}

void irf_review_header(const char *source, const irf_line_outline *header,
                       const irf_line_outline *first_row, const irf_coefficient_request *request)
{
    if (is_damaged_row(header, first_row))
        irf_add_warning(
            request->notes,
            "%s, line %zu: skipped as a header, but it looks like a row whose degree or "
            "order is damaged; correct it, or begin it with #",
            source, header->line);
    else if (!request->options.convention.norm && header->resembles_pds)
        irf_add_warning(request->notes,
                        "%s, line %zu: this looks like a PDS header, but its normalisation flag "
                        "cannot be told, so the rows are read as 4pi; give --norm to settle it",
                        source, header->line);
}
