#include "plot/map.h"

#include <math.h>
#include <stdint.h>

/* Solves 2 a + sin 2a = pi sin(latitude). In u = pi - 2 |a| that is u - sin u = c, where the cubic
 * term gives a start that stays good at the poles. */
static double auxiliary_angle(double theta)
{
    const double c = M_PI * (1 - fabs(cos(theta)));
    double u = cbrt(6 * c);
    for (int step = 0; step < 4 && u > 1e-3; step++)
        u -= (u - sin(u) - c) / (1 - cos(u));
    return copysign((M_PI - u) / 2, cos(theta));
}

void irf_map_project(double theta, double phi, double *x, double *y)
{
    const double angle = auxiliary_angle(theta);
    *x = 2 * remainder(phi, 2 * M_PI) / M_PI * cos(angle);
    *y = sin(angle);
}

bool irf_map_unproject(double x, double y, double *theta, double *phi)
{
    if (x * x / 4 + y * y >= 1)
        return false;
    const double angle = asin(y);
    *theta = acos((2 * angle + sin(2 * angle)) / M_PI);
    *phi = M_PI * x / (2 * cos(angle));
    return true;
}

/* With the auxiliary angle a, x = 2 phi cos(a) / pi, y = sin(a), and da/dtheta = -pi sin(theta) /
 * (4 cos^2 a). Both steps are scaled by sin(theta) cos^2(a), so that nothing divides at a pole. */
double irf_map_direction(double theta, double phi, double along_theta, double along_phi)
{
    const double angle = auxiliary_angle(theta), c = cos(angle), s = sin(theta);
    const double turn = -M_PI / 4 * s * s * along_theta;
    const double dx =
        2 / M_PI * (c * c * c * along_phi - remainder(phi, 2 * M_PI) * sin(angle) * turn);
    return atan2(c * turn, dx);
}

static void add_point(irf_figure *figure, double theta, double phi, const double *value)
{
    double x, y;
    irf_map_project(theta, phi, &x, &y);
    /* Finer than any print, and it keeps the data short. */
    const double row[] = {round(x * 1e4) / 1e4, round(y * 1e4) / 1e4, value ? *value : 0};
    irf_figure_row(figure, row, value ? 3 : 2);
}

static void add_meridian(irf_figure *figure, double phi)
{
    enum { STEPS = 64 };
    /* Steps shrink towards the poles, where a meridian bends most. */
    for (int step = 0; step <= STEPS; step++)
        add_point(figure, M_PI * (1 - cos(M_PI * step / STEPS)) / 2, phi, NULL);
    irf_figure_break(figure);
}

void irf_figure_map_frame(irf_figure *figure)
{
    irf_figure_block(figure, "outline");
    add_meridian(figure, -M_PI);
    add_meridian(figure, M_PI);
    irf_figure_block(figure, "graticule");
    for (int i = -5; i <= 5; i++)
        add_meridian(figure, i * M_PI / 6);
    for (int i = 1; i <= 5; i++) {
        add_point(figure, i * M_PI / 6, -M_PI, NULL);
        add_point(figure, i * M_PI / 6, M_PI, NULL);
        irf_figure_break(figure);
    }
    irf_figure_end_block(figure);
}

void irf_figure_map_points(irf_figure *figure, const irf_points *points, const double *values)
{
    for (size_t p = 0; p < points->count; p++)
        add_point(figure, points->theta[p], points->phi[p], values ? &values[p] : NULL);
}

static void pixel_centre(int height, int pixel, double *x, double *y)
{
    const int row = pixel / (2 * height), column = pixel % (2 * height);
    *x = (2.0 * column + 1) / height - 2;
    *y = (2.0 * row + 1) / height - 1;
}

size_t irf_map_pixel_of(int height, double theta, double phi)
{
    double x, y;
    irf_map_project(theta, phi, &x, &y);
    const size_t row = (size_t)fmin((y + 1) / 2 * height, height - 1);
    const size_t column = (size_t)fmin((x + 2) / 2 * height, 2 * height - 1);
    return row * 2 * (size_t)height + column;
}

static double distance_from(double x, double y, const irf_points *points, size_t p)
{
    double point_x, point_y;
    irf_map_project(points->theta[p], points->phi[p], &point_x, &point_y);
    return hypot(point_x - x, point_y - y);
}

void irf_map_central_points(int height, const irf_points *points, size_t *chosen)
{
    for (int pixel = 0; pixel < 2 * height * height; pixel++)
        chosen[pixel] = SIZE_MAX;
    for (size_t p = 0; p < points->count; p++) {
        const size_t pixel = irf_map_pixel_of(height, points->theta[p], points->phi[p]);
        double x, y, theta, phi;
        pixel_centre(height, (int)pixel, &x, &y);
        if (irf_map_unproject(x, y, &theta, &phi) &&
            (chosen[pixel] == SIZE_MAX ||
             distance_from(x, y, points, p) < distance_from(x, y, points, chosen[pixel])))
            chosen[pixel] = p;
    }
}

size_t irf_map_pixels(int height, double *theta, double *phi)
{
    size_t count = 0;
    for (int pixel = 0; pixel < 2 * height * height; pixel++) {
        double x, y;
        pixel_centre(height, pixel, &x, &y);
        count += irf_map_unproject(x, y, &theta[count], &phi[count]);
    }
    return count;
}

void irf_figure_map_image(irf_figure *figure, int height, const double *values)
{
    for (int pixel = 0; pixel < 2 * height * height; pixel++) {
        double x, y, theta, phi;
        pixel_centre(height, pixel, &x, &y);
        const double value = irf_map_unproject(x, y, &theta, &phi) ? *values++ : NAN;
        IRF_FIGURE_ROW(figure, x, y, value);
    }
}
