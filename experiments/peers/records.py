"""What the benchmark measures, and its files."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

FORMAT_VERSION = 1


class BenchmarkError(Exception):
    """A failure that the message explains."""


@dataclass(frozen=True)
class Case:
    """Real signals with coefficients uniform in [-1, 1], at a sampler's points."""

    bandlimit: int
    samples: int
    sampler: str = "random"
    inclination: float = 0.0  # degrees, for an orbit
    signals: int = 1
    noise: float = 0.0  # its standard deviation over the signal's RMS
    seed: int = 1

    @property
    def oversampling(self) -> float:
        return self.samples / self.bandlimit**2


@dataclass
class Run:
    """One fit by one tool, in a fresh process."""

    tool: str
    threads: int
    tolerance: float | None
    error: float  # the largest in any orthonormal coefficient
    seconds: float
    peak_bytes: float  # resident, with the samples and any interpreter
    stages: dict[str, float]
    details: dict[str, str]
    iterations: int = 0
    check_iterations: int = 0
    seconds_per_iteration: float = 0.0


@dataclass
class Measurement:
    """The run that counts, and every run made on the way to it."""

    case: Case
    target_error: float
    best: Run
    runs: list[Run]

    @property
    def reached(self) -> bool:
        return self.best.error <= self.target_error


@dataclass
class Record:
    """One row: its measurements by role, all made together on one machine."""

    row: str
    measurements: dict[str, Measurement]
    machine: dict[str, str] = field(default_factory=dict)

    def borrow_peers(self, earlier: "Record | None") -> None:
        if earlier:
            self.measurements = earlier.measurements | self.measurements


def replace_file(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(path.name + ".partial")
    temporary.write_text(text, encoding="utf-8")
    temporary.replace(path)


def save(folder: Path, record: Record) -> None:
    content = {"format_version": FORMAT_VERSION} | asdict(record)
    replace_file(folder / f"{record.row}.json", json.dumps(content, indent=1) + "\n")


def _measurement(content: dict[str, Any]) -> Measurement:
    return Measurement(
        Case(**content["case"]),
        content["target_error"],
        Run(**content["best"]),
        [Run(**run) for run in content["runs"]],
    )


def _load(path: Path) -> Record:
    try:
        content = json.loads(path.read_text(encoding="utf-8"))
        if content["format_version"] != FORMAT_VERSION:
            raise ValueError(f"its format_version is not {FORMAT_VERSION}")
        measured = content["measurements"].items()
        return Record(
            content["row"],
            {role: _measurement(item) for role, item in measured},
            content["machine"],
        )
    except (KeyError, TypeError, ValueError) as error:
        raise BenchmarkError(
            f"{path} is no benchmark record ({error}): delete it and run that row again"
        ) from error


def load_all(folder: Path) -> dict[str, Record]:
    return {record.row: record for record in map(_load, sorted(folder.glob("*.json")))}
