"""Timing a peer's fit in the way that the C runner times irf's."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import TypeVar

from arrays import Job

SETTLE_SECONDS = 0.1  # OpenBLAS's idle threads spin for a moment after it loads
WARM_SECONDS, MOST_WARM_FITS = 0.3, 200

Result = TypeVar("Result")


def _peak_bytes() -> float:
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(1024.0 * int(x.split()[1]) for x in lines if x.startswith("VmHWM:"))


def timed(job: Job, fit: Callable[[], Result], **details: str) -> tuple[Result, Job]:
    """A warm process fits once unseen, and then gives the median of some more fits."""
    time.sleep(SETTLE_SECONDS)
    if job["warm"]:
        fit()
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = fit()
        times.append(time.perf_counter() - start)
        if not job["warm"] or sum(times) > WARM_SECONDS or len(times) == MOST_WARM_FITS:
            answer = {"seconds": median(times), "peak_bytes": _peak_bytes()}
            return result, answer | {"stages": {}, "details": details}
        del result
