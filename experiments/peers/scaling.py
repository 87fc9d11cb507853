"""Time and memory against L and against M, drawn by gnuplot."""

import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import pages
from records import Case, Record, Run, replace_file

SCRIPT = Path(__file__).with_name("scaling.gp")
TERMINALS = {
    "svg": "svg size 900,680 font 'sans,13' background 'white'",
    "png": "pngcairo size 1800,1360 font 'sans,10' fontscale 2 linewidth 2 pointscale 2",
}
LABELS = ("irf", "ducc0", "SHTOOLS")

Points = list[tuple[Case, list[Run]]]


def _block(name: str, points: Points, axis: Callable[[Case], int]) -> str:
    rows = sorted((axis(case), pages.seconds(runs), pages.megabytes(runs)) for case, runs in points)
    lines = [f"{x} {seconds:.6g} {megabytes:.6g}" for x, seconds, megabytes in rows]
    return "\n".join([f"${name} << EOD", *(lines or ["NaN NaN NaN"]), "EOD", ""])


def _data(known: dict[str, Record]) -> str | None:
    """Columns: L or M, seconds, megabytes. None if a panel would be empty."""
    plain = {row.name: (row, record) for row, record in pages.measured(known)}
    if "random-4-256" not in plain:
        return None
    fixed = known["random-4-256"].case.bandlimit
    text = f"fixed_bandlimit = {fixed}\n"
    for label in LABELS:
        own = [
            (record.case, record.runs[label])
            for name, (row, record) in plain.items()
            if name.startswith("random-")
            and label in record.runs
            and pages.error(record.runs[label]) <= row.target
        ]
        by_bandlimit = [item for item in own if item[0].samples == 4 * item[0].bandlimit ** 2]
        by_samples = [item for item in own if item[0].bandlimit == fixed]
        text += _block(f"{label}_L", by_bandlimit, lambda case: case.bandlimit)
        text += _block(f"{label}_M", by_samples, lambda case: case.samples)
    return text


def draw(known: dict[str, Record], folder: Path) -> None:
    data = _data(known)
    if data is None:
        print("No figure: it needs the row random-4-256")
        return
    if shutil.which("gnuplot") is None:
        print("No figure: install gnuplot (gnuplot-nox), and run with --report")
        return
    script = data + SCRIPT.read_text(encoding="utf-8")
    replace_file(folder / "benchmark.gp", script)
    for extension, terminal in TERMINALS.items():
        image = subprocess.run(
            ["gnuplot", "-d"],
            input=f"set encoding utf8\nset terminal {terminal}\n{script}".encode(),
            stdout=subprocess.PIPE,
            check=True,
        ).stdout
        (folder / f"benchmark.{extension}").write_bytes(image)
