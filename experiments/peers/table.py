"""The benchmark's table, between two marker comments of a Markdown page."""

from pathlib import Path

from records import BenchmarkError, Record, Run, replace_file
from rows import ROWS, Row

BEGIN, END = "<!-- benchmark:begin -->", "<!-- benchmark:end -->"
HEADINGS = ["Case", "irf", "Compared with", "Target", "Measured", "Met"]


def _describe(run: Run) -> str:
    seconds = f"{run.seconds:.0f}" if run.seconds >= 100 else f"{run.seconds:#.3g}"
    parts = [f"{seconds} s", f"{run.peak_bytes / 1e6:,.0f} MB"]
    if run.iterations:
        parts.append(f"{run.iterations} it.")
    return ", ".join([*parts, f"error {run.error:.1e}"])


def _cells(row: Row, record: Record | None) -> list[str]:
    if record is None:
        return [row.title, "", "", row.target, "not run", ""]
    others = [
        f"{role}: {_describe(measured.best)}"
        for role, measured in record.measurements.items()
        if role != "irf"
    ]
    verdict = row.judge(record.measurements)
    return [
        row.title,
        _describe(record.measurements["irf"].best),
        "<br>".join(others),
        row.target,
        verdict.measured,
        "yes" if verdict.met else "**no**",
    ]


def _setting(records: list[Record]) -> list[str]:
    """The machines and the tools, as the records give them."""
    machines = {
        "{cpu}, {cores} cores, {memory}, {system}".format(**record.machine) for record in records
    }
    facts = {
        "version": "{}",
        "build": "{}",
        "instruction_set": "{} kernels",
        "blas_kernel": "BLAS kernel {}",
    }
    tools = {
        f"{run.tool} ("
        + ", ".join(
            form.format(run.details[key]) for key, form in facts.items() if key in run.details
        )
        + ")"
        for record in records
        for run in (measured.best for measured in record.measurements.values())
    }
    return [f"Machine: {'; '.join(sorted(machines))}.", f"Tools: {'; '.join(sorted(tools))}."]


def render(known: dict[str, Record]) -> str:
    grid = [HEADINGS, ["---"] * len(HEADINGS)]
    grid += [_cells(row, known.get(row.name)) for row in ROWS]
    lines = ["| " + " | ".join(cells) + " |" for cells in grid]
    return "\n".join([*lines, "", *_setting(list(known.values()))])


def publish(known: dict[str, Record], page: Path, new_heading: str = "") -> None:
    """`new_heading` starts the page if there is none yet."""
    text = page.read_text(encoding="utf-8") if page.exists() else f"{new_heading}{BEGIN}\n{END}\n"
    before, begin, rest = text.partition(BEGIN)
    _, end, after = rest.partition(END)
    if not begin or not end:
        raise BenchmarkError(
            f"{page} needs the lines {BEGIN} and {END}: add them, and run with --report"
        )
    replace_file(page, f"{before}{BEGIN}\n{render(known)}\n{END}{after}")


def summary(row: Row, record: Record) -> str:
    """For the terminal: where irf's time went, and the verdict if the peers are known."""
    run = record.measurements["irf"].best
    stages = ", ".join(f"{name} {seconds:.3f}" for name, seconds in run.stages.items())
    text = (
        f"  irf ({run.details['method']}): {_describe(run)}; "
        f"{run.check_iterations} it. to check; seconds: {stages}"
    )
    try:
        verdict = row.judge(record.measurements)
    except KeyError:
        return text
    outcome = "met" if verdict.met else "NOT MET"
    return f"{text}\n  {outcome}: {verdict.measured} (target: {row.target})"
