"""healpy.map2alm_lsq."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import Complexes, Reals, integer, number, reals
from .._fit import fit
from .._samplers import sample


def _relative_residual(maps: Reals, residuals: Reals) -> float:
    """Over the pixels that are not missing."""
    if np.isnan(residuals.min()):
        seen = ~np.isnan(residuals)
        maps, residuals = maps[seen], residuals[seen]
    # Not np.linalg.norm: it wakes the threads of NumPy's BLAS, which then spin against ours.
    squares = [float(np.einsum("i,i", array.ravel(), array.ravel())) for array in (residuals, maps)]
    return math.sqrt(squares[0] / squares[1]) if squares[1] else 0.0


def map2alm_lsq(
    maps: ArrayLike, lmax: int, mmax: int, pol: bool = True, tol: float = 1e-10, maxiter: int = 20
) -> tuple[Complexes, float, int]:
    """`alm`, the norm of the residual over that of the maps, and the number of iterations.

    `maps` are in RING order. With `pol`, three of them are I, Q and U, and give T, E and B.
    Pixels that are UNSEEN or masked are left out. As in healpy, `alm` has room for every order up
    to `lmax`; those above `mmax` are 0.
    """
    values = np.atleast_2d(reals("maps", maps))
    pixels = values.shape[-1]
    if values.ndim > 2 or pixels == 0 or 12 * math.isqrt(pixels // 12) ** 2 != pixels:
        raise ValueError(f"maps has the shape {values.shape}; a map has 12 nside**2 pixels")
    if pol and len(values) not in (1, 3):
        raise ValueError(f"with pol=True there must be 1 or 3 maps, not {len(values)}")
    theta, phi = sample("healpix", pixels)
    result = fit(
        values,
        lmax,
        theta=theta,
        phi=phi,
        pol=pol and len(values) == 3,
        mmax=None if mmax == lmax else mmax,
        tol=max(number("tol", tol, 0, 1), 1e-30),
        max_iterations=integer("maxiter", maxiter, 1),
    )
    assert result.residuals is not None
    alm = result.to_healpy()
    relative_residual = _relative_residual(values, result.residuals)
    return alm[0] if len(alm) == 1 else alm, relative_residual, result.iterations
