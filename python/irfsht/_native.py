"""One irf_plan, and the calls on it. Arrays here are signals by components by points or terms."""

import contextlib
import ctypes
import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _structures
from ._arguments import Complexes, Numbers, Reals, doubles
from ._diagnosis import Diagnosis, diagnosis_from, explain
from ._errors import ConvergenceWarning, UndeterminedError, warn
from ._handle import Handle, Turns
from ._library import NOT_CONVERGED, address, call, library
from ._partition import partition_handle
from ._points import Points
from ._progress import call_with_progress
from ._report import Report, report_from
from ._settings import Penalty, Settings
from ._uncertainty import UNCERTAINTY_RECORD, Outputs, Uncertainty

_RELAY_PROGRESS = ctypes.cast(library.irf_relay_progress, ctypes.c_void_p)


@dataclasses.dataclass(eq=False)
class Solution:
    coefficients: Complexes
    residuals: Numbers | None
    rms: Reals | None
    rms_is_bound: Numbers
    report: Report
    penalty: Penalty
    """With the smoothing that was chosen, if it was "auto"."""
    errors: Complexes | None = None
    draws: Complexes | None = None
    """Signals by draws by components by terms."""
    uncertainty: Numbers | None = None
    """An UNCERTAINTY_RECORD for each signal."""


def _kind(array: Numbers) -> str:
    return "complex" if array.dtype.kind == "c" else "real"


def _unless_empty(values: Numbers) -> Numbers | None:
    """The fit of moments takes NULL for its values."""
    return values if values.size else None


def _addresses(**arrays: Numbers | None) -> dict[str, Any]:
    return {name: address(array) for name, array in arrays.items()}


class NativePlan:
    """Each method takes its turn, so threads may share one."""

    def __init__(self, settings: Settings, points: Points) -> None:
        self.settings, self.points = settings, points.with_areas()
        self._relay = _structures.Relay()
        self._turns = Turns()
        self._create()

    def _create(self) -> None:
        settings = self.settings
        options = settings.structure(
            progress=_RELAY_PROGRESS, progress_context=ctypes.addressof(self._relay)
        )
        if settings.partition is not None:
            partition = partition_handle(settings.partition, settings.bandlimit, self.points)
            options.partition = partition.address
        self.handle = self._create_handle(options)
        self._penalty = Penalty()

    def _create_handle(self, options: _structures.Options) -> Handle:
        return Handle(library.irf_plan_destroy, parent=self._relay).create(
            "irf_plan_create", self.settings.bandlimit, self.points.structure(), options
        )

    @contextlib.contextmanager
    def turn(self) -> Iterator[int | None]:
        """Yields the plan's address."""
        with self._turns.take() as was_cut_short:
            if was_cut_short:
                self.handle.abandon()
                self._create()
            yield self.handle.address

    def run(self, name: str, *arguments: Any) -> int:
        """Within a turn."""
        return call_with_progress(self._relay, self.settings.progress, name, *arguments)

    def set_penalty(self, penalty: Penalty) -> None:
        """Within a turn. A change costs the library its factors, so only a change is passed on."""
        if penalty.prior is not self._penalty.prior:
            prior = None if penalty.prior is None else doubles(penalty.prior)
            call("irf_plan_set_prior", self.handle.address, prior)
            self._penalty = dataclasses.replace(self._penalty, prior=penalty.prior)
        if (penalty.smooth, penalty.ridge) != (self._penalty.smooth, self._penalty.ridge):
            call("irf_plan_set_penalty", self.handle.address, penalty.smooth, penalty.ridge)
        self._penalty = penalty

    def _settle_penalty(self, penalty: Penalty, values: Numbers) -> Penalty:
        if penalty.smooth == "auto":
            self.set_penalty(penalty.before_choice())
            # The search changes the plan's smoothing, however it ends.
            self._penalty, smooth = penalty, ctypes.c_double()
            name = f"irf_choose_smooth_{_kind(values)}"
            self.run(name, self.handle.address, len(values), _unless_empty(values), smooth)
            self._penalty = penalty = dataclasses.replace(penalty, smooth=smooth.value)
        self.set_penalty(penalty)
        return penalty

    def _request(self, values: Numbers, **outputs: Any) -> Report:
        request = _structures.FitRequest(
            signal_count=len(values),
            is_complex=_kind(values) == "complex",
            values=address(_unless_empty(values)),
            **outputs,
        )
        report = _structures.Report()
        self.run("irf_fit_signals", self.handle.address, request, report)
        return report_from(report)

    def diagnose(self) -> Diagnosis:
        """Within a turn."""
        found = _structures.Diagnosis()
        self.run("irf_diagnose", self.handle.address, found)
        return diagnosis_from(found)

    @contextlib.contextmanager
    def _diagnosed(self) -> Iterator[None]:
        """Within a turn. Adds the cause to a refusal."""
        try:
            yield
        except UndeterminedError as refusal:
            with contextlib.suppress(MemoryError, ValueError):
                explain(refusal, self.diagnose())
            raise

    def _check_size(self, real_signals: int) -> None:
        options = self.settings.structure()
        call("irf_check_size", self.settings.bandlimit, self.points.count, real_signals, options)

    def _add_uncertainty(self, solution: Solution, is_complex: bool, outputs: Outputs) -> None:
        count, *shape = solution.coefficients.shape
        if outputs.errors:
            solution.errors = np.empty_like(solution.coefficients)
        if outputs.draws:
            solution.draws = np.empty((count, outputs.draws, *shape), np.complex128)
        scatter, found = np.empty(count), _structures.Uncertainty()
        request = _structures.UncertaintyRequest(
            signal_count=count,
            is_complex=is_complex,
            absolute_sigma=outputs.absolute_sigma,
            draw_count=outputs.draws,
            seed=outputs.seed,
            error_draws=outputs.error_draws,
            **_addresses(rms=solution.rms, coefficients=solution.coefficients),
            **_addresses(scatter=scatter, errors=solution.errors, draws=solution.draws),
        )
        if self.run("irf_find_uncertainty", self.handle.address, request, found) == NOT_CONVERGED:
            warn(
                "the errors and draws had not converged: allow more iterations", ConvergenceWarning
            )
        solution.uncertainty = np.empty(count, UNCERTAINTY_RECORD)
        for name in Uncertainty._fields:
            solution.uncertainty[name] = scatter if name == "scatter" else getattr(found, name)

    def fit(self, values: Numbers, penalty: Penalty, outputs: Outputs) -> Solution:
        settings, count, is_complex = self.settings, len(values), _kind(values) == "complex"
        self._check_size(count * (2 if is_complex else 1))
        coefficients = np.empty((count, settings.components, settings.bandlimit**2), np.complex128)
        residuals = np.empty_like(values) if outputs.residuals and values.size else None
        rms = np.empty(count) if outputs.residuals or outputs.uncertainty else None
        is_bound = np.zeros(count, np.intc)
        arrays = _addresses(
            coefficients=coefficients, residuals=residuals, rms=rms, rms_is_bound=is_bound
        )
        with self.turn(), self._diagnosed():
            penalty = self._settle_penalty(penalty, values)
            report = self._request(values, **arrays)
            solution = Solution(coefficients, residuals, rms, is_bound != 0, report, penalty)
            if outputs.uncertainty:
                self._add_uncertainty(solution, is_complex, outputs)
        if residuals is not None and self.points.unplaced is not None:
            residuals[..., self.points.unplaced] = np.nan
        return solution

    def fit_packed(
        self, values: Reals, convention: _structures.RealConvention, packed: Reals
    ) -> Report:
        """Writes the real coefficients of the fitted harmonics alone, and forms no residual."""
        with self.turn() as plan, self._diagnosed():
            self._settle_penalty(self.settings.penalty, values)
            if packed.size != len(values) * library.irf_plan_unknowns(plan):
                raise ValueError("the array of packed coefficients has the wrong size")
            return self._request(values, packed=address(packed), convention=convention)

    @property
    def unknowns(self) -> int:
        with self.turn() as plan:
            return int(library.irf_plan_unknowns(plan))

    def _transform(self, name: str, given: Numbers, result: Numbers) -> Numbers:
        if len(given) > 0:
            with self.turn() as plan:
                self.run(name, plan, len(given), given, result)
        return result

    def synthesize(self, coefficients: Complexes, is_complex: bool) -> Numbers:
        shape = (len(coefficients), self.settings.components, self.points.count)
        values = np.empty(shape, np.complex128 if is_complex else np.float64)
        self._transform(f"irf_synthesize_{_kind(values)}", coefficients, values)
        if self.points.unplaced is not None:
            values[..., self.points.unplaced] = np.nan
        return values

    def deviation(self, coefficients: Complexes, draws: Complexes, is_complex: bool) -> Numbers:
        """`draws` are signals by draws by components by terms."""
        shape = (len(coefficients), self.settings.components, self.points.count)
        deviations = np.empty(shape, np.complex128 if is_complex else np.float64)
        with self.turn() as plan:
            for mean, own, result in zip(coefficients, draws, deviations, strict=True):
                own = np.ascontiguousarray(own)
                self.run("irf_synthesize_deviation", plan, is_complex, mean, len(own), own, result)
        if self.points.unplaced is not None:
            deviations[..., self.points.unplaced] = np.nan
        return deviations

    def adjoint(self, values: Numbers) -> Complexes:
        shape = (len(values), self.settings.components, self.settings.bandlimit**2)
        if self.points.unplaced is not None:
            values = np.where(self.points.unplaced, 0, values)
        coefficients = np.empty(shape, np.complex128)
        return self._transform(f"irf_adjoint_{_kind(values)}", values, coefficients)
