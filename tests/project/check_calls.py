#!/usr/bin/env python3
"""Check that no files of the solver call one another in a circle: check_calls.py LIBIRF.A"""

import graphlib
import subprocess
import sys
from collections import defaultdict


def main() -> None:
    listing = subprocess.run(
        ["nm", "--portability", "--extern-only", sys.argv[1]],
        check=True,
        capture_output=True,
        text=True,
    ).stdout
    home: dict[str, str] = {}
    needs: dict[str, set[str]] = defaultdict(set)
    member = ""
    for line in listing.splitlines():
        if line.endswith(":"):
            member = line.rstrip("]:").rpartition("[")[2]
        elif "src_solver_" in member and line:
            symbol, kind = line.split()[:2]
            if kind == "U":
                needs[member].add(symbol)
            else:
                home[symbol] = member
    calls = {name: {home[s] for s in symbols if s in home} for name, symbols in needs.items()}
    if not any(calls.values()):
        sys.exit("nm shows no calls between files of the solver")
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as circle:
        sys.exit("a circle of calls: " + " <- ".join(circle.args[1]))


if __name__ == "__main__":
    main()
