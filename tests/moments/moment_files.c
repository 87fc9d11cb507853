#include "moment_files.h"

#include "base/memory.h"
#include "cli/tables.h"
#include "io/containers/hdf5_signals.h"
#include "io/moments/file.h"
#include "support/failing_allocation.h"

#define STORED "\"$IRF_SOURCE/tests/io/v2\""

void the_stored_file_still_opens(void **state)
{
    (void)state;
    const program_run run = run_expecting(0, "irf fit " STORED "/moments.h5 -o stored.sh --json");
    assert_near(json_number(run, "lmax"), 3, 0);
    assert_near(json_number(run, "samples_used"), 24, 0);
    assert_mentions(run.err, "\"given\"");
    assert_known_field("stored.sh", 1, 1e-13);
    assert_mentions(
        run_expecting(1, "irf fit " STORED "/moments.h5 " STORED "/moments_input.txt --lmax 2").err,
        "would count twice");
}

typedef struct damage {
    const char *attribute; /* which takes `value`; or NULL */
    int value;
    int place;  /* of a sum that is changed, if not 0 */
    bool hides; /* the checksum is of the changed sums */
    const char *words;
} damage;

/* The moments of one sample of value 5 at lmax 0. */
static void write_by_hand(damage d)
{
    double mean = 5, sums[8] = {1, 1, 0, 0, 1, 0, 0, 0};
    const irf_moments_info info = {.channel_count = 1, .sum_count = 8};
    long checksum = irf_moments_checksum(&info, &mean, sums);
    sums[d.place] += d.place ? 0.25 : 0;
    checksum = d.hides ? irf_moments_checksum(&info, &mean, sums) : checksum;
    const struct {
        const char *name;
        long value;
    } attributes[] = {{"lmax", 0},         {"spin", 0},        {"is_complex", 0},
                      {"signal_count", 1}, {"input_count", 0}, {"checksum", checksum}};
    const char *changed = d.attribute ? d.attribute : "";
    irf_hdf5 *file = irf_hdf5_create_version(strcmp(changed, "format_version") ? 2 : d.value);
    irf_hdf5_set_text(file, "/", IRF_HDF5_SIGNATURE, "irf");
    for (size_t i = 0; i < sizeof attributes / sizeof *attributes; i++)
        irf_hdf5_set_integer(file, "/", attributes[i].name,
                             strcmp(changed, attributes[i].name) ? attributes[i].value : d.value);
    irf_hdf5_put_reals(file, "/moments/means", 1, &mean);
    irf_hdf5_put_reals(file, "/moments/sums", 8, sums);
    assert_ok(irf_hdf5_finish(file, irf_hdf5_save(file, "hand.h5", NULL), NULL));
}

void damaged_files_are_refused(void **state)
{
    (void)state;
    write_by_hand((damage){0});
    run_expecting(0, "irf fit hand.h5 -o hand.sh");
    assert_near(coefficient("hand.sh", 0, 0, 0), 5, 1e-14);
    const damage cases[] = {{.place = 6, .words = "checksum"},
                            {.place = 6, .hides = true, .words = "no samples could"},
                            {.place = 1, .hides = true, .words = "no samples could"},
                            {"lmax", 7, .words = "does not match"},
                            {"lmax", -1, .words = "not possible"},
                            {"spin", 1, .words = "does not match"},
                            {"signal_count", 2000000000, .words = "does not match"},
                            {"input_count", 2, .words = "not whole"},
                            {"format_version", 3, .words = "upgrade irf"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        write_by_hand(cases[i]);
        const program_run run = run_expecting(1, "irf fit hand.h5 --lmax 0");
        assert_mentions(run.err, "hand.h5");
        assert_mentions(run.err, cases[i].words);
    }
    assert_mentions(
        run_expecting(1, "head -c -300 " STORED "/moments.h5 > cut.h5; irf fit cut.h5 --lmax 2")
            .err,
        "cut.h5");
}

static irf_status copy_file(void *context, irf_error *error)
{
    irf_input input = {0};
    irf_output output = {0};
    irf_moment_set set = {0};
    irf_run_record run = {0};
    irf_status status = irf_input_open(&input, context, error);
    if (status == IRF_OK)
        status = irf_read_moments(&input, &set, &run, error);
    if (status == IRF_OK)
        status = irf_output_open(&output, "copy.h5", error);
    if (status == IRF_OK)
        status = irf_write_moments(&output, &set, &run, error);
    irf_input_close(&input);
    irf_moment_set_release(&set);
    irf_release(run.operands);
    return irf_output_finish(&output, status, error);
}

void any_allocation_for_a_file_may_fail(void **state)
{
    (void)state;
    run_expecting(0, "printf 'lon,lat,i,q,u,sigma\\n10,20,1,2,3,4\\n' > pol.csv && "
                     "irf accumulate pol.csv --pol --lmax 2 -o pol.h5");
    assert_true(fail_each_allocation(copy_file, "pol.h5") > 20);
    run_expecting(0, "cmp pol.h5 copy.h5");
}
