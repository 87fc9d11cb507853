"""I, Q and U: a scalar fit and a fit with spin 2, as one."""

import dataclasses

import numpy as np

from ._arguments import Numbers, reals
from ._native import Solution
from ._points import Points
from ._settings import Settings
from ._solver import Solver, join
from ._uncertainty import Outputs
from ._values import Signals

_SEED_STRIDE = 2**63


def _join_components(parts: list[Numbers]) -> Numbers:
    """A number for each signal has no axis of components, and gains one for the two fits."""
    return np.stack(parts, axis=-1) if parts[0].ndim == 1 else np.concatenate(parts, axis=-2)


def solve_polarised(
    settings: Settings, prior: object, points: Points, signals: Signals, outputs: Outputs
) -> Solution:
    """`settings` have spin 2, and no prior."""
    if settings.penalty.smooth == "auto":
        raise ValueError('smooth="auto" needs two fits: one of I, and one of Q and U with spin=2')
    if settings.bandlimit < 3:
        raise ValueError("polarisation begins at degree 2, so lmax must be at least 2")
    fits = [dataclasses.replace(settings, fields=settings.fields | {"spin": 0}), settings]
    if prior is not None:
        spectra = reals("prior", prior)
        if spectra.shape[:-1] != (3,):
            raise ValueError("with pol, prior needs three rows of C_l: for T, E and B")
        fits = [
            one.with_penalty(None, None, rows)
            for one, rows in zip(fits, np.split(spectra, [1]), strict=True)
        ]
    solutions = []
    for one, values in zip(fits, np.split(signals.array, [1], axis=1), strict=True):
        part = dataclasses.replace(signals, array=np.ascontiguousarray(values))
        solutions.append(Solver(one, points).solve(part, one.penalty, outputs))
        outputs = outputs.reseeded(_SEED_STRIDE)
    return join(solutions, _join_components)
