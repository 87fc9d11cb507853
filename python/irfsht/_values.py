"""Values at points: their signals, their components, and what is missing from them."""

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Mask, Numbers, doubles, numeric
from ._labelled import is_labelled, labelled_arrays, unlabel_values
from ._points import Points

_UNSEEN = -1.6375e30  # HEALPix's mark for a missing pixel


@dataclasses.dataclass(frozen=True, eq=False)
class Signals:
    """Values as the library takes them, and the shapes in which the caller gave them."""

    array: Numbers
    """Signals by components by points."""
    leading_shape: tuple[int, ...]
    given_shape: tuple[int, ...]

    @property
    def is_complex(self) -> bool:
        return self.array.dtype.kind == "c"

    def __len__(self) -> int:
        return len(self.array)


def component_shape(spin: int, pol: bool = False) -> tuple[int, ...]:
    return (3,) if pol else (2,) if spin else ()


def _unlabelled(values: Any, points: Points, spin: int) -> Any:
    """A list of DataArrays holds a field's components, or else several signals."""
    arrays = labelled_arrays(values)
    if not arrays:
        return values
    plain = unlabel_values(arrays, points.labels)
    if is_labelled(values):
        return plain[0]
    return np.stack(plain, axis=len(signals_at(points, plain[0], 0).leading_shape) if spin else 0)


def signals_at(points: Points, values: ArrayLike, spin: int, pol: bool = False) -> Signals:
    """The last axes of `values` are those of the positions, or one axis of all the points."""
    array = doubles(numeric("values", _unlabelled(values, points, spin)))
    pair = component_shape(spin, pol)
    for tail in ((*pair, *points.shape), (*pair, points.count)):
        split = array.ndim - len(tail)
        if split >= 0 and array.shape[split:] == tail:
            leading = array.shape[:split]
            shape = (math.prod(leading), math.prod(pair), points.count)
            return Signals(array.reshape(shape), leading, array.shape)
    raise ValueError(
        f"values has the shape {array.shape}, but must end in {(*pair, *points.shape)}: "
        + ("the components, then " if spin else "")
        + "the shape of the positions. Further signals go on the axes before"
    )


def find_missing(signals: Signals) -> Mask | None:
    """By signal and point, whether a component is NaN or UNSEEN. None if none is."""
    parts = signals.array.view(np.float64)
    if parts.size == 0 or parts.min() > _UNSEEN * (1 - 1e-5):
        return None
    real = signals.array.real
    unseen = (real > _UNSEEN * (1 + 1e-5)) & (real < _UNSEEN * (1 - 1e-5))
    missing: Any = (np.isnan(signals.array) | unseen).any(axis=1)
    return missing if missing.any() else None


def group_by_missing(missing: Mask) -> Iterator[tuple[NDArray[np.intp], Mask]]:
    """The signals that lack the same points, with those points; the largest group first."""
    groups: dict[bytes, list[int]] = {}
    for signal, bits in enumerate(np.packbits(missing, axis=1)):
        groups.setdefault(bits.tobytes(), []).append(signal)
    for members in sorted(groups.values(), key=len, reverse=True):
        yield np.array(members), missing[members[0]]


def from_east_north(east: Any, north: Any, points: Points) -> Numbers:
    """The components along (theta, phi), on the axis before the points'."""
    if labelled_arrays([east, north]):
        east, north = unlabel_values([east, north], points.labels)
    east, north = doubles(numeric("east", east)), doubles(numeric("north", north))
    if east.shape != north.shape:
        raise ValueError(
            f"east has the shape {east.shape} and north {north.shape}; they must agree"
        )
    signals = signals_at(points, north, 0)
    missing = find_missing(signals)
    south = -north if missing is None else np.where(missing.reshape(north.shape), np.nan, -north)
    return np.stack([south, east], axis=len(signals.leading_shape))
