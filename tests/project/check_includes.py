#!/usr/bin/env python3
"""Check that includes point one way: check_includes.py SOURCE-FOLDER"""

import re
import sys
from pathlib import Path

FOUNDATION = {"include", "base"}
# What each part may include besides itself. Above the library only its public headers are used.
ALLOWED = {
    "include": set(),
    "base": {"include"},
    "harmonics": FOUNDATION,
    "partitions": FOUNDATION | {"harmonics"},
    "basis": FOUNDATION | {"harmonics"},
    "sampling": FOUNDATION | {"harmonics"},
    "engines": FOUNDATION | {"harmonics", "basis", "partitions", "sampling"},
    "solver": FOUNDATION | {"harmonics", "basis", "partitions", "sampling", "engines"},
    "samplers": FOUNDATION | {"harmonics"},
    "io": FOUNDATION | {"hdf5", "cfitsio"},
    "plot": FOUNDATION | {"io"},
    "experiments": FOUNDATION | {"io", "plot", "hdf5"},
    "cli": FOUNDATION | {"io", "plot", "experiments"},
    "examples": {"include"},
}
OUTSIDE = {"hdf5.h": "hdf5", "hdf5_hl.h": "hdf5", "fitsio.h": "cfitsio"}


def part_of(path: Path, root: Path) -> str:
    folders = path.resolve().relative_to(root).parts
    return folders[1] if folders[0] == "src" else folders[0]


def included_part(name: str, source: Path, root: Path) -> str | None:
    """None for a header of the system's that any part may use."""
    for folder in (source.parent, root / "src/include", root / "src", root):
        if (folder / name).is_file():
            return part_of(folder / name, root)
    return OUTSIDE.get(name)


def main() -> None:
    root = Path(sys.argv[1]).resolve()
    folders = ("src", "samplers", "experiments", "examples")
    sources = [path for folder in folders for path in (root / folder).rglob("*.[ch]")]
    faults = [] if sources else [f"there are no sources in {root}"]
    for source in sources:
        part = part_of(source, root)
        text = source.read_text(encoding="utf-8")
        for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', text, re.MULTILINE):
            target = included_part(name, source, root)
            if target not in {None, part} | ALLOWED[part]:
                faults.append(f"{source.relative_to(root)}: {part} may not include {name}")
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
