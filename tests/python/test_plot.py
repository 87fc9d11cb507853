"""The figure shows the chosen signal, the right way up."""

import io

import irfsht
import numpy as np
import pytest
from matplotlib.figure import Figure
from reference import assert_close, noise, random_points

POINTS = random_points(100)


def test_the_map_and_the_spectrum_are_the_chosen_signals():
    theta, phi = POINTS.values()
    result = irfsht.fit([noise(100), np.cos(theta) + np.sin(theta) * np.sin(phi)], 1, **POINTS)
    field, residuals, spectrum = result.plot(1).axes
    image = field.images[0]
    row, column = np.unravel_index(image.get_array().argmax(), image.get_array().shape)
    assert image.origin == "lower"
    assert (2 * column - 179, 2 * row - 89) == pytest.approx((90, 45), abs=1)
    assert_close(residuals.collections[0].get_array(), result.residuals[1])
    assert spectrum.lines[0].get_ydata()[1] == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("values", "options", "titles"),
    [
        (np.zeros(100), {"residuals": False}, ["Field"]),
        (noise(100) * 1j, {}, ["Real part", "Imaginary part", "Size of the residuals"]),
        (noise(2, 100), {"spin": 1, "residuals": False}, ["Speed and direction"]),
        (noise(3, 100), {"pol": True, "residuals": False}, ["I", "Q", "U"]),
    ],
)
def test_each_kind_of_field_has_its_panels(values, options, titles):
    figure = irfsht.fit(values, 3, **POINTS, **options).plot(figure=Figure(dpi=30))
    figure.savefig(io.BytesIO(), format="raw")
    assert [axes.get_title() for axes in figure.axes] == [*titles, "Spectrum"]
