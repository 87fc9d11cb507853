/* The nearest of many points on the sphere, by a k-d tree on their unit vectors. */
#ifndef IRF_SAMPLING_NEAREST_H
#define IRF_SAMPLING_NEAREST_H

#include <irf/points.h>
#include <stdbool.h>

typedef struct irf_direction {
    double axis[3];
} irf_direction;

/* The middle point of a range splits it, along x, y and z in turn. */
typedef struct irf_point_tree {
    size_t count;
    irf_direction *points;
} irf_point_tree;

/* Of the points of positive weight. False if memory runs out. */
bool irf_point_tree_create(irf_point_tree *tree, const irf_points *points);
void irf_point_tree_release(irf_point_tree *tree);

/* The angle to the nearest point; pi if there is none. */
double irf_nearest_angle(const irf_point_tree *tree, double theta, double phi);

/* The squared chords to the `count` nearest points, rising; 4 for each that the tree lacks. */
void irf_nearest_squares(const irf_point_tree *tree, double theta, double phi, int count,
                         double *squares);

#endif
