"""The cases whose points lie on rings, as ducc0 describes them, and the masked normal equations."""

from typing import Any

import ducc0
import numpy as np
from arrays import Complexes, Job, Reals, harmonics, values
from records import Case


def grid_shape(case: Case) -> tuple[str, int, int]:
    """ducc0's name for the grid, its rings, and the points on each. Both quadratures are exact."""
    size = case.bandlimit
    return ("GL", size, 2 * size) if case.points == "gaussian" else ("F1", 2 * size, 2 * size)


def healpix(case: Case) -> Any:
    return ducc0.healpix.Healpix_Base(case.bandlimit // 2, "RING")


def positions(case: Case) -> tuple[Reals, Reals]:
    """Colatitudes and longitudes, ring after ring."""
    if case.points == "healpix":
        theta, phi = healpix(case).pix2ang(np.arange(healpix(case).npix())).T
        return theta, phi
    name, rings, length = grid_shape(case)
    theta = (
        ducc0.misc.GL_thetas(rings) if name == "GL" else (np.arange(rings) + 0.5) * np.pi / rings
    )
    return np.repeat(theta, length), np.tile(np.arange(length) * 2 * np.pi / length, rings)


def penalty(case: Case, smooth: float) -> Reals:
    """For each degree."""
    if case.prior:
        return 1 / np.fromfile("prior")[: case.bandlimit]
    degrees = np.arange(case.bandlimit, dtype=np.float64)
    return smooth * (degrees * (degrees + 1)) ** 2


class MaskedEquations:
    """(Y^H Y + penalty) a = Y^H g over the pixels in the file `observed`, by ducc0's transforms."""

    def __init__(self, case: Case, job: Job) -> None:
        self.observed = np.fromfile("observed", np.bool_)
        self.penalty = penalty(case, job["smooth"])[harmonics(case)[0]]
        self.geometry = healpix(case).sht_info()
        self.geometry |= {"lmax": case.bandlimit - 1, "spin": case.spin, "nthreads": job["threads"]}
        self.maps = np.zeros((case.components, self.observed.size))
        self.maps[:, self.observed] = values(case)

    def right_side(self) -> Complexes:
        result: Complexes = ducc0.sht.adjoint_synthesis(map=self.maps, **self.geometry)
        return result

    def apply(self, coefficients: Complexes) -> Complexes:
        maps = ducc0.sht.synthesis(alm=coefficients, **self.geometry)
        maps *= self.observed
        result: Complexes = ducc0.sht.adjoint_synthesis(map=maps, **self.geometry)
        return result + self.penalty * coefficients
