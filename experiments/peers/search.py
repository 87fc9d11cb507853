"""Finding, in few trials, the least work with which an iterative tool reaches a target error.

That is the fewest iterations, and then the loosest tolerance, since a tool's transforms get cheaper
with it. Each step follows from the trials so far, so a search resumes from its record.
"""

import math
from dataclasses import dataclass

from records import Trial

MOST_ITERATIONS = 5000
TOLERANCE_STEP = 3.0  # a third of the tolerance costs a transform only a few percent more

Setting = tuple[float, int]  # a tolerance, and a limit on the iterations


@dataclass(frozen=True)
class Tolerances:
    first: float
    tightest: float
    loosest: float = 1e-3


def best(trials: list[Trial], target: float) -> Trial:
    """The cheapest that reached the target, or else the most accurate."""
    reached = [trial for trial in trials if trial.error <= target]
    if reached:
        return min(reached, key=lambda trial: (trial.iterations, -trial.tolerance))
    return min(trials, key=lambda trial: trial.error)


def _rounded(tolerance: float) -> float:
    return float(f"{tolerance:.2g}")


def _tighter(trials: list[Trial], target: float, tightest: float) -> Setting | None:
    """Errors are about proportional to tolerances."""
    unlimited = [trial for trial in trials if trial.limit == MOST_ITERATIONS] or trials
    last = min(unlimited, key=lambda trial: trial.tolerance)
    if last.limit < MOST_ITERATIONS:
        return last.tolerance, MOST_ITERATIONS
    if last.tolerance <= tightest or last.iterations >= MOST_ITERATIONS:
        return None
    return max(_rounded(0.5 * last.tolerance * target / last.error), tightest), MOST_ITERATIONS


def _shorter(good: Trial, misses: list[Trial], target: float) -> Setting | None:
    """Errors fall about geometrically, from about 1."""
    earlier = [
        (miss.iterations, miss.error) for miss in misses if miss.iterations < good.iterations
    ]
    too_few, error = max(earlier, default=(0, 1.0))
    if too_few + 1 >= good.iterations:
        return None
    share = math.log(error / target) / math.log(error / max(good.error, 1e-300))
    guess = math.ceil(too_few + share * (good.iterations - too_few))
    return good.tolerance, min(max(guess, too_few + 1), good.iterations - 1)


def _looser(good: Trial, misses: list[Trial], loosest: float) -> Setting | None:
    tolerance = _rounded(TOLERANCE_STEP * good.tolerance)
    known_to_miss = any(
        good.tolerance < miss.tolerance <= tolerance and miss.limit >= good.iterations
        for miss in misses
    )
    return None if known_to_miss or tolerance > loosest else (tolerance, good.iterations)


def next_setting(trials: list[Trial], target: float, tolerances: Tolerances) -> Setting | None:
    """None when the search is over."""
    if not trials:
        return tolerances.first, MOST_ITERATIONS
    good = best(trials, target)
    if good.error > target:
        return _tighter(trials, target, tolerances.tightest)
    misses = [trial for trial in trials if trial.error > target]
    return _shorter(good, misses, target) or _looser(good, misses, tolerances.loosest)
