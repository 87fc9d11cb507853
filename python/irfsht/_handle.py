"""Ownership of the library's objects."""

import contextlib
import os
import threading
import weakref
from collections.abc import Callable, Iterator
from ctypes import c_void_p
from typing import Any

from ._library import call


def _destroy(destroy: Callable[[int | None], None], pointer: c_void_p, parent: object) -> None:
    """`parent` is only held until now."""
    destroy(pointer.value)


class Handle:
    """A pointer that is destroyed with this object, and before its `parent`."""

    def __init__(self, destroy: Callable[[int | None], None], parent: object = None) -> None:
        self._pointer = c_void_p()
        self._finalizer = weakref.finalize(self, _destroy, destroy, self._pointer, parent)
        # At exit a daemon thread may still be working on it.
        self._finalizer.atexit = False

    def create(self, name: str, *arguments: Any, through: Callable[..., int] = call) -> "Handle":
        """`name` is a constructor whose first argument receives the pointer."""
        through(name, self._pointer, *arguments)
        return self

    def abandon(self) -> None:
        """For an object that may be half-changed, and so cannot even be destroyed."""
        self._finalizer.detach()

    @property
    def address(self) -> int | None:
        """Valid while the handle lives."""
        return self._pointer.value

    def __reduce__(self) -> Any:
        raise TypeError("this object belongs to the C library, and cannot be copied or pickled")


class Turns:
    """Lets one thread at a time use an object of the library, also after a fork.

    A child has none of the other threads. If one had its turn at the fork, its work will never be
    finished, and the child's next turn is told so.
    """

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._in_use = self._was_cut_short = False
        _all_turns.add(self)

    @contextlib.contextmanager
    def take(self) -> Iterator[bool]:
        """Yields whether a fork cut the last turn short."""
        with self._lock:
            if self._in_use:
                raise RuntimeError("a progress function cannot use the object that called it")
            try:
                self._in_use = True
                was_cut_short, self._was_cut_short = self._was_cut_short, False
                yield was_cut_short
            finally:
                self._in_use = False

    def _after_fork(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._lock, self._in_use, self._was_cut_short = threading.RLock(), False, True


_all_turns: "weakref.WeakSet[Turns]" = weakref.WeakSet()


def _after_fork() -> None:
    for turns in _all_turns:
        turns._after_fork()


os.register_at_fork(after_in_child=_after_fork)
