#include "sampling/nearest.h"

#include "base/memory.h"

#include <math.h>

static irf_direction direction_of(double theta, double phi)
{
    return (irf_direction){{sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)}};
}

/* Hoare's selection: puts the middle point where a sort along `axis` would. */
static void select_middle(irf_direction *points, size_t count, int axis)
{
    const ptrdiff_t middle = (ptrdiff_t)(count / 2);
    size_t pick = count;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        /* A scrambled pivot, since grids come in orders that defeat a fixed one. */
        pick = pick * 1103515245 + 12345;
        const double pivot =
            points[low + (ptrdiff_t)((pick >> 8) % (size_t)(high - low + 1))].axis[axis];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (points[i].axis[axis] < pivot)
                i++;
            while (points[j].axis[axis] > pivot)
                j--;
            if (i <= j) {
                const irf_direction moved = points[i];
                points[i++] = points[j];
                points[j--] = moved;
            }
        }
        if (j < middle)
            low = i;
        if (middle < i)
            high = j;
    }
}

static void split(irf_direction *points, size_t count, int axis)
{
    if (count < 2)
        return;
    select_middle(points, count, axis);
    split(points, count / 2, (axis + 1) % 3);
    split(points + count / 2 + 1, count - count / 2 - 1, (axis + 1) % 3);
}

bool irf_point_tree_create(irf_point_tree *tree, const irf_points *points)
{
    *tree = (irf_point_tree){0, irf_allocate(points->count, sizeof(irf_direction))};
    if (!tree->points)
        return false;
    for (size_t p = 0; p < points->count; p++)
        if (!points->weights || points->weights[p] > 0)
            tree->points[tree->count++] = direction_of(points->theta[p], points->phi[p]);
    split(tree->points, tree->count, 0);
    return true;
}

void irf_point_tree_release(irf_point_tree *tree)
{
    irf_release(tree->points);
    *tree = (irf_point_tree){0};
}

static double square_length(irf_direction v)
{
    return v.axis[0] * v.axis[0] + v.axis[1] * v.axis[1] + v.axis[2] * v.axis[2];
}

/* `outside` is how far the target lies outside the range's box, along each axis. */
static void search(const irf_direction *points, size_t count, int axis, const irf_direction *target,
                   irf_direction outside, double *best_square)
{
    if (count == 0 || square_length(outside) >= *best_square)
        return;
    const size_t middle = count / 2, sizes[2] = {middle, count - middle - 1};
    const irf_direction *halves[2] = {points, points + middle + 1};
    irf_direction gap;
    for (int i = 0; i < 3; i++)
        gap.axis[i] = target->axis[i] - points[middle].axis[i];
    *best_square = fmin(*best_square, square_length(gap));
    const int near = gap.axis[axis] > 0;
    search(halves[near], sizes[near], (axis + 1) % 3, target, outside, best_square);
    outside.axis[axis] = gap.axis[axis];
    search(halves[!near], sizes[!near], (axis + 1) % 3, target, outside, best_square);
}

double irf_nearest_angle(const irf_point_tree *tree, double theta, double phi)
{
    const irf_direction target = direction_of(theta, phi);
    double square = 4;
    search(tree->points, tree->count, 0, &target, (irf_direction){{0}}, &square);
    return 2 * asin(sqrt(square) / 2);
}
