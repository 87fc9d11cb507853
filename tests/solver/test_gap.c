/* The largest empty circle. */
#include "support/scene.h"

static double angle_between(double theta, double phi, double other_theta, double other_phi)
{
    return acos(fmin(1, cos(theta) * cos(other_theta) +
                            sin(theta) * sin(other_theta) * cos(phi - other_phi)));
}

static void an_octahedron_leaves_its_faces(void **state)
{
    (void)state;
    const double theta[] = {0, M_PI, M_PI_2, M_PI_2, M_PI_2, M_PI_2};
    const double phi[] = {0, 0, 0, M_PI_2, M_PI, -M_PI_2};
    double centre[2], radius = 0;
    assert_ok(
        irf_largest_gap(&(irf_points){6, theta, phi, NULL}, centre, centre + 1, &radius, NULL));
    assert_near(radius, acos(1 / sqrt(3)), 0.005);
    assert_ok(
        irf_largest_gap(&(irf_points){1, theta, phi, NULL}, centre, centre + 1, &radius, NULL));
    assert_near(radius, M_PI, 1e-7);
    assert_near(centre[0], M_PI, 1e-7);
}

static void a_hole_of_zero_weights_is_found(void **state)
{
    (void)state;
    irf_points points = sampled_points("fibonacci", 20000, 0);
    double *weights = scene_array(points.count, sizeof *weights), theta = 0, phi = 0, radius = 0;
    for (size_t p = 0; p < points.count; p++)
        weights[p] = angle_between(2, 5, points.theta[p], points.phi[p]) > 0.2;
    points.weights = weights;
    assert_ok(irf_largest_gap(&points, &theta, &phi, &radius, NULL));
    assert_near(radius, 0.2, 0.005);
    assert_at_most(angle_between(2, 5, theta, phi), 0.01);
    double nearest = M_PI;
    for (size_t p = 0; p < points.count; p++)
        if (weights[p] > 0)
            nearest = fmin(nearest, angle_between(theta, phi, points.theta[p], points.phi[p]));
    assert_near(radius, nearest, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_octahedron_leaves_its_faces),
        cmocka_unit_test(a_hole_of_zero_weights_is_found),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}
