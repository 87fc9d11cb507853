"""The benchmark's results as text: the manual's tables, and the README's figures."""

import textwrap
from pathlib import Path
from statistics import median

from entrants import Entrant, Row
from estimate import cluster_estimate
from records import BenchmarkError, Record, Run, replace_file
from rows import DUCC0, IRF_DOUBLE, MASKS, NOTES, ROWS

BEGIN, END = "<!-- benchmark:begin -->", "<!-- benchmark:end -->"
NO_RESULTS = "No row has been timed yet."
HEADLINE_ROWS = (
    *("random-4-256", "random-4-512", "random-4-1024", "spin-2-256", "wmap-256"),
    *("equiangular-512", "healpix-512"),
)
FACTORS = ("Fewer iterations", "Cheaper iterations", "Other work", "Mixed precision")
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
        return "irf missed the target"
    ratio = _digits(seconds(runs) / seconds(ours), 2)
    return ratio if error(runs) <= row.target else f"over {ratio}: stopped short"


def _remarks(row: Row, entrant: Entrant, runs: list[Run]) -> str:
    first = runs[0]
    remarks = [first.details["note"]] if "note" in first.details else []
    if "first_fit" in first.stages:
        planning = median(run.stages["first_fit"] - run.seconds for run in runs)
        remarks.append(f"planning {_digits(max(planning, 0))} s")
    if entrant.tool == "irf" and not entrant.search:
        converged = all(run.details.get("stop_reason", "converged") == "converged" for run in runs)
        if not converged:
            remarks.append("not converged (exit 3)")
        elif row.section == MASKS:
            remarks.append("converged (exit 0)")
    if "choose_smooth" in entrant.options:
        remarks.append(f"chose {float(first.details['smooth']):.2g}")
    return "; ".join(remarks)


def _cells(row: Row, entrant: Entrant, record: Record) -> list[str]:
    runs, is_first = record.runs[entrant.label], entrant is row.entrants[0]
    ours = record.runs[row.entrants[0].label]
    return [
        row.title if is_first else "",
        entrant.label,
        _time(runs) if entrant.timed else "",
        _ratio(row, runs, ours) if entrant.timed and row.entrants[0].timed and not is_first else "",
        f"{megabytes(runs):,.0f}",
        str(runs[0].iterations or ""),
        f"{error(runs):.1e}" + ("" if row.score == "largest" else f" ({row.score})"),
        _remarks(row, entrant, runs),
    ]


def _table(headings: list[str], lines: list[list[str]]) -> str:
    """Without its empty columns."""
    columns = zip(headings, ["---"] * len(headings), *lines, strict=True)
    grid = zip(*(column for column in columns if any(column[2:])), strict=True)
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


def _with_factors(rows: list[tuple[Row, Record]]) -> list[tuple[Row, Record]]:
    return [
        (row, record)
        for row, record in rows
        if IRF_DOUBLE in row.entrants and record.runs[IRF_DOUBLE.label][0].seconds_per_iteration
    ]


def _lead_table(rows: list[tuple[Row, Record]]) -> list[str]:
    lines = [
        [row.title, *(_digits(factor, 2) for factor in lead_factors(record))]
        for row, record in _with_factors(rows)
    ]
    caption = "ducc0's time over irf's is the product of four factors."
    table = ["### Where the lead comes from", caption, _table(["Case", *FACTORS], lines)]
    return table if lines else []


def _describe(tool: str, details: dict[str, str]) -> str:
    facts = [form.format(details[key]) for key, form in TOOL_FACTS.items() if key in details]
    return f"{details.get('package', tool)} ({', '.join(facts)})"


def _machines(rows: list[tuple[Row, Record]]) -> str:
    """The machine that ran most rows, and each other one with the tables or rows that it ran."""
    ran: dict[str, list[Row]] = {}
    for row, record in rows:
        machine = "{cpu}, {cores} cores, {memory}, {system}".format(**record.machine)
        ran.setdefault(machine, []).append(row)
    usual, *others = sorted(ran, key=lambda machine: -len(ran[machine]))
    lines = [f"Machine: {usual}."]
    for machine in others:
        shared = {row.section for row, _ in rows if row not in ran[machine]}
        parts = dict.fromkeys(
            f"“{row.title}”" if row.section in shared else f"the table “{row.section}”"
            for row in ran[machine]
        )
        lines.append(f"Another machine ran {' and '.join(parts)}: {machine}.")
    return "\n".join(lines)


def _setting(rows: list[tuple[Row, Record]]) -> str:
    tools = {
        _describe(entrant.tool, record.runs[entrant.label][0].details)
        for row, record in rows
        for entrant in row.entrants
    }
    return f"{_machines(rows)}\nTools: {'; '.join(sorted(tools))}."


def _section(name: str, rows: list[tuple[Row, Record]]) -> list[str]:
    headings = ["Case", "Tool", "Seconds", "Ratio", "MB", "Iterations", "Error", "Remarks"]
    lines = [_cells(row, entrant, record) for row, record in rows for entrant in row.entrants]
    return [f"### {name}", *([NOTES[name]] if name in NOTES else []), _table(headings, lines)]


def tables(known: Known) -> str:
    rows = measured(known)
    if not rows:
        return NO_RESULTS
    parts = [_setting(rows)]
    done = {row.name for row, _ in rows}
    if missing := [f"`{row.name}`" for row in ROWS if row.name not in done]:
        text = f"Rows of the benchmark that have no result here: {', '.join(missing)}."
        parts.append(textwrap.fill(text, 100, break_on_hyphens=False))
    for name in dict.fromkeys(row.section for row, _ in rows):
        parts += _section(name, [pair for pair in rows if pair[0].section == name])
    return "\n\n".join([*parts, *_lead_table(rows)])


def _headline_cells(row: Row, record: Record) -> list[str]:
    peer = next(entrant for entrant in row.entrants if entrant.tool != "irf")
    ours, theirs = record.runs["irf"], record.runs[peer.label]
    time = f"{_digits(seconds(theirs))} s"
    if error(theirs) > row.target:
        time = f"still off by {error(theirs):.0e} after {time}"
    ratio = _ratio(row, theirs, ours).removesuffix(": stopped short")
    return [row.title, f"{_digits(seconds(ours))} s", f"{peer.label}: {time}", ratio]


def _lead_sentence(row: Row, record: Record) -> str:
    fewer, cheaper, other, mixed = (_digits(factor, 2) for factor in lead_factors(record))
    return textwrap.fill(
        f"At L = {row.case.bandlimit} on random points, the ratio is the product of {fewer} from "
        f"fewer iterations, {cheaper} from cheaper ones, {mixed} from mixed precision, and {other} "
        "for irf's planning and checks.",
        100,
    )


def headline(known: Known) -> str:
    """The README's table."""
    rows = [pair for pair in measured(known) if pair[0].name in HEADLINE_ROWS]
    if not rows:
        return NO_RESULTS
    table = _table(["Case", "irf", "Peer", "Ratio"], [_headline_cells(*pair) for pair in rows])
    return "\n\n".join([table, *(_lead_sentence(*pair) for pair in _with_factors(rows)[:1])])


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
        source / "docs/large.md": cluster_estimate(known),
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
        ratio = seconds(own) / first
        lines.append(f"  = {label}: seconds {_time(own)}, ratio {ratio:.2f}; {', '.join(stages)}")
    return "\n".join(lines)
