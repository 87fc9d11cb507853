"""The result of a fit."""

import math
from typing import Any

import numpy as np

from ._arguments import Mask, Numbers, Reals
from ._coefficients import Coefficients
from ._native import Solution
from ._points import Points
from ._report import Report
from ._settings import Settings
from ._uncertainty import Uncertainty
from ._values import component_shape


def _record(solution: Solution, settings: Settings) -> dict[str, Any]:
    """As the program writes it in a file."""
    report, penalty, fields = solution.report, solution.penalty, settings.fields
    always = ("stop_reason", "iterations", "rms_residual", "condition_estimate")
    unless_zero = {
        "smooth": penalty.smooth,
        "ridge": penalty.ridge,
        "lmin": fields.get("lmin"),
        "even_degrees": int(fields.get("even_degrees", 0)),
    }
    record = {name: getattr(report, name) for name in always}
    record |= {name: value for name, value in unless_zero.items() if value}
    return record | ({"mmax": fields["order_limit"] - 1} if "order_limit" in fields else {})


class Fit(Coefficients):
    """Coefficients, with how well they fit the samples and how they were found."""

    residuals: Numbers | None
    """Values minus fit, in the shape of the values; NaN where one is missing."""
    rms: float | Reals | None
    """The weighted RMS of each signal's residuals. With `pol`, that of I and that of Q and U."""
    rms_is_bound: bool | Mask
    """Moments cannot tell an RMS that is lost in their rounding, and give a bound on it."""
    uncertainty: Uncertainty | None
    """The scatter and the degrees of freedom, if `errors`, `draws` or `scatter` was asked for."""
    report: Report
    smooth: float
    """The smoothing that was given or chosen."""

    def __init__(
        self,
        solution: Solution,
        settings: Settings,
        *,
        signal_shape: tuple[int, ...],
        is_complex: bool,
        points: Points | None = None,
        value_shape: tuple[int, ...] = (),
    ) -> None:
        """For the package's own use; `fit` and `Plan.fit` make one."""
        pol = solution.coefficients.shape[1] == 3
        shape = (*signal_shape, *component_shape(settings.spin, pol), settings.bandlimit**2)
        errors, draws, found = solution.errors, solution.draws, solution.uncertainty

        def per_signal(array: Numbers) -> Any:
            return array.reshape(signal_shape + array.shape[1:])[()]

        super().__init__(
            solution.coefficients.reshape(shape),
            spin=settings.spin,
            pol=pol,
            is_complex=is_complex,
            errors=None if errors is None else errors.reshape(shape),
            draws=None if draws is None else draws.swapaxes(0, 1).reshape(-1, *shape),
            attributes=_record(solution, settings),
        )
        residuals, rms = solution.residuals, solution.rms
        self.residuals = None if residuals is None else residuals.reshape(value_shape)
        self.rms = None if rms is None else per_signal(rms)
        self.rms_is_bound, self.uncertainty = per_signal(solution.rms_is_bound), None
        if found is not None:
            self.uncertainty = Uncertainty(*(per_signal(found[n]) for n in Uncertainty._fields))
        self.report, self.smooth = solution.report, float(solution.penalty.smooth)
        self._points = points

    @property
    def condition(self) -> float:
        """An estimate of the condition number, which errs low; NaN with `check=False`."""
        return self.report.condition_estimate

    @property
    def iterations(self) -> int:
        return self.report.iterations

    @property
    def converged(self) -> bool:
        return self.report.stop_reason == "converged"

    def _has_odd_degrees(self) -> bool:
        return self.lmax > 0 and "even_degrees" not in self.attributes

    def _plotted_residuals(self, signal: tuple[Any, ...]) -> tuple[Points, Numbers] | None:
        if self.residuals is None or self._points is None:
            return None
        return self._points, self.residuals[signal].reshape(-1, self._points.count)

    def __repr__(self) -> str:
        report = self.report
        steps = f"{report.iterations} iteration{'' if report.iterations == 1 else 's'}"
        rows = {
            "samples": f"{report.samples_used} used, for {report.unknowns} unknowns",
            "solver": f"{report.engine} engine, {report.method}",
            "stopped": {
                "converged": f"converged after {steps}",
                "limit": f"NOT CONVERGED after {steps}",
                "passes": f"after the passes asked for: {report.iterations}",
            }.get(report.stop_reason, report.stop_reason),
        }
        if self.smooth:
            rows["smooth"] = f"{self.smooth:.3g}"
        if not math.isnan(report.rms_residual):
            worst = " (the largest)" if isinstance(self.rms, np.ndarray) else ""
            is_bound = np.ravel(self.rms_is_bound)[np.argmax(np.asarray(self.rms))]
            rows["RMS residual"] = f"{'below ' if is_bound else ''}{report.rms_residual:.7g}{worst}"
        if self.uncertainty is not None:
            scatter, _, freedom, *_ = map(np.max, self.uncertainty)
            rows["scatter"] = f"{scatter:.7g}, on {freedom:.7g} degrees of freedom"
        if not math.isnan(self.condition):
            rows["condition"] = f"{self.condition:.3g} (estimate)"
        lines = [f"  {name:14}{text}" for name, text in rows.items()]
        return "\n".join([super().__repr__(), *lines])
