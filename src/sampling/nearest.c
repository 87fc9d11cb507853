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

typedef struct query {
    irf_direction target;
    int last;
    double *squares; /* the least so far, rising, up to squares[last] */
} query;

static void offer(const query *q, double square)
{
    if (square >= q->squares[q->last])
        return;
    int place = q->last;
    for (; place > 0 && q->squares[place - 1] > square; place--)
        q->squares[place] = q->squares[place - 1];
    q->squares[place] = square;
}

/* `outside` is how far the target lies outside the range's box, along each axis. */
static void search(const irf_direction *points, size_t count, int axis, irf_direction outside,
                   const query *q)
{
    if (count == 0 || square_length(outside) >= q->squares[q->last])
        return;
    const size_t middle = count / 2, sizes[2] = {middle, count - middle - 1};
    const irf_direction *halves[2] = {points, points + middle + 1};
    irf_direction gap;
    for (int i = 0; i < 3; i++)
        gap.axis[i] = q->target.axis[i] - points[middle].axis[i];
    const int near = gap.axis[axis] > 0;
    search(halves[near], sizes[near], (axis + 1) % 3, outside, q);
    offer(q, square_length(gap));
    outside.axis[axis] = gap.axis[axis];
    search(halves[!near], sizes[!near], (axis + 1) % 3, outside, q);
}

void irf_nearest_squares(const irf_point_tree *tree, double theta, double phi, int count,
                         double *squares)
{
    for (int i = 0; i < count; i++)
        squares[i] = 4;
    const query q = {direction_of(theta, phi), count - 1, squares};
    search(tree->points, tree->count, 0, (irf_direction){{0}}, &q);
}

double irf_nearest_angle(const irf_point_tree *tree, double theta, double phi)
{
    double square;
    irf_nearest_squares(tree, theta, phi, 1, &square);
    return 2 * asin(sqrt(square) / 2);
}
