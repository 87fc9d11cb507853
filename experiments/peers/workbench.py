"""One case's inputs, and single fits of them, each in a fresh process."""

import json
import os
import shutil
import subprocess
import zlib
from dataclasses import asdict
from pathlib import Path
from typing import Any

from entrants import THREADS, Entrant, Row
from environment import SOURCE, Tools, runner_in
from records import Run

WORKER = Path(__file__).with_name("worker.py")
SOLUTION_OPTIONS = {"tolerance": 1e-14, "max_iterations": 3000, "skip_check": 1}


class Workbench:
    """The inputs are made on first use, and kept in a folder that is named after the case."""

    def __init__(self, tools: Tools, row: Row) -> None:
        self.tools = tools
        self.row = row
        self.folder = tools.inputs / "-".join(map(str, asdict(row.case).values()))
        self.facts: dict[str, Any] = {}
        self.chosen_smooth = 0.0
        self._scores: dict[tuple[int, float], float] = {}

    def prepare(self) -> None:
        facts = self.folder / "facts.json"
        if not facts.exists():
            self._make_inputs()
            facts.write_text(json.dumps(self.facts), encoding="utf-8")
        self.facts = json.loads(facts.read_text(encoding="utf-8"))
        if self.row.score == "relative" and not (self.folder / "solution").exists():
            self._fit_irf(self.tools.runner, SOLUTION_OPTIONS)
            self._worker("inputs:keep_solution")

    def fit(self, entrant: Entrant, runner: Path | None = None, **setting: Any) -> Run:
        """`setting` adds to the entrant's options, and `runner` is another build's."""
        options = entrant.options | setting
        if entrant.tool == "irf":
            answer = self._fit_irf(runner or self.tools.runner, options)
        else:
            answer = self._worker(entrant.tool, **options)
        penalty = {"smooth": self.chosen_smooth} if "smooth" in options else {}
        if "choose_smooth" in options:
            penalty["smooth"] = self.chosen_smooth = float(answer["details"]["smooth"])
        error = answer.pop("error") if "error" in answer else self._score(penalty)
        return Run(error, **answer)

    def fit_with(self, build: Path) -> Run:
        """The first entrant's fit, by the build of another release."""
        if self.row.baseline == "program":
            return self.fit(Entrant("", "program", {"program": str(build.resolve() / "irf")}))
        return self.fit(self.row.entrants[0], runner_in(build))

    def time_briefly(self, entrant: Entrant, build: str) -> float:
        """The seconds of a few iterations, with one of ducc0's builds."""
        setting: dict[str, Any] = entrant.options | {"build": build, "max_iterations": 3}
        if entrant.search:
            setting["tolerance"] = entrant.search.first
        return float(self._worker(entrant.tool, **setting)["seconds"])

    def _score(self, penalty: dict[str, float]) -> float:
        """Repeated runs mostly give the same bytes, which need no second scoring."""
        path = self.folder / "coefficients"
        key = (zlib.crc32(path.read_bytes()), penalty.get("smooth", 0.0))
        if key not in self._scores:
            answer = self._worker("inputs:score", score=self.row.score, **penalty)
            self._scores[key] = answer["error"]
        path.unlink()
        return self._scores[key]

    def _make_inputs(self) -> None:
        case = self.row.case
        shutil.rmtree(self.folder, ignore_errors=True)
        self.folder.mkdir(parents=True)
        if case.samples and case.points in ("random", "orbit") and self.row.inputs == Row.inputs:
            sample = ("sample", case.samples, case.points, case.seed, case.inclination)
            self._execute([self.tools.runner, *sample])
        self.facts = self._worker(self.row.inputs, data=str(self.tools.data))

    def _fit_irf(self, runner: Path, options: dict[str, Any]) -> dict[str, Any]:
        case = self.row.case
        given = {"spin": case.spin, "prior": int(case.prior), "warm": int(self.row.warm)}
        named: dict[str, Any] = given | {"smooth": self.facts["smooth"]} | options
        if named["smooth"] == "chosen":
            named["smooth"] = self.chosen_smooth
        threads, tolerance = named.pop("threads", THREADS), named.pop("tolerance", 0)
        sizes = (self.facts["samples"], case.bandlimit, case.signals, threads, tolerance, "auto")
        words = [f"{name}={value}" for name, value in named.items() if value]
        answer: dict[str, Any] = json.loads(self._execute([runner, "fit", *sizes, *words]))
        return answer

    def _worker(self, job: str, **options: Any) -> dict[str, Any]:
        row = self.row
        request = {"job": job, "case": asdict(row.case), "threads": THREADS, "warm": row.warm}
        request |= {"irf_build": str(self.tools.build), "source": str(SOURCE)}
        request |= {"target": row.target, "quick": self.tools.quick} | self.facts | options
        python_path = self.tools.ducc0_source if options.get("build") == "source" else None
        text = self._execute([self.tools.python, "-B", WORKER, json.dumps(request)], python_path)
        answer: dict[str, Any] = json.loads(text)
        return answer

    def _execute(self, command: list[Any], python_path: Path | None = None) -> str:
        return subprocess.run(
            list(map(str, command)),
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(python_path or "")},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout
