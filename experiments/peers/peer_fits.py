"""The peers' fits. Each imports only its own tool, so that the others add nothing to its memory."""

import contextlib
import json
import resource
import subprocess
import time
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import arrays
import numpy as np
from arrays import Complexes, Job, Reals
from clock import timed
from records import Case
from threadpoolctl import threadpool_info, threadpool_limits

Fitted = tuple[Complexes, Job]


def _about(package: str) -> dict[str, str]:
    return {"package": package, "version": version(package)}


def _about_ducc0(job: Job) -> dict[str, str]:
    return _about("ducc0") | {"build": job.get("build", "wheel")}


def _timed_on_blas(job: Job, fit: Callable[[], Any], package: str) -> tuple[Any, Job]:
    pools = [pool for pool in threadpool_info() if pool["user_api"] == "blas"]
    kernels = ", ".join(sorted({str(pool.get("architecture")) for pool in pools}))
    with threadpool_limits(job["threads"]):
        return timed(job, fit, blas_kernel=kernels, **_about(package))


def _ducc0_lsmr(case: Case, job: Job, solver: Callable[..., Any], **points: Any) -> Fitted:
    samples = arrays.values(case).astype(
        np.float32 if job.get("single") else np.float64, copy=False
    )
    setting = {"maxiter": job["max_iterations"], "epsilon": job["tolerance"]}
    setting |= {"lmax": case.bandlimit - 1, "spin": case.spin, "nthreads": job["threads"]}
    (coefficients, _, iterations, *_), answer = timed(
        job, lambda: solver(map=samples, **setting, **points), **_about_ducc0(job)
    )
    return coefficients, answer | {"iterations": iterations}


def ducc0_scattered(case: Case, job: Job) -> Fitted:
    import ducc0

    return _ducc0_lsmr(case, job, ducc0.sht.pseudo_analysis_general, loc=arrays.locations())


def ducc0_healpix(case: Case, job: Job) -> Fitted:
    import ducc0
    import grids

    return _ducc0_lsmr(case, job, ducc0.sht.pseudo_analysis, **grids.healpix(case).sht_info())


def ducc0_grid(case: Case, job: Job) -> Fitted:
    """With the residuals, which irf gives too."""
    import ducc0
    import grids

    geometry, rings, length = grids.grid_shape(case)
    samples = arrays.values(case).reshape(1, rings, length)
    residuals = np.empty_like(samples)
    common = {"lmax": case.bandlimit - 1, "spin": 0, "geometry": geometry}

    def fit() -> Any:
        coefficients = ducc0.sht.analysis_2d(map=samples, nthreads=job["threads"], **common)
        ducc0.sht.synthesis_2d(alm=coefficients, map=residuals, nthreads=job["threads"], **common)
        np.subtract(samples, residuals, out=residuals)
        return coefficients

    return timed(job, fit, **_about_ducc0(job))


def healpy_lsq(case: Case, job: Job) -> Fitted:
    import healpy

    samples, top = arrays.values(case)[0], case.bandlimit - 1
    setting = {"tol": job["tolerance"], "maxiter": job["max_iterations"]}
    with threadpool_limits(job["threads"]):
        (coefficients, _, iterations), answer = timed(
            job, lambda: healpy.map2alm_lsq(samples, top, top, **setting), **_about("healpy")
        )
    return coefficients, answer | {"iterations": iterations}


def scipy_cg(case: Case, job: Job) -> Fitted:
    """Conjugate gradients with a diagonal preconditioner, stopped at the target or the cap."""
    import grids
    import inputs
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import LinearOperator, cg

    equations = grids.MaskedEquations(case, job)
    solution = arrays.load("solution", case)
    diagonal = equations.observed.sum() / (4 * np.pi) + equations.penalty
    diagonal = np.tile(np.r_[diagonal, diagonal[arrays.harmonics(case)[1] > 0]], case.components)
    estimate, iterations, judging_seconds = np.zeros_like(solution), 0, 0.0

    def unpack(vector: Reals) -> Complexes:
        return arrays.from_real(case, vector.reshape(case.components, -1))

    def apply(vector: Reals) -> Reals:
        return arrays.to_real(case, equations.apply(unpack(vector))).ravel()

    def judge(vector: Reals, deadline: float) -> None:
        nonlocal estimate, iterations, judging_seconds
        start = time.perf_counter()
        estimate, iterations = unpack(vector), iterations + 1
        arrived = inputs.relative_distance(case, estimate, solution) <= job["target"]
        judging_seconds += time.perf_counter() - start
        if arrived or start - judging_seconds > deadline:
            raise StopIteration

    def fit() -> None:
        deadline = time.perf_counter() + job["most_seconds"]
        with contextlib.suppress(StopIteration):
            cg(
                LinearOperator((diagonal.size,) * 2, apply, dtype=np.float64),
                arrays.to_real(case, equations.right_side()).ravel(),
                rtol=0,
                maxiter=job.get("max_iterations", 10**9),
                M=diags_array(1 / diagonal),
                callback=lambda vector: judge(vector, deadline),
            )

    # Idle BLAS threads would spin against ducc0's.
    with threadpool_limits(1):
        _, answer = timed(job, fit, **_about_ducc0(job))
    return estimate, answer | {
        "iterations": iterations,
        "seconds": answer["seconds"] - judging_seconds,
    }


def shtools(case: Case, job: Job) -> Fitted:
    from pyshtools.expand import SHExpandLSQ

    colatitude, longitude = np.degrees(arrays.locations()).T.copy()
    given = (arrays.values(case)[0], 90 - colatitude, longitude, case.bandlimit - 1)
    ((cosines, sines), _), answer = _timed_on_blas(
        job, lambda: SHExpandLSQ(*given, norm=4, csphase=-1), "pyshtools"
    )
    index = arrays.harmonics(case)
    return arrays.from_real(case, np.r_[cosines[index], sines[index][index[1] > 0]]), answer


def dgels(case: Case, job: Job) -> Fitted:
    """Only the call counts: the matrix is given to LAPACK free."""
    from scipy.linalg import lapack

    matrix, samples = arrays.real_harmonics(case), arrays.values(case).T
    work = int(lapack.dgels_lwork(*matrix.shape, case.signals)[0])
    (_, solution, _), answer = _timed_on_blas(
        job,
        lambda: lapack.dgels(matrix, samples, lwork=work, overwrite_a=True, overwrite_b=True),
        "scipy",
    )
    return arrays.from_real(case, solution[: case.bandlimit**2].T), answer


def pinv(case: Case, job: Job) -> Fitted:
    """The matrix is given free."""
    matrix, samples = arrays.real_harmonics(case), arrays.values(case)
    solution, answer = _timed_on_blas(job, lambda: samples @ np.linalg.pinv(matrix).T, "numpy")
    return arrays.from_real(case, solution), answer


def program(case: Case, job: Job) -> Fitted:
    """`irf fit` of some release, run to its end. The time is its own, without reading the file."""
    import h5py

    with h5py.File("samples.h5", "w") as file:
        for name in ("theta", "phi", "values"):
            file[name] = np.fromfile(name)
    options = f"--lmax {case.bandlimit - 1} --smooth {job['smooth']!r} --threads {job['threads']}"
    arguments = f"fit samples.h5 {options} --max-iterations 20000 --json -o fit.h5".split()
    printed = subprocess.check_output([job["program"], *arguments], stderr=subprocess.STDOUT)
    summary = next(json.loads(line) for line in printed.splitlines() if line.startswith(b"{"))
    with h5py.File("fit.h5") as file:
        degrees, orders = arrays.harmonics(case)
        coefficients = file["coefficients"][:][degrees * (degrees + 1) + orders]
    peak_bytes = 1024.0 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    answer = {name: summary[name] for name in ("seconds", "iterations")}
    return coefficients, answer | {"peak_bytes": peak_bytes, "stages": {}, "details": {}}


FITS: dict[str, Callable[[Case, Job], Fitted]] = {
    "ducc0": ducc0_scattered,
    "ducc0-healpix": ducc0_healpix,
    "ducc0-grid": ducc0_grid,
    "healpy": healpy_lsq,
    "scipy-cg": scipy_cg,
    "SHExpandLSQ": shtools,
    "dgels": dgels,
    "pinv": pinv,
    "program": program,
}
