"""To and from pyshtools' SHCoeffs."""

from typing import Any

import numpy as np

from . import _layouts
from ._arguments import Complexes, Reals, complexes, reals
from ._errors import require
from ._structures import RealConvention

_NAMES = ["ortho", "4pi", "schmidt", "unnorm"]  # in the order of irf_normalization


def _real_errors(errors: Complexes, convention: RealConvention) -> Reals:
    """Errors convert as coefficients do, but have no sign."""
    lmax = _layouts.bandlimit_in(errors) - 1
    signed = _layouts.from_healpy(_layouts.to_healpy(errors, lmax), lmax, lmax)
    return np.abs(_layouts.to_real(signed, convention))


def export(
    coefficients: Complexes,
    errors: Complexes | None,
    is_complex: bool,
    normalization: str,
    csphase: int,
) -> Any:
    if coefficients.ndim > 1:
        return [
            export(one, None if errors is None else errors[k], is_complex, normalization, csphase)
            for k, one in enumerate(coefficients)
        ]
    create = require("pyshtools", "to_pyshtools").SHCoeffs.from_array
    convention = _layouts.shtools_convention(normalization, csphase)
    wanted = {"normalization": _NAMES[convention.normalization], "csphase": csphase}
    if is_complex:
        cilm_errors = None if errors is None else _layouts.to_cilm(errors)
        ours = create(
            _layouts.to_cilm(coefficients), errors=cilm_errors, normalization="ortho", csphase=-1
        )
        return ours.convert(**wanted)
    cilm = _layouts.to_cilm(_layouts.to_real(coefficients, convention))
    cilm_errors = None if errors is None else _layouts.to_cilm(_real_errors(errors, convention))
    return create(cilm, errors=cilm_errors, **wanted)


def _unsigned(errors: Complexes) -> Complexes:
    return np.abs(errors.real) + 1j * np.abs(errors.imag)


def take(
    source: Any, normalization: str | None, csphase: int | None
) -> tuple[Complexes, Complexes | None, bool]:
    """The coefficients, any errors, and whether the signal is complex."""
    cilm, errors = source, None
    if hasattr(source, "coeffs"):
        if normalization is not None or csphase is not None:
            raise ValueError("an SHCoeffs states its own normalization and csphase")
        if source.kind == "complex":
            source = source.convert(normalization="ortho", csphase=-1)
            if source.errors is not None:
                errors = _unsigned(_layouts.from_cilm(source.errors))
            return _layouts.from_cilm(complexes("coeffs", source.coeffs)), errors, True
        cilm, errors = source.coeffs, source.errors
        normalization, csphase = source.normalization, source.csphase
    convention = _layouts.shtools_convention(
        "4pi" if normalization is None else normalization, 1 if csphase is None else csphase
    )

    def converted(array: Any) -> Complexes:
        return _layouts.from_real(_layouts.from_cilm(reals("cilm", array)), convention)

    return converted(cilm), None if errors is None else _unsigned(converted(errors)), False
