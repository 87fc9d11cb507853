#!/usr/bin/env python3
"""Time irf beside its peers, on the same samples.

Each row's record goes to results/benchmark/ROW.json as soon as it is measured. The tables in
docs/performance.md, the figures in README.md and plots/benchmark.* are then made from all the
records. Rows with a mask need the public data (see docs/testing.md).
"""

import argparse
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import environment
import measure
import pages
import records
import scaling
from entrants import Row
from environment import SOURCE
from records import BenchmarkError, Record
from rows import ROWS
from workbench import Workbench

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
        help="also time another release, on the rows that 1.0 can fit; for the console only",
    )
    parser.add_argument("--data", type=Path, help="the public data; default: IRF_REFERENCE_DATA")
    parser.add_argument(
        "--compile-ducc0",
        action="store_true",
        help="also build ducc0 for this processor; from then on the faster build is timed",
    )
    parser.add_argument(
        "--quick", action="store_true", help="check the harness at tiny sizes, under CACHE/quick"
    )
    parser.add_argument("--runs", type=int, help="with --irf-only: this many, in place of five")
    modes = parser.add_mutually_exclusive_group()
    for flag, text in MODES.items():
        modes.add_argument(flag, action="store_true", help=text)
    arguments = parser.parse_args()
    unknown = set(arguments.rows) - {row.name for row in ROWS}
    if unknown:
        parser.error(f"no row {', '.join(sorted(unknown))}; --help lists them")
    if arguments.baseline and (arguments.search or arguments.report):
        parser.error("--baseline needs a timed run")
    if arguments.runs is not None and not (arguments.irf_only and arguments.runs > 0):
        parser.error("--runs takes a positive number, and only with --irf-only")
    arguments.cache = (arguments.cache or arguments.build / "peers").resolve()
    return arguments


def search_row(bench: Workbench, record: Record, folder: Path) -> None:
    for entrant in bench.row.entrants:
        if not entrant.search:
            continue
        trials = record.trials.setdefault(entrant.label, [])
        measure.find_setting(bench, entrant, trials, lambda: records.save(folder, record))


def time_row(bench: Workbench, record: Record, arguments: argparse.Namespace) -> Record:
    row = bench.row
    entrants = list(row.entrants[:1] if arguments.irf_only else row.entrants)
    has_baseline = arguments.baseline and row.baseline
    baseline = partial(bench.fit_with, arguments.baseline) if has_baseline else None
    usual_runs = measure.NOISY_RUNS if row.noisy else measure.RUNS
    most_runs = arguments.runs or (1 if arguments.quick else usual_runs)
    runs = measure.time_row(bench, entrants, record, baseline, most_runs)
    print(pages.summary(runs), flush=True)
    runs.pop(measure.BASELINE, None)
    return replace(record, runs=runs, machine=environment.machine())


def run_row(
    row: Row, tools: environment.Tools, arguments: argparse.Namespace, folder: Path
) -> None:
    if row.case.mask and tools.data is None:
        print("  Skipped: give the folder of public data with --data")
        return
    if row.package:
        environment.install_package(tools.python)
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
    tools = environment.prepare(
        arguments.build, arguments.cache, arguments.compile_ducc0, arguments.quick
    )
    if arguments.data:
        tools = replace(tools, data=arguments.data.resolve())
    by_name = {row.name: row.shrunk() if arguments.quick else row for row in ROWS}
    failed = []
    for name in arguments.rows or by_name:
        print(f"{name}:", flush=True)
        start = time.monotonic()
        try:
            run_row(by_name[name], tools, arguments, folder)
        except FAILURES as error:
            print(f"benchmark: {name}: {error}", file=sys.stderr)
            failed.append(name)
        print(f"  {name} took {time.monotonic() - start:.0f} s", flush=True)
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
