"""One irf_plan, and the calls on it. Arrays here are signals by components by points or terms."""

import contextlib
import ctypes
import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from . import _structures
from ._arguments import Complexes, Numbers, Reals
from ._handle import Handle, Turns
from ._library import address, call, library
from ._partition import partition_handle
from ._points import Points
from ._progress import call_with_progress
from ._report import Report, report_from
from ._settings import Penalty, Settings

_RELAY_PROGRESS = ctypes.cast(library.irf_relay_progress, ctypes.c_void_p)


@dataclasses.dataclass(eq=False)
class Solution:
    coefficients: Complexes
    residuals: Numbers | None
    rms: Reals | None
    report: Report
    penalty: Penalty
    """With the smoothing that was chosen, if it was "auto"."""


def _kind(array: Numbers) -> str:
    return "complex" if array.dtype.kind == "c" else "real"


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
        self.handle = Handle(library.irf_plan_destroy, parent=self._relay).create(
            "irf_plan_create", settings.bandlimit, self.points.structure(), options
        )
        self._penalty = Penalty()

    @contextlib.contextmanager
    def turn(self) -> Iterator[int | None]:
        """Yields the plan's address."""
        with self._turns.take() as was_cut_short:
            if was_cut_short:
                self.handle.abandon()
                self._create()
            yield self.handle.address

    def run(self, name: str, *arguments: Any) -> None:
        """Within a turn."""
        call_with_progress(self._relay, self.settings.progress, name, *arguments)

    def set_penalty(self, penalty: Penalty) -> None:
        """Within a turn. A change costs the library its factors, so only a change is passed on."""
        if penalty.prior is not self._penalty.prior:
            call("irf_plan_set_prior", self.handle.address, penalty.prior)
            self._penalty = dataclasses.replace(self._penalty, prior=penalty.prior)
        if (penalty.smooth, penalty.ridge) != (self._penalty.smooth, self._penalty.ridge):
            call("irf_plan_set_penalty", self.handle.address, penalty.smooth, penalty.ridge)
        self._penalty = penalty

    def _settle_penalty(self, penalty: Penalty, values: Numbers) -> Penalty:
        if penalty.smooth == "auto":
            self.set_penalty(dataclasses.replace(penalty, smooth=0.0))
            # The search changes the plan's smoothing, however it ends.
            self._penalty, smooth = penalty, ctypes.c_double()
            name = f"irf_choose_smooth_{_kind(values)}"
            self.run(name, self.handle.address, len(values), values, smooth)
            self._penalty = penalty = dataclasses.replace(penalty, smooth=smooth.value)
        self.set_penalty(penalty)
        return penalty

    def _request(self, values: Numbers, **outputs: Any) -> Report:
        request = _structures.FitRequest(
            signal_count=len(values),
            is_complex=_kind(values) == "complex",
            values=address(values),
            **outputs,
        )
        report = _structures.Report()
        self.run("irf_fit_signals", self.handle.address, request, report)
        return report_from(report)

    def fit(self, values: Numbers, penalty: Penalty, with_residuals: bool) -> Solution:
        settings, count = self.settings, len(values)
        real_count = count * (2 if _kind(values) == "complex" else 1)
        options = settings.structure()
        call("irf_check_size", settings.bandlimit, self.points.count, real_count, options)
        coefficients = np.empty((count, settings.components, settings.bandlimit**2), np.complex128)
        residuals = np.empty_like(values) if with_residuals else None
        rms = np.empty(count) if with_residuals else None
        outputs = {"coefficients": coefficients, "residuals": residuals, "rms": rms}
        with self.turn():
            penalty = self._settle_penalty(penalty, values)
            report = self._request(values, **{n: address(a) for n, a in outputs.items()})
        if residuals is not None and self.points.unplaced is not None:
            residuals[..., self.points.unplaced] = np.nan
        return Solution(coefficients, residuals, rms, report, penalty)

    def fit_packed(
        self, values: Reals, convention: _structures.RealConvention, packed: Reals
    ) -> Report:
        """Writes the real coefficients of the fitted harmonics alone, and forms no residual."""
        with self.turn() as plan:
            if packed.size != len(values) * library.irf_plan_unknowns(plan):
                raise ValueError("the array of packed coefficients has the wrong size")
            self._settle_penalty(self.settings.penalty, values)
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

    def adjoint(self, values: Numbers) -> Complexes:
        shape = (len(values), self.settings.components, self.settings.bandlimit**2)
        if self.points.unplaced is not None:
            values = np.where(self.points.unplaced, 0, values)
        coefficients = np.empty(shape, np.complex128)
        return self._transform(f"irf_adjoint_{_kind(values)}", values, coefficients)
