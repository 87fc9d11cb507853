"""Moments: sums that stand for any number of samples."""

import dataclasses
import functools
import math
import os
import threading
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _moments_file
from ._arguments import Reals, bandlimit_of, doubles, integer, reals
from ._moments_file import Contents
from ._native_moments import Kind, MomentsPlan, NativeMoments, add_samples, encoded
from ._points import NO_REACH, UNKNOWN_REACH, Points, Positions, warn_of_radians
from ._report import warn_of_doubts
from ._result import Fit
from ._samples import samples_of, spin_of
from ._settings import Options, settings_of
from ._uncertainty import Extras, outputs_without_residuals
from ._values import Signals

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Samples(Positions, total=False):
    """The keywords of `fit` that describe samples."""

    weights: ArrayLike | str | None
    sigma: ArrayLike | None
    east: ArrayLike | None
    north: ArrayLike | None


class MomentsFitOptions(Options, Extras, total=False):
    pass


def _chunk(values: Any, keywords: Any, spin: int | None) -> tuple[Points, Signals, int]:
    others = {name: keywords.pop(name, None) for name in ("east", "north", "weights", "sigma")}
    spin = spin_of(values, others["east"], others["north"], False, spin) or 0
    return *samples_of(values, keywords, spin=spin, **others), spin


class Rereading:
    """Takes the samples again, during one call of a fit's `reread`."""

    def __init__(self, address: int, kind: Kind) -> None:
        self._address: int | None = address
        self._kind, self._lock = kind, threading.Lock()

    def add(self, values: ArrayLike | None = None, **samples: "Unpack[Samples]") -> None:
        """As `Moments.add`."""
        points, signals, _ = _chunk(values, samples, self._kind.spin)
        with self._lock:
            if self._address is None:
                raise RuntimeError("samples can be added again only until `reread` returns")
            add_samples(self._address, self._kind, points, signals)


def _read_again(reread: Callable[[Rereading], object], kind: Kind, address: int) -> None:
    into = Rereading(address, kind)
    try:
        reread(into)
    finally:
        with into._lock:
            into._address = None


class Moments:
    """The sums through which a fit sees its samples, in memory that does not grow with them.

    They add over chunks, files and machines, with `add`, `+` or `sum`, and serve any penalty and
    any lmax up to their own. The first chunk decides how many signals there are and whether they
    are complex, unless `signal_shape`, `signal_names` or `is_complex` does. They can be pickled.

    >>> north, south = Moments(lmax=1), Moments(lmax=1)
    >>> north.add([3, 2, 2], lon=[0, 90, 0], lat=[0, 0, 90])
    >>> south.add([1, 2, 2], lon=[180, 270, 0], lat=[0, 0, -90])
    >>> float((north + south).fit()(lon=60, lat=0).round(9))
    2.5
    """

    def __init__(
        self,
        lmax: int | None = None,
        *,
        bandlimit: int | None = None,
        spin: int | None = None,
        signal_shape: Sequence[int] | None = None,
        signal_names: Sequence[str] | None = None,
        is_complex: bool | None = None,
        threads: int | None = None,
        memory_limit: int | None = None,
    ) -> None:
        stated: dict[str, Any] = {}
        if spin is not None:
            stated["spin"] = integer("spin", spin, 0, 2)
        if signal_names is not None:
            names = (signal_names,) if isinstance(signal_names, str) else tuple(signal_names)
            stated["signal_names"] = names
            if signal_shape is None:
                signal_shape = () if len(names) == 1 else (len(names),)
        if signal_shape is not None:
            stated["signal_shape"] = tuple(integer("signal_shape", n, 1) for n in signal_shape)
            integer("the number of signals", math.prod(stated["signal_shape"]), 1)
        if is_complex is not None:
            stated["is_complex"] = bool(is_complex)
        bandlimit = bandlimit_of(lmax, bandlimit)
        limits = settings_of(bandlimit, {"threads": threads, "memory_limit": memory_limit}).fields
        self._begin(NativeMoments(bandlimit, Kind(**stated), limits), frozenset(stated))

    def _begin(self, native: NativeMoments, fixed: frozenset[str]) -> None:
        """`fixed` are the fields of the kind that the samples may no longer decide."""
        self._native, self._fixed, self._reach = native, fixed, NO_REACH
        self._lock = threading.RLock()

    def _change(self, change: Callable[[NativeMoments], None], **offered: Any) -> None:
        """Makes a change that brings samples, whose kind the moments take where it is open."""
        with self._lock:
            native = self._native
            open_fields = {name: offered[name] for name in offered.keys() - self._fixed}
            kind = dataclasses.replace(native.kind, **open_fields)
            if kind != native.kind:
                native = NativeMoments(native.bandlimit, kind, native.limits)
            change(native)
            self._native, self._fixed = native, frozenset(vars(kind))

    @property
    def bandlimit(self) -> int:
        return self._native.bandlimit

    @property
    def lmax(self) -> int:
        return self.bandlimit - 1

    @property
    def spin(self) -> int:
        return self._native.kind.spin

    @property
    def signal_shape(self) -> tuple[int, ...]:
        return self._native.kind.signal_shape

    @property
    def signal_names(self) -> tuple[str, ...] | None:
        return self._native.kind.signal_names

    @property
    def samples_used(self) -> int:
        """Those of positive weight."""
        return int(self._native.info().samples_used)

    @property
    def inputs(self) -> list[str]:
        """The names of the chunks and files that these hold."""
        return [name for name, _ in self._native.inputs()]

    def __repr__(self) -> str:
        return f"<Moments: lmax {self.lmax}, {self._native.kind}, {self.samples_used} samples>"

    def __sizeof__(self) -> int:
        return 8 * int(self._native.info().sum_count)

    def add(
        self,
        values: ArrayLike | None = None,
        *,
        name: str | None = None,
        **samples: "Unpack[Samples]",
    ) -> None:
        """Adds a chunk of samples, given as to `irfsht.fit`. A failure changes nothing.

        With a `name` the moments remember the chunk, and refuse to take it a second time.
        """
        points, signals, spin = _chunk(
            values, samples, self.spin if "spin" in self._fixed else None
        )
        if len(signals) == 0:
            raise ValueError(f"values has the shape {signals.given_shape}, and so holds no signal")

        def add(native: NativeMoments) -> None:
            if name is not None and encoded("name", name) and name in self._keys():
                raise ValueError(f"the moments already hold {name!r}")
            if native.kind.spin != spin:
                raise ValueError(f"the moments hold {native.kind}, but these have spin {spin}")
            native.add(points, signals)
            if name is not None:
                native.record(name, name)
            self._reach = self._reach.joined(points.reach())

        shape, is_complex = signals.leading_shape, signals.is_complex
        self._change(add, spin=spin, signal_shape=shape, is_complex=is_complex)

    def _keys(self) -> set[str]:
        return {key for _, key in self._native.inputs()}

    def __iadd__(self, other: "Moments") -> "Moments":
        """`other` may have a higher lmax."""
        if not isinstance(other, Moments):
            return NotImplemented
        if other is self:
            raise ValueError("moments cannot be added to themselves")
        if other.samples_used == 0 and not other.inputs and not other._fixed:
            return self
        theirs = other._native

        def merge(native: NativeMoments) -> None:
            ours, shape = native.kind, theirs.kind.signal_shape
            if ours.count == theirs.kind.count > 1 and ours.signal_shape != shape:
                raise ValueError(f"moments of {ours} and of {theirs.kind} do not add")
            native.merge(theirs)
            if ours.signal_names is None:
                native.kind = dataclasses.replace(ours, signal_names=theirs.kind.signal_names)
            self._reach = self._reach.joined(other._reach)

        self._change(merge, **vars(theirs.kind))
        return self

    def __add__(self, other: "Moments") -> "Moments":
        """The sum has the lower lmax of the two."""
        if not isinstance(other, Moments):
            return NotImplemented
        if other is self:
            raise ValueError("moments cannot be added to themselves")
        total = Moments(min(self.lmax, other.lmax), **self._native.limits)  # type: ignore[arg-type]
        total += self
        total += other
        return total

    def __radd__(self, start: int) -> "Moments":
        """For `sum`, which starts from 0."""
        if not isinstance(start, int) or start != 0:
            return NotImplemented
        return self + Moments(self.lmax)

    def means(self) -> Reals:
        """The provisional mean of each channel, which is one real number of each sample."""
        return self._native.means()

    def sums(self, means: ArrayLike) -> Reals:
        """The moments as plain doubles. Those about the same `means` add, as by MPI's reduction.

        Any process's `means()` will do. `add_sums` takes the total.
        """
        return self._native.sums(reals("means", means))

    def add_sums(self, means: ArrayLike, sums: ArrayLike) -> None:
        """Adds what `sums` gave, for the same lmax and signals."""

        def add(native: NativeMoments) -> None:
            native.add_sums(reals("means", means), reals("sums", sums))
            self._reach = UNKNOWN_REACH

        self._change(add)

    def fit(
        self,
        lmax: int | None = None,
        *,
        reread: Callable[[Rereading], object] | None = None,
        **options: "Unpack[MomentsFitOptions]",
    ) -> Fit:
        """As `irfsht.fit`, to the moments' lmax or a lower one. The result has no residuals.

        An ill-conditioned fit needs its samples again to be as accurate as one in memory. It then
        calls `reread(into)`, which must pass every chunk to `into.add`. Without `reread` it warns.
        """
        native, outputs = self._native, outputs_without_residuals(options)
        kind, lmax = native.kind, self.lmax if lmax is None else integer("lmax", lmax, 0, self.lmax)
        if options.get("spin") not in (None, kind.spin):
            raise ValueError(f"the moments hold {kind}, so their fit has no other spin")
        if reread is not None and not callable(reread):
            raise TypeError(f"reread must be a function, not {reread!r}")
        given: Any = native.limits | options | {"spin": kind.spin}
        settings = settings_of(lmax + 1, given)
        warn_of_radians(self._reach)
        again = None if reread is None else functools.partial(_read_again, reread, kind)
        signals = np.empty(
            (kind.count, settings.components, 0), complex if kind.is_complex else float
        )
        solution = MomentsPlan(settings, native, again).fit(signals, settings.penalty, outputs)
        warn_of_doubts(solution.report)
        result = Fit(solution, settings, signal_shape=kind.signal_shape, is_complex=kind.is_complex)
        if kind.signal_names is not None:
            result.attributes["signal_names"] = "\n".join(kind.signal_names)
        return result

    def _contents(self) -> Contents:
        with self._lock:
            native = self._native
            means = native.means()
            return Contents(self.bandlimit, native.kind, native.inputs(), means, native.sums(means))

    def __getstate__(self) -> tuple[Any, ...]:
        with self._lock:
            return self._contents(), self._native.limits, self._fixed, self._reach

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        """Arrays that came over a network need not be aligned."""
        contents, limits, fixed, reach = state
        self._begin(NativeMoments(contents.bandlimit, contents.kind, limits), fixed)
        self._native.add_sums(doubles(contents.means), doubles(contents.sums))
        for name, key in contents.inputs:
            self._native.record(name, key)
        self._reach = reach

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file of `irf accumulate`, through h5py. A failure leaves an earlier one."""
        _moments_file.save(self._contents(), os.fspath(path))

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Moments":
        """Reads the file of `irf accumulate`, through h5py."""
        moments = Moments.__new__(Moments)
        with _moments_file.reading(os.fspath(path)) as contents:
            moments.__setstate__((contents, {}, frozenset(vars(contents.kind)), UNKNOWN_REACH))
        return moments
