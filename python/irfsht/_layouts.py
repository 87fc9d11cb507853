"""Arrays of coefficients in our layout, and in those of real bases, healpy and pyshtools.

The factors between conventions are the library's. This module only moves numbers about.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Complexes, Numbers, Reals, bandlimit_of, choice, doubles
from ._library import call, library, names
from ._structures import RealConvention

_NORM_ALIASES = {"n3d": "4pi", "sn3d": "schmidt", "unnorm": "unnormalized"}


def bandlimit_in(coefficients: Numbers) -> int:
    count = coefficients.shape[-1] if coefficients.ndim else 0
    if count == 0 or math.isqrt(count) ** 2 != count:
        raise ValueError(
            f"the coefficients have the shape {coefficients.shape}; the last axis must hold "
            "(lmax + 1)**2 of them. Coefficients.from_healpy and from_real take other layouts"
        )
    return bandlimit_of(math.isqrt(count) - 1)


def index(degree: Any, order: Any) -> Any:
    return degree * (degree + 1) + order


def degrees_and_orders(lmax: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """l and m of each coefficient, in the order l**2 + l + m."""
    each = np.arange(bandlimit_of(lmax))
    degrees = np.repeat(each, 2 * each + 1)
    return degrees, np.arange(len(degrees)) - index(degrees, 0)


def is_real_signal(coefficients: Complexes, tolerance: float = 1e-14) -> bool:
    """Whether a_l,-m = (-1)^m conj(a_lm) for each signal, to rounding."""
    degrees, orders = degrees_and_orders(bandlimit_in(coefficients) - 1)
    mirrored = coefficients[..., index(degrees, -orders)].conj() * (1 - 2 * (orders % 2))
    mismatch = np.abs(coefficients - mirrored).max(axis=-1)
    return not (mismatch > tolerance * np.abs(coefficients).max(axis=-1)).any()


def has_odd_degrees(coefficients: Complexes) -> bool:
    odd = range(1, bandlimit_in(coefficients), 2)
    return any(coefficients[..., degree**2 : (degree + 1) ** 2].any() for degree in odd)


def real_convention(basis: str, norm: str) -> RealConvention:
    norms = names(library.irf_normalization_name)
    choice("norm", norm, [*norms, *_NORM_ALIASES])
    return RealConvention(
        choice("basis", basis, names(library.irf_real_basis_name)),
        norms.index(_NORM_ALIASES.get(norm, norm)),
    )


def to_real(coefficients: Complexes, convention: RealConvention, even: bool = False) -> Reals:
    """Those of the signals' real parts."""
    bandlimit, leading = bandlimit_in(coefficients), coefficients.shape[:-1]
    real = np.empty((*leading, library.irf_real_count(bandlimit, even)))
    count = math.prod(leading)
    call("irf_to_real", convention, bandlimit, even, count, doubles(coefficients), real)
    return real


def from_real(real: Numbers, convention: RealConvention, even: bool = False) -> Complexes:
    """Complex numbers in a real basis are a complex signal."""
    if real.dtype.kind == "c":
        return from_real(real.real, convention, even) + 1j * from_real(real.imag, convention, even)
    bandlimit = real_bandlimit(real.shape[-1] if real.ndim else 0, even)
    if bandlimit is None:
        counts = "1, 6, 15, 28, 45" if even else "1, 4, 9, 16, 25"
        raise ValueError(
            f"the shape is {real.shape}; the last axis must hold {counts}, ... numbers"
        )
    coefficients = np.empty((*real.shape[:-1], bandlimit**2), np.complex128)
    count = math.prod(real.shape[:-1])
    call("irf_from_real", convention, bandlimit, even, count, doubles(real), coefficients)
    return coefficients


def real_bandlimit(count: int, even: bool) -> int | None:
    """The lowest band-limit with that many real coefficients, if there is one."""
    bandlimit = math.isqrt(2 * count if even else count)
    return bandlimit if count and library.irf_real_count(bandlimit, even) == count else None


def real_part(coefficients: Complexes) -> Complexes:
    """The coefficients of the signals' real parts."""
    return from_real(to_real(coefficients, RealConvention()), RealConvention())


def healpy_terms(lmax: int, mmax: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """l and m of healpy's and ducc0's coefficients: m >= 0, one order after another."""
    orders, degrees = np.triu_indices(mmax + 1, m=lmax + 1)
    return degrees, orders


def to_healpy(coefficients: Complexes, mmax: int) -> Complexes:
    places: NDArray[np.intp] = index(*healpy_terms(bandlimit_in(coefficients) - 1, mmax))
    return coefficients.take(places, axis=-1)


def from_healpy(alm: Complexes, lmax: int, mmax: int) -> Complexes:
    """Like healpy, this takes no notice of an imaginary part at order 0."""
    degrees, orders = healpy_terms(lmax, mmax)
    coefficients = np.zeros((*alm.shape[:-1], (lmax + 1) ** 2), np.complex128)
    coefficients[..., index(degrees, orders)] = alm
    coefficients[..., index(degrees, -orders)] = alm.conj() * (1 - 2 * (orders % 2))
    coefficients.imag[..., index(np.arange(lmax + 1), 0)] = 0
    return coefficients


def _cilm_places(lmax: int) -> tuple[Any, ...]:
    degrees, orders = degrees_and_orders(lmax)
    return ..., (orders < 0).astype(np.intp), degrees, np.abs(orders)


def to_cilm(terms: Numbers) -> Numbers:
    """SHTOOLS has the order m at [0, l, m], and -m at [1, l, m]."""
    bandlimit = bandlimit_in(terms)
    cilm = np.zeros((*terms.shape[:-1], 2, bandlimit, bandlimit), terms.dtype)
    cilm[_cilm_places(bandlimit - 1)] = terms
    return cilm


def from_cilm(cilm: Numbers) -> Numbers:
    if cilm.ndim < 3 or cilm.shape[-3] != 2 or cilm.shape[-2] != cilm.shape[-1]:
        raise ValueError(f"the shape is {cilm.shape}; it must end in (2, lmax + 1, lmax + 1)")
    terms: Numbers = cilm[_cilm_places(cilm.shape[-1] - 1)]
    return terms


def shtools_convention(normalization: str, csphase: int) -> RealConvention:
    if csphase not in (1, -1):
        raise ValueError(f"csphase is {csphase!r}; it must be 1 (no Condon-Shortley phase) or -1")
    return real_convention("acn" if csphase == 1 else "mrtrix", normalization)
