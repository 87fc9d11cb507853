"""Fits of signals that may each lack some of the points."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Mask, Numbers
from ._errors import UndeterminedError
from ._native import NativePlan, Solution
from ._points import Points
from ._report import combine_reports
from ._settings import Penalty, Settings
from ._uncertainty import Outputs
from ._values import Signals, find_missing, group_by_missing

_SEED_STRIDE = 2**32


def join(solutions: list[Solution], arrays: Callable[[list[Numbers]], Numbers]) -> Solution:
    """One solution, each of whose arrays is made from those of the parts."""
    joined: dict[str, Any] = {
        name: arrays([getattr(solution, name) for solution in solutions])
        for name, value in vars(solutions[0]).items()
        if isinstance(value, np.ndarray)
    }
    report = combine_reports([solution.report for solution in solutions])
    return dataclasses.replace(solutions[0], report=report, **joined)


def _gather(groups: list[tuple[NDArray[np.intp], Solution]]) -> Solution:
    """Puts the groups' signals back in their order."""
    order = np.argsort(np.concatenate([members for members, _ in groups]))
    return join([solution for _, solution in groups], lambda parts: np.concatenate(parts)[order])


class Solver:
    """Keeps the library's plan for all the points, and the latest for some of them."""

    def __init__(self, settings: Settings, points: Points) -> None:
        self.settings, self.points = settings, points
        self._whole: NativePlan | None = None
        self._partial: tuple[Mask, NativePlan] | None = None

    @property
    def whole(self) -> NativePlan:
        if self._whole is None:
            self._whole = NativePlan(self.settings, self.points)
        return self._whole

    def _plan_without(self, missing: Mask) -> NativePlan:
        if not missing.any():
            return self.whole
        partial = self._partial
        if partial is None or not np.array_equal(partial[0], missing):
            self._partial = partial = None  # so that two large plans are never held at once
            partial = missing.copy(), NativePlan(self.settings, self.points.without(missing))
            self._partial = partial
        return partial[1]

    def _solve_group(
        self, values: Numbers, missing: Mask | None, penalty: Penalty, outputs: Outputs
    ) -> Solution:
        if missing is not None and missing.all():
            raise UndeterminedError("a signal has no values: all of them are missing")
        plan = self.whole if missing is None else self._plan_without(missing)
        solution = plan.fit(values, penalty, outputs)
        if solution.residuals is not None and missing is not None:
            solution.residuals[..., missing] = np.nan
        return solution

    def solve(self, signals: Signals, penalty: Penalty, outputs: Outputs) -> Solution:
        """Each signal is fitted to the values that it has. All get one penalty: an automatic one
        is chosen on the largest group that lacks the same points."""
        if len(signals) == 0:
            raise ValueError(f"values has the shape {signals.given_shape}, and so holds no signal")
        missing = find_missing(signals)
        if missing is None:
            return self._solve_group(signals.array, None, penalty, outputs)
        groups = []
        for members, lacked in group_by_missing(missing):
            if len(members) == len(signals):
                return self._solve_group(signals.array, lacked, penalty, outputs)
            solution = self._solve_group(signals.array[members], lacked, penalty, outputs)
            groups.append((members, solution))
            penalty, outputs = solution.penalty, outputs.reseeded(_SEED_STRIDE)
        return _gather(groups)
