"""Running the tools on a case, each fit in a fresh process."""

import json
import math
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import search
from environment import Tools
from records import Case, Measurement, Record, Run

THREADS = 2
TARGET_ERROR = 1e-8
IRF_DEFAULT_TOLERANCE = 1e-12
IRF_TIGHTEST_TOLERANCE = 1e-15
DUCC0_FIRST_TOLERANCE = 1e-10
DUCC0_TIGHTEST_TOLERANCE = 3e-12  # its transforms refuse a tenth of anything much less
DUCC0_MOST_ITERATIONS = 5000
PROBE_ITERATIONS = 3
WORKER = Path(__file__).with_name("worker.py")

Measurements = dict[str, Measurement]


class Bench:
    """Holds one case's samples at a time, in a folder that it removes at the end."""

    def __init__(self, tools: Tools, known: dict[str, Record], quick: bool, irf_only: bool) -> None:
        self.tools = tools
        self.known = known
        self.quick = quick
        self.irf_only = irf_only
        self.folder = Path(tempfile.mkdtemp(prefix="samples-", dir=tools.scratch))
        self.case = Case(0, 0)

    def __enter__(self) -> "Bench":
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.folder)

    def load(self, case: Case) -> None:
        """Makes the samples that every tool then fits."""
        if self.quick:
            bandlimit = max(8, case.bandlimit // 32)
            case = replace(
                case,
                bandlimit=bandlimit,
                samples=round(case.oversampling * bandlimit**2),
                signals=min(case.signals, 10),
            )
        self.case = case
        print(f"  L = {case.bandlimit}, M = {case.samples}", flush=True)
        self._runner("sample", case.samples, case.sampler, case.seed, case.inclination)
        self._worker("signals")

    def irf(
        self, target: float = TARGET_ERROR, threads: int = THREADS, method: str = "auto"
    ) -> Measurement:
        """The first run has the default tolerance, so the record shows its cost too."""

        def fit(tolerance: float) -> Run:
            return self._fit_irf(tolerance, threads, method)

        runs = search.loosest_tolerance(fit, IRF_DEFAULT_TOLERANCE, IRF_TIGHTEST_TOLERANCE, target)
        best = search.best_of(runs, target)
        return self._finish(runs, lambda: fit(best.tolerance or 0), target)

    def irf_at(self, tolerance: float, threads: int = THREADS) -> Measurement:
        def fit() -> Run:
            return self._fit_irf(tolerance, threads, "auto")

        return self._finish([fit()], fit, TARGET_ERROR)

    def peers(self, *names: str) -> Measurements:
        if self.irf_only:
            return {}
        return {name: self._ducc0() if name == "ducc0" else self._direct(name) for name in names}

    def ducc0_after(self, iterations: int, target: float) -> Measurements:
        if self.irf_only:
            return {}
        run = self._fit_ducc0(self._faster_ducc0(), DUCC0_TIGHTEST_TOLERANCE, iterations)
        return {"ducc0": Measurement(self.case, target, run, [run])}

    def _direct(self, name: str) -> Measurement:
        def fit() -> Run:
            return self._scored(name, THREADS, None, self._worker(name))

        return self._finish([fit()], fit, TARGET_ERROR)

    def _ducc0(self) -> Measurement:
        build = self._faster_ducc0()
        runs = search.loosest_tolerance(
            lambda tolerance: self._fit_ducc0(build, tolerance, DUCC0_MOST_ITERATIONS),
            self._first_ducc0_tolerance(),
            DUCC0_TIGHTEST_TOLERANCE,
            TARGET_ERROR,
        )
        best = search.best_of(runs, TARGET_ERROR)

        def fit(limit: int) -> Run:
            return self._fit_ducc0(build, best.tolerance or 0, limit)

        if self.case.noise > 0:
            # On noisy data its tolerance sets only the transforms' accuracy, and it
            # would iterate on past the target.
            runs += search.fewest_iterations(fit, best.iterations, TARGET_ERROR)
            best = search.best_of(runs, TARGET_ERROR)
        return self._finish(runs, lambda: fit(best.iterations), TARGET_ERROR)

    def _first_ducc0_tolerance(self) -> float:
        """What the most similar case on record suggests, to save costly runs."""
        similar = [
            measured
            for record in self.known.values()
            for measured in record.measurements.values()
            if measured.best.tool == "ducc0"
            and measured.reached
            and replace(measured.case, bandlimit=0, samples=0)
            == replace(self.case, bandlimit=0, samples=0)
        ]
        if not similar:
            return DUCC0_FIRST_TOLERANCE
        nearest = min(
            similar,
            key=lambda measured: (
                abs(math.log(measured.case.oversampling / self.case.oversampling)),
                abs(math.log(measured.case.bandlimit / self.case.bandlimit)),
            ),
        )
        scale = search.AIM * TARGET_ERROR / nearest.best.error
        # A tolerance leaves a larger error at a larger L, and a miss costs a whole run.
        scale *= (nearest.case.bandlimit / self.case.bandlimit) ** 1.5
        guess = (nearest.best.tolerance or 0) * scale
        return float(f"{max(guess, DUCC0_TIGHTEST_TOLERANCE):.2g}")

    def _faster_ducc0(self) -> str:
        """Decided for each case, from the best of two short runs of each build."""
        if self.tools.ducc0_source is None:
            return "wheel (no source build)"
        probes = [
            (self._time_ducc0(build, DUCC0_FIRST_TOLERANCE, PROBE_ITERATIONS), build)
            for build in ("wheel", "source") * 2
        ]
        return min((answer["seconds"], build) for answer, build in probes)[1]

    def _finish(self, runs: list[Run], again: Callable[[], Run], target: float) -> Measurement:
        runs = runs + search.repeats(again, search.best_of(runs, target))
        return Measurement(self.case, target, search.best_of(runs, target), runs)

    def _fit_irf(self, tolerance: float, threads: int, method: str) -> Run:
        case = self.case
        text = self._runner(
            "fit", case.samples, case.bandlimit, case.signals, threads, tolerance, method
        )
        return self._scored("irf", threads, tolerance, json.loads(text))

    def _time_ducc0(self, build: str, tolerance: float, limit: int) -> dict[str, Any]:
        return self._worker("ducc0", build=build, tolerance=tolerance, max_iterations=limit)

    def _fit_ducc0(self, build: str, tolerance: float, limit: int) -> Run:
        answer = self._time_ducc0(build, tolerance, limit)
        return self._scored("ducc0", THREADS, tolerance, answer)

    def _scored(
        self, tool: str, threads: int, tolerance: float | None, answer: dict[str, Any]
    ) -> Run:
        run = Run(tool, threads, tolerance, self._worker("score")["error"], **answer)
        (self.folder / "coefficients").unlink()
        print(
            f"    {tool:<11} tolerance {tolerance or '-':<8} {run.iterations:4} iterations"
            f"  error {run.error:.1e}  {run.seconds:8.3f} s  {run.peak_bytes / 1e6:5.0f} MB",
            flush=True,
        )
        return run

    def _runner(self, *arguments: object) -> str:
        return self._execute([str(self.tools.runner), *map(str, arguments)], "")

    def _worker(self, job: str, **settings: object) -> dict[str, Any]:
        request = {"job": job, "case": asdict(self.case), "threads": THREADS} | settings
        from_source = settings.get("build") == "source"
        text = self._execute(
            [str(self.tools.python), str(WORKER), json.dumps(request)],
            str(self.tools.ducc0_source) if from_source else "",
        )
        answer: dict[str, Any] = json.loads(text)
        return answer

    def _execute(self, command: list[str], python_path: str) -> str:
        return subprocess.run(
            command,
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": python_path},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
