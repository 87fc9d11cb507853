"""What a cluster would take, worked out from the rates that were measured on one machine."""

from statistics import median

from records import Record
from rows_moments import HIGHEST, READER, READING

SAMPLES, NODES = 10**11, 100
ASSUMED_BYTES_PER_SECOND = 500e6
MOMENT_BYTES_PER_COEFFICIENT = 80


def cluster_estimate(known: dict[str, Record]) -> str:
    if not all(row.name in known and known[row.name].runs for row in (READING, HIGHEST)):
        return "The rates have not been measured yet."
    reading = median(run.seconds for run in known[READING.name].runs[READER.label])
    stages = known[HIGHEST.name].runs[HIGHEST.entrants[0].label][0].stages
    read_rate = READING.case.samples / reading
    sum_rate = HIGHEST.case.samples / stages["summing"]
    share = SAMPLES / NODES
    file_bytes = MOMENT_BYTES_PER_COEFFICIENT * HIGHEST.case.bandlimit**2
    steps = [
        (
            "each node reads 10⁹ rows of text",
            f"measured: {read_rate / 1e6:.3g} million a second",
            share / read_rate,
        ),
        ("and sums them", f"measured: {sum_rate / 1e6:.3g} million a second", share / sum_rate),
        (
            f"one node adds {NODES} files of {file_bytes / 1e6:.0f} MB",
            f"assumed: {ASSUMED_BYTES_PER_SECOND / 1e6:.0f} MB a second",
            NODES * file_bytes / ASSUMED_BYTES_PER_SECOND,
        ),
        ("and solves", "measured, on evenly spread samples", stages["solving"]),
    ]
    lines = [f"| {step} | {basis} | {seconds:.0f} |" for step, basis, seconds in steps]
    total = sum(seconds for *_, seconds in steps)
    last = f"| **estimate: about {total / 60:.0f} minutes** | | {total:.0f} |"
    return "\n".join(["| Step | Rate | Seconds |", "|---|---|---|", *lines, last])
