"""Plans, passes, partitions, samplers and the linear operator."""

import pickle

import irfsht
import numpy as np
import pytest
import scipy.sparse.linalg
from reference import assert_close, least_squares, matrix, noise, random_points, smoothing, terms

POINTS, VALUES = random_points(120), noise(120)
DESIGN, (DEGREE, ORDER) = matrix(4, **POINTS), terms(4)


def test_a_penalty_given_to_one_fit_does_not_stay():
    plan = irfsht.Plan(4, ridge=2, **POINTS)
    for given, penalty in [
        ({"smooth": 0.1}, 2 + smoothing(4, 0.1)),
        ({"prior": np.ones(5), "ridge": 0}, 1),
        ({}, 2),
    ]:
        plan.fit(np.cos(POINTS["theta"]) + VALUES, smooth="auto")
        assert_close(plan.fit(VALUES, **given), least_squares(VALUES, 4, penalty=penalty, **POINTS))


def test_a_plan_keeps_its_own_points_through_masks_and_pickling():
    points = {name: angle.copy() for name, angle in POINTS.items()}
    plan = irfsht.Plan(4, partition=irfsht.Partition(2, 4), **points)
    points["phi"][:] = 0
    for limit in (1, 1, 0.5, 10):
        values = np.where(limit > VALUES, VALUES, np.nan)
        assert_close(plan.fit(values), least_squares(values, 4, **POINTS))
    result = pickle.loads(pickle.dumps(plan)).fit(VALUES)
    assert_close(result, least_squares(VALUES, 4, **POINTS))
    assert result.report.partition == "degree-pair"


@pytest.mark.parametrize("choice", [1, "order", 4, irfsht.Partition.from_labels(np.arange(25) % 3)])
def test_a_pass_fits_each_block_to_the_residual(choice):
    values, initial = VALUES + 1j * noise(120, seed=2), noise(25) + 0j
    partition = choice if isinstance(choice, irfsht.Partition) else irfsht.Partition(choice, 4)
    estimates = list(irfsht.Plan(4, **POINTS).passes(values, choice, count=3, initial=initial))
    assert [estimate.number for estimate in estimates] == [1, 2, 3]
    expected = initial.copy()
    for estimate in estimates:
        for block in map(partition.indices, range(len(partition))):
            expected[block] += np.linalg.pinv(DESIGN[:, block]) @ (values - DESIGN @ expected)
        assert_close(estimate, expected)
        assert_close(estimate.residuals, values - DESIGN @ expected)
        assert estimate.residual_norm == pytest.approx(np.linalg.norm(estimate.residuals))


def test_passes_on_a_real_signal_are_those_of_a_fit():
    values = np.where(VALUES < 1.5, VALUES, np.nan)
    *_, last = irfsht.Plan(4, smooth=1e-3, **POINTS).passes(values, partition=3, count=2)
    result = irfsht.fit(values, 4, smooth=1e-3, partition=3, passes=2, **POINTS)
    assert_close(last, result)
    assert_close(last.residuals, result.residuals)


def test_partitions_describe_their_blocks():
    assert list(irfsht.partitions())[:4] == [irfsht.Partition(k, 4).name for k in (1, 2, 3, 4)]
    assert irfsht.Partition("degree", 4).indices(2).tolist() == [4, 5, 6, 7, 8]
    patches = irfsht.Partition("patches", 4)
    basis = np.vstack([patches.basis(block) for block in range(len(patches))])
    assert_close(basis @ basis.conj().T, np.eye(25))
    custom = irfsht.Partition.from_labels(np.arange(25) // 13, basis)
    assert custom.block_sizes == [13, 12]
    result = irfsht.fit(VALUES, 4, partition=custom, **POINTS)
    assert_close(result, least_squares(VALUES, 4, **POINTS))


@pytest.mark.parametrize("name", irfsht.samplers())
def test_samplers_give_points_that_determine_a_fit(name):
    theta, phi = irfsht.sample(name, 400)
    assert 300 <= len(theta) <= 500
    assert_close(irfsht.harmonics(4, theta=theta, phi=phi), matrix(4, theta, phi))
    assert irfsht.fit(np.cos(theta), 4, theta=theta, phi=phi).rms < 1e-12


def test_the_samplers_options_and_the_largest_gap():
    assert not np.array_equal(
        irfsht.sample("random", 9, seed=1), irfsht.sample("random", 9, seed=2)
    )
    theta, phi = irfsht.sample("orbit", 3000, inclination=60)
    gap = irfsht.largest_gap(theta=theta, phi=phi)
    assert (abs(gap.lat), gap.radius) == pytest.approx((90, 30), abs=1)
    assert len(np.unique(irfsht.sample("optimal", 64, lmax=7)[0])) == 8


def test_the_operator_is_the_matrix_of_harmonics():
    operator = irfsht.Plan(4, **POINTS).linear_operator()
    assert_close(operator @ np.eye(25), DESIGN)
    assert_close(operator.H @ np.eye(120), DESIGN.conj().T)
    solution = scipy.sparse.linalg.lsqr(operator, VALUES, atol=1e-14, btol=1e-14)[0]
    assert_close(solution, least_squares(VALUES, 4, **POINTS))


@pytest.mark.parametrize("spin", [0, 1, 2])
def test_the_real_operator_has_its_transpose(spin):
    plan = irfsht.Plan(4, spin=spin, **POINTS)
    operator = plan.linear_operator("mrtrix")
    rows, columns = operator.shape
    dense = operator @ np.eye(columns)
    assert dense.dtype == operator.dtype == float
    assert_close(operator.T @ (1j * np.eye(rows)), 1j * dense.T)
    values = noise(2, 120) if spin else VALUES
    expected = plan.fit(values).to_real("mrtrix").ravel()
    assert_close(np.linalg.pinv(dense) @ values.ravel(), expected)


def test_real_coefficients_come_for_the_fitted_harmonics_alone():
    plan = irfsht.Plan(4, degrees="even", prior=[0, 1, 1, 1, 1], **POINTS)
    values = noise(3, 2, 120)
    expected = plan.fit(values).to_real("acn", norm="sn3d")[..., (DEGREE > 0) & (DEGREE % 2 == 0)]
    plan.fit(values, prior=np.ones(5))
    assert_close(plan.fit_real(values, "acn", norm="sn3d"), expected)
    with pytest.raises(ValueError, match="finite"):
        plan.fit_real(np.where(values > 2, np.nan, values), "acn")
