"""pyshtools.expand.SHExpandLSQ."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _layouts
from .._arguments import Reals, integer, reals
from .._fit import fit

_NORMS = {1: "4pi", 2: "schmidt", 3: "unnormalized", 4: "ortho"}


def SHExpandLSQ(
    d: ArrayLike, lat: ArrayLike, lon: ArrayLike, lmax: int, norm: int = 1, csphase: int = 1
) -> tuple[Reals, float]:
    """`cilm`, of shape (2, lmax + 1, lmax + 1), and the residual sum of squares.

    `lat` and `lon` are in degrees. `norm` is 1 (4pi), 2 (Schmidt), 3 (unnormalized) or 4
    (orthonormal). `csphase=-1` includes the Condon-Shortley phase.
    """
    convention = _layouts.shtools_convention(_NORMS[integer("norm", norm, 1, 4)], csphase)
    values, lat, lon = (reals(*pair).ravel() for pair in (("d", d), ("lat", lat), ("lon", lon)))
    if not values.size == lat.size == lon.size:
        raise ValueError(f"d, lat and lon hold {values.size}, {lat.size} and {lon.size} numbers")
    result = fit(values, lmax, lon=lon, lat=lat)
    cilm = _layouts.to_cilm(_layouts.to_real(result.coefficients, convention))
    return np.asfortranarray(cilm), result.report.rms_residual**2 * result.report.samples_used
