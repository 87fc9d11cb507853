"""Vector fields, polarisation and derivatives, against closed forms."""

import irfsht
import numpy as np
import pytest
from reference import assert_close, noise, random_points

POINTS = random_points(200)
SINE, COSINE = np.sin(POINTS["theta"]), np.cos(POINTS["theta"])
Q_OF_E20 = -np.sqrt(15 / (32 * np.pi)) * SINE**2


def unit(shape, *place):
    array = np.zeros(shape)
    array[place] = 1
    return array


def test_a_rotation_and_a_northward_flow():
    result = irfsht.fit(east=[SINE, 0 * SINE], north=[0 * SINE, SINE], lmax=3, **POINTS)
    size = np.sqrt(8 * np.pi / 3)
    assert_close(result, [-size * unit((2, 16), 1, 2), size * unit((2, 16), 0, 2)])
    assert_close(result.east_north(**POINTS), [[SINE, 0 * SINE], [0 * SINE, SINE]])
    assert_close(result.vorticity(radius=4)(**POINTS), [COSINE / 2, 0 * SINE])
    assert_close(result.divergence()(**POINTS), [0 * SINE, -2 * COSINE])


def test_gradient_and_laplacian():
    result = irfsht.fit(COSINE, 2, **POINTS)
    assert_close(result.gradient(radius=2)(**POINTS), [-SINE / 2, 0 * SINE])
    assert_close(result.laplacian()(**POINTS), -2 * COSINE)
    with pytest.raises(ValueError, match="vector"):
        result.divergence()


def test_spin_2_drops_a_point_that_lacks_a_component():
    values = np.array([Q_OF_E20, 0 * SINE])
    values[:, 7] = 100, np.nan
    result = irfsht.fit(values, 3, spin=2, **POINTS)
    assert_close(result, unit((2, 16), 0, 6))
    assert result.report.samples_used == 199


def test_polarisation_is_a_scalar_and_a_spin_2_fit():
    maps, prior = noise(2, 3, 200), 1 + noise(3, 5) ** 2
    result = irfsht.fit(maps, 4, pol=True, prior=prior, **POINTS)
    scalar = irfsht.fit(maps[:, 0], 4, prior=prior[0], **POINTS)
    tensor = irfsht.fit(maps[:, 1:], 4, spin=2, prior=prior[1:], **POINTS)
    assert_close(result.coefficients[:, 0], scalar)
    assert_close(result.coefficients[:, 1:], tensor)
    assert_close(result.rms, np.stack([scalar.rms, tensor.rms], axis=-1))
    assert_close(result(**POINTS) + result.residuals, maps)
