"""Making a case's samples, and scoring a fit of them.

ducc0 or SciPy makes the samples, so irf's error is measured against another's harmonics.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import arrays
import ducc0
import grids
import numpy as np
from arrays import Complexes, Job, Reals
from numpy.typing import NDArray
from records import Case

TIGHTEST_SYNTHESIS = 3e-13
TIGHTEST_FIT = 10 * TIGHTEST_SYNTHESIS  # ducc0's transforms run at a tenth of its tolerance
PENALTY_SHARE = 1e-2  # the penalty at degree L, over the density of the observed samples
SOLUTION_RESIDUAL = 1e-11


def _observed(case: Case, data: Path, theta: Reals, phi: Reals) -> NDArray[np.bool_]:
    if case.mask == "wmap":
        import healpy

        sky = healpy.read_map(data / "wmap_w_nside32_masked.fits")
        return np.asarray(healpy.mask_good(sky)[healpy.ang2pix(healpy.get_nside(sky), theta, phi)])
    import h5py

    with h5py.File(data / "ocean_mask.h5") as file:
        ocean = file["ocean"][:]
    cells_per_radian = ocean.shape[0] / np.pi
    row, column = (theta * cells_per_radian).astype(int), (phi * cells_per_radian).astype(int)
    return np.asarray(ocean[row, column] == 1)


def _write_points(case: Case, job: Job) -> None:
    theta, phi = grids.positions(case)
    if case.mask:
        observed = _observed(case, Path(job["data"]), theta, phi)
        observed.tofile("observed")
        theta, phi = theta[observed], phi[observed]
    theta.tofile("theta")
    phi.tofile("phi")


def _write_penalty(case: Case) -> float:
    """Returns irf's `smooth`, or writes the file `prior`: C_l for each component."""
    if not case.mask:
        return 0.0
    at_top = float(PENALTY_SHARE * grids.healpix(case).npix() / (4 * np.pi))
    if not case.prior:
        return at_top / case.bandlimit**4
    degrees = np.arange(1, case.bandlimit)
    spectrum = np.r_[np.inf, case.bandlimit**2 / (at_top * degrees * (degrees + 1))]
    np.tile(spectrum, case.components).tofile("prior")
    return 0.0


def _draw_coefficients(case: Case, random: np.random.Generator) -> Complexes:
    """Uniform in [-1, 1]; behind a mask, they fall as 1 / (l + 1)."""
    degrees, orders = arrays.harmonics(case)
    real, imaginary = random.uniform(-1, 1, (2, case.signals * case.components, orders.size))
    amplitudes = (degrees >= case.spin) / (degrees + 1 if case.mask else 1)
    return np.asarray((real + 1j * imaginary * (orders > 0)) * amplitudes)


def make(case: Case, job: Job) -> Job:
    """The runner has already written the points of irf's own samplers."""
    if not case.samples:
        _write_points(case, job)
    random = np.random.default_rng(case.seed)
    truth = _draw_coefficients(case, random)
    common = {"lmax": case.bandlimit - 1, "spin": case.spin, "nthreads": job["threads"]}
    common["loc"] = arrays.locations()
    if case.signals > 1:
        samples = arrays.to_real(case, truth) @ arrays.real_harmonics(case).T
    else:
        samples = ducc0.sht.synthesis_general(alm=truth, epsilon=TIGHTEST_SYNTHESIS, **common)
    if case.noise > 0:
        samples += random.normal(0, case.noise * np.mean(samples**2) ** 0.5, samples.shape)
    if case.noise > 0 and not case.mask:
        # The answer to noisy data is the least-squares solution.
        truth = ducc0.sht.pseudo_analysis_general(
            map=samples, epsilon=TIGHTEST_FIT, maxiter=5000, **common
        )[0]
    samples.tofile("values")
    arrays.store("truth", case, truth)
    return {"samples": samples.shape[1], "smooth": _write_penalty(case)}


def relative_distance(case: Case, estimate: Complexes, exact: Complexes) -> float:
    norm = np.linalg.norm
    return float(norm(arrays.to_real(case, estimate - exact)) / norm(arrays.to_real(case, exact)))


def _largest(case: Case, _job: Job, estimate: Complexes) -> float:
    return float(np.abs(estimate - arrays.load("truth", case)).max())


def _relative(case: Case, _job: Job, estimate: Complexes) -> float:
    return relative_distance(case, estimate, arrays.load("solution", case))


def _residual(case: Case, job: Job, estimate: Complexes) -> float:
    equations = grids.MaskedEquations(case, job)
    return relative_distance(case, equations.apply(estimate), equations.right_side())


SCORES: dict[str, Callable[[Case, Job, Complexes], float]] = {
    "largest": _largest,
    "relative": _relative,
    "residual": _residual,
}


def score(case: Case, job: Job) -> Job:
    error = SCORES[job["score"]](case, job, arrays.load("coefficients", case))
    return {"error": float(np.nan_to_num(error, nan=sys.float_info.max))}


def keep_solution(case: Case, job: Job) -> Job:
    """No peer solves a masked case, so the solution is irf's, once ducc0 has confirmed it."""
    residual = _residual(case, job, arrays.load("coefficients", case))
    if not residual <= SOLUTION_RESIDUAL:
        sys.exit(f"irf's solution leaves a residual of {residual:.1e} by ducc0's transforms")
    Path("coefficients").rename("solution")
    return {}
