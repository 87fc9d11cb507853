"""Moments on a Dask cluster: each partition is mapped to its own, and they are added in a tree."""

import functools
import operator
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import bandlimit_of, integer, numeric
from ._errors import require
from ._labelled import is_labelled
from ._moments import Moments, MomentsFitOptions, Rereading, Samples
from ._points import POSITION_NAMES
from ._result import Fit
from ._samples import spin_of
from ._settings import settings_of
from ._uncertainty import outputs_without_residuals

if TYPE_CHECKING:
    from typing_extensions import Unpack

_VALUES = ("values", "east", "north")
_FAN_IN = 4

Keywords = dict[str, Any]
"""Those of Moments.add."""


def _columns(partition: Any, wanted: Keywords, spin: int) -> Keywords:
    """A list of columns is several signals, with spin two columns to each; or x, y and z."""

    def numbers(column: Any) -> Any:
        return numeric(f"the column {column!r}", partition[column])

    found = {
        keyword: np.stack(list(map(numbers, named))) if isinstance(named, list) else numbers(named)
        for keyword, named in wanted.items()
    }
    if "xyz" in found:
        found["xyz"] = found["xyz"].T
    if spin and "values" in found and len(found["values"]) > 2:
        found["values"] = found["values"].reshape(len(found["values"]) // 2, 2, len(partition))
    return found


def _frame_parts(dask: Any, frame: Any, given: Keywords, spin: int) -> list[Any]:
    wanted = {k: list(v) if isinstance(v, tuple) else v for k, v in given.items()}
    used = []
    for keyword, named in wanted.items():
        for column in named if isinstance(named, list) else [named]:
            if not isinstance(column, str | int) or column not in frame.columns:
                raise ValueError(f"{keyword} must name one of the columns {list(frame.columns)}")
            used.append(column)
    pairs = wanted.get("values", [])
    if spin and (not isinstance(pairs, list) or len(pairs) % 2):
        raise ValueError("with spin, value must list two columns for each signal")
    partitions = frame[list(dict.fromkeys(used))].to_delayed()
    return [dask.delayed(_columns)(partition, wanted, spin) for partition in partitions]


def _array_parts(dask: Any, given: Keywords) -> list[Any]:
    """The values' chunks along the points decide the others'."""
    array = require("dask.array", "fit_dask")
    if any(is_labelled(value) or isinstance(value, str) for value in given.values()):
        raise TypeError("without a Dask DataFrame give plain arrays, such as a DataArray's .data")
    arrays = {keyword: array.asanyarray(value) for keyword, value in given.items()}
    if any(np.isnan(one.size) for one in arrays.values()):
        raise ValueError("an array's chunks have unknown sizes: call its compute_chunk_sizes()")
    own_axes = {keyword: (3,) if keyword == "xyz" else () for keyword in arrays}
    placing = [keyword for keyword in arrays if keyword in POSITION_NAMES]
    shape = np.broadcast_shapes(
        *(arrays[k].shape[: arrays[k].ndim - len(own_axes[k])] for k in placing)
    )
    first = next(arrays[keyword] for keyword in _VALUES if keyword in arrays)
    leading = first.shape[: first.ndim - len(shape)]
    if not shape or first.shape != leading + shape:
        raise ValueError(f"the values' shape {first.shape} must end in the positions', {shape}")
    blocks = {}
    for keyword, one in arrays.items():
        before, after = leading if keyword in _VALUES else (), own_axes[keyword]
        whole = one if keyword in _VALUES else array.broadcast_to(one, shape + after)
        if whole.shape != before + shape + after:
            raise ValueError("east and north must have the same shape")
        # Optimised one by one, arrays with a common source would each compute it again.
        chunks = before + first.chunks[len(leading) :] + after
        blocks[keyword] = whole.rechunk(chunks).to_delayed(optimize_graph=False)
    each = zip(*(one.ravel() for one in blocks.values()), strict=True)
    return [dask.delayed(dict)(**dict(zip(blocks, block, strict=True))) for block in each]


def _moments_of(part: Keywords, number: int, create: Callable[[], Moments]) -> Moments:
    moments = create()
    try:
        moments.add(**part)
    except (ValueError, TypeError) as error:
        raise type(error)(f"partition {number}: {error}") from None
    moments.means()  # which lets go of the large grids that gather samples
    return moments


def _total(*parts: Moments) -> Moments:
    """Changes none of them: Dask may need them again after a worker is lost."""
    return functools.reduce(operator.iadd, parts[1:], 0 + parts[0])


class _Job:
    """Takes its own keywords out of those that it is given."""

    def __init__(self, data: Any, value: Any, keywords: Any, spin: int | None) -> None:
        self._dask = dask = require("dask", "fit_dask")
        given = {name: keywords.pop(name, None) for name in Samples.__annotations__}
        frames = sys.modules.get("dask.dataframe")
        is_frame = frames is not None and isinstance(data, frames.DataFrame)
        if value is not None and not is_frame:
            raise TypeError("value names columns, so the data must be a Dask DataFrame")
        given["values"] = value if is_frame else data
        self.spin = spin_of(given["values"], given["east"], given["north"], False, spin) or 0
        given = {keyword: one for keyword, one in given.items() if one is not None}
        if is_frame:
            self._parts = _frame_parts(dask, data, given, self.spin)
        else:
            self._parts = _array_parts(dask, given)
        is_named = isinstance(value, str | list | tuple) and not self.spin
        self._names = np.atleast_1d(value).astype(str).tolist() if is_named else None
        self._shape = None if self._names is None else np.shape(value)

    def moments(self, lmax: int, task_threads: int, scheduler: Any) -> Moments:
        create = functools.partial(
            Moments,
            lmax,
            spin=self.spin,
            signal_names=self._names,
            signal_shape=self._shape,
            threads=integer("task_threads", task_threads, 0, 1024),
        )
        create()
        delayed = self._dask.delayed
        level = [delayed(_moments_of)(part, n, create) for n, part in enumerate(self._parts)]
        while len(level) > 1:
            starts = range(0, len(level), _FAN_IN)
            level = [delayed(_total)(*level[start : start + _FAN_IN]) for start in starts]
        total = Moments(lmax)
        total += level[0].compute(scheduler=scheduler)
        return total

    def reread(self, scheduler: Any, into: Rereading) -> None:
        for part in self._parts:
            into.add(**part.compute(scheduler=scheduler))


class DaskFitOptions(Samples, MomentsFitOptions, total=False):
    pass


def accumulate_dask(
    data: Any = None,
    lmax: int | None = None,
    *,
    bandlimit: int | None = None,
    value: Any = None,
    spin: int | None = None,
    task_threads: int = 1,
    scheduler: Any = None,
    **samples: "Unpack[Samples]",
) -> Moments:
    """The `Moments` that `fit_dask` would fit, to save or to fit in several ways."""
    job = _Job(data, value, samples, spin)
    for name in samples:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return job.moments(bandlimit_of(lmax, bandlimit) - 1, task_threads, scheduler)


def fit_dask(
    data: Any = None,
    lmax: int | None = None,
    *,
    bandlimit: int | None = None,
    value: Any = None,
    refine: bool = False,
    task_threads: int = 1,
    scheduler: Any = None,
    **options: "Unpack[DaskFitOptions]",
) -> Fit:
    """Fits samples that Dask holds. Only their moments leave the workers, and are fitted here.

    Parameters
    ----------
    data
        A Dask DataFrame, whose columns `value`, the positions and any `weights`, `sigma`, `east`
        and `north` then name. Or the values as a Dask array, and those keywords are arrays too.
    value
        A column, or a list of them for several signals. With `spin`, each signal has two.
    refine
        If the fit proves ill-conditioned, bring each partition here in turn to refine it.
        Otherwise such a fit warns of the accuracy that it lacks.
    task_threads
        For each partition. Dask runs as many at once as it has threads.
    scheduler
        As for `dask.compute`. By default it is the current `Client`, or else local threads.
    options
        As for `irfsht.fit`.
    """
    job, fitting = _Job(data, value, options, options.get("spin")), dict[str, Any](options)
    bandlimit = bandlimit_of(lmax, bandlimit)
    # A mistake in the options should show now, and not after all the samples have been read.
    outputs_without_residuals(options)
    options["spin"] = job.spin
    settings_of(bandlimit, options)
    moments = job.moments(bandlimit - 1, task_threads, scheduler)
    reread = functools.partial(job.reread, scheduler) if refine else None
    return moments.fit(reread=reread, **fitting)
