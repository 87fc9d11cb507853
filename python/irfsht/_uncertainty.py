"""What a fit is asked for besides its coefficients, and what it then knows of its errors."""

import dataclasses
from typing import Any, NamedTuple, TypedDict

import numpy as np

from ._arguments import Reals, integer

_SEEDS = 2**64


class Extras(TypedDict, total=False):
    """The keywords of a fit that ask how certain it is."""

    errors: bool
    draws: int | None
    seed: int | None
    absolute_sigma: bool
    error_draws: int | None
    scatter: bool


class FitExtras(Extras, total=False):
    residuals: bool


@dataclasses.dataclass(frozen=True)
class Outputs:
    residuals: bool = True
    errors: bool = False
    draws: int = 0
    seed: int = 0
    absolute_sigma: bool = False
    error_draws: int = 0
    scatter: bool = False

    @property
    def uncertainty(self) -> bool:
        return self.errors or self.draws > 0 or self.scatter

    def reseeded(self, stride: int) -> "Outputs":
        """For signals that another plan fits, whose draws must not repeat these."""
        return dataclasses.replace(self, seed=(self.seed + stride) % _SEEDS)


def take_outputs(keywords: Any) -> Outputs:
    """Removes its own from a dictionary of keywords."""
    given: dict[str, Any] = {}
    for field in dataclasses.fields(Outputs):
        value = keywords.pop(field.name, None)
        if value is not None:
            most = _SEEDS - 1 if field.name == "seed" else 2**31 - 1
            is_flag = field.type is bool
            given[field.name] = bool(value) if is_flag else integer(field.name, value, 0, most)
    outputs = Outputs(**given)
    if not (outputs.errors or outputs.draws) and ("seed" in given or outputs.absolute_sigma):
        raise ValueError("seed and absolute_sigma apply only with errors=True or draws")
    if outputs.error_draws and not outputs.errors:
        raise ValueError("error_draws applies only with errors=True")
    return outputs


def outputs_without_residuals(keywords: Any) -> Outputs:
    """As `take_outputs`, for moments."""
    if keywords.pop("residuals", None):
        raise ValueError("moments keep no samples, so subtract the fit's values for residuals")
    return take_outputs(keywords)


class Uncertainty(NamedTuple):
    """Each is a number for one signal, and otherwise an array shaped like the fit's `rms`."""

    scatter: float | Reals
    """s. With `sigma`, s**2 is the reduced chi-square. NaN if no degree of freedom is left."""
    fitted_freedom: float | Reals
    residual_freedom: float | Reals
    freedom_error: float | Reals
    """A bound on the standard error of those two; 0 if they are exact."""
    error_draws: float | Reals
    """How many draws the errors came from; 0 if they are exact."""
    relative_error: float | Reals
    """The standard error of each of the errors, over it; 0 if they are exact."""


UNCERTAINTY_RECORD = np.dtype([(name, np.float64) for name in Uncertainty._fields])
