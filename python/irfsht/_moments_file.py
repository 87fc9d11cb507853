"""The program's HDF5 files of moments."""

import contextlib
import math
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from . import _hdf5
from ._arguments import Reals, bandlimit_of, integer, reals
from ._errors import warn
from ._native_moments import Kind


class Contents(NamedTuple):
    bandlimit: int
    kind: Kind
    inputs: list[tuple[str, str]]
    means: Reals
    sums: Reals


def _checksum(means: Reals, sums: Reals) -> int:
    little_endian = [array.astype("<f8", copy=False).data for array in (means, sums)]
    return zlib.crc32(little_endian[1], zlib.crc32(little_endian[0]))


def save(contents: Contents, path: str) -> None:
    bandlimit, kind, inputs, means, sums = contents
    attributes: dict[str, Any] = {
        "format_version": 2,
        "software": "irf",
        "lmax": bandlimit - 1,
        "spin": kind.spin,
        "is_complex": int(kind.is_complex),
        "signal_count": kind.count,
        "input_count": len(inputs),
        "checksum": _checksum(means, sums),
    }
    lists = {
        "signal_names": kind.signal_names,
        "input_names": [name for name, _ in inputs],
        "input_keys": [key for _, key in inputs],
    }
    attributes |= {name: "\n".join(lines) for name, lines in lists.items() if lines}
    with _hdf5.writing(path) as file:
        file.attrs.update(attributes | _hdf5.shape_attribute(kind.signal_shape))
        for name, array in {"means": means, "sums": sums}.items():
            file.create_dataset(f"moments/{name}", data=array, track_times=False)


def _lines(attributes: dict[str, Any], name: str, count: int) -> list[str]:
    lines = str(attributes[name]).removesuffix("\n").split("\n") if attributes.get(name) else []
    if len(lines) != count:
        raise ValueError(f"{name} has {len(lines)} lines, not {count}")
    return lines


def _kind(attributes: dict[str, Any]) -> Kind:
    count = integer("signal_count", attributes.get("signal_count"), 1)
    is_named = bool(attributes.get("signal_names"))
    return Kind(
        integer("spin", attributes.get("spin"), 0, 2),
        _hdf5.signal_shape(attributes, count),
        bool(integer("is_complex", attributes.get("is_complex"), 0, 1)),
        tuple(_lines(attributes, "signal_names", count)) if is_named else None,
    )


def _numbers(file: Any, name: str) -> Reals:
    dataset = file.get(name)
    if getattr(dataset, "ndim", 0) != 1:
        raise ValueError(f"it has no list of numbers {name}, so it holds no moments")
    return reals(name, dataset[()])


@contextlib.contextmanager
def reading(path: str) -> Iterator[Contents]:
    """Errors name the file, those of the caller's block too."""
    with _hdf5.reading(path) as (file, attributes):
        if "intensity" in file:
            raise ValueError("it holds I, Q and U together, which only `irf fit --pol` reads")
        means, sums = (_numbers(file, f"/moments/{name}") for name in ("means", "sums"))
        if attributes.get("checksum") != _checksum(means, sums):
            raise ValueError("it is damaged: its numbers do not match its checksum")
        count = integer("input_count", attributes.get("input_count"))
        names, keys = (_lines(attributes, name, count) for name in ("input_names", "input_keys"))
        kind, bandlimit = _kind(attributes), bandlimit_of(attributes.get("lmax", math.nan))
        if kind.count > len(means) or bandlimit**2 > len(sums):
            raise ValueError("it has too few numbers for its lmax and its signal_count")
        yield Contents(bandlimit, kind, list(zip(names, keys, strict=True)), means, sums)
        if attributes.get("inputs_pending", 0) > 0:
            warn(f"{path} lacks some of its inputs, since `irf accumulate` was interrupted")
