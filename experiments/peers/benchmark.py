#!/usr/bin/env python3
"""Time irf beside its peers, on the same samples.

Each row's record goes to results/benchmark/ROW.json as soon as it is measured. The tables in
docs/performance.md, the figures in README.md and plots/benchmark.* are then made from all the
records. Rows with a mask need the public data, in the folder that IRF_REFERENCE_DATA names.
"""

import argparse
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import environment
import measure
import pages
import records
import scaling
from records import BenchmarkError, Record
from rows import ROWS, Row
from workbench import Workbench

SOURCE = Path(__file__).resolve().parents[2]
FAILURES = (OSError, BenchmarkError, subprocess.CalledProcessError)
MODES = {
    "--search": "time nothing: make the inputs and find the best settings, as a busy machine can",
    "--irf-only": "for tuning: time irf alone, and record nothing",
    "--report": "measure nothing: make the tables and the figure from the records",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="rows: " + ", ".join(row.name for row in ROWS)
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help="in this order; default: all")
    parser.add_argument("--build", type=Path, default=SOURCE / "build", help="Meson's build folder")
    parser.add_argument("--cache", type=Path, help="for the peers and inputs; default: BUILD/peers")
    parser.add_argument(
        "--baseline",
        type=Path,
        metavar="BUILD",
        help="also time another release's build, on plain scalar rows, for the console only",
    )
    parser.add_argument(
        "--quick", action="store_true", help="check the harness at tiny sizes, under CACHE/quick"
    )
    modes = parser.add_mutually_exclusive_group()
    for flag, text in MODES.items():
        modes.add_argument(flag, action="store_true", help=text)
    arguments = parser.parse_args()
    unknown = set(arguments.rows) - {row.name for row in ROWS}
    if unknown:
        parser.error(f"no row {', '.join(sorted(unknown))}; --help lists them")
    if arguments.baseline and (arguments.search or arguments.report):
        parser.error("--baseline needs a timed run")
    arguments.cache = (arguments.cache or arguments.build / "peers").resolve()
    return arguments


def search_row(bench: Workbench, record: Record, folder: Path) -> None:
    for entrant in bench.row.entrants:
        if not entrant.search:
            continue
        trials = record.trials.setdefault(entrant.label, [])
        if entrant.tool == "irf":
            trials.clear()  # the peers are pinned, but the library changes
        measure.find_setting(bench, entrant, trials, lambda: records.save(folder, record))


def baseline_for(row: Row, build: Path | None) -> Path | None:
    """Release 1.0's runner takes no options beyond the sizes."""
    is_plain = not (row.warm or row.case.spin or row.case.mask or row.entrants[0].options)
    return environment.runner_in(build) if build and is_plain else None


def time_row(bench: Workbench, record: Record, arguments: argparse.Namespace) -> Record:
    row = bench.row
    entrants = list(row.entrants[:1] if arguments.irf_only else row.entrants)
    runs = measure.time_row(bench, entrants, record, baseline_for(row, arguments.baseline))
    print(pages.summary(runs), flush=True)
    runs.pop(measure.BASELINE, None)
    return replace(record, runs=runs, machine=environment.machine())


def run_row(
    row: Row, tools: environment.Tools, arguments: argparse.Namespace, folder: Path
) -> None:
    if row.case.mask and tools.data is None:
        print("  Skipped: set IRF_REFERENCE_DATA to the folder of public data")
        return
    record = records.load_all(folder).get(row.name)
    if record is None or record.case != row.case:
        record = Record(row.name, row.case)
    bench = Workbench(tools, row)
    bench.prepare()
    if arguments.search:
        search_row(bench, record, folder)
        return
    record = time_row(bench, record, arguments)
    if not arguments.irf_only:
        records.save(folder, record)


def run_rows(arguments: argparse.Namespace, folder: Path) -> list[str]:
    """Returns the rows that failed, which do not stop the others."""
    may_compile = not (arguments.quick or arguments.irf_only)
    tools = environment.prepare(arguments.build, arguments.cache, may_compile)
    by_name = {row.name: row.shrunk() if arguments.quick else row for row in ROWS}
    failed = []
    for name in arguments.rows or by_name:
        print(f"{name}:", flush=True)
        try:
            run_row(by_name[name], tools, arguments, folder)
        except FAILURES as error:
            print(f"benchmark: {name}: {error}", file=sys.stderr)
            failed.append(name)
    return failed


def report(folder: Path, output: Path, quick: bool) -> None:
    known = records.load_all(folder)
    if quick:
        print("Each case ran far below its stated size.", pages.tables(known), sep="\n\n")
        print(pages.headline(known))
    else:
        pages.publish(known, output)
    scaling.draw(known, output / "plots")
    print(f"Wrote the report from {folder}")


def main() -> int:
    arguments = parse_arguments()
    output = arguments.cache / "quick" if arguments.quick else SOURCE
    folder = output / "results/benchmark"
    try:
        failed = [] if arguments.report else run_rows(arguments, folder)
        if not (arguments.irf_only or arguments.search):
            report(folder, output, arguments.quick)
        if failed:
            raise BenchmarkError(f"these rows failed: {' '.join(failed)}")
    except FAILURES as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
