"""Synthesis and its adjoint as a SciPy LinearOperator."""

from typing import Any

import numpy as np

from . import _layouts
from ._arguments import Numbers, choice, complexes, doubles, numeric
from ._errors import require
from ._native import NativePlan

# In these the map from real to complex coefficients keeps lengths, so its adjoint is its inverse.
_ORTHONORMAL_BASES = ["acn", "mrtrix", "dipy", "descoteaux"]


def linear_operator(plan: NativePlan, basis: str | None) -> Any:
    linalg = require("scipy.sparse.linalg", "linear_operator")
    components, terms = plan.settings.components, plan.settings.bandlimit**2
    rows, columns = components * plan.points.count, components * terms
    if basis is not None:
        choice("basis", basis, _ORTHONORMAL_BASES)
    convention = None if basis is None else _layouts.real_convention(basis, "ortho")

    def signals(matrix: Any, length: int) -> Numbers:
        array = numeric("the operand", matrix).reshape(components * length, -1)
        return doubles(array.T).reshape(-1, components, length)

    def forward(matrix: Any) -> Numbers:
        given = signals(matrix, terms)
        if convention is None:
            values = plan.synthesize(complexes("the operand", given), is_complex=True)
        else:
            values = plan.synthesize(_layouts.from_real(given, convention), given.dtype.kind == "c")
        if plan.points.unplaced is not None:
            values[..., plan.points.unplaced] = 0
        return values.reshape(-1, rows).T

    def backward(matrix: Any) -> Numbers:
        given = signals(matrix, plan.points.count)
        if convention is not None and given.dtype.kind == "c":
            return backward(np.real(matrix)) + 1j * backward(np.imag(matrix))
        coefficients = plan.adjoint(given)
        result = coefficients if convention is None else _layouts.to_real(coefficients, convention)
        return result.reshape(-1, columns).T

    return linalg.LinearOperator(
        (rows, columns),
        matvec=forward,
        rmatvec=backward,
        matmat=forward,
        rmatmat=backward,
        dtype=np.complex128 if convention is None else np.float64,
    )
