"""Checks on arguments. ctypes would wrap an integer round, or cut a string short, in silence."""

import math
import numbers
import operator
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._library import MAX_BANDLIMIT

Reals: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Numbers: TypeAlias = NDArray[Any]  # of either of those types
Mask: TypeAlias = NDArray[np.bool_]


def integer(name: str, value: Any, least: int = 0, most: int = 2**31 - 1) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if not least <= operator.index(value) <= most:
        raise ValueError(f"{name} is {value}; it must be from {least} to {most}")
    return operator.index(value)


def number(name: str, value: Any, least: float = 0, most: float = math.inf) -> float:
    """A finite one."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not (least <= float(value) <= most and math.isfinite(value)):
        bounds = f"from {least:g} to {most:g}" if most < math.inf else f"at least {least:g}"
        raise ValueError(f"{name} is {value}; it must be finite and {bounds}")
    return float(value)


def choice(name: str, value: Any, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(map(repr, choices))}")
    return choices.index(value)


def is_word(value: Any, word: str) -> bool:
    """Safe on arrays, where == is not."""
    return isinstance(value, str) and value == word


def bandlimit_of(lmax: int | None, bandlimit: int | None = None) -> int:
    if (lmax is None) == (bandlimit is None):
        raise ValueError("give either lmax, the highest degree, or bandlimit, which is lmax + 1")
    if lmax is None:
        return integer("bandlimit", bandlimit, 1, MAX_BANDLIMIT)
    return integer("lmax", lmax, 0, MAX_BANDLIMIT - 1) + 1


def _has_mask(value: Any) -> bool:
    """NumPy drops the masks of masked arrays that stand in a list."""
    if isinstance(value, list | tuple) and len(value) > 0 and np.ndim(value[0]) > 0:
        return any(map(_has_mask, value))
    return isinstance(value, np.ma.MaskedArray)


def _from_objects(name: str, array: NDArray[Any]) -> Numbers:
    """None and pandas' NA are missing, and text is refused even where it spells a number."""
    items = [
        math.nan if item is None or type(item).__name__ == "NAType" else item for item in array.flat
    ]
    for item in items:
        if not isinstance(item, numbers.Number | np.bool_):
            raise TypeError(f"{name} must hold numbers, not {item!r}")
    is_complex = any(isinstance(item, complex | np.complexfloating) for item in items)
    return np.array(items, complex if is_complex else float).reshape(array.shape)


def numeric(name: str, value: Any) -> Numbers:
    """An array of any numeric type, with NaN for what was masked. Copies only if it must."""
    if _has_mask(value):
        if isinstance(value, list | tuple):
            return np.stack([numeric(name, item) for item in value])
        data = numeric(name, np.ma.getdata(value))
        return np.where(np.ma.getmaskarray(value), np.nan, data) if np.ma.is_masked(value) else data
    array = np.asarray(value)
    if array.dtype.kind == "O":
        return _from_objects(name, array)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, not {array.dtype}")
    return array


def doubles(array: Numbers) -> Numbers:
    """Contiguous float64 or complex128, as the library takes them. Copies only if it must."""
    return np.require(
        array, np.complex128 if array.dtype.kind == "c" else np.float64, ["C", "A", "E"]
    )


def reals(name: str, value: Any) -> Reals:
    array = numeric(name, value)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real")
    return doubles(array)


def complexes(name: str, value: Any) -> Complexes:
    return np.require(numeric(name, value), np.complex128, ["C", "A", "E"])
