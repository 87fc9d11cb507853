/* The largest empty circle, by branch and bound: the distance to the nearest point grows no faster
 * than its centre moves, so most cells of the sphere can be ruled out whole. */
#include <irf/points.h>

#include "base/error.h"
#include "harmonics/arguments.h"
#include "sampling/nearest.h"

#include <math.h>

enum { ROUNDS = 7, MAX_QUERIES = 400000 };

typedef struct cell {
    double theta, phi, half_height, half_width;
} cell;

typedef struct search {
    irf_point_tree tree;
    double slack; /* a cell is opened only if it might beat the best by this factor */
    size_t queries;
    double theta, phi, radius;
} search;

static void visit(search *s, cell here, double distance)
{
    if (distance > s->radius) {
        s->radius = distance;
        s->theta = here.theta;
        s->phi = here.phi;
    }
    const double across = here.half_width * fmin(1, sin(here.theta) + here.half_height);
    if (distance + here.half_height + across <= s->slack * s->radius || s->queries >= MAX_QUERIES)
        return;
    s->queries += 2;
    cell halves[2] = {here, here};
    double distances[2];
    for (int i = 0; i < 2; i++) {
        if (across > here.half_height)
            halves[i].phi += (halves[i].half_width /= 2) * (i ? 1 : -1);
        else
            halves[i].theta += (halves[i].half_height /= 2) * (i ? 1 : -1);
        distances[i] = irf_nearest_angle(&s->tree, halves[i].theta, halves[i].phi);
    }
    const int first = distances[1] > distances[0];
    visit(s, halves[first], distances[first]);
    visit(s, halves[!first], distances[!first]);
}

irf_status irf_largest_gap(const irf_points *points, double *theta, double *phi, double *radius,
                           irf_error *error)
{
    const irf_status status = irf_validate_points(points, error);
    if (status != IRF_OK)
        return status;
    if (!theta || !phi || !radius)
        return irf_fail(error, IRF_INVALID, "a place for the gap's centre or radius is NULL");
    search s = {.slack = 1};
    if (!irf_point_tree_create(&s.tree, points))
        return irf_out_of_memory(error);
    /* The poles are the likeliest centres, and no cell has one for its own. */
    for (int pole = 0; pole < 2; pole++)
        visit(&s, (cell){pole * M_PI, 0, 0, 0}, irf_nearest_angle(&s.tree, pole * M_PI, 0));
    /* Each search gives the next, finer one a high bar. On an even grid every cell ties and a fine
     * search would never end, so the queries are rationed. */
    for (int round = 0; round < ROUNDS && s.queries < MAX_QUERIES; round++) {
        s.slack = 1 + 16 * pow(0.25, round);
        visit(&s, (cell){M_PI_2, M_PI, M_PI_2, M_PI}, irf_nearest_angle(&s.tree, M_PI_2, M_PI));
    }
    irf_point_tree_release(&s.tree);
    *theta = s.theta;
    *phi = s.phi;
    *radius = s.radius;
    return IRF_OK;
}
