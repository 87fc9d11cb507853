"""Spherical harmonic coefficients from samples at arbitrary points.

`fit` does the common job, and a `Plan` does it often at the same points. `Moments` and `fit_dask`
fit more samples than memory holds. `irfsht.compat` has drop-in replacements for the least-squares
functions of pyshtools, ducc0, healpy and dipy.
"""

from ._coefficients import Coefficients
from ._coverage import Gap, Survey, area_weights, largest_gap, survey
from ._dask import accumulate_dask, fit_dask
from ._diagnosis import Diagnosis
from ._errors import ConditionWarning, ConvergenceWarning, FitWarning, UndeterminedError
from ._fit import fit
from ._layouts import degrees_and_orders
from ._library import library as _libirf
from ._moments import Moments, Rereading
from ._partition import Partition, partitions
from ._passes import Pass, Passes
from ._plan import Plan
from ._progress import Progress
from ._report import Report
from ._result import Fit
from ._samplers import harmonics, sample, samplers
from ._uncertainty import Uncertainty

__version__: str = _libirf.irf_version().decode()

__all__ = [
    "Coefficients",
    "ConditionWarning",
    "ConvergenceWarning",
    "Diagnosis",
    "Fit",
    "FitWarning",
    "Gap",
    "Moments",
    "Partition",
    "Pass",
    "Passes",
    "Plan",
    "Progress",
    "Report",
    "Rereading",
    "Survey",
    "Uncertainty",
    "UndeterminedError",
    "accumulate_dask",
    "area_weights",
    "degrees_and_orders",
    "fit",
    "fit_dask",
    "harmonics",
    "largest_gap",
    "partitions",
    "sample",
    "samplers",
    "survey",
]

# Tracebacks and pickles name these as users do, whichever file holds them.
for _exception in (UndeterminedError, FitWarning, ConditionWarning, ConvergenceWarning):
    _exception.__module__ = __name__
