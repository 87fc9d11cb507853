"""One irf_moments, and the plan that fits it."""

import contextlib
import ctypes
import dataclasses
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from . import _structures
from ._arguments import Reals
from ._handle import Handle, Turns
from ._library import call, library, names
from ._native import NativePlan
from ._points import Points
from ._progress import guarded
from ._settings import Settings
from ._values import Signals, find_missing

_RELAY_REREAD = ctypes.cast(library.irf_relay_reread, ctypes.c_void_p).value
NO_POINTS = Points((0,), np.empty(0), np.empty(0))


@dataclasses.dataclass(frozen=True)
class Kind:
    """What signals moments are of."""

    spin: int = 0
    signal_shape: tuple[int, ...] = ()
    is_complex: bool = False
    signal_names: tuple[str, ...] | None = None

    @property
    def count(self) -> int:
        return math.prod(self.signal_shape)

    def __str__(self) -> str:
        count = " x ".join(map(str, self.signal_shape)) or "1"
        spin = f" spin-{self.spin}" if self.spin else ""
        plural = "" if count == "1" else "s"
        return f"{count} {'complex' if self.is_complex else 'real'}{spin} signal{plural}"


def encoded(name: str, text: Any) -> bytes:
    """A file gives each name a line."""
    if not isinstance(text, str) or not text or not {"\0", "\n"}.isdisjoint(text):
        raise ValueError(f"{name} must be one line of text, not {text!r}")
    return text.encode(errors="surrogateescape")


def add_samples(moments: int | None, kind: Kind, points: Points, signals: Signals) -> None:
    """`moments` is the address of moments of that kind."""
    if points.by_area:
        raise ValueError(
            "a sample's area depends on all the others, which one chunk does not show: give "
            "weights='none', or this chunk's part of irfsht.area_weights of all the points"
        )
    if signals.leading_shape != kind.signal_shape or signals.is_complex > kind.is_complex:
        given = Kind(kind.spin, signals.leading_shape, signals.is_complex)
        raise ValueError(f"the moments hold {kind}, but these values are {given}")
    missing = find_missing(signals)
    if missing is not None:
        if (missing != missing[0]).any():
            raise ValueError(
                "a point lacks some of its signals, but moments keep one set of weights: "
                "drop such points from all the signals, or keep a Moments for each"
            )
        points = points.without(missing[0])
    values = signals.array.astype(np.complex128 if kind.is_complex else np.float64, copy=False)
    call("irf_moments_add", moments, points.structure(), values)


class NativeMoments:
    """Each method takes its turn, so threads may share one."""

    def __init__(self, bandlimit: int, kind: Kind, limits: dict[str, int]) -> None:
        """`limits` are the threads and the memory_limit."""
        self.bandlimit, self.kind, self.limits = bandlimit, kind, limits
        options = _structures.MomentsOptions(
            signal_count=kind.count, spin=kind.spin, is_complex=kind.is_complex, **limits
        )
        if kind.signal_names is not None:
            if len(kind.signal_names) != kind.count:
                raise ValueError(f"there are {len(kind.signal_names)} signal_names for {kind}")
            texts = [encoded("a signal's name", name) for name in kind.signal_names]
            pointers = (ctypes.c_char_p * len(texts))(*texts)
            options.signal_names = ctypes.addressof(pointers)
        self._turns, self._is_lost = Turns(), False
        self._handle = Handle(library.irf_moments_destroy)
        self._handle.create("irf_moments_create", bandlimit, options)

    @contextlib.contextmanager
    def turn(self) -> Iterator[int | None]:
        """Yields the moments' address."""
        with self._turns.take() as was_cut_short:
            self._is_lost |= was_cut_short
            if self._is_lost:
                self._handle.abandon()
                raise RuntimeError("the process forked while another thread used these moments")
            yield self._handle.address

    def info(self) -> _structures.MomentsInfo:
        info = _structures.MomentsInfo()
        with self.turn() as moments:
            library.irf_moments_describe(moments, info)
        return info

    def inputs(self) -> list[tuple[str, str]]:
        """The name and the key of each."""
        with self.turn() as moments:
            found = names(lambda number: library.irf_moments_input_name(moments, number))
            keys = names(lambda number: library.irf_moments_input_key(moments, number))
        return list(zip(found, keys, strict=True))

    def record(self, name: str, key: str) -> None:
        with self.turn() as moments:
            call("irf_moments_record_input", moments, encoded("name", name), encoded("key", key))

    def add(self, points: Points, signals: Signals) -> None:
        with self.turn() as moments:
            add_samples(moments, self.kind, points, signals)

    def merge(self, other: "NativeMoments") -> None:
        """Turns are always taken in one order, so two threads cannot wait for each other."""
        with contextlib.ExitStack() as turns:
            found = {one: turns.enter_context(one.turn()) for one in sorted([self, other], key=id)}
            call("irf_moments_merge", found[self], found[other])

    def means(self) -> Reals:
        means = np.empty(self.info().channel_count)
        with self.turn() as moments:
            call("irf_moments_means", moments, means)
        return means

    def _check_lengths(self, means: Reals, sums: Reals) -> None:
        info = self.info()
        if (means.shape, sums.shape) != ((info.channel_count,), (info.sum_count,)):
            raise ValueError(
                f"the means and the sums have the shapes {means.shape} and {sums.shape}; "
                f"{self.kind} to lmax {self.bandlimit - 1} has {info.channel_count} and "
                f"{info.sum_count}"
            )

    def sums(self, means: Reals) -> Reals:
        sums = np.empty(self.info().sum_count)
        self._check_lengths(means, sums)
        with self.turn() as moments:
            call("irf_moments_export", moments, means, sums)
        return sums

    def add_sums(self, means: Reals, sums: Reals) -> None:
        self._check_lengths(means, sums)
        with self.turn() as moments:
            call("irf_moments_import", moments, means, sums)


class MomentsPlan(NativePlan):
    """It has no points, so its signals are arrays with no values."""

    def __init__(
        self, settings: Settings, moments: NativeMoments, reread: Callable[[int], object] | None
    ) -> None:
        """`reread` is given the address to add the samples to."""
        self._moments, self._reread, self._rereader = moments, reread, _structures.Rereader()
        super().__init__(settings, NO_POINTS)

    def _create_handle(self, options: _structures.Options) -> Handle:
        callback = _RELAY_REREAD if self._reread else None
        handle = Handle(library.irf_plan_destroy, parent=(self._relay, self._rereader))
        with self._moments.turn() as moments:
            arguments = (self.settings.bandlimit, moments, callback, self._rereader, options)
            return handle.create("irf_plan_create_from_moments", *arguments)

    def _check_size(self, real_signals: int) -> None:
        """The moments exist, and are larger than any output."""

    def run(self, name: str, *arguments: Any) -> int:
        with guarded(self._rereader, self._reread) as send:
            self._rereader.read = _structures.ReadFunction(send)
            return super().run(name, *arguments)
