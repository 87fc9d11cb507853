"""Why a fit is refused or ill-conditioned, and what would work."""

import math
from typing import NamedTuple

from . import _structures
from ._coverage import Gap, gap_at
from ._errors import UndeterminedError
from ._library import library


class Diagnosis(NamedTuple):
    cause: str
    """Such as "samples", "rings", "gap" or "weights"; "none" if the fit is well-conditioned."""
    lmax: int | None
    """The highest that was found to give a fit."""
    steady_lmax: int | None
    """The highest that was found to give one with no warning."""
    even_degrees_work: bool
    found: int
    needed: int
    """With `found`, the counts of what there is too little of; otherwise 0."""
    gap: Gap | None
    explanation: str
    advice: str


def diagnosis_from(found: _structures.Diagnosis) -> Diagnosis:
    has_gap = not math.isnan(found.gap_radius)
    return Diagnosis(
        library.irf_cause_name(found.cause).decode(),
        found.bandlimit - 1 if found.bandlimit else None,
        found.steady_bandlimit - 1 if found.steady_bandlimit else None,
        bool(found.even_degrees_work),
        found.found,
        found.needed,
        gap_at(found.gap_theta, found.gap_phi, found.gap_radius) if has_gap else None,
        found.explanation.decode(errors="replace"),
        found.advice.decode(errors="replace"),
    )


def explain(refusal: UndeterminedError, diagnosis: Diagnosis) -> None:
    hint = 'Give degrees="even" for those alone.' if diagnosis.even_degrees_work else ""
    more = " ".join(filter(None, [diagnosis.explanation, diagnosis.advice, hint]))
    refusal.args = (f"{refusal}\n{more}".strip(),)
    refusal.lmax, refusal.diagnosis = diagnosis.lmax, diagnosis
