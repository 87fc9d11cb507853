/* Long tables, which threads share and which can be read a chunk at a time. */
#include "spelling.h"

#include "io/samples/chunks.h"
#include "support/failing_allocation.h"

#include <malloc.h>
#include <omp.h>

enum { LONG_COUNT = 30000 };

/* Rows of all precisions, among comments, blank lines, missing values and quoted line ends.
 * `values` are the C library's reading of them; `last` is put after them, on the line returned. */
static size_t put_long_table(double *values, const char *last)
{
    FILE *file = fopen("long.csv", "w");
    size_t line = 2;
    (void)fputs("lon (degW),lat,site,value\r\n", file);
    for (int row = 0; row < LONG_COUNT; row++, line++) {
        char text[40] = "NaN";
        if (row % 97 != 5)
            (void)snprintf(text, sizeof text, "%.*g", 1 + row % 21,
                           sin(row) * pow(10, row % 61 - 30));
        values[row] = strtod(text, NULL);
        const bool is_broken = row == 17000;
        (void)fprintf(file, "%d,%d.25,%s,%s\r\n%s", row % 360, row % 179 - 89,
                      is_broken ? "\"two\nlines\"" : "one", text, row % 1000 ? "" : "# note\n\n");
        line += is_broken + (row % 1000 ? 0 : 2);
    }
    (void)fputs(last, file);
    assert_int_equal(fclose(file), 0);
    return line;
}

static double expected[LONG_COUNT];

/* Returns how many samples there were. */
static size_t check_samples(const irf_samples *samples)
{
    for (size_t p = 0; p < samples->count; p++) {
        const size_t row = samples->rows[p];
        assert_near(samples->values[p], expected[row], 0);
        assert_near(samples->phi[p], -(double)(row % 360) * DEGREE, 1e-14);
    }
    return samples->count;
}

enum { MISSING_COUNT = (LONG_COUNT - 6) / 97 + 1 };

static void threads_round_as_the_c_library_does(void **state)
{
    (void)state;
    (void)put_long_table(expected, "");
    for (int threads = 1; threads <= 3; threads += 2) {
        omp_set_num_threads(threads);
        assert_int_equal(check_samples(samples_in("long.csv", NO_OPTIONS)),
                         LONG_COUNT - MISSING_COUNT);
    }
}

/* Rows of nothing but numbers are read in a quicker way, which declines the odd ones among them. */
static void plain_rows_round_as_the_c_library_does(void **state)
{
    (void)state;
    static const char *const formats[] = {"%.*g",    "%.*f",    "%+.*E",
                                          "%030.*f", " %.*e  ", "%.*g # a"};
    FILE *file = fopen("plain.txt", "w");
    (void)fputs("lon_w lat value\n", file);
    for (int row = 0; row < LONG_COUNT; row++) {
        char text[100];
        (void)snprintf(text, sizeof text, formats[row % 50 ? row % 5 : 5], row % 23,
                       sin(row) * pow(10, row % 37 - 18));
        expected[row] = strtod(text, NULL);
        (void)fprintf(file, "%d 0 %s%s", row % 360, text, row % 7 ? "\n" : "\r\n");
    }
    assert_int_equal(fclose(file), 0);
    assert_int_equal(check_samples(samples_in("plain.txt", NO_OPTIONS)), LONG_COUNT);
}

static irf_status read_to_the_end(irf_chunks *chunks, size_t most, irf_error *error)
{
    size_t count = 0, dropped = 0, last_count;
    irf_status status;
    do {
        irf_samples chunk;
        status = irf_chunks_next(chunks, &chunk, error);
        assert_true(chunk.count <= most);
        count += last_count = check_samples(&chunk);
        dropped += chunk.dropped_missing;
        irf_samples_release(&chunk);
    } while (last_count > 0);
    if (status == IRF_OK) {
        assert_int_equal(dropped, MISSING_COUNT);
        assert_int_equal(count, LONG_COUNT - MISSING_COUNT);
    }
    return status;
}

/* Twice, if it can be. */
static irf_status stream(const char *path, size_t most, bool *can_rewind, irf_error *error)
{
    const irf_sample_options options = {0};
    irf_input input;
    irf_chunks *chunks = NULL;
    last_notes.count = 0;
    irf_status status = irf_input_open(&input, path, error);
    if (status == IRF_OK)
        status = irf_chunks_open(&chunks, &input, &options, most, &last_notes, error);
    if (status == IRF_OK)
        status = read_to_the_end(chunks, most, error);
    *can_rewind = status == IRF_OK && irf_chunks_can_rewind(chunks);
    if (*can_rewind && (status = irf_chunks_rewind(chunks, error)) == IRF_OK)
        status = read_to_the_end(chunks, most, error);
    irf_chunks_close(chunks);
    irf_input_close(&input);
    return status;
}

static void chunks_hold_the_samples_of_the_whole(void **state)
{
    (void)state;
    (void)put_long_table(expected, "");
    run_expecting(0, "gzip -1 < long.csv > long.csv.gz");
    static const struct {
        const char *path;
        size_t most;
    } cases[] = {{"long.csv", 101}, {"long.csv", LONG_COUNT}, {"long.csv.gz", 7000}, {"-", 7000}};
    require(freopen("long.csv", "r", stdin), "cannot redirect");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bool can_rewind;
        assert_ok(stream(cases[i].path, cases[i].most, &can_rewind, NULL));
        assert_int_equal(can_rewind, cases[i].path[0] != '-');
        const char *note = strstr(noted(), "degrees west");
        assert_true(note && !strstr(note + 1, "degrees west"));
    }
}

static void a_late_fault_is_named_by_its_line(void **state)
{
    (void)state;
    static const char *const faults[] = {"1,2,a,oops\n1,2,a,later\n", "1,95,a,3\n1,96,a,3\n",
                                         "1,2\n"};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        char line[32];
        (void)snprintf(line, sizeof line, "line %zu:", put_long_table(expected, faults[i]));
        assert_mentions(samples_refusal("long.csv", NO_OPTIONS), line);
        irf_error error;
        bool can_rewind;
        assert_int_equal(stream("long.csv", 4000, &can_rewind, &error), IRF_INVALID);
        assert_mentions(error.message, line);
    }
}

/* Reads text two rows at a time. `first` gets the first sample's theta, phi and value. */
static irf_status read_in_pairs(const char *text, double first[3], irf_error *error)
{
    const irf_sample_options options = {0};
    irf_input input = irf_input_from_memory("text", text, strlen(text));
    irf_chunks *chunks;
    irf_status status = irf_chunks_open(&chunks, &input, &options, 2, NULL, error);
    for (size_t count = 1, index = 0; status == IRF_OK && count > 0; index++) {
        irf_samples chunk;
        status = irf_chunks_next(chunks, &chunk, error);
        if ((count = chunk.count) > 0 && index == 0)
            memcpy(first, (double[]){chunk.theta[0], chunk.phi[0], chunk.values[0]},
                   3 * sizeof *first);
        irf_samples_release(&chunk);
    }
    irf_chunks_close(chunks);
    return status;
}

static void later_rows_never_change_the_meaning_silently(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "4 -0.5 1\n5 0.5 2\n200 50 3\n",                              /* radians at first */
        "lon,lat,a,b\n1,2,3,x\n4,5,6,y\n7,8,9,1\n1,2,3,1\n1,2,3,1\n", /* text at first */
        "lon,lat,a,b\n1,2,3,\n4,5,6,\n7,8,9,1\n",                     /* empty at first */
        "lat,ns,lon,v\n1,,2,3\n2,,3,4\n3,S,4,5\n",                    /* no hemispheres at first */
        "ra,dec,v\n1:30,2,3\n2:30,3,4\n200:30,4,5\n",                 /* hours at first */
        "lon_w,lat,v\n10,2,3\n20,3,4\n30E,4,5\n",                     /* no letters at first */
    };
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        double first[3];
        irf_error error;
        require(read_in_pairs(tables[i], first, &error) == IRF_INVALID, "%s", tables[i]);
    }
}

static size_t peak_heap(const char *path)
{
    const irf_sample_options options = {0};
    irf_input input;
    irf_chunks *chunks;
    irf_samples chunk;
    size_t peak = 0;
    assert_ok(irf_input_open(&input, path, NULL));
    assert_ok(irf_chunks_open(&chunks, &input, &options, 1000, NULL, NULL));
    for (size_t count = 1; count > 0; irf_samples_release(&chunk)) {
        assert_ok(irf_chunks_next(chunks, &chunk, NULL));
        count = chunk.count;
        const struct mallinfo2 heap = mallinfo2();
        peak = heap.uordblks + heap.hblkhd > peak ? heap.uordblks + heap.hblkhd : peak;
    }
    irf_chunks_close(chunks);
    irf_input_close(&input);
    return peak;
}

static void ten_times_the_rows_take_no_more_memory(void **state)
{
    (void)state;
    need_no_sanitizer();
    (void)put_long_table(expected, "");
    run_expecting(0, "for i in 0 1 2 3 4 5 6 7 8 9; do cat long.csv; done > longer.csv");
    const size_t peak = peak_heap("long.csv");
    assert_at_most((double)peak_heap("longer.csv"), 1.1 * (double)peak);
}

static irf_status stream_gzip(void *context, irf_error *error)
{
    bool can_rewind;
    return stream(context, 20000, &can_rewind, error);
}

typedef struct reading {
    const char *seed;
    irf_sample_options options;
} reading;

static irf_status read_seed(void *context, irf_error *error)
{
    const reading *job = context;
    irf_input inputs[2] = {{0}};
    irf_samples samples = {0};
    const char *path = source_file(job->seed);
    irf_status status = irf_input_open(&inputs[0], path, error);
    if (status == IRF_OK && job->options.vector)
        status = irf_input_open(&inputs[1], path, error);
    if (status == IRF_OK)
        status =
            job->options.vector
                ? irf_read_vector_from(inputs, inputs + 1, &job->options, &samples, NULL, error)
                : irf_read_samples_from(inputs, &job->options, &samples, NULL, error);
    irf_samples_release(&samples);
    irf_input_close(&inputs[0]);
    irf_input_close(&inputs[1]);
    return status;
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    static const reading jobs[] = {
        {"fuzz/seeds/table/parts.csv", {0}},
        {"fuzz/seeds/table/row_names.txt", {0}},
        {"fuzz/seeds/table/row_names.txt", {.vector = "q,u"}},
        {"fuzz/seeds/matrix/edges.csv", {0}},
        {"fuzz/seeds/matrix/bare.txt", {.extent = "dh"}},
        {"fuzz/seeds/npy/grid.npy", {.extent = "dh", .field = "1"}},
        {"fuzz/seeds/npy/rows.npy", {.columns = "lon,lat,value"}},
    };
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        assert_true(fail_each_allocation(read_seed, (void *)&jobs[i]) >= 5);
    (void)put_long_table(expected, "");
    run_expecting(0, "gzip -1 < long.csv > long.csv.gz");
    assert_true(fail_each_allocation(stream_gzip, "long.csv.gz") >= 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_round_as_the_c_library_does),
        cmocka_unit_test(plain_rows_round_as_the_c_library_does),
        cmocka_unit_test(chunks_hold_the_samples_of_the_whole),
        cmocka_unit_test(a_late_fault_is_named_by_its_line),
        cmocka_unit_test(later_rows_never_change_the_meaning_silently),
        cmocka_unit_test(ten_times_the_rows_take_no_more_memory),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
