"""Plans: the work that depends on the points alone, done once."""

import dataclasses
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Complexes, Numbers, Reals, bandlimit_of, integer
from ._coefficients import Coefficients, coefficient_array
from ._diagnosis import Diagnosis
from ._layouts import real_convention
from ._native import NativePlan
from ._operator import linear_operator
from ._partition import PartitionChoice
from ._passes import Passes
from ._points import Points, points_at, warn_of_radians, weigh
from ._report import warn_of_doubts
from ._result import Fit
from ._settings import Options, Settings, Smooth, settings_of
from ._solver import Solver
from ._uncertainty import FitExtras, take_outputs
from ._values import Signals, component_shape, find_missing, signals_at

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT_PASSES = 2000


class Plan:
    """Fits, syntheses and adjoints at one set of points.

    The keywords are those of `fit`. The costly work on the points waits for the first call that
    needs it, and is then kept. Threads may share a plan, and take turns on it; a pickled plan does
    its work again.

    >>> plan = Plan(lmax=1, xyz=[[1, 0, 0], [0, 1, 0], [0, 0, 1], [-1, -1, -1]])
    >>> plan.synthesize(plan.fit([1, 2, 3, 4])).round(12)
    array([1., 2., 3., 4.])
    """

    def __init__(
        self,
        lmax: int | None = None,
        *,
        bandlimit: int | None = None,
        lon: ArrayLike | None = None,
        lat: ArrayLike | None = None,
        theta: ArrayLike | None = None,
        phi: ArrayLike | None = None,
        xyz: ArrayLike | None = None,
        weights: ArrayLike | str | None = None,
        sigma: ArrayLike | None = None,
        **options: "Unpack[Options]",
    ) -> None:
        settings = settings_of(bandlimit_of(lmax, bandlimit), options)
        points = points_at({"lon": lon, "lat": lat, "theta": theta, "phi": phi, "xyz": xyz})
        self.__setstate__((settings, weigh(points, weights, sigma)))
        warn_of_radians(points.reach())

    def __getstate__(self) -> tuple[Settings, Points]:
        return self._settings, self._points

    def __setstate__(self, state: tuple[Settings, Points]) -> None:
        self._settings, self._points = state[0], state[1].owned()
        self._solver = Solver(self._settings, self._points)
        with self._solver.whole.turn():
            self._solver.whole.set_penalty(self._settings.penalty.before_choice())
        self.unknowns = self._solver.whole.unknowns

    @property
    def bandlimit(self) -> int:
        return self._settings.bandlimit

    @property
    def lmax(self) -> int:
        return self.bandlimit - 1

    @property
    def spin(self) -> int:
        return self._settings.spin

    def __repr__(self) -> str:
        spin = f", spin {self.spin}" if self.spin else ""
        return f"<Plan: lmax {self.lmax}{spin}, {self._points.count} points>"

    def _signals(self, values: ArrayLike) -> Signals:
        return signals_at(self._points, values, self.spin)

    def _coefficients(self, given: Coefficients | ArrayLike) -> Complexes:
        if isinstance(given, Coefficients) and (given.spin, given.pol) != (self.spin, False):
            raise ValueError(f"the plan has spin {self.spin}, which does not suit {given!r}")
        array = coefficient_array(given, component_shape(self.spin))
        if array.shape[-1] != self.bandlimit**2:
            raise ValueError(
                f"the plan's lmax of {self.lmax} has {self.bandlimit**2} coefficients, "
                f"not {array.shape[-1]}"
            )
        return array

    def fit(
        self,
        values: ArrayLike,
        *,
        smooth: Smooth | None = None,
        ridge: float | None = None,
        prior: ArrayLike | None = None,
        **extras: "Unpack[FitExtras]",
    ) -> Fit:
        """As `irfsht.fit`. A penalty given here replaces the plan's, for this call alone."""
        signals, outputs = self._signals(values), take_outputs(extras)
        for name in extras:
            raise TypeError(f"unexpected keyword argument {name!r}")
        penalty = self._settings.with_penalty(smooth, ridge, prior).penalty
        solution = self._solver.solve(signals, penalty, outputs)
        warn_of_doubts(solution.report)
        return Fit(
            solution,
            self._settings,
            signal_shape=signals.leading_shape,
            is_complex=signals.is_complex,
            points=self._points,
            value_shape=signals.given_shape,
        )

    def fit_real(self, values: ArrayLike, basis: str, *, norm: str = "ortho") -> Reals:
        """Only the real coefficients of the fitted harmonics, by rising l and then m.

        With spin, all of E comes before all of B.
        `basis` and `norm` are those of `Coefficients.to_real`. This is the quickest way for very
        many signals on few points. The values must be real, and none may be missing.
        """
        signals, plan = self._signals(values), self._solver.whole
        if signals.is_complex:
            raise TypeError("values must be real")
        packed = np.empty((len(signals), self.unknowns))
        warn_of_doubts(plan.fit_packed(signals.array, real_convention(basis, norm), packed))
        return packed.reshape(*signals.leading_shape, self.unknowns)

    def diagnose(self) -> Diagnosis:
        """Why a fit here would be refused or ill-conditioned, and which lmax would work."""
        plan, penalty = self._solver.whole, self._settings.penalty
        if penalty.smooth == "auto":
            raise ValueError("a diagnosis needs a number for smooth, such as the one a fit chose")
        with plan.turn():
            plan.set_penalty(penalty)
            return plan.diagnose()

    def synthesize(
        self, coefficients: Coefficients | ArrayLike, *, is_complex: bool | None = None
    ) -> Numbers:
        """The values sum a_lm Y_lm at the points.

        They are real if the coefficients have a real signal's symmetry. `is_complex` saves looking:
        with False the result is the real part.
        """
        array = self._coefficients(coefficients)
        if is_complex is None:
            known = coefficients if isinstance(coefficients, Coefficients) else Coefficients(array)
            is_complex = known.is_complex
        sets = array.reshape(-1, self._settings.components, array.shape[-1])
        values = self._solver.whole.synthesize(sets, bool(is_complex))
        return values.reshape((*array.shape[:-1], *self._points.shape))

    def adjoint(self, values: ArrayLike) -> Complexes:
        """The sums of values times conj(Y_lm). They use no weights, and skip missing values."""
        signals = self._signals(values)
        missing = find_missing(signals)
        array = signals.array if missing is None else np.where(missing[:, None], 0, signals.array)
        shape = (*signals.leading_shape, *component_shape(self.spin), self.bandlimit**2)
        return self._solver.whole.adjoint(array).reshape(shape)

    def passes(
        self,
        values: ArrayLike,
        partition: PartitionChoice | None = None,
        *,
        count: int = _DEFAULT_PASSES,
        initial: Coefficients | ArrayLike | None = None,
    ) -> Passes:
        """The paper's multi-pass IRF on one signal: an iterator over the estimate after each pass.

        `partition` is 1 to 4 for the paper's choices, a name or a `Partition`; by default it is
        the plan's, or choice 4. It starts from `initial` or from zero, and ends after `count`
        passes. Unlike a fit, it does not check that the points determine the coefficients.
        """
        signal, settings = self._signals(values), self._settings
        start = None if initial is None else self._coefficients(initial)
        if len(signal) != 1 or (start is not None and start.ndim > 1 + bool(self.spin)):
            raise ValueError("passes takes one signal at a time")
        if settings.penalty.smooth == "auto":
            raise ValueError("passes needs a number for smooth; a fit's `smooth` is the one chosen")
        if partition is not None:
            settings = dataclasses.replace(settings, partition=partition)
        missing = find_missing(signal)
        points = self._points if missing is None else self._points.without(missing[0])
        return Passes(NativePlan(settings, points), signal, start, integer("count", count))

    def linear_operator(self, basis: str | None = None) -> Any:
        """Synthesis as a scipy.sparse.linalg.LinearOperator, with its adjoint, and no weights.

        It is the complex matrix of harmonics, or with a `basis` such as "acn" the real matrix of
        that orthonormal basis. With spin, each side has its two components one after the other.
        """
        return linear_operator(self._solver.whole, basis)
