"""The package's view of the C API is the headers', and its examples work."""

import ctypes
import doctest
import importlib
import os
import pkgutil
import re
import subprocess
from pathlib import Path

import irfsht
from irfsht import _library, _structures

SOURCE = Path(__file__).parents[2]
HEADERS = "".join(path.read_text() for path in (SOURCE / "src/include/irf").glob("*.h"))


def test_structs_and_constants_are_those_of_the_headers(tmp_path):
    claims = [
        f"IRF_{name} == {value}"
        for name, value in vars(_library).items()
        if name.isupper() and isinstance(value, int)
    ]
    for name, structure in vars(_structures).items():
        if hasattr(structure, "_fields_") and isinstance(structure, type):
            c_name = "irf" + re.sub("([A-Z])", r"_\1", name).lower()
            claims.append(f"sizeof({c_name}) == {ctypes.sizeof(structure)}")
            for field, kind in structure._fields_:
                claims.append(f"offsetof({c_name}, {field}) == {getattr(structure, field).offset}")
                claims.append(f"sizeof((({c_name} *)0)->{field}) == {ctypes.sizeof(kind)}")
    assert len(claims) > 100
    program = tmp_path / "layout.c"
    program.write_text(
        '#include "python/relay.c"\n#include <irf/irf.h>\n'
        + "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims)
    )
    folders = [f"-I{SOURCE / folder}" for folder in (".", "src", "src/include")]
    subprocess.run(
        [*os.environ.get("CC", "cc").split(), "-fsyntax-only", *folders, program], check=True
    )


def kind_of(declaration):
    if "*" in declaration or "_callback" in declaration:
        return ctypes.c_char_p if "char" in declaration else _library.Pointer
    known = {
        "size_t": ctypes.c_size_t,
        "double": ctypes.c_double,
        "irf_real_convention": _structures.RealConvention,
    }
    return known.get(declaration.split()[0], ctypes.c_int)


def test_functions_take_the_arguments_of_the_headers():
    for name in _library._FALLIBLE | _library._INFALLIBLE:
        arguments = re.search(rf"IRF_API [^;(]*\b{name}\(([^)]*)\)", HEADERS)[1].split(",")
        expected = [kind_of(argument) for argument in arguments if argument != "void"]
        assert list(getattr(_library.library, name).argtypes) == expected, name


def test_the_docstrings_examples_work():
    modules = pkgutil.walk_packages(irfsht.__path__, "irfsht.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.attempted for result in results) > 5
    assert sum(result.failed for result in results) == 0
