"""The benchmark's rows: what each measures, and how it is judged against its target."""

from collections.abc import Callable
from dataclasses import dataclass

from bench import IRF_DEFAULT_TOLERANCE, Bench, Measurements
from records import Case, Measurement

GAP_ERROR, GAP_ITERATIONS, GAP_PEER_ITERATIONS = 1e-7, 20, 1000
SAME_TIME = 1.15  # the ratio up to which two timings count as the same
THREAD_SPEEDUP = 1.7


@dataclass(frozen=True)
class Verdict:
    measured: str
    met: bool


@dataclass(frozen=True)
class Row:
    name: str
    title: str
    target: str
    measure: Callable[[Bench], Measurements]
    judge: Callable[[Measurements], Verdict]


def gigabytes(measured: Measurement) -> float:
    return measured.best.peak_bytes / 1e9


def speedup(measured: Measurements, peer: str, wanted: float) -> Verdict:
    """A peer that never reached the target would need longer than it took."""
    ours, theirs = measured["irf"], measured[peer]
    if not ours.reached:
        return Verdict(f"irf stopped at an error of {ours.best.error:.1e}", False)
    ratio = theirs.best.seconds / ours.best.seconds
    text = f"{ratio:.0f} times" if ratio >= 100 else f"{ratio:.1f} times"
    if not theirs.reached:
        text = f"over {text}: {peer} stopped at an error of {theirs.best.error:.1e}"
    elif ratio < 1:
        text = f"{ratio:.2f} times: {peer} wins"
    return Verdict(text, ratio >= wanted)


def beside(case: Case, *peers: str) -> Callable[[Bench], Measurements]:
    def measure(bench: Bench) -> Measurements:
        bench.load(case)
        return {"irf": bench.irf()} | bench.peers(*peers)

    return measure


def race(name: str, title: str, case: Case, wanted: float, *peers: str) -> Row:
    """The first peer sets the target; any other is there for the figure."""
    target = f"{wanted:g} times as fast as" if wanted > 1 else "as fast as"
    return Row(
        name,
        title,
        f"{target} {peers[0]}",
        beside(case, *peers),
        lambda measured: speedup(measured, peers[0], wanted),
    )


def random(bandlimit: int, oversampling: int, noise: float = 0) -> Case:
    return Case(bandlimit, oversampling * bandlimit**2, noise=noise)


def orbit(inclination: float) -> Case:
    return Case(256, 16 * 256**2, "orbit", inclination)


def random_race(bandlimit: int, oversampling: int, wanted: float, *peers: str) -> Row:
    return race(
        f"random-{oversampling}-{bandlimit}",
        f"random, M = {oversampling} L², L = {bandlimit}",
        random(bandlimit, oversampling),
        wanted,
        *peers,
    )


def measure_gap(bench: Bench) -> Measurements:
    bench.load(orbit(87.4))
    ours = {"irf": bench.irf(GAP_ERROR)}
    return ours | bench.ducc0_after(GAP_PEER_ITERATIONS, GAP_ERROR)


def judge_gap(measured: Measurements) -> Verdict:
    ours, theirs = measured["irf"].best, measured["ducc0"].best
    return Verdict(
        f"{ours.error:.1e} in {ours.iterations} iterations, and "
        f"{ours.check_iterations} for the condition estimate; "
        f"ducc0 is at {theirs.error:.1e} after {theirs.iterations}",
        measured["irf"].reached and ours.iterations <= GAP_ITERATIONS,
    )


def judge_1024(measured: Measurements) -> Verdict:
    speed, memory = speedup(measured, "ducc0", 3), gigabytes(measured["irf"])
    return Verdict(f"{memory:.2f} GB; {speed.measured}", speed.met and memory < 2.5)


def measure_2048(bench: Bench) -> Measurements:
    bench.load(random(2048, 4))
    return {"irf": bench.irf_at(IRF_DEFAULT_TOLERANCE)}


def judge_2048(measured: Measurements) -> Verdict:
    ours = measured["irf"]
    return Verdict(
        f"{gigabytes(ours):.2f} GB; error {ours.best.error:.1e}",
        ours.reached and gigabytes(ours) < 12,
    )


def measure_samples(bench: Bench) -> Measurements:
    """Both fits use one method, so that their iterations do the same work.

    "The rest" is all but the iterations, of the solve and of the condition estimate.
    """
    bench.load(random(256, 4))
    fewer = bench.irf()
    bench.load(random(256, 40))
    more = bench.irf(method=fewer.best.details["method"])
    return {"irf": more, "irf, M = 4 L²": fewer} | bench.peers("ducc0")


def judge_samples(measured: Measurements) -> Verdict:
    fewer, more = measured["irf, M = 4 L²"], measured["irf"]
    each = [min(run.seconds_per_iteration for run in m.runs) for m in (fewer, more)]
    if not all(each):
        return Verdict("too few iterations to time", False)
    rest = [
        run.seconds - run.stages["check"] - run.iterations * run.seconds_per_iteration
        for run in (fewer.best, more.best)
    ]
    iteration, other = each[1] / each[0], rest[1] / rest[0]
    return Verdict(
        f"an iteration takes {iteration:.2f} times as long, and the rest {other:.1f} times",
        fewer.reached and more.reached and iteration <= SAME_TIME and other <= 10,
    )


def measure_threads(bench: Bench) -> Measurements:
    bench.load(random(512, 4))
    two = bench.irf()
    return {"irf": two, "irf, 1 thread": bench.irf_at(two.best.tolerance or 0, threads=1)}


def judge_threads(measured: Measurements) -> Verdict:
    ratio = measured["irf, 1 thread"].best.seconds / measured["irf"].best.seconds
    return Verdict(f"{ratio:.2f} times", measured["irf"].reached and ratio >= THREAD_SPEEDUP)


ROWS = [
    random_race(256, 4, 3, "ducc0"),
    random_race(512, 4, 3, "ducc0"),
    random_race(256, 16, 6, "ducc0"),
    random_race(512, 16, 6, "ducc0"),
    race("orbit", "orbit at 89°, M = 16 L², L = 256", orbit(89), 15, "ducc0"),
    Row(
        "polar-gap",
        "orbit at 87.4° (polar gap), M = 16 L², L = 256",
        f"error below 1e-7 in at most {GAP_ITERATIONS} iterations",
        measure_gap,
        judge_gap,
    ),
    race("noisy", "1% noise, random, M = 4 L², L = 256", random(256, 4, 0.01), 3, "ducc0"),
    random_race(64, 4, 100, "SHExpandLSQ", "ducc0"),
    race(
        "many-signals",
        "1,000 signals on 5,000 random points, L = 32",
        Case(32, 5000, signals=1000),
        1,
        "dgels",
    ),
    Row(
        "random-4-1024",
        "random, M = 4 L², L = 1024",
        "under 2.5 GB; 3 times as fast as ducc0",
        beside(random(1024, 4), "ducc0"),
        judge_1024,
    ),
    Row(
        "random-4-2048",
        "random, M = 4 L², L = 2048",
        "under 12 GB; error below 1e-8",
        measure_2048,
        judge_2048,
    ),
    Row(
        "more-samples",
        "random, M = 40 L² against 4 L², L = 256",
        f"the same time per iteration (within {SAME_TIME - 1:.0%}); the rest at most 10 times",
        measure_samples,
        judge_samples,
    ),
    Row(
        "threads",
        "2 threads against 1, random, M = 4 L², L = 512",
        f"{THREAD_SPEEDUP} times as fast",
        measure_threads,
        judge_threads,
    ),
]
