#include "tables.h"

#include "base/random.h"

const char *const engines[ENGINE_COUNT] = {"dense", "rings"};

direction direction_at(double lon, double lat)
{
    const double theta = (90 - lat) * M_PI / 180, phi = lon * M_PI / 180;
    return (direction){theta,     phi, lon, lat, sin(theta) * cos(phi), sin(theta) * sin(phi),
                       cos(theta)};
}

direction fibonacci_point(int index, int count)
{
    return direction_at(fmod(index * 180 * (3 - sqrt(5)), 360),
                        asin(1 - (2.0 * index + 1) / count) * 180 / M_PI);
}

double known_field(direction point)
{
    return 3 + point.x + 2 * point.y * point.z;
}

void assert_known_field(const char *path, double scale, double tolerance)
{
    const number_table table = read_numbers(path);
    require(table.count >= 6, "%s has %zu rows", path, table.count);
    for (size_t i = 0; i < table.count; i++) {
        const double *row = table.rows[i];
        const double cosine = row[0] == 0 ? 3 : row[0] == 1 && row[1] == 1 ? 1 / sqrt(3) : 0;
        const double sine = row[0] == 2 && row[1] == 1 ? 2 / sqrt(15) : 0;
        assert_near(row[2], scale * cosine, scale * tolerance);
        assert_near(row[3], scale * sine, scale * tolerance);
    }
    free(table.rows);
}

FILE *begin_table(const char *path, const char *header)
{
    FILE *file = fopen(path, "w");
    require(file, "cannot write %s", path);
    (void)fprintf(file, "%s%s", header, *header ? "\n" : "");
    return file;
}

void end_table(FILE *file)
{
    assert_int_equal(fclose(file), 0);
}

void add_known_rows(FILE *file, int count, double scale, double noise)
{
    irf_random random;
    irf_random_seed(&random, 1, 1);
    for (int i = 0; i < count; i++) {
        const direction point = fibonacci_point(i, count);
        (void)fprintf(file, "%.17g %.17g %.17g\n", point.lon, point.lat,
                      scale * known_field(point) + noise * irf_random_uniform(&random, -1, 1));
    }
}

void write_known_table(const char *path, int count, double scale, double noise)
{
    FILE *file = begin_table(path, "lon lat value");
    add_known_rows(file, count, scale, noise);
    end_table(file);
}

static size_t parse_row(char *line, double row[MOST_COLUMNS])
{
    size_t count = 0;
    memset(row, 0, MOST_COLUMNS * sizeof *row);
    for (char *end; count < MOST_COLUMNS; count++, line = end + (*end == ',')) {
        row[count] = strtod(line, &end);
        if (end == line)
            break;
    }
    return count;
}

number_table read_numbers(const char *path)
{
    FILE *file = fopen(path, "r");
    require(file, "cannot read %s", path);
    char line[4096];
    size_t lines = 1;
    while (fgets(line, sizeof line, file))
        lines++;
    rewind(file);
    number_table table = {0, calloc(lines, sizeof *table.rows)};
    require(table.rows, "out of memory");
    while (fgets(line, sizeof line, file))
        table.count += parse_row(line, table.rows[table.count]) > 0;
    (void)fclose(file);
    return table;
}

double coefficient(const char *path, int l, int m, int part)
{
    const number_table table = read_numbers(path);
    double value = NAN;
    for (size_t i = 0; i < table.count; i++)
        if (table.rows[i][0] == l && table.rows[i][1] == m)
            value = table.rows[i][2 + part];
    free(table.rows);
    return value;
}

double largest_difference(const char *path, const char *expected_path, double *largest)
{
    const number_table ours = read_numbers(path), expected = read_numbers(expected_path);
    require(ours.count == expected.count && ours.count > 0, "%zu rows, not %zu", ours.count,
            expected.count);
    double difference = 0;
    *largest = 0;
    for (size_t i = 0; i < ours.count; i++) {
        const double *a = ours.rows[i], *b = expected.rows[i];
        require(a[0] == b[0] && a[1] == b[1], "row %zu is for another harmonic", i + 1);
        require(isfinite(a[2]) && isfinite(a[3]), "row %zu is not finite", i + 1);
        difference = fmax(difference, fmax(fabs(a[2] - b[2]), fabs(a[3] - b[3])));
        *largest = fmax(*largest, fmax(fabs(b[2]), fabs(b[3])));
    }
    free(ours.rows);
    free(expected.rows);
    return difference;
}

void assert_same_coefficients(const char *path, const char *expected_path, double relative)
{
    double largest = 0;
    const double difference = largest_difference(path, expected_path, &largest);
    assert_at_most(difference, relative * largest);
}

void json_numbers(program_run run, const char *key, double *numbers, size_t count)
{
    assert_mentions(run.err, key);
    char *list = strchr(strstr(run.err, key), '[');
    for (size_t i = 0; i < count; i++)
        numbers[i] = strtod(list + 1, &list);
}

void assert_peak_memory(program_run run, double megabytes)
{
    print_message("peak memory %.0f MB\n", run.peak_megabytes);
    if (!IRF_SANITIZED)
        assert_at_most(run.peak_megabytes, megabytes);
}
