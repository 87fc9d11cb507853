#include "io/fields.h"

#include "base/error.h"
#include "base/memory.h"

#include <irf/uncertainty.h>
#include <string.h>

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

irf_coefficients irf_view_field(const irf_coefficients *coefficients, size_t field)
{
    irf_coefficients view = *coefficients;
    view.signal_count = irf_component_count(view.kind);
    const size_t first = field * view.signal_count, start = first * irf_signal_size(&view);
    view.values += start;
    view.sigma = view.sigma ? view.sigma + start : NULL;
    view.names = view.names ? view.names + first : NULL;
    view.units = view.units ? view.units + first : NULL;
    view.draws = NULL;
    view.draw_count = 0;
    return view;
}

static irf_complex *draw_of(const irf_coefficients *coefficients, size_t draw, size_t component)
{
    return coefficients->draws +
           (draw * coefficients->signal_count + component) * irf_signal_size(coefficients);
}

void irf_store_draws(irf_coefficients *coefficients, irf_spin_group group, const irf_complex *draws)
{
    const size_t width = group.component_count / group.signal_count;
    const size_t size = width * irf_signal_size(coefficients);
    for (size_t s = 0; s < group.signal_count; s++)
        for (size_t d = 0; d < coefficients->draw_count; d++, draws += size)
            memcpy(draw_of(coefficients, d, group.first + s * width), draws, size * sizeof *draws);
}

/* The group has one signal. */
static irf_status deviate_group(const irf_coefficients *coefficients, irf_spin_group group,
                                const irf_points *points, double *deviations, irf_error *error)
{
    const size_t size = group.component_count * irf_signal_size(coefficients);
    irf_complex *draws = irf_allocate_uncleared(coefficients->draw_count, size * sizeof *draws);
    if (!draws)
        return irf_out_of_memory(error);
    for (size_t d = 0; d < coefficients->draw_count; d++)
        memcpy(draws + d * size, draw_of(coefficients, d, group.first), size * sizeof *draws);
    const irf_options options = {.size = sizeof options, .spin = group.spin};
    irf_plan *plan = NULL;
    irf_status status = irf_plan_create(&plan, coefficients->bandlimit, points, &options, error);
    if (status == IRF_OK)
        status = irf_synthesize_deviation(plan, coefficients->is_complex,
                                          coefficients->values +
                                              group.first * irf_signal_size(coefficients),
                                          coefficients->draw_count, draws, deviations, error);
    irf_plan_destroy(plan);
    irf_release(draws);
    return status;
}

irf_status irf_evaluate_deviations(const irf_coefficients *coefficients, size_t field,
                                   const irf_points *points, double *deviations, irf_error *error)
{
    const size_t components = irf_component_count(coefficients->kind);
    irf_status status = IRF_OK;
    irf_spin_group group;
    for (size_t i = 0;
         status == IRF_OK && irf_spin_group_at(coefficients->kind, components, i, &group); i++) {
        double *start = deviations + group.first * points->count;
        group.first += field * components;
        status = deviate_group(coefficients, group, points, start, error);
    }
    return status;
}
