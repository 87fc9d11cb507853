"""Progress and Ctrl-C while the library works."""

import contextlib
import math
import sys
import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from ._library import call
from ._structures import Relay, ReportFunction, Rereader

_STAGES = {
    "plan": "planning",
    "check": "checking the coverage",
    "solve": "solving",
    "smooth": "choosing the smoothing",
    "uncertainty": "finding the errors",
}
_INTERVAL = 0.1  # seconds between reports
_PATIENCE = 1.0  # seconds before a terminal or notebook shows any


@dataclass(frozen=True)
class Progress:
    """What a `progress` function is given, about ten times a second."""

    stage: str
    iteration: int
    signal: int
    residual: float
    """Of the normal equations, relative; NaN where there is none."""

    def __str__(self) -> str:
        text = _STAGES.get(self.stage, self.stage)
        if self.signal:
            text += f"{', draw' if self.stage == 'uncertainty' else ' signal'} {self.signal + 1}"
        if self.iteration:
            text += f": step {self.iteration}"
        return text if math.isnan(self.residual) else f"{text}, residual {self.residual:.1e}"


ProgressChoice: TypeAlias = bool | Callable[[Progress], object] | None


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook's cell."""
    stream = sys.stderr
    if stream is None or getattr(stream, "closed", False):
        return False
    in_notebook = type(stream).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(stream, "isatty") and stream.isatty())


class _Line:
    """One line of standard error, which each report overwrites."""

    def __init__(self, delay: float) -> None:
        self._start, self._delay, self._width = time.monotonic(), delay, 0

    def __call__(self, progress: Progress) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= self._delay:
            text = f"irfsht: {progress} ({seconds:.0f} s)"
            self._width = max(self._width, len(text))
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


def _listen(
    relay: Relay | Rereader, handle: Callable[[Any], object] | None, raised: list[BaseException]
) -> Generator[None, Any, None]:
    """The library calls this generator's `send`.

    Python raises a signal's exception as soon as it next runs. In a function that is before any
    `try`, and ctypes would print the exception and drop it. A generator resumes inside its `try`.
    """
    try:
        while True:
            argument = yield
            if handle:
                handle(argument)
            relay.stop = 0
    except GeneratorExit:
        raise
    except BaseException as exception:
        raised.append(exception)
    yield


@contextlib.contextmanager
def guarded(
    relay: Relay | Rereader, handle: Callable[[Any], object] | None
) -> Iterator[Callable[[Any], None]]:
    """Yields a callback for `relay`. What `handle` raises cancels the work, and is raised here."""
    raised: list[BaseException] = []
    receiver = _listen(relay, handle, raised)
    next(receiver)
    relay.stop = 0
    try:
        yield receiver.send
    except KeyboardInterrupt:
        if not raised:
            raise
    finally:
        relay.stop = 0
        receiver.close()
    if raised:
        raise raised.pop()


def call_with_progress(relay: Relay, choice: ProgressChoice, name: str, *arguments: Any) -> int:
    """Calls a function of the library whose progress goes to `relay`."""
    line = None
    if choice is True or (choice is None and _is_watched()):
        line = _Line(0 if choice else _PATIENCE)
    listener = choice if callable(choice) else line

    def tell(pointer: Any) -> None:
        if listener:
            report = pointer.contents
            stage = list(_STAGES)[report.stage] if report.stage < len(_STAGES) else "working"
            listener(Progress(stage, report.iteration, report.signal, report.residual))

    try:
        with guarded(relay, tell) as send:
            relay.report, relay.interval, relay.next_time = ReportFunction(send), _INTERVAL, 0
            return call(name, *arguments)
    finally:
        relay.report = ReportFunction()
        if line:
            line.erase()
