#!/usr/bin/env python3
"""Compile gnuplot scripts into a C table: embed_scripts.py OUTPUT.c SCRIPT.gp..."""

import sys
from pathlib import Path


def c_array(name: str, text: bytes) -> str:
    """Bytes, since a C compiler need not take a string literal of this length."""
    rows = (text[start : start + 16] for start in range(0, len(text), 16))
    body = "".join("    " + "".join(f"{byte}," for byte in row) + "\n" for row in rows)
    return f"static const unsigned char {name}[] = {{\n{body}    0}};\n"


def main() -> None:
    output, *scripts = (Path(argument) for argument in sys.argv[1:])
    arrays = (c_array(f"text{i}", path.read_bytes()) for i, path in enumerate(scripts))
    rows = (f'    {{"{path.stem}", (const char *)text{i}}},\n' for i, path in enumerate(scripts))
    output.write_text(
        '#include "plot/scripts.h"\n'
        + "".join(arrays)
        + "const irf_script irf_scripts[] = {\n"
        + "".join(rows)
        + "    {0, 0}};\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()
