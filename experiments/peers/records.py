"""What the benchmark measures, and its files."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

FORMAT_VERSION = 2


class BenchmarkError(Exception):
    """A failure that the message explains."""


@dataclass(frozen=True)
class Case:
    """Real signals at a set of points. `inputs.py` says how each is made."""

    bandlimit: int
    points: str = "random"  # random, orbit, equiangular, gaussian or healpix
    samples: int = 0  # for random points and orbits; the others follow from the band-limit
    inclination: float = 0.0  # degrees, for an orbit
    mask: str = ""  # wmap or oceans, on HEALPix points; such a fit has a penalty
    prior: bool = False  # the penalty is a prior's, and grows as l^2 and not as l^4
    spin: int = 0
    signals: int = 1
    noise: float = 0.0  # its standard deviation over the signal's RMS
    seed: int = 1

    @property
    def components(self) -> int:
        return 2 if self.spin else 1


@dataclass
class Run:
    """One fit by one tool, in a fresh process."""

    error: float
    seconds: float
    peak_bytes: float  # resident, with the samples and any interpreter
    stages: dict[str, float]  # seconds
    details: dict[str, str]
    iterations: int = 0
    check_iterations: int = 0
    seconds_per_iteration: float = 0.0


@dataclass(frozen=True)
class Trial:
    """What an iterative tool made of a setting. That depends on the case, not on the machine."""

    tolerance: float
    limit: int  # on the iterations
    iterations: int
    error: float


@dataclass
class Record:
    """One row, by the labels of its entrants. The runs were made together, on `machine`."""

    row: str
    case: Case
    trials: dict[str, list[Trial]] = field(default_factory=dict)
    runs: dict[str, list[Run]] = field(default_factory=dict)
    machine: dict[str, str] = field(default_factory=dict)


def replace_file(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(path.name + ".partial")
    temporary.write_text(text, encoding="utf-8")
    temporary.replace(path)


def save(folder: Path, record: Record) -> None:
    content = {"format_version": FORMAT_VERSION} | asdict(record)
    replace_file(folder / f"{record.row}.json", json.dumps(content, indent=1) + "\n")


def _record(content: dict[str, Any]) -> Record:
    if content["format_version"] != FORMAT_VERSION:
        raise ValueError(f"its format_version is not {FORMAT_VERSION}")
    return Record(
        content["row"],
        Case(**content["case"]),
        {label: [Trial(**item) for item in items] for label, items in content["trials"].items()},
        {label: [Run(**item) for item in items] for label, items in content["runs"].items()},
        content["machine"],
    )


def _load(path: Path) -> Record:
    try:
        return _record(json.loads(path.read_text(encoding="utf-8")))
    except (KeyError, TypeError, ValueError) as error:
        raise BenchmarkError(
            f"{path} is no benchmark record ({error}): delete it and run that row again"
        ) from error


def load_all(folder: Path) -> dict[str, Record]:
    return {record.row: record for record in map(_load, sorted(folder.glob("*.json")))}
