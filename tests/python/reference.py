"""Answers that owe nothing to the library: SciPy's harmonics and NumPy's least squares."""

import numpy as np
from scipy.special import sph_harm_y


def terms(lmax):
    return np.array([(n, m) for n in range(lmax + 1) for m in range(-n, n + 1)]).T


def random_points(count, seed=0):
    rng = np.random.default_rng(seed)
    return {"theta": np.arccos(rng.uniform(-1, 1, count)), "phi": rng.uniform(0, 2 * np.pi, count)}


def in_degrees(points):
    return {"lon": np.degrees(points["phi"]), "lat": 90 - np.degrees(points["theta"])}


def noise(*shape, seed=1):
    return np.random.default_rng(seed).normal(size=shape)


def matrix(lmax, theta, phi):
    theta, phi = (np.ravel(angle)[:, None] for angle in np.broadcast_arrays(theta, phi))
    return sph_harm_y(*terms(lmax), theta, phi)


def least_squares(values, lmax, theta, phi, weights=1.0, penalty=0.0, columns=slice(None)):
    """`values` has the points on its last axis, and NaN where one is missing."""
    design, values = matrix(lmax, theta, phi)[:, columns], np.asarray(values, complex)
    roots = np.sqrt(np.broadcast_to(weights, len(design)))
    damping = np.diag(np.sqrt(np.broadcast_to(penalty, (lmax + 1) ** 2))[columns])
    result = np.zeros((*values.shape[:-1], (lmax + 1) ** 2), complex)
    for signal in np.ndindex(values.shape[:-1]):
        seen = ~np.isnan(values[signal])
        left = np.vstack([(roots[:, None] * design)[seen], damping])
        right = np.concatenate([(roots * values[signal])[seen], np.zeros(len(damping))])
        result[signal][columns] = np.linalg.lstsq(left, right, rcond=None)[0]
    return result


def smoothing(lmax, smooth):
    degrees = terms(lmax)[0]
    return smooth * (degrees * (degrees + 1.0)) ** 2


def assert_close(actual, expected, tolerance=1e-10):
    """Relative to the largest entry, and with the same shape."""
    actual, expected = np.asarray(actual), np.asarray(expected)
    assert actual.shape == expected.shape
    scale = np.nanmax(np.abs(expected), initial=0) or 1
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale)
