"""Sampling schemes, and the harmonics at points."""

import math
from ctypes import c_size_t
from typing import TYPE_CHECKING

import numpy as np

from ._arguments import Complexes, Reals, bandlimit_of, choice, integer, number
from ._library import call, library, names
from ._points import Positions, points_at
from ._structures import SamplerOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def samplers() -> dict[str, str]:
    """The sampling schemes and their descriptions."""
    descriptions = names(library.irf_sampler_description)
    return dict(zip(names(library.irf_sampler_name), descriptions, strict=True))


def sample(
    name: str,
    count: int,
    *,
    seed: int | None = None,
    inclination: float | None = None,
    lmax: int | None = None,
) -> tuple[Reals, Reals]:
    """`theta` and `phi`, in radians, of as near to `count` points as the scheme can give.

    `seed` is for "random", `inclination` (in degrees) for "orbit", and `lmax` for "optimal".

    >>> theta, phi = sample("healpix", 200)
    >>> len(theta)
    192
    """
    choice("the sampler", name, list(samplers()))
    given = {"random": ("seed", seed), "orbit": ("inclination", inclination)}
    for owner, (option, value) in (given | {"optimal": ("lmax", lmax)}).items():
        if value is not None and name != owner:
            raise ValueError(f"{option} applies only to the sampler {owner!r}")
    options = SamplerOptions(
        seed=0 if seed is None else integer("seed", seed, 0, 2**64 - 1),
        bandlimit=0 if lmax is None else bandlimit_of(lmax),
    )
    if inclination is not None:
        options.inclination = math.radians(number("inclination", inclination, 1e-9, 180))
    nearest, wanted = c_size_t(), integer("count", count, 1, 2**48)
    call("irf_sampler_nearest_count", name.encode(), wanted, options, nearest)
    theta, phi = np.empty(nearest.value), np.empty(nearest.value)
    call("irf_sample", name.encode(), nearest.value, options, theta, phi)
    return theta, phi


def harmonics(lmax: int, **positions: "Unpack[Positions]") -> Complexes:
    """Y_lm at each point, with l**2 + l + m on the last axis: the matrix that a fit inverts."""
    bandlimit, points = bandlimit_of(lmax), points_at(positions)
    matrix = np.empty((points.count, bandlimit**2), np.complex128)
    for theta, phi, row in zip(points.theta, points.phi, matrix, strict=True):
        call("irf_harmonics", bandlimit, theta, phi, row)
    if points.unplaced is not None:
        matrix[points.unplaced] = np.nan
    return matrix.reshape(*points.shape, bandlimit**2)
