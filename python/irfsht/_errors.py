"""The package's exceptions and warnings."""

import importlib
import inspect
import warnings
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._diagnosis import Diagnosis


class UndeterminedError(ValueError):
    """The samples do not determine the coefficients.

    `lmax` is a lower degree that they would determine, or None if none is known. `diagnosis` has
    the cause, which the message explains too.
    """

    lmax: int | None = None
    diagnosis: "Diagnosis | None" = None


class FitWarning(UserWarning):
    """A result that deserves a second look."""


class ConditionWarning(FitWarning):
    """The fit is ill-conditioned, so it amplifies noise."""


class ConvergenceWarning(FitWarning):
    """The iteration limit came first, and the result is the estimate reached by then."""


def warn(message: str, category: type[Warning] = FitWarning) -> None:
    """Blames the nearest line outside the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("irfsht."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def require(module: str, purpose: str) -> Any:
    """Imports an optional dependency."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error
