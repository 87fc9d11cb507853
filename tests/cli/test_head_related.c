/* An invented head-related response, measured as such responses are: on rings of elevation, with
 * none below -40 degrees. */
#include "real_least_squares.h"

#include <complex.h>

enum { RINGS = 14, MOST_DIRECTIONS = RINGS * 72, LMAX = 12 };

static int prepare(void **state)
{
    static double parts[2][MOST_DIRECTIONS][MOST_COLUMNS];
    if (enter_scratch_folder(state) != 0)
        return -1;
    FILE *file = begin_table("ear.csv", "azimuth,elevation,re,im");
    size_t count = 0;
    for (int elevation = -40; elevation <= 90; elevation += 10) {
        const int steps = (int)fmax(1, round(72 * cos(elevation * M_PI / 180)));
        for (int step = 0; step < steps; step++, count++) {
            /* A delay, and a shadow on the far side whose edge is not band-limited. */
            const direction at = direction_at(360.0 * step / steps, elevation);
            const double complex value = (1 + fmax(at.y, 0)) * cexp(I * (3 * at.y + at.x * at.z));
            (void)fprintf(file, "%.17g,%d,%.17g,%.17g\n", at.lon, elevation, creal(value),
                          cimag(value));
            memcpy(parts[0][count], (double[]){at.lon, at.lat, creal(value)}, sizeof(double[3]));
            memcpy(parts[1][count], (double[]){at.lon, at.lat, cimag(value)}, sizeof(double[3]));
        }
    }
    end_table(file);
    write_least_squares("re.txt", (number_table){count, parts[0]}, LMAX, 1e-5);
    write_least_squares("im.txt", (number_table){count, parts[1]}, LMAX, 1e-5);
    return 0;
}

/* The fit is linear, so it is that of the real part plus i times that of the imaginary part. */
static double complex expected_coefficient(int l, int m)
{
    const int order = abs(m);
    const double complex cosine =
        coefficient("re.txt", l, order, 0) + I * coefficient("im.txt", l, order, 0);
    const double complex sine =
        coefficient("re.txt", l, order, 1) + I * coefficient("im.txt", l, order, 1);
    if (m == 0)
        return sqrt(4 * M_PI) * cosine;
    return sqrt(2 * M_PI) * (m < 0 ? cosine + I * sine : pow(-1, m) * (cosine - I * sine));
}

static void a_smoothed_complex_fit_matches_least_squares(void **state)
{
    (void)state;
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        run_expecting(0, "irf fit ear.csv --lmax %d --smooth 1e-5 --engine %s -o out.txt", LMAX,
                      engines[i]);
        const number_table fit = read_numbers("out.txt");
        assert_int_equal(fit.count, (LMAX + 1) * (LMAX + 1));
        for (size_t j = 0; j < fit.count; j++) {
            const double *row = fit.rows[j];
            const double complex expected = expected_coefficient((int)row[0], (int)row[1]);
            assert_at_most(cabs(row[2] + I * row[3] - expected), 1e-8);
        }
        free(fit.rows);
    }
}

static void fourteen_rings_cannot_give_degree_14(void **state)
{
    (void)state;
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        const program_run run =
            run_expecting(1, "irf fit ear.csv --lmax %d --json --engine %s", RINGS, engines[i]);
        assert_mentions(run.err, "undetermined");
        assert_near(json_number(run, "gap_lat"), -90, 1);
        assert_near(json_number(run, "gap_radius"), 50, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smoothed_complex_fit_matches_least_squares),
        cmocka_unit_test(fourteen_rings_cannot_give_degree_14),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}
