#!/usr/bin/env python3
"""Time irf beside ducc0, SHTOOLS and LAPACK, on the same samples.

Each row's record goes to results/benchmark/ROW.json as soon as it is measured. The
table in docs/performance.md and plots/benchmark.* are then made from all the records.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import environment
import figure
import records
import table
from bench import Bench
from rows import ROWS, Row

SOURCE = Path(__file__).resolve().parents[2]
QUICK_HEADING = "# Quick mode: each case ran far below its stated size\n\n"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="rows: " + ", ".join(row.name for row in ROWS),
    )
    parser.add_argument("rows", nargs="*", metavar="ROW", help="default: all")
    parser.add_argument("--build", type=Path, default=SOURCE / "build", help="Meson's build folder")
    parser.add_argument(
        "--irf-only",
        action="store_true",
        help="for tuning: time irf alone, beside the peers' recorded times, and record nothing",
    )
    parser.add_argument(
        "--quick",
        action="store_true",
        help="check the harness at tiny sizes, writing under BUILD/peers/quick",
    )
    parser.add_argument(
        "--report",
        action="store_true",
        help="measure nothing: make the table and the figure from the records",
    )
    arguments = parser.parse_args()
    unknown = set(arguments.rows) - {row.name for row in ROWS}
    if unknown:
        parser.error(f"no row {', '.join(sorted(unknown))}; --help lists them")
    return arguments


def measure(rows: list[Row], arguments: argparse.Namespace, folder: Path) -> None:
    tools = environment.prepare(
        arguments.build.resolve(),
        compile_ducc0=not (arguments.quick or arguments.irf_only),
    )
    known = records.load_all(folder)
    for row in rows:
        print(f"{row.name}:", flush=True)
        with Bench(tools, known, arguments.quick, arguments.irf_only) as bench:
            record = records.Record(row.name, row.measure(bench), environment.machine())
        if arguments.irf_only:
            record.borrow_peers(known.get(row.name))
        else:
            records.save(folder, record)
        known[row.name] = record
        print(table.summary(row, record), flush=True)


def main() -> int:
    arguments = parse_arguments()
    output = arguments.build.resolve() / "peers/quick" if arguments.quick else SOURCE
    folder = output / "results/benchmark"
    chosen = [row for row in ROWS if not arguments.rows or row.name in arguments.rows]
    try:
        if not arguments.report:
            measure(chosen, arguments, folder)
        if not arguments.irf_only:
            known = records.load_all(folder)
            heading = QUICK_HEADING if arguments.quick else ""
            table.publish(known, output / "docs/performance.md", heading)
            figure.draw(known, output / "plots")
            print(f"Wrote {folder}, and the table in {output}/docs/performance.md")
    except (OSError, records.BenchmarkError, subprocess.CalledProcessError) as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
