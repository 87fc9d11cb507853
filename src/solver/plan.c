#include "solver/plan.h"

#include "base/error.h"
#include "base/memory.h"
#include "harmonics/arguments.h"
#include "harmonics/real_form.h"
#include "solver/choice.h"
#include "solver/options.h"
#include "solver/size.h"
#include "solver/vectors.h"

#include <math.h>

static irf_status copy_points(irf_plan *plan, const irf_points *points, irf_error *error)
{
    const size_t count = points->count;
    double *copy = irf_allocate_uncleared(count, (points->weights ? 3 : 2) * sizeof *copy);
    if (!copy)
        return irf_out_of_memory(error);
    plan->coordinates = copy;
    plan->sampling.points = (irf_points){count, copy, copy + count, NULL};
    irf_copy(irf_plan_threads(plan), count, points->theta, copy);
    irf_copy(irf_plan_threads(plan), count, points->phi, copy + count);
    plan->samples_used = count;
    plan->weight_unit = 1;
    double total = (double)count;
    if (points->weights) {
        double *weights = copy + 2 * count, largest = 0;
        for (size_t p = 0; p < count; p++)
            largest = points->weights[p] > largest ? points->weights[p] : largest;
        plan->weight_unit = irf_power_of_two_near(largest);
        plan->samples_used = 0;
        total = 0;
        for (size_t p = 0; p < count; p++) {
            weights[p] = points->weights[p] / plan->weight_unit;
            total += weights[p];
            plan->samples_used += weights[p] > 0;
        }
        plan->sampling.points.weights = weights;
    }
    plan->sampling.weight_scale = total > 0 ? 4 * M_PI / total : 1;
    return IRF_OK;
}

static irf_status fill_plan(irf_plan *plan, int bandlimit, const irf_points *points,
                            irf_error *error)
{
    irf_options *options = &plan->options;
    plan->dimension = irf_dimension(bandlimit);
    plan->too_slow = -1;
    plan->engine_type = irf_choose_engine(options);
    plan->sampling =
        (irf_sampling){.bandlimit = bandlimit,
                       .workers = {irf_kernels_named(options->instruction_set), options->threads},
                       .monitor = {options->progress, options->progress_context, 0}};
    plan->degree_penalty = irf_allocate((size_t)bandlimit, sizeof(double));
    irf_status status =
        plan->degree_penalty ? copy_points(plan, points, error) : irf_out_of_memory(error);
    if (status == IRF_OK && options->partition)
        status = irf_partition_copy(&plan->partition, options->partition, error);
    options->partition = plan->partition;
    return status == IRF_OK ? irf_plan_set_penalty(plan, options->smooth, options->ridge, error)
                            : status;
}

irf_status irf_plan_create(irf_plan **plan, int bandlimit, const irf_points *points,
                           const irf_options *options, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the place for the plan is NULL");
    *plan = NULL;
    irf_options ours;
    irf_status status = irf_read_options(&ours, options, bandlimit, error);
    if (status == IRF_OK)
        status = irf_validate_points(points, error);
    if (status == IRF_OK)
        status = irf_require_memory(
            &(irf_job){
                .options = &ours, .bandlimit = bandlimit, .points = points->count, .parts = 1},
            error);
    if (status != IRF_OK)
        return status;
    irf_plan *made = irf_allocate(1, sizeof *made);
    if (!made)
        return irf_out_of_memory(error);
    made->options = ours;
    status = fill_plan(made, bandlimit, points, error);
    if (status == IRF_OK)
        *plan = made;
    else
        irf_plan_destroy(made);
    return status;
}

static void drop_penalised_work(irf_plan *plan)
{
    irf_preconditioner_release(&plan->preconditioner);
    irf_sweeper_release(&plan->sweeper);
    plan->checked = false;
    plan->check_iterations = 0;
    plan->condition = NAN;
}

void irf_plan_destroy(irf_plan *plan)
{
    if (!plan)
        return;
    drop_penalised_work(plan);
    plan->engine_type->destroy(plan->engine);
    irf_dense_engine.destroy(plan->bulk);
    irf_partition_destroy(plan->partition);
    irf_release(plan->penalty);
    irf_release(plan->degree_penalty);
    irf_release(plan->coordinates);
    irf_release(plan);
}

irf_status irf_plan_set_penalty(irf_plan *plan, double smooth, double ridge, irf_error *error)
{
    if (!plan)
        return irf_fail(error, IRF_INVALID, "the plan is NULL");
    const irf_status status = irf_validate_penalty(smooth, ridge, error);
    if (status != IRF_OK)
        return status;
    const size_t n = plan->dimension;
    double *penalty = NULL;
    if ((smooth > 0 || ridge > 0) && !(penalty = irf_allocate_uncleared(3 * n, sizeof *penalty)))
        return irf_out_of_memory(error);
    drop_penalised_work(plan);
    irf_release(plan->penalty);
    plan->options.smooth = smooth;
    plan->options.ridge = ridge;
    plan->penalty = penalty;
    plan->metric = penalty ? penalty + n : NULL;
    plan->inverse_metric = penalty ? penalty + 2 * n : NULL;
    for (int l = 0; l < plan->sampling.bandlimit; l++) {
        const double given = smooth * pow(l * (l + 1.0), 2) + ridge;
        /* The cap keeps squares finite, and already leaves nothing of a coefficient. */
        plan->degree_penalty[l] =
            fmin(given / plan->weight_unit * plan->sampling.weight_scale, 1e100);
    }
    if (!penalty)
        return IRF_OK;
    irf_real_form_by_degree(plan->sampling.bandlimit, plan->degree_penalty, penalty);
    for (size_t i = 0; i < n; i++) {
        plan->metric[i] = 1 + penalty[i];
        plan->inverse_metric[i] = 1 / plan->metric[i];
    }
    return IRF_OK;
}

static irf_status start(void **engine, const irf_engine_type *type, const irf_sampling *sampling,
                        irf_error *error)
{
    const irf_status status = *engine ? IRF_OK : type->create(engine, sampling, error);
    if (status != IRF_OK) {
        type->destroy(*engine);
        *engine = NULL;
    }
    return status;
}

irf_status irf_plan_start_engine(irf_plan *plan, size_t parts, bool prepared, irf_error *error)
{
    const irf_job job = irf_plan_job(plan, parts);
    irf_status status = start(&plan->engine, plan->engine_type, &plan->sampling, error);
    if (status == IRF_OK && irf_moves_in_bulk(&job))
        status = start(&plan->bulk, &irf_dense_engine, &plan->sampling, error);
    return status == IRF_OK && prepared ? plan->engine_type->prepare(plan->engine, error) : status;
}

void irf_plan_synthesize(const irf_plan *plan, size_t count, const double *forms, double *values)
{
    if (plan->bulk && count > 2)
        irf_dense_engine.synthesize(plan->bulk, count, forms, values);
    else
        plan->engine_type->synthesize(plan->engine, count, forms, values);
}

void irf_plan_adjoint(const irf_plan *plan, size_t count, const double *values, double *forms)
{
    if (plan->bulk && count > 2)
        irf_dense_engine.adjoint(plan->bulk, count, values, forms);
    else
        plan->engine_type->adjoint(plan->engine, count, values, forms);
}

irf_status irf_plan_need_partition(irf_plan *plan, irf_error *error)
{
    return plan->partition ? IRF_OK
                           : irf_partition_create(&plan->partition, "order-pair",
                                                  plan->sampling.bandlimit, NULL, error);
}

irf_status irf_plan_count_samples(const irf_plan *plan, irf_error *error)
{
    if (plan->samples_used == 0)
        return irf_fail(error, IRF_UNDETERMINED, "no sample has a weight above zero");
    if (!plan->penalty && plan->samples_used < plan->dimension)
        return irf_fail(
            error, IRF_UNDETERMINED,
            "too few samples: %zu do not determine the %zu coefficients up to degree %d",
            plan->samples_used, plan->dimension, plan->sampling.bandlimit - 1);
    return IRF_OK;
}

void irf_plan_multiply(const irf_plan *plan, int parts, bool rough, const double *form,
                       double *product)
{
    const size_t n = plan->dimension;
    for (size_t first = 0; first < parts * n; first += n) {
        plan->engine_type->multiply(plan->engine, rough, form + first, product + first);
        if (plan->penalty)
            irf_add_products(irf_plan_threads(plan), n, 1, plan->penalty, form + first,
                             product + first);
    }
}
