"""The peers' side of the benchmark: one job in a process of its own.

It runs in the virtual environment, on the files that the C runner uses too. `values`
holds one signal after another; `truth` and `coefficients` hold L^2 complex numbers for
each, in irf's convention, of which only the orders m >= 0 count. The job is a JSON
object in the first argument, and the answer is one on standard output. Each job imports
only its own tool, so that the others add nothing to its memory.
"""

import json
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from records import Case
from threadpoolctl import threadpool_info, threadpool_limits

Job = dict[str, Any]
Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

SETTLE_SECONDS = 0.1
TIGHTEST_SYNTHESIS = 3e-13
TIGHTEST_FIT = 10 * TIGHTEST_SYNTHESIS  # its transforms run at a tenth of its tolerance


def harmonics(case: Case) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The degrees and the orders m >= 0, in ducc0's order."""
    orders, degrees = np.triu_indices(case.bandlimit)
    return degrees, orders


def store(name: str, case: Case, coefficients: Complexes) -> None:
    degrees, orders = harmonics(case)
    full = np.zeros((case.signals, case.bandlimit**2), np.complex128)
    full[:, degrees * (degrees + 1) + orders] = coefficients
    full.tofile(name)


def load(name: str, case: Case) -> Complexes:
    degrees, orders = harmonics(case)
    full = np.fromfile(name, np.complex128).reshape(case.signals, case.bandlimit**2)
    return full[:, degrees * (degrees + 1) + orders]


def locations() -> Reals:
    return np.column_stack([np.fromfile("theta"), np.fromfile("phi")])


def values(case: Case) -> Reals:
    return np.fromfile("values").reshape(case.signals, case.samples)


def peak_bytes() -> float:
    lines = Path("/proc/self/status").read_text(encoding="utf-8").splitlines()
    return next(1024.0 * int(x.split()[1]) for x in lines if x.startswith("VmHWM:"))


def blas_kernels() -> str:
    pools = [pool for pool in threadpool_info() if pool["user_api"] == "blas"]
    return ", ".join(sorted({str(pool.get("architecture")) for pool in pools}))


def start_clock() -> float:
    """OpenBLAS's idle threads spin for a moment after it loads. irf gets the same pause."""
    time.sleep(SETTLE_SECONDS)
    return time.perf_counter()


def timing(seconds: float, details: dict[str, str], **stages: float) -> Job:
    return {
        "seconds": seconds,
        "peak_bytes": peak_bytes(),
        "stages": stages | {"solve": seconds},
        "details": details,
    }


def make_signals(case: Case, job: Job) -> Job:
    """ducc0 makes the samples, so irf's error is measured against another's harmonics."""
    import ducc0

    random = np.random.default_rng(case.seed)
    _, orders = harmonics(case)
    real, imaginary = random.uniform(-1, 1, (2, case.signals, orders.size))
    truth = real + 1j * imaginary * (orders > 0)
    common = {
        "lmax": case.bandlimit - 1,
        "loc": locations(),
        "spin": 0,
        "nthreads": job["threads"],
    }
    samples = np.vstack(
        [
            ducc0.sht.synthesis_general(alm=signal[None], epsilon=TIGHTEST_SYNTHESIS, **common)
            for signal in truth
        ]
    )
    if case.noise > 0:
        samples += random.normal(0, case.noise * np.mean(samples**2) ** 0.5, samples.shape)
        # The answer to noisy data is the least-squares solution.
        truth = ducc0.sht.pseudo_analysis_general(
            map=samples, epsilon=TIGHTEST_FIT, maxiter=5000, **common
        )[0]
    samples.tofile("values")
    store("truth", case, truth)
    return {}


def score(case: Case, _job: Job) -> Job:
    error = np.abs(load("coefficients", case) - load("truth", case)).max()
    return {"error": float(np.nan_to_num(error, nan=sys.float_info.max))}


def fit_ducc0(case: Case, job: Job) -> Job:
    import ducc0

    points, samples = locations(), values(case)
    start = start_clock()
    coefficients, stop_reason, iterations, *_ = ducc0.sht.pseudo_analysis_general(
        lmax=case.bandlimit - 1,
        map=samples,
        loc=points,
        spin=0,
        nthreads=job["threads"],
        maxiter=job["max_iterations"],
        epsilon=job["tolerance"],
    )
    seconds = time.perf_counter() - start
    answer = timing(
        seconds,
        {
            "version": ducc0.__version__,
            "build": job["build"],
            "stop_reason": str(stop_reason),
            "max_iterations": str(job["max_iterations"]),
        },
    )
    store("coefficients", case, coefficients)
    each = seconds / max(iterations, 1)
    return answer | {"iterations": iterations, "seconds_per_iteration": each}


def from_real(case: Case, cosines: Reals, sines: Reals) -> Complexes:
    """From orthonormal real harmonics with the Condon-Shortley phase."""
    _, orders = harmonics(case)
    return np.where(orders > 0, (cosines - 1j * sines) / np.sqrt(2), cosines)


def fit_shtools(case: Case, job: Job) -> Job:
    import pyshtools

    colatitude, longitude = np.degrees(locations()).T.copy()
    latitude, samples = 90 - colatitude, values(case)[0]
    with threadpool_limits(job["threads"]):
        start = start_clock()
        (cosines, sines), _ = pyshtools.expand.SHExpandLSQ(
            samples, latitude, longitude, case.bandlimit - 1, norm=4, csphase=-1
        )
        seconds = time.perf_counter() - start
    answer = timing(seconds, {"version": version("pyshtools"), "blas_kernel": blas_kernels()})
    index = harmonics(case)
    store("coefficients", case, from_real(case, cosines[index], sines[index]))
    return answer


def real_harmonics(case: Case) -> Reals:
    """The M x L^2 matrix in Fortran's order: the cosine terms, then the sine terms."""
    from scipy.special import sph_harm_y_all

    degrees, orders = harmonics(case)
    top = case.bandlimit - 1
    basis = sph_harm_y_all(top, top, *locations().T)[degrees, orders]
    basis[orders > 0] *= np.sqrt(2)
    return np.vstack([basis.real, basis.imag[orders > 0]]).T


def fit_dgels(case: Case, job: Job) -> Job:
    """Only the call counts: the matrix is given to LAPACK free."""
    from scipy.linalg import lapack

    start = time.perf_counter()
    matrix, samples = real_harmonics(case), values(case).T
    matrix_seconds = time.perf_counter() - start
    work, _ = lapack.dgels_lwork(*matrix.shape, case.signals)
    with threadpool_limits(job["threads"]):
        start = start_clock()
        _, solution, _ = lapack.dgels(
            matrix, samples, lwork=int(work), overwrite_a=True, overwrite_b=True
        )
        seconds = time.perf_counter() - start
    details = {"version": f"SciPy {version('scipy')}", "blas_kernel": blas_kernels()}
    answer = timing(seconds, details, untimed_matrix=matrix_seconds)
    _, orders = harmonics(case)
    cosines = solution[: orders.size].T
    sines = np.zeros_like(cosines)
    sines[:, orders > 0] = solution[orders.size : case.bandlimit**2].T
    store("coefficients", case, from_real(case, cosines, sines))
    return answer


JOBS: dict[str, Callable[[Case, Job], Job]] = {
    "signals": make_signals,
    "score": score,
    "ducc0": fit_ducc0,
    "SHExpandLSQ": fit_shtools,
    "dgels": fit_dgels,
}

if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    print(json.dumps(JOBS[request["job"]](Case(**request["case"]), request)))
