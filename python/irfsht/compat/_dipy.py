"""dipy.reconst.shm.sf_to_sh."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import Numbers, Reals, doubles, integer, number, numeric
from .._layouts import real_convention
from .._library import MAX_BANDLIMIT
from .._native import NativePlan
from .._points import points_at
from .._report import Report, warn_of_doubts
from .._settings import Options, settings_of
from .._structures import RealConvention

# By basis_type and legacy.
_BASES = {
    ("descoteaux07", True): "dipy",
    ("descoteaux07", False): "descoteaux",
    ("tournier07", True): "tournier-legacy",
    ("tournier07", False): "mrtrix",
}
# Voxels are converted to double precision this many values at a time, never all at once. Those that
# need no conversion go in longer runs, which keep the threads busier.
_CHUNK, _READY_CHUNK = 1 << 21, 1 << 24


def _fit_chunk(plan: NativePlan, voxels: Reals, convention: RealConvention, sh: Reals) -> Report:
    """As in dipy, a voxel that is not finite spoils only its own coefficients."""
    try:
        return plan.fit_packed(voxels, convention, sh)
    except ValueError:
        spoilt: Any = ~np.isfinite(voxels).all(axis=1)
        if not spoilt.any():
            raise
    report = plan.fit_packed(np.where(spoilt[:, None], 0.0, voxels), convention, sh)
    sh[spoilt] = np.nan
    return report


def _fit_voxels(plan: NativePlan, values: Numbers, convention: RealConvention) -> Reals:
    # NIfTI images are in Fortran's order, where putting the voxels in a row would copy them all.
    axes = [*range(values.ndim - 1)]
    order = [*(reversed(axes) if values.flags.f_contiguous else axes), values.ndim - 1]
    arranged = values.transpose(order)
    voxels = arranged.reshape(-1, values.shape[-1])
    sh = np.empty((len(voxels), plan.unknowns))
    is_ready = voxels.dtype == np.float64 and voxels.flags.c_contiguous
    step = max((_READY_CHUNK if is_ready else _CHUNK) // values.shape[-1], 1)
    reports = [
        _fit_chunk(
            plan, doubles(voxels[first : first + step]), convention, sh[first : first + step]
        )
        for first in range(0, len(voxels), step)
    ]
    if reports:
        warn_of_doubts(max(reports, key=lambda report: report.stop_reason == "limit"))
    return sh.reshape(*arranged.shape[:-1], plan.unknowns).transpose(order)


def sf_to_sh(
    sf: ArrayLike,
    sphere: Any,
    sh_order_max: int = 4,
    basis_type: str | None = None,
    full_basis: bool = False,
    legacy: bool = True,
    smooth: float = 0.0,
    *,
    sh_order: int | None = None,
) -> Numbers:
    """The real coefficients of each voxel of `sf`, whose last axis runs over `sphere`.

    `sphere` is anything with the arrays `theta` and `phi`. `basis_type` is "descoteaux07" (or
    None) or "tournier07". `sh_order` is the former name of `sh_order_max`.
    """
    lmax = sh_order_max if sh_order is None else sh_order
    lmax = integer("sh_order_max", lmax, 0, MAX_BANDLIMIT - 1)
    basis = _BASES.get(("descoteaux07" if basis_type is None else basis_type, bool(legacy)))
    if basis is None:
        raise ValueError(f"basis_type is {basis_type!r}; choose 'descoteaux07' or 'tournier07'")
    if lmax % 2 and not full_basis:
        raise ValueError("sh_order_max must be even, unless full_basis=True")
    if number("smooth", smooth) and basis == "tournier-legacy":
        raise ValueError(
            "the legacy tournier07 basis is not orthonormal, so dipy's smoothing there depends on "
            "the axes, which ours cannot: give legacy=False"
        )
    if not (hasattr(sphere, "theta") and hasattr(sphere, "phi")):
        raise TypeError(f"sphere must have the arrays theta and phi, as dipy's has, not {sphere!r}")
    points, values = points_at({"theta": sphere.theta, "phi": sphere.phi}), numeric("sf", sf)
    if values.shape[-1:] != (points.count,):
        raise ValueError(f"sf has the shape {values.shape}, and the sphere {points.count} points")
    options: Options = {"degrees": "all" if full_basis else "even", "smooth": smooth}
    plan = NativePlan(settings_of(lmax + 1, options), points)
    convention = real_convention(basis, "ortho")
    if values.dtype.kind == "c":
        real, imaginary = (_fit_voxels(plan, p, convention) for p in (values.real, values.imag))
        return real + 1j * imaginary
    return _fit_voxels(plan, values, convention)
