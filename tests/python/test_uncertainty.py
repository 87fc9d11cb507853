"""Errors, draws, and the cause of a refusal."""

import pickle

import irfsht
import numpy as np
import pytest
from reference import assert_close, matrix, noise, random_points, smoothing

POINTS, VALUES = random_points(150), noise(2, 150) * [[1], [30]]
SIGMA = 1 + noise(150, seed=3) ** 2


def covariance(seen=slice(None), smooth=0.0):
    """Of the complex coefficients up to degree 3, for s = 1; and the fitted degrees of freedom."""
    design = (matrix(3, **POINTS) / SIGMA[:, None])[seen]
    normal = design.conj().T @ design
    inverse = np.linalg.inv(normal + np.diag(smoothing(3, smooth)))
    return inverse, np.trace(inverse @ normal).real


@pytest.mark.parametrize("smooth", [0, 0.05])
def test_each_signal_has_the_errors_of_its_own_samples(smooth):
    values = VALUES.copy()
    values[0, :40] = np.nan
    result = irfsht.fit(values, 3, sigma=SIGMA, smooth=smooth, errors=True, **POINTS)
    for signal, seen in enumerate(~np.isnan(values)):
        inverse, fitted = covariance(seen, smooth)
        variance = np.nansum((result.residuals[signal] / SIGMA) ** 2) / (seen.sum() - fitted)
        assert_close(abs(result.errors[signal]) ** 2, variance * inverse.diagonal().real)
        found = [part[signal] for part in result.uncertainty]
        assert_close(found, [variance**0.5, fitted, seen.sum() - fitted, 0, 0, 0])
    assert "degrees of freedom" in repr(result)


def test_draws_give_the_deviation_at_any_point():
    plan, where = irfsht.Plan(3, sigma=SIGMA, **POINTS), random_points(5, seed=4)
    result = plan.fit(VALUES, draws=2000, absolute_sigma=True, residuals=False)
    design = matrix(3, **where)
    expected = np.sqrt(np.einsum("pi,ij,pj->p", design, covariance()[0], design.conj()).real)
    assert result.draws.shape == (2000, 2, 16)
    np.testing.assert_allclose(result.deviation(**where), [expected] * 2, rtol=5 / np.sqrt(4000))
    spread = ((result.draws - result.coefficients) @ design.T).real
    assert_close(result.deviation(**where), np.sqrt(np.mean(spread**2, axis=0)))
    first, again, other = (plan.fit(VALUES, draws=1, seed=seed).draws for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.allclose(first, other)


def test_polarisation_has_the_errors_of_its_two_fits():
    maps = noise(3, 150)
    result = irfsht.fit(maps, 3, pol=True, errors=True, draws=4, **POINTS)
    assert_close(result.errors[0], irfsht.fit(maps[0], 3, errors=True, **POINTS).errors)
    assert_close(result.errors[1:], irfsht.fit(maps[1:], 3, spin=2, errors=True, **POINTS).errors)
    assert result.uncertainty.residual_freedom.tolist() == [150 - 16, 300 - 24]
    spread = irfsht.Coefficients(result.draws - result.coefficients, pol=True)(**POINTS)
    assert_close(result.deviation(**POINTS), np.sqrt(np.mean(spread**2, axis=0)))


def test_what_would_be_ignored_is_refused():
    for options in ({"seed": 1}, {"absolute_sigma": True}, {"error_draws": 200, "draws": 1}):
        with pytest.raises(ValueError, match="only with"):
            irfsht.fit(VALUES, 3, **options, **POINTS)
    with pytest.raises(ValueError, match="draws=100"):
        irfsht.fit(VALUES, 3, errors=True, **POINTS).deviation(**POINTS)


def test_a_refusal_has_its_cause_and_an_lmax_that_works():
    five_rings = {"lon": np.arange(0, 360, 10), "lat": np.arange(-60, 61, 30)[:, None]}
    with pytest.raises(irfsht.UndeterminedError, match="lmax 4") as caught:
        irfsht.fit(noise(5, 36), 8, **five_rings)
    refusal = pickle.loads(pickle.dumps(caught.value))
    assert (refusal.lmax, refusal.diagnosis.cause, refusal.diagnosis.found) == (4, "rings", 5)
    assert irfsht.Plan(refusal.lmax, **five_rings).diagnose().cause == "none"
    gap = irfsht.Plan(7, theta=POINTS["theta"] * 0.6, phi=POINTS["phi"]).diagnose().gap
    assert gap.lat < -70 < 70 < gap.radius
