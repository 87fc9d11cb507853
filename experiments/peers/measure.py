"""Measuring a row: the search for the peers' best settings, and then the timed rounds."""

from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import search
from entrants import Entrant
from records import Record, Run, Trial
from workbench import Workbench

RUNS, NOISY_RUNS, LONG_RUNS, LONG_SECONDS = 5, 21, 3, 60.0
BASELINE = "baseline"
USERS_OF_DUCC0 = ("ducc0", "ducc0-grid", "ducc0-healpix", "scipy-cg")

Fit = Callable[[], Run]

# By tool, precision and spin: the choice is made on the first such case.
_faster_builds: dict[tuple[str, str, bool], str] = {}


def _show(label: str, run: Run) -> Run:
    print(
        f"  {label:<30} {run.iterations:5} iterations  error {run.error:.1e}"
        f"  {run.seconds:9.4f} s  {run.peak_bytes / 1e6:5.0f} MB",
        flush=True,
    )
    return run


def _try(
    bench: Workbench, entrant: Entrant, setting: search.Setting, **options: Any
) -> tuple[Trial, Run]:
    tolerance, limit = setting
    run = bench.fit(entrant, tolerance=tolerance, max_iterations=limit, **options)
    return Trial(tolerance, limit, run.iterations, run.error), run


def find_setting(
    bench: Workbench,
    entrant: Entrant,
    trials: list[Trial],
    keep: Callable[[], None],
    **options: Any,
) -> dict[Trial, Run]:
    """Adds to `trials` until the search is over, calls `keep` after each, and returns the new."""
    runs = {}
    while entrant.search and (
        setting := search.next_setting(trials, bench.row.target, entrant.search)
    ):
        trial, run = _try(bench, entrant, setting, **options)
        runs[trial] = _show(f"{entrant.label} at {trial.tolerance:g}", run)
        trials.append(trial)
        keep()
    return runs


def _faster_build(bench: Workbench, entrant: Entrant) -> str:
    if bench.tools.ducc0_source is None:
        return "wheel"
    kind = (entrant.tool, entrant.label, bench.row.case.spin > 0)
    if kind not in _faster_builds:
        probes = [(bench.time_briefly(entrant, build), build) for build in ("wheel", "source") * 2]
        _faster_builds[kind] = min(probes)[1]
    return _faster_builds[kind]


def _fit_at_best(bench: Workbench, entrant: Entrant, trials: list[Trial], **options: Any) -> Run:
    """A recorded setting may miss where another machine rounds otherwise, and irf's own go out of
    date with the library. The search then goes on from what the setting gave here."""
    target = bench.row.target
    runs = find_setting(bench, entrant, trials, lambda: None, **options)
    best = search.best(trials, target)
    if best in runs:
        return runs[best]
    trial, run = _try(bench, entrant, (best.tolerance, best.iterations), **options)
    if entrant.tool != "irf" and (run.error <= target or best.error > target):
        return run
    trials[:] = [trial]
    runs = {trial: run} | find_setting(bench, entrant, trials, lambda: None, **options)
    return runs[search.best(trials, target)]


def _fit_of(bench: Workbench, entrant: Entrant, record: Record) -> Fit:
    uses_ducc0 = entrant.tool in USERS_OF_DUCC0
    setting: dict[str, Any] = {"build": _faster_build(bench, entrant)} if uses_ducc0 else {}
    if entrant.search:
        trials = record.trials.setdefault(entrant.label, [])
        return partial(_fit_at_best, bench, entrant, trials, **setting)
    return partial(bench.fit, entrant, **setting)


def interleave(
    fits: dict[str, Fit], once: Callable[[str, Run], bool], most_runs: int
) -> dict[str, list[Run]]:
    """Each takes its turn in every round, so that a slow spell of the machine falls on all."""
    runs: dict[str, list[Run]] = {label: [] for label in fits}

    def wanted(label: str) -> int:
        if not runs[label] or once(label, runs[label][0]):
            return 1
        is_long = median(run.seconds for run in runs[label]) > LONG_SECONDS
        return min(LONG_RUNS, most_runs) if is_long else most_runs

    while due := [label for label in fits if len(runs[label]) < wanted(label)]:
        for label in due:
            runs[label].append(_show(label, fits[label]()))
    return runs


def time_row(
    bench: Workbench,
    entrants: list[Entrant],
    record: Record,
    baseline: Fit | None,
    most_runs: int = RUNS,
) -> dict[str, list[Run]]:
    """`baseline` repeats the first entrant with another release, under the label BASELINE."""
    fits = {entrant.label: _fit_of(bench, entrant, record) for entrant in entrants}
    if baseline:
        fits[BASELINE] = baseline
    by_label = {entrant.label: entrant for entrant in entrants} | {BASELINE: entrants[0]}

    def once(label: str, first: Run) -> bool:
        """A peer that stopped short has no time to repeat, only an error to report."""
        entrant = by_label[label]
        is_peer = entrant is not entrants[0] and entrant.tool != "irf"
        return entrant.once or not entrant.timed or (is_peer and first.error > bench.row.target)

    return interleave(fits, once, most_runs)
