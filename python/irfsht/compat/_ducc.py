"""ducc0.sht.pseudo_analysis_general."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _layouts
from .._arguments import Complexes, Numbers, bandlimit_of, complexes, integer, number, reals
from .._native import NativePlan
from .._points import points_at
from .._report import warn_of_condition
from .._settings import Options, settings_of
from .._uncertainty import Outputs

_SIGMA_MIN, _SIGMA_MAX = 1.1, 2.6
_SOLVED, _LEAST_SQUARES, _LIMIT = 1, 2, 7


def _places(lmax: int, mmax: int | None, mstart: Any, lstride: int) -> tuple[int, NDArray[np.intp]]:
    """mmax, and where each coefficient in healpy's order stands in `alm`."""
    if mstart is not None:
        # An offset below 0 is written as an unsigned number that wraps round.
        mstart = np.asarray(mstart).astype(np.intp, casting="same_kind")
        if mstart.ndim != 1 or mmax not in (None, len(mstart) - 1):
            raise ValueError("mstart must hold mmax + 1 indices")
        mmax = len(mstart) - 1
    mmax = lmax if mmax is None else integer("mmax", mmax, 0, lmax)
    degrees, orders = _layouts.healpy_terms(lmax, mmax)
    starts = orders * (2 * lmax + 1 - orders) // 2 if mstart is None else mstart[orders]
    places = starts + degrees * integer("lstride", lstride, -(2**31))
    if places.min() < 0 or np.unique(places).size < places.size:
        raise ValueError("mstart and lstride must give each coefficient a place of its own")
    return mmax, places


def _output(alm: Any, maps: Numbers, length: int) -> NDArray[Any]:
    dtype = np.complex64 if maps.dtype == np.float32 else np.complex128
    if alm is None:
        return np.zeros((len(maps), length), dtype)
    is_array = isinstance(alm, np.ndarray) and alm.ndim == 2 and alm.dtype == dtype
    if not is_array or len(alm) != len(maps) or alm.shape[1] < length:
        raise ValueError(
            f"alm must be an array of {dtype.__name__}, of shape ({len(maps)}, {length} or more)"
        )
    output: NDArray[Any] = alm
    return output


def pseudo_analysis_general(
    *,
    lmax: int,
    map: ArrayLike,
    loc: ArrayLike,
    spin: int,
    nthreads: int = 1,
    maxiter: int,
    epsilon: float,
    sigma_min: float = _SIGMA_MIN,
    sigma_max: float = _SIGMA_MAX,
    mstart: ArrayLike | None = None,
    lstride: int = 1,
    mmax: int | None = None,
    alm: NDArray[Any] | None = None,
    verbose: bool = False,
    alm_contains_initial_guess: bool = False,
) -> tuple[NDArray[Any], int, int, float, float]:
    """`alm`, the reason for stopping, the iterations, the norm of the residual over that of `map`,
    and the relative residual of the normal equations.

    `map` has a row for each component, and `loc` a row of colatitude and longitude for each point.
    The reason is 1 (the map is matched to `epsilon`), 2 (a least-squares solution) or 7 (`maxiter`
    came first).
    """
    if (sigma_min, sigma_max) != (_SIGMA_MIN, _SIGMA_MAX):
        raise ValueError("sigma_min and sigma_max tune ducc0's own transform; leave them out")
    if alm_contains_initial_guess and alm is None:
        raise ValueError("alm_contains_initial_guess needs alm")
    bandlimit = bandlimit_of(lmax)
    mmax, places = _places(lmax, mmax, mstart, lstride)
    options: Options = {
        "spin": spin,
        "mmax": None if mmax == lmax else mmax,
        "threads": nthreads,
        "max_iterations": integer("maxiter", maxiter, 1),
        "tol": number("epsilon", epsilon, 1e-30, 1),
        "progress": True if verbose else None,
    }
    settings = settings_of(bandlimit, options)
    values, angles = reals("map", map), reals("loc", loc)
    if angles.shape[1:] != (2,) or values.shape != (settings.components, len(angles)):
        raise ValueError(
            f"map and loc have the shapes {values.shape} and {angles.shape}, "
            f"not ({settings.components}, npix) and (npix, 2)"
        )
    output = _output(alm, np.asarray(map), int(places.max()) + 1)
    plan = NativePlan(settings, points_at({"theta": angles[:, 0], "phi": angles[:, 1]}))

    guess: Complexes | float = 0.0
    unexplained = values[None]
    if alm_contains_initial_guess:
        guess = _layouts.from_healpy(complexes("alm", output[:, places]), lmax, mmax)[None]
        guess[..., : spin**2] = 0
        unexplained = unexplained - plan.synthesize(guess, is_complex=False)
    solution = plan.fit(unexplained, settings.penalty, Outputs())
    report = solution.report
    warn_of_condition(report)
    output[:, places] = _layouts.to_healpy((solution.coefficients + guess)[0], mmax)

    assert solution.residuals is not None
    size, misfit = (float(np.square(array).sum()) for array in (values, solution.residuals))
    relative = math.sqrt(misfit / size) if size else 0.0
    reason = _SOLVED if relative <= epsilon else _LEAST_SQUARES
    if report.stop_reason == "limit":
        reason = _LIMIT
    return output, reason, report.iterations, relative, report.relative_residual
