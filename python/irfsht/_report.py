"""How a fit went."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from . import _structures
from ._errors import ConditionWarning, ConvergenceWarning, warn
from ._library import CONDITION_WARN, library


@dataclasses.dataclass(frozen=True)
class Report:
    """The library's report. With several signals a count or a residual is the worst signal's."""

    engine: str
    sampling: str
    method: str
    partition: str | None
    instruction_set: str | None
    stop_reason: str
    """"converged", "passes" or "limit"."""
    iterations: int
    refinements: int
    check_iterations: int
    samples_used: int
    unknowns: int
    """The real numbers that were fitted, for one real signal."""
    relative_residual: float
    """Of the normal equations."""
    rms_residual: float
    condition_estimate: float
    plan_seconds: float
    check_seconds: float
    transform_seconds: float
    solve_seconds: float
    unrefined_error: float
    """Of a fit of moments that needed its samples again and lacked them: the relative error."""


def report_from(structure: _structures.Report) -> Report:
    fields: dict[str, Any] = {}
    for field in dataclasses.fields(Report):
        value = getattr(structure, field.name)
        if field.name in ("engine", "sampling", "method", "stop_reason"):
            value = getattr(library, f"irf_{field.name}_name")(value)
        fields[field.name] = value.decode() if isinstance(value, bytes) else value
    return Report(**fields)


def combine_reports(reports: Sequence[Report]) -> Report:
    """Of signals that needed different plans. The names are those of the first, or of one that
    did not converge."""
    worst: dict[str, Any] = {}
    for field in dataclasses.fields(Report):
        if field.type in (int, float):
            combine: Any = sum if field.name.endswith("_seconds") else max
            worst[field.name] = combine(getattr(report, field.name) for report in reports)
    worst["samples_used"] = min(report.samples_used for report in reports)
    named = next((report for report in reports if report.stop_reason == "limit"), reports[0])
    return dataclasses.replace(named, **worst)


def warn_of_condition(report: Report) -> None:
    if report.condition_estimate > CONDITION_WARN:
        warn(
            f"the condition number is about {report.condition_estimate:.1e}, so the coefficients "
            "amplify noise and the fit may be wild between the samples: lower lmax, or give smooth",
            ConditionWarning,
        )


def warn_of_doubts(report: Report) -> None:
    warn_of_condition(report)
    if report.unrefined_error > 0:
        warn(
            "without its samples this fit could not be refined, so its coefficients may be off by "
            f"{report.unrefined_error:.0e} of their size: give Moments.fit reread, or fit_dask "
            "refine=True; or lower lmax, or give smooth",
            ConditionWarning,
        )
    if report.stop_reason == "limit":
        warn(
            f"not converged after {report.iterations} iterations, at a relative residual of "
            f"{report.relative_residual:.1e}: allow more iterations, lower lmax or give smooth",
            ConvergenceWarning,
        )
