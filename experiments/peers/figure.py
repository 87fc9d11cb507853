"""Time and memory against L and against M, drawn by gnuplot."""

import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from bench import THREADS
from records import Case, Measurement, Record, replace_file
from rows import ROWS

SCRIPT = Path(__file__).with_name("benchmark.gp")
TERMINALS = {
    "svg": "svg size 900,680 font 'sans,13' background 'white'",
    "png": "pngcairo size 1800,1360 font 'sans,10' fontscale 2 linewidth 2 pointscale 2",
}
TOOLS = ("irf", "ducc0", "SHExpandLSQ")


def _block(name: str, measured: list[Measurement], axis: Callable[[Case], int]) -> str:
    """Where rows repeat a case, the first of them in the records stands for it."""
    runs = {axis(item.case): item.best for item in reversed(measured)}
    lines = [f"{x} {runs[x].seconds:.6g} {runs[x].peak_bytes / 1e6:.6g}" for x in sorted(runs)]
    return "\n".join([f"${name} << EOD", *(lines or ["NaN NaN NaN"]), "EOD", ""])


def _data(known: dict[str, Record]) -> str | None:
    """Columns: L or M, seconds, megabytes. None if a panel would be empty."""
    plain = [
        item
        for row in ROWS
        if row.name in known
        for item in known[row.name].measurements.values()
        if item.reached
        and item.best.threads == THREADS
        and item.case == Case(item.case.bandlimit, item.case.samples)
    ]
    if "random-4-256" not in known or not plain:
        return None
    fixed = known["random-4-256"].measurements["irf"].case.bandlimit
    text = f"fixed_bandlimit = {fixed}\n"
    for tool in TOOLS:
        own = [item for item in plain if item.best.tool == tool]
        by_bandlimit = [item for item in own if item.case.oversampling == 4]
        by_samples = [item for item in own if item.case.bandlimit == fixed]
        text += _block(f"{tool}_L", by_bandlimit, lambda case: case.bandlimit)
        text += _block(f"{tool}_M", by_samples, lambda case: case.samples)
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
