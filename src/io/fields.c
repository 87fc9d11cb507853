#include "io/fields.h"

bool irf_spin_group_at(irf_field_kind kind, size_t component_count, size_t index,
                       irf_spin_group *group)
{
    if (kind != IRF_FIELD_POLARISED) {
        *group = (irf_spin_group){irf_field_spin(kind), 0, component_count,
                                  component_count / irf_component_count(kind)};
        return index == 0;
    }
    const size_t is_pair = index % 2;
    *group = (irf_spin_group){is_pair ? 2 : 0, index / 2 * 3 + is_pair, 1 + is_pair, 1};
    return group->first < component_count;
}

static irf_status evaluate_group(const irf_coefficients *coefficients, irf_spin_group group,
                                 const irf_points *points, double *values, irf_error *error)
{
    const int bandlimit = coefficients->bandlimit;
    const irf_complex *source = coefficients->values + group.first * bandlimit * bandlimit;
    const irf_options options = {.size = sizeof options, .spin = group.spin};
    irf_plan *plan = NULL;
    irf_status status = irf_plan_create(&plan, bandlimit, points, &options, error);
    if (status == IRF_OK && coefficients->is_complex)
        status =
            irf_synthesize_complex(plan, group.signal_count, source, (irf_complex *)values, error);
    else if (status == IRF_OK)
        status = irf_synthesize_real(plan, group.signal_count, source,
                                     values + group.first * points->count, error);
    irf_plan_destroy(plan);
    return status;
}

irf_status irf_evaluate_fields(const irf_coefficients *coefficients, const irf_points *points,
                               double *values, irf_error *error)
{
    irf_status status = IRF_OK;
    irf_spin_group group;
    for (size_t i = 0; status == IRF_OK &&
                       irf_spin_group_at(coefficients->kind, coefficients->signal_count, i, &group);
         i++)
        status = evaluate_group(coefficients, group, points, values, error);
    return status;
}
