"""The files in a case's folder, which the C runner uses too. All are raw doubles.

`theta` and `phi` hold the points, and `values` one field after another, where a signal with spin is
two fields. `truth`, `solution` and `coefficients` hold L^2 complex numbers for each field, in irf's
convention, of which only the orders m >= 0 count.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from records import Case

Job = dict[str, Any]
Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def harmonics(case: Case) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The degrees and the orders m >= 0, in the order of ducc0 and healpy."""
    orders, degrees = np.triu_indices(case.bandlimit)
    return degrees, orders


def store(name: str, case: Case, coefficients: Complexes) -> None:
    degrees, orders = harmonics(case)
    full = np.zeros((case.signals * case.components, case.bandlimit**2), np.complex128)
    full[:, degrees * (degrees + 1) + orders] = coefficients
    full.tofile(name)


def load(name: str, case: Case) -> Complexes:
    degrees, orders = harmonics(case)
    full = np.fromfile(name, np.complex128).reshape(-1, case.bandlimit**2)
    return full[:, degrees * (degrees + 1) + orders]


def locations() -> Reals:
    return np.column_stack([np.fromfile("theta"), np.fromfile("phi")])


def values(case: Case) -> Reals:
    return np.fromfile("values").reshape(case.signals * case.components, -1)


def real_harmonics(case: Case) -> Reals:
    """The M x L^2 matrix in Fortran's order: the cosine terms, then the sine terms."""
    from scipy.special import sph_harm_y_all

    degrees, orders = harmonics(case)
    top = case.bandlimit - 1
    basis = sph_harm_y_all(top, top, *locations().T)[degrees, orders]
    basis[orders > 0] *= np.sqrt(2)
    return np.vstack([basis.real, basis.imag[orders > 0]]).T


def to_real(case: Case, coefficients: Complexes) -> Reals:
    """For the columns of real_harmonics, along the last axis."""
    _, orders = harmonics(case)
    scaled = coefficients * np.where(orders > 0, np.sqrt(2), 1)
    return np.concatenate([scaled.real, -scaled.imag[..., orders > 0]], axis=-1)


def from_real(case: Case, real: Reals) -> Complexes:
    _, orders = harmonics(case)
    coefficients = real[..., : orders.size].astype(np.complex128)
    coefficients[..., orders > 0] -= 1j * real[..., orders.size :]
    coefficients[..., orders > 0] /= np.sqrt(2)
    return coefficients
