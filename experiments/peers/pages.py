"""The benchmark's results as text: the manual's tables, and the README's figures."""

from pathlib import Path
from statistics import median

from records import BenchmarkError, Record, Run, replace_file
from rows import DUCC0, IRF_DOUBLE, ROWS, Entrant, Row

BEGIN, END = "<!-- benchmark:begin -->", "<!-- benchmark:end -->"
NO_RESULTS = "No row has been timed yet."
HEADLINE_ROWS = ("random-4-256", "random-4-512", "random-4-1024")
TOOL_FACTS = {
    "version": "{}",
    "build": "{}",
    "instruction_set": "{} kernels",
    "blas_kernel": "BLAS kernel {}",
}

Known = dict[str, Record]


def seconds(runs: list[Run]) -> float:
    return median(run.seconds for run in runs)


def megabytes(runs: list[Run]) -> float:
    return max(run.peak_bytes for run in runs) / 1e6


def error(runs: list[Run]) -> float:
    return max(run.error for run in runs)


def measured(known: Known) -> list[tuple[Row, Record]]:
    """The rows that have runs of all their entrants, in the table's order."""
    pairs = [(row, known[row.name]) for row in ROWS if row.name in known]
    return [pair for pair in pairs if all(item.label in pair[1].runs for item in pair[0].entrants)]


def _digits(value: float, count: int = 3) -> str:
    return f"{value:,.0f}" if value >= 10 ** (count - 1) else f"{value:#.{count}g}".rstrip(".")


def _time(runs: list[Run]) -> str:
    if len(runs) == 1:
        return f"{_digits(runs[0].seconds)}, once"
    times = [run.seconds for run in runs]
    return f"{_digits(median(times))} ({_digits(min(times))} to {_digits(max(times))})"


def _ratio(row: Row, runs: list[Run], ours: list[Run]) -> str:
    """A tool that stopped short of the target would need longer than it took."""
    if error(ours) > row.target:
        return "irf stopped short"
    ratio = _digits(seconds(runs) / seconds(ours), 2)
    return ratio if error(runs) <= row.target else f"over {ratio}: stopped short"


def _cells(row: Row, entrant: Entrant, record: Record) -> list[str]:
    runs, is_first = record.runs[entrant.label], entrant is row.entrants[0]
    time = _time(runs) if entrant.timed else ""
    if "first_fit" in runs[0].stages:
        planning = median(run.stages["first_fit"] - run.seconds for run in runs)
        time += f"; planning {_digits(max(planning, 0))}"
    ours = record.runs[row.entrants[0].label]
    at_limit = ours[0].details.get("stop_reason", "converged") != "converged"
    return [
        row.title if is_first else "",
        entrant.label,
        time,
        _ratio(row, runs, ours) if entrant.timed and not is_first else "",
        f"{megabytes(runs):,.0f}",
        str(runs[0].iterations or "") + (", the limit" if is_first and at_limit else ""),
        f"{error(runs):.1e}" + ("" if row.score == "largest" else f" ({row.score})"),
    ]


def _table(headings: list[str], lines: list[list[str]]) -> str:
    grid = [headings, ["---"] * len(headings), *lines]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in grid)


def lead_factors(record: Record) -> list[float]:
    """Four factors whose product is ducc0's time over irf's."""
    peer, double = record.runs[DUCC0.label], record.runs[IRF_DOUBLE.label]
    ours, theirs = double[0].iterations, peer[0].iterations
    each = median(run.seconds_per_iteration for run in double)
    return [
        theirs / ours,
        seconds(peer) / theirs / each,
        ours * each / seconds(double),
        seconds(double) / seconds(record.runs["irf"]),
    ]


def _lead_table(rows: list[tuple[Row, Record]]) -> list[str]:
    lines = [
        [row.title, *(_digits(factor, 2) for factor in lead_factors(record))]
        for row, record in rows
        if IRF_DOUBLE in row.entrants and record.runs[IRF_DOUBLE.label][0].seconds_per_iteration
    ]
    headings = ["Case", "Fewer iterations", "Cheaper iterations", "Other work", "Mixed precision"]
    caption = "The lead over ducc0, as a product of four factors:"
    return [caption, _table(headings, lines)] if lines else []


def _describe(tool: str, details: dict[str, str]) -> str:
    facts = [form.format(details[key]) for key, form in TOOL_FACTS.items() if key in details]
    return f"{details.get('package', tool)} ({', '.join(facts)})"


def _setting(rows: list[tuple[Row, Record]]) -> str:
    machines = {"{cpu}, {cores} cores, {memory}, {system}".format(**r.machine) for _, r in rows}
    tools = {
        _describe(entrant.tool, record.runs[entrant.label][0].details)
        for row, record in rows
        for entrant in row.entrants
    }
    return f"Machine: {'; '.join(sorted(machines))}.\nTools: {'; '.join(sorted(tools))}."


def tables(known: Known) -> str:
    rows = measured(known)
    if not rows:
        return NO_RESULTS
    headings = ["Case", "Tool", "Seconds", "Over irf's", "MB", "Iterations", "Error"]
    lines = [_cells(row, entrant, record) for row, record in rows for entrant in row.entrants]
    return "\n\n".join([_table(headings, lines), *_lead_table(rows), _setting(rows)])


def headline(known: Known) -> str:
    """The README's table, from the rows in which both sides reached the target."""
    lines = []
    for row, record in measured(known):
        if row.name not in HEADLINE_ROWS or max(map(error, record.runs.values())) > row.target:
            continue
        ours, theirs = record.runs["irf"], record.runs[DUCC0.label]
        size = [str(record.case.bandlimit), f"{record.case.samples:,}"]
        times = [f"{_digits(seconds(runs))} s" for runs in (ours, theirs)]
        lines.append([*size, *times, _ratio(row, theirs, ours)])
    return _table(["L", "Samples", "irf", "ducc0", "Ratio"], lines) if lines else NO_RESULTS


def with_section(text: str, section: str) -> str:
    before, begin, rest = text.partition(BEGIN)
    _, end, after = rest.partition(END)
    if not begin or not end:
        raise BenchmarkError(
            f"a page needs the lines {BEGIN} and {END}: add them, and run --report"
        )
    return f"{before}{BEGIN}\n{section}\n{END}{after}"


def updated(known: Known, source: Path) -> dict[Path, str]:
    """Each page, as the records would have it."""
    sections = {
        source / "docs/performance.md": tables(known),
        source / "README.md": headline(known),
    }
    return {
        page: with_section(page.read_text(encoding="utf-8"), section)
        for page, section in sections.items()
    }


def publish(known: Known, source: Path) -> None:
    for page, text in updated(known, source).items():
        replace_file(page, text)


def summary(runs: dict[str, list[Run]]) -> str:
    """For the terminal: each one's time, also over the first's, and where it went."""
    first = seconds(next(iter(runs.values())))
    lines = []
    for label, own in runs.items():
        stages = [f"{name} {median(run.stages[name] for run in own):.3g}" for name in own[0].stages]
        lines.append(
            f"  = {label}: {_time(own)} s, ratio {seconds(own) / first:.2f}; {', '.join(stages)}"
        )
    return "\n".join(lines)
