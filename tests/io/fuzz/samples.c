#include "harness.h"

#include "io/samples/chunks.h"
#include "io/samples/matrix/text.h"

#include <math.h>

static void check_samples(const irf_samples *samples, const irf_sample_options *options)
{
    const size_t parts = samples->count * samples->signal_count * (samples->is_complex ? 2 : 1);
    for (size_t p = 0; p < samples->count; p++) {
        insist(samples->theta[p] >= 0 && samples->theta[p] <= M_PI, "theta is in range");
        insist(isfinite(samples->phi[p]), "phi is finite");
        insist(!samples->weights || (samples->weights[p] >= 0 && isfinite(samples->weights[p])),
               "weights are valid");
    }
    static written file;
    irf_error error;
    start_writing(&file);
    insist(irf_write_samples(&file.output, samples, &(irf_sample_layout){.radians = true},
                             &error) == IRF_OK,
           error.message);
    irf_input input = finish_writing(&file);
    irf_samples again;
    const irf_sample_options plain = {.content = options->content, .format = "table"};
    insist(irf_read_samples_from(&input, &plain, &again, NULL, &error) == IRF_OK, error.message);
    insist(again.count == samples->count && again.signal_count == samples->signal_count &&
               again.is_complex == samples->is_complex,
           "the samples keep their shape");
    for (size_t i = 0; i < parts; i++)
        insist(isfinite(again.values[i]) && again.values[i] == samples->values[i],
               "the values come back");
    irf_samples_release(&again);
    free(file.bytes);
}

/* Roles that the user gives cannot depend on how many rows were seen. */
static void check_chunks(irf_input input, const irf_sample_options *options,
                         const irf_samples *whole)
{
    irf_chunks *chunks;
    irf_samples chunk = {0};
    size_t count = 0;
    irf_status status = irf_chunks_open(&chunks, &input, options, 3, NULL, NULL);
    while (status == IRF_OK && (status = irf_chunks_next(chunks, &chunk, NULL)) == IRF_OK &&
           chunk.count > 0) {
        count += chunk.count;
        irf_samples_release(&chunk);
    }
    insist(status != IRF_OK || count == whole->count, "chunks hold as many samples as the whole");
    irf_samples_release(&chunk);
    irf_chunks_close(chunks);
}

static void read_with(irf_input input, const irf_sample_options *options)
{
    irf_input copy = input;
    irf_samples samples;
    irf_notes notes;
    irf_error error = {0};
    notes.count = 0;
    if (irf_read_samples_from(&copy, options, &samples, &notes, &error) != IRF_OK) {
        insist(error.message[0], "a refusal has a message");
        return;
    }
    check_samples(&samples, options);
    if (options->columns)
        check_chunks(input, options, &samples);
    irf_samples_release(&samples);
}

void fuzz_samples(irf_input input, const char *format)
{
    static const double missing = -999;
    static const irf_sample_options choices[] = {
        {.content = IRF_READ_VALUES},
        {.content = IRF_READ_POINTS},
        {.content = IRF_READ_VALUES_IF_ANY, .field = "3,1", .angles = IRF_ANGLES_DEGREES},
        {.columns = "_,colat,lon,re,sigma,im", .missing = &missing, .missing_count = 1},
        {.columns = "lat,lat_min,ns,lon_west,lon_min,lon_sec,value"},
        {.vector = "3,4"},
        {.extent = "0,360,90,-90", .registration = "cells"},
        {.extent = "glq"},
        {.extent = "dh"},
        {.axes = "lon_west,colat"},
    };
    bool is_matrix;
    (void)irf_is_text_matrix(&input, &(irf_column_request){.wants_points = true}, &is_matrix, NULL);
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        irf_sample_options options = choices[i];
        options.format = format;
        read_with(input, &options);
    }
}
