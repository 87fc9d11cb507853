"""What a row of the benchmark is: a case, and the tools that fit it."""

from dataclasses import dataclass, field, replace
from typing import Any

from records import Case
from search import Tolerances

THREADS = 2


@dataclass(frozen=True)
class Entrant:
    label: str
    tool: str  # irf for the C runner, a name in peer_fits.FITS, or MODULE:FUNCTION of that kind
    options: dict[str, Any] = field(default_factory=dict)  # for the runner, or for that function
    search: Tolerances | None = None  # for a tool that gets its best setting
    once: bool = False  # for what is measured by its memory or its error; its time is marked so
    timed: bool = True  # if not, it runs once, and its time is not shown


@dataclass(frozen=True)
class Row:
    name: str
    title: str
    case: Case
    entrants: tuple[Entrant, ...]  # the others' times are divided by the first's
    score: str = "largest"  # a measure of the error, from inputs.SCORES
    target: float = 1e-8
    warm: bool = False  # each process fits once before its clock starts
    section: str = "Scattered points"  # the manual has a table for each
    inputs: str = "inputs:make"  # the function that writes the case's files, and returns its facts
    package: bool = False  # it needs the Python package of this checkout
    baseline: str = ""  # how release 1.0 can fit it: with its "runner" or its "program"
    noisy: bool = False  # page faults take much of its time, so it gets more runs

    def shrunk(self) -> "Row":
        """At a size that only checks the harness."""
        case = self.case
        bandlimit = min(case.bandlimit, 16)
        samples = case.samples * bandlimit**2 // case.bandlimit**2
        small = replace(case, bandlimit=bandlimit, samples=samples, signals=min(case.signals, 10))
        return replace(self, case=small)
