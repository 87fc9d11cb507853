/* A refusal names its cause, and each remedy that it suggests gives the right fit. */
#include "tables.h"

#include <irf/plan.h>

/* 3 + 2 y z, the even part of the known field. */
static void add_point(FILE *file, direction point, bool is_even)
{
    (void)fprintf(file, "%.17g %.17g %.17g\n", point.lon, point.lat,
                  known_field(point) - (is_even ? point.x : 0));
}

static direction southern(int i)
{
    return fibonacci_point(300 + i, 600);
}

static direction without_a_cap(int i)
{
    return fibonacci_point(400 + i, 1200);
}

static direction repeated(int i)
{
    return fibonacci_point(i % 20, 20);
}

static direction paired(int i)
{
    const direction p = fibonacci_point(i / 2, 64);
    return i % 2 ? direction_at(p.lon + 180, -p.lat) : p;
}

static direction on_few_rings(int i)
{
    const int ring = i / 36;
    return direction_at(10 * (i % 36), 35 * ring - 70);
}

static direction on_few_meridians(int i)
{
    const int ring = i / 8;
    return direction_at(45 * (i % 8), 6 * ring - 87);
}

static direction too_few(int i)
{
    return fibonacci_point(i, 30);
}

typedef struct refusal {
    direction (*point)(int index);
    int count, lmax;
    const char *cause;
    bool is_even;
} refusal;

static void write_samples(const refusal *scene)
{
    FILE *file = begin_table("in.txt", "lon lat value");
    for (int i = 0; i < scene->count; i++)
        add_point(file, scene->point(i), scene->is_even);
    end_table(file);
}

static void assert_right_fit(const refusal *scene, double tolerance)
{
    assert_near(coefficient("out.txt", 0, 0, 0), 3, tolerance);
    assert_near(coefficient("out.txt", 1, 1, 0), scene->is_even ? 0 : 1 / sqrt(3), tolerance);
    assert_near(coefficient("out.txt", 2, 1, 1), 2 / sqrt(15), tolerance);
}

/* A smooth guess is right only at the samples. */
static void follow(const refusal *scene, const char *remedy)
{
    char option[32], value[32];
    assert_int_equal(sscanf(remedy, "%31s %31s", option, value), 2);
    print_message("%s: %s\n", scene->cause, remedy);
    const program_run run =
        strcmp(option, "--lmax") == 0
            ? run_expecting(0, "irf fit in.txt --lmax %s -o out.txt --json", value)
            : run_expecting(0, "irf fit in.txt --lmax %d %s %s -o out.txt --json", scene->lmax,
                            option, value);
    if (strstr(remedy, "is well-conditioned"))
        assert_null(strstr(run.err, "ill-conditioned"));
    assert_at_most(json_number(run, "rms_residual"),
                   strcmp(option, "--smooth") == 0 ? 1e-2 : 1e-10);
    if (strcmp(option, "--smooth") != 0)
        assert_right_fit(scene, 1e-7);
}

static void each_remedy_of_a_refusal_works(void **state)
{
    (void)state;
    static const refusal scenes[] = {
        {southern, 300, 12, "hemisphere", true}, {without_a_cap, 800, 18, "gap", false},
        {repeated, 100, 6, "directions", false}, {paired, 64, 7, "opposite-pairs", true},
        {on_few_rings, 180, 6, "rings", false},  {on_few_meridians, 240, 6, "meridians", false},
        {too_few, 30, 7, "samples", false},
    };
    for (const refusal *scene = scenes; scene < scenes + sizeof scenes / sizeof *scenes; scene++) {
        write_samples(scene);
        const program_run run = run_expecting(1, "irf fit in.txt --lmax %d --json", scene->lmax);
        char cause[64];
        (void)snprintf(cause, sizeof cause, "\"cause\": \"%s\"", scene->cause);
        assert_mentions(run.err, cause);
        assert_true(json_number(run, "gap_radius") > 0);
        char *message = strdup(run_expecting(1, "irf fit in.txt --lmax %d", scene->lmax).err);
        require(message, "out of memory");
        assert_mentions(message, "  --lmax ");
        assert_mentions(message, "  --smooth auto");
        assert_int_equal(strstr(message, "--degrees even") != NULL, scene->is_even);
        for (char *rest = message, *line; (line = strsep(&rest, "\n"));)
            if (strncmp(line, "  --", 4) == 0)
                follow(scene, line + 2);
        free(message);
    }
}

static void the_remedies_of_a_warning_end_it(void **state)
{
    (void)state;
    const refusal scene = {without_a_cap, 800, 14, "gap", false};
    write_samples(&scene);
    const program_run run = run_expecting(0, "irf fit in.txt --lmax 14 --smooth 1e-11 --json");
    assert_mentions(run.err, "a larger --smooth: try ");
    const double smooth = strtod(strstr(run.err, "try ") + 4, NULL);
    const int lmax = (int)json_number(run, "steady_lmax");
    assert_string_equal(
        run_expecting(0, "irf fit in.txt --lmax %d --smooth 1e-11 -o out.txt -q", lmax).err, "");
    assert_right_fit(&scene, 1e-5);
    assert_string_equal(run_expecting(0, "irf fit in.txt --lmax 14 --smooth %g -q", smooth).err,
                        "");
}

static void uneven_sigmas_are_blamed_and_a_floor_mends_them(void **state)
{
    (void)state;
    write_known_table("even.txt", 200, 1, 0);
    const char *command = "awk 'NR > 1 { print $0, NR %% 50 ? 1 : %s }' even.txt | irf fit - "
                          "--columns lon,lat,value,sigma --lmax 4 -o out.txt -q";
    const program_run run = run_expecting(0, command, "1e-5");
    assert_mentions(run.err, "a floor under the smallest sigmas");
    assert_null(strstr(run.err, "gap"));
    assert_string_equal(run_expecting(0, command, "1e-2").err, "");
    assert_known_field("out.txt", 1, 1e-10);
}

static void the_remedies_of_the_iteration_limit_work(void **state)
{
    (void)state;
    const refusal scene = {without_a_cap, 800, 8, "gap", false};
    write_samples(&scene);
    const char *fit = "irf fit in.txt --method diagonal -o out.txt --json";
    assert_mentions(run_expecting(3, "%s --lmax 8 --max-iterations 120", fit).err,
                    "Raise --max-iterations, lower --lmax or add --smooth");
    run_expecting(0, "%s --lmax 8 --max-iterations 2000", fit);
    assert_right_fit(&scene, 1e-6);
    run_expecting(0, "%s --lmax 3 --max-iterations 120", fit);
    assert_right_fit(&scene, 1e-8);
    assert_at_most(
        json_number(run_expecting(0, "%s --lmax 8 --max-iterations 120 --smooth 1e-2", fit),
                    "rms_residual"),
        1e-2);
}

/* The list comes from the library, so a new method needs no change to the program. */
static void every_method_of_the_library_is_offered(void **state)
{
    (void)state;
    write_known_table("in.txt", 400, 1, 0);
    for (irf_method method = IRF_METHOD_DIRECT; irf_method_name(method); method++) {
        const char *name = irf_method_name(method);
        assert_mentions(run_expecting(0, "irf fit --help").out, name);
        assert_mentions(
            run_expecting(0, "irf fit in.txt --lmax 6 --method %s -o out.txt --json", name).err,
            name);
        assert_known_field("out.txt", 1, 1e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_remedy_of_a_refusal_works),
        cmocka_unit_test(the_remedies_of_a_warning_end_it),
        cmocka_unit_test(uneven_sigmas_are_blamed_and_a_floor_mends_them),
        cmocka_unit_test(the_remedies_of_the_iteration_limit_work),
        cmocka_unit_test(every_method_of_the_library_is_offered),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
