"""Threads, forks, signals, progress and memory."""

import ctypes
import io
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import irfsht
import numpy as np
import pytest
from reference import assert_close, least_squares, noise, random_points

POINTS, VALUES = random_points(400), noise(8, 400)
EXPECTED = least_squares(VALUES, 8, **POINTS)
ENDLESS = {"lmax": 8, "passes": 2**31 - 1, "check": False, **POINTS}


class Enough(Exception):
    pass


def stop(*_):
    raise Enough


def test_threads_share_a_plan_or_have_their_own():
    plan = irfsht.Plan(8, **POINTS)

    def both(values):
        plan.fit(values, ridge=5)
        return plan.fit(values).coefficients, irfsht.fit(values, 8, **POINTS).coefficients

    with ThreadPoolExecutor(4) as pool:
        assert_close(list(pool.map(both, VALUES)), np.stack([EXPECTED, EXPECTED], axis=1))


def test_other_threads_run_during_a_fit():
    """Between two reports this thread runs no Python, and so never offers to let go of the GIL."""
    seen, ticks, finished = [], [], threading.Event()

    def tick():
        while not finished.wait(0.002):
            ticks.append(1)

    def report(_):
        seen.append(len(ticks))
        if len(seen) > 1 and (seen[-1] > seen[-2] + 3 or len(seen) > 100):
            raise Enough

    threading.Thread(target=tick).start()
    with pytest.raises(Enough):
        irfsht.fit(VALUES[0], progress=report, **ENDLESS)
    finished.set()
    assert seen[-1] > seen[-2] + 3


@pytest.mark.parametrize(
    ("number", "handler", "exception"),
    [
        (signal.SIGINT, signal.default_int_handler, KeyboardInterrupt),
        (signal.SIGUSR1, stop, Enough),
    ],
)
def test_a_signal_stops_a_fit_and_the_plan_survives(number, handler, exception, capfd):
    plan = irfsht.Plan(**ENDLESS)
    previous = signal.signal(number, handler)
    try:
        with pytest.raises(exception):
            threading.Timer(0.15, os.kill, (os.getpid(), number)).start()
            plan.fit(VALUES[0])
    finally:
        signal.signal(number, previous)
    assert capfd.readouterr().err == ""
    assert_close(plan.synthesize(np.eye(81)[0]), np.full(400, (4 * np.pi) ** -0.5))


def test_a_progress_function_cannot_reenter_its_plan():
    plan = irfsht.Plan(progress=lambda _: plan.adjoint(VALUES), **ENDLESS)
    with pytest.raises(RuntimeError, match="progress function"):
        plan.fit(VALUES[0])


def test_a_terminal_shows_progress_and_is_left_clean(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            if not self.getvalue().endswith("\r"):
                raise Enough

    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.raises(Enough):
        irfsht.fit(VALUES[0], **ENDLESS)
    _, shown, blank, end = sys.stderr.getvalue().split("\r")
    assert shown.startswith("irfsht: solving: step ")
    assert (blank, end) == (" " * len(shown), "")


def in_a_child(work):
    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    child.join(120)
    child.kill()
    assert child.exitcode == 0


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_fits_after_its_parent_has_used_threads():
    points, values = random_points(20_000), noise(20_000)
    plan = irfsht.Plan(40, threads=2, **points)
    expected = plan.fit(values)
    in_a_child(lambda: assert_close(plan.fit(values), expected))
    in_a_child(lambda: assert_close(irfsht.fit(values, 40, threads=2, **points), expected))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_child_uses_a_plan_that_another_thread_was_using():
    parent, busy, forked = os.getpid(), threading.Event(), threading.Event()

    def wait_for_the_fork(_):
        if os.getpid() == parent:
            busy.set()
            forked.wait()
            raise Enough

    plan = irfsht.Plan(progress=wait_for_the_fork, **ENDLESS)
    expected = plan.adjoint(VALUES)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(plan.fit, VALUES[0])
        assert busy.wait(120)
        try:
            in_a_child(lambda: assert_close(plan.adjoint(VALUES), expected))
        finally:
            forked.set()
        assert isinstance(running.exception(), Enough)


def test_objects_come_from_unaligned_buffers_as_on_a_cluster():
    def sent(value):
        buffers = []
        header = pickle.dumps(value, protocol=5, buffer_callback=buffers.append)
        return pickle.loads(header, buffers=[memoryview(b"." + b.raw())[1:] for b in buffers])

    moments, labels = irfsht.Moments(8), irfsht.Partition.from_labels(np.arange(81) % 2)
    moments.add(VALUES, **POINTS)
    plan = sent(irfsht.Plan(8, prior=np.full(9, np.inf), partition=labels, **POINTS))
    for result in (plan.fit(sent(VALUES)), sent(moments).fit()):
        assert_close(sent(result).to_real("acn"), irfsht.Coefficients(EXPECTED).to_real("acn"))


def allocated_bytes():
    class Statistics(ctypes.Structure):
        _fields_ = [("fields", ctypes.c_size_t * 10)]

    mallinfo = ctypes.CDLL(None).mallinfo2
    mallinfo.restype = Statistics
    fields = mallinfo().fields
    return fields[4] + fields[7]  # in mappings of their own, and in the heap


def test_plans_are_freed_at_once():
    points, values = random_points(20_000), noise(20_000)
    irfsht.fit(values, 4, **points)
    before = allocated_bytes()
    plan = irfsht.Plan(4, partition=1, engine="dense", **points)
    plan.fit(values)
    passes = plan.passes(values)
    held = allocated_bytes() - before
    del plan
    next(passes)
    del passes
    assert held > 4e6
    assert allocated_bytes() - before < 1e5
