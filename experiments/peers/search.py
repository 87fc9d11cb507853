"""Finding, in few trials, the least work with which an iterative tool reaches a target error.

That is the fewest iterations, and then the loosest tolerance, since a tool's transforms get cheaper
with it. Each step follows from the trials so far, so a search resumes from its record.
"""

import math
from dataclasses import dataclass

from records import Trial

MOST_ITERATIONS = 5000
SLACK = 0.03  # no trial is spent to save a smaller share of the iterations
TOLERANCE_STEP = 3.0  # a third of the tolerance costs a transform only a few percent more

Setting = tuple[float, int]  # a tolerance, and a limit on the iterations


@dataclass(frozen=True)
class Tolerances:
    first: float
    tightest: float
    loosest: float = 1e-3
    first_limit: int = MOST_ITERATIONS


def best(trials: list[Trial], target: float) -> Trial:
    """The cheapest that reached the target, or else the most accurate."""
    reached = [trial for trial in trials if trial.error <= target]
    if reached:
        return min(reached, key=lambda trial: (trial.iterations, -trial.tolerance))
    return min(trials, key=lambda trial: trial.error)


def _rounded(tolerance: float) -> float:
    return float(f"{tolerance:.2g}")


def _tighter(trials: list[Trial], target: float, tightest: float) -> Setting | None:
    """Errors fall about geometrically until a tool stops, and then are about proportional to its
    tolerance."""
    last = trials[-1]
    if last.iterations >= MOST_ITERATIONS:
        return None
    if last.iterations >= last.limit:
        growth = min(math.log(target) / math.log(min(last.error, 0.5)), 3)
        limit = min(math.ceil(growth * last.iterations) + 1, MOST_ITERATIONS)
        return max(_rounded(last.tolerance / 2), tightest), limit
    if last.tolerance <= tightest:
        return None
    return max(_rounded(0.7 * last.tolerance * target / last.error), tightest), MOST_ITERATIONS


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
    guess = min(max(guess, too_few + 1), good.iterations - 1)
    return (good.tolerance, guess) if guess < (1 - SLACK) * good.iterations else None


def _looser(good: Trial, trials: list[Trial], target: float, loosest: float) -> Setting | None:
    tolerance = _rounded(TOLERANCE_STEP * good.tolerance)

    def rules_out(trial: Trial) -> bool:
        if trial.error > target:
            return good.tolerance < trial.tolerance <= tolerance and trial.limit >= good.iterations
        # Where the same tolerance stopped the tool, a looser one stops it with a larger error.
        stopped = trial.tolerance == good.tolerance and trial.iterations < trial.limit
        return stopped and TOLERANCE_STEP * trial.error > target

    if tolerance > loosest or any(map(rules_out, trials)):
        return None
    return tolerance, good.iterations


def next_setting(trials: list[Trial], target: float, tolerances: Tolerances) -> Setting | None:
    """None when the search is over."""
    if not trials:
        return tolerances.first, tolerances.first_limit
    good = best(trials, target)
    if good.error > target:
        return _tighter(trials, target, tolerances.tightest)
    misses = [trial for trial in trials if trial.error > target]
    return _shorter(good, misses, target) or _looser(good, trials, target, tolerances.loosest)
