"""Multi-pass iterative residual fitting, a pass at a time."""

from ctypes import c_double

import numpy as np

from ._arguments import Complexes, Numbers
from ._coefficients import Coefficients
from ._handle import Handle
from ._layouts import real_part
from ._library import call, library
from ._native import NativePlan
from ._values import Signals, component_shape


class Pass(Coefficients):
    """The estimate after a pass."""

    number: int
    """Counted from 1."""
    residuals: Numbers
    residual_norm: float
    """sqrt(sum w |g - f|**2), which no pass raises unless there is a penalty."""

    def _describe(self) -> str:
        return f"number {self.number}, {super()._describe()}, residual {self.residual_norm:.4g}"


class Passes:
    """An iterator over the estimates of one signal. `Plan.passes` makes one."""

    def __init__(
        self, plan: NativePlan, signal: Signals, initial: Complexes | None, count: int
    ) -> None:
        """`plan` serves nothing else."""
        self._plan, self._count, self._number = plan, count, 0
        self._signal, self._missing = signal, np.isnan(signal.array)
        with plan.turn() as address:
            plan.set_penalty(plan.settings.penalty)
            self._plan_handle = plan.handle
            self._handle = Handle(library.irf_passes_destroy, parent=plan.handle)
            self._handle.create("irf_passes_create", address, through=plan.run)
            values = signal.array.astype(np.complex128, copy=False)
            call("irf_passes_start", self._handle.address, values, initial)

    def __iter__(self) -> "Passes":
        return self

    def __next__(self) -> Pass:
        settings = self._plan.settings
        shape = (*component_shape(settings.spin), settings.bandlimit**2)
        coefficients, norm = np.empty(shape, np.complex128), c_double()
        residuals = np.empty(self._signal.array.shape, np.complex128)
        with self._plan.turn():
            if self._plan.handle is not self._plan_handle:
                self._handle.abandon()
                raise RuntimeError("the process forked while another thread was making a pass")
            if self._number == self._count:
                raise StopIteration
            self._number = number = self._number + 1
            library.irf_passes_step(self._handle.address)
            library.irf_passes_coefficients(self._handle.address, coefficients)
            call("irf_passes_residual", self._handle.address, residuals, norm)
        is_complex = self._signal.is_complex
        estimate = Pass(
            coefficients if is_complex else real_part(coefficients),
            spin=settings.spin,
            is_complex=is_complex,
        )
        residuals[self._missing] = np.nan
        estimate.residuals = (residuals if is_complex else residuals.real).reshape(
            self._signal.given_shape
        )
        estimate.number, estimate.residual_norm = number, norm.value
        return estimate
