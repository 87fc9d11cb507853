"""Finding, in few runs, the least work with which a tool reaches a target error."""

import math
from collections.abc import Callable

from records import Run

LOOSEST_TOLERANCE = 1e-4
MOST_RUNS = 7
# An error falls by some ten decades in a fit, so a factor of 2 is 3% of the iterations.
NEAR_ENOUGH = 2.0
AIM = 0.75  # of the target
PATIENCE_SECONDS = 100.0  # after this, a run that reaches the target ends the search
SHORT_SECONDS = 5.0
SHORT_REPEATS = 3


def _next_tolerance(runs: list[Run], target: float, tightest: float) -> float | None:
    """None when the search is over. Errors are about proportional to tolerances."""
    tried = [(run.tolerance or 0.0, run.error) for run in runs]
    good, good_error = max(((t, e) for t, e in tried if e <= target), default=(0.0, 0.0))
    bad = min((t for t, e in tried if e > target and t > good), default=math.inf)
    if good and (
        good_error * NEAR_ENOUGH >= target
        or good * NEAR_ENOUGH >= bad
        or sum(run.seconds for run in runs) > PATIENCE_SECONDS
    ):
        return None
    last, last_error = tried[-1]
    guess = last * AIM * target / max(last_error, 1e-300)
    if good and bad < math.inf and not good * 1.2 < guess < bad / 1.2:
        guess = math.sqrt(good * bad)
    if not good:
        # A staircase of errors may not move for a small step.
        guess = min(guess, bad / 1.5 ** len(runs))
    guess = float(f"{min(max(guess, tightest), LOOSEST_TOLERANCE):.2g}")
    return None if any(t == guess for t, _ in tried) else guess


def loosest_tolerance(
    fit: Callable[[float], Run], start: float, tightest: float, target: float
) -> list[Run]:
    runs = [fit(start)]
    while len(runs) < MOST_RUNS:
        tolerance = _next_tolerance(runs, target, tightest)
        if tolerance is None:
            break
        runs.append(fit(tolerance))
    return runs


def fewest_iterations(fit: Callable[[int], Run], enough: int, target: float) -> list[Run]:
    """Bisects the iteration limit between half of `enough` and all of it, to 3%."""
    runs = []
    too_few = enough // 2
    while enough - too_few > max(1, 0.03 * enough):
        limit = (too_few + enough) // 2
        runs.append(fit(limit))
        if runs[-1].error <= target:
            enough = limit
        else:
            too_few = limit
    return runs


def best_of(runs: list[Run], target: float) -> Run:
    """The fastest run that reached the target, or else the most accurate."""
    reached = [run for run in runs if run.error <= target]
    if reached:
        return min(reached, key=lambda run: run.seconds)
    return min(runs, key=lambda run: run.error)


def repeats(fit: Callable[[], Run], first: Run) -> list[Run]:
    """Further runs like the first, if it was short enough for noise to matter."""
    count = SHORT_REPEATS - 1 if first.seconds < SHORT_SECONDS else 0
    return [fit() for _ in range(count)]
