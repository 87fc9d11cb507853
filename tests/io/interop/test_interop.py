"""healpy, pyshtools and h5py read what irf writes, and irf reads what they write.

Every comparison is of values at points, synthesised independently on each side.
"""

import contextlib
import itertools
import os
import subprocess
import tempfile
import unittest
from typing import Any

import h5py
import healpy
import numpy as np
import pyshtools
from numpy.typing import NDArray
from scipy.special import sph_harm_y

Array = NDArray[Any]

LMAX = 8
NSIDE = 8
PIXELS = 12 * NSIDE**2
THETA, PHI = healpy.pix2ang(NSIDE, np.arange(PIXELS))
LAT, LON = 90 - np.degrees(THETA), np.degrees(PHI)
CONVENTIONS = list(itertools.product(["4pi", "schmidt", "ortho"], [1, -1]))


def irf(line: str) -> None:
    result = subprocess.run(
        [os.environ["IRF_PROGRAM"], *line.split()], capture_output=True, text=True, check=False
    )
    assert result.returncode == 0, f"irf {line}: {result.stderr}"


def flags(norm: str, csphase: int) -> str:
    return f"--norm {norm}" + (" --csphase" if csphase == -1 else "")


def harmonics() -> Array:
    """A row for each point, and a column for each l^2 + l + m."""
    terms = [(degree, m) for degree in range(LMAX + 1) for m in range(-degree, degree + 1)]
    return np.column_stack([sph_harm_y(degree, m, THETA, PHI) for degree, m in terms])


def save(path: str, **datasets: Array) -> None:
    with h5py.File(path, "w") as file:
        for name, data in datasets.items():
            file.create_dataset(name, data=data, compression="gzip")


def load(path: str, name: str) -> Array:
    with h5py.File(path) as file:
        return np.asarray(file[name])


def synthesis(path: str, options: str = "") -> Array:
    irf(f"synth {path} --points points.h5 -o values.h5 {options}")
    return load("values.h5", "values")


def assert_same(actual: Array, expected: Array, tolerance: float = 1e-10) -> None:
    np.testing.assert_allclose(
        actual, expected, rtol=0, atol=tolerance * np.abs(expected).max(), equal_nan=False
    )


class Interop(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.random = np.random.default_rng(1)
        self.alm = self.draw(3, healpy.Alm.getsize(LMAX))
        self.alm[:, : LMAX + 1].imag = 0
        self.maps = np.array(healpy.alm2map(self.alm, NSIDE, pol=False))
        save("points.h5", theta=THETA, phi=PHI)
        save("samples.h5", theta=THETA, phi=PHI, values=self.maps[0])

    def draw(self, *shape: int) -> Array:
        return self.random.normal(size=shape) + 1j * self.random.normal(size=shape)

    def test_healpy_reads_our_alm(self) -> None:
        save("three.h5", theta=THETA, phi=PHI, values=self.maps.T)
        irf(f"fit three.h5 --lmax {LMAX} -o alm.fits")
        alm = healpy.read_alm("alm.fits", hdu=(1, 2, 3))
        assert_same(alm, self.alm)
        assert_same(synthesis("alm.fits").T, np.array(healpy.alm2map(alm, NSIDE, pol=False)))

    def test_we_read_healpys_alm(self) -> None:
        healpy.write_alm("three.fits", list(self.alm))
        assert_same(synthesis("three.fits").T, self.maps)
        healpy.write_alm("single.fits", self.alm[0], out_dtype=np.float32)
        assert_same(synthesis("single.fits"), self.maps[0], 1e-6)
        healpy.write_alm("low.fits", self.alm[0], mmax=2)
        low = np.where(healpy.Alm.getlm(LMAX)[1] <= 2, self.alm[0], 0)
        assert_same(synthesis("low.fits"), healpy.alm2map(low, NSIDE))

    def test_we_read_healpys_maps(self) -> None:
        masked = np.where(self.random.random(PIXELS) < 0.3, healpy.UNSEEN, self.maps)
        for nest, partial, single in itertools.product([False, True], repeat=3):
            with self.subTest(nest=nest, partial=partial, single=single):
                dtype, tolerance = (np.float32, 1e-6) if single else (np.float64, 1e-10)
                maps = healpy.reorder(masked, r2n=True) if nest else masked
                healpy.write_map(
                    "map.fits", maps, nest=nest, partial=partial, dtype=dtype, overwrite=True
                )
                irf(f"fit map.fits --field 2 --lmax {LMAX} -o alm.fits")
                assert_same(healpy.read_alm("alm.fits"), self.alm[1], tolerance)

    def test_healpy_reads_our_maps(self) -> None:
        healpy.write_alm("alm.fits", self.alm[0])
        # At nside 32 healpy writes vector columns.
        for nside, nest in itertools.product([1, 32], [False, True]):
            with self.subTest(nside=nside, nest=nest):
                healpy.write_map("grid.fits", np.zeros(12 * nside**2), nest=nest, overwrite=True)
                irf("synth alm.fits --points grid.fits -o map.fits")
                assert_same(healpy.read_map("map.fits"), healpy.alm2map(self.alm[0], nside))

    def test_pyshtools_reads_our_text(self) -> None:
        irf(f"fit samples.h5 --lmax {LMAX} -o default.txt")
        model = pyshtools.SHCoeffs.from_file("default.txt")
        assert_same(model.expand(lat=LAT, lon=LON), self.maps[0])
        for norm, csphase in CONVENTIONS:
            with self.subTest(norm=norm, csphase=csphase):
                irf(f"fit samples.h5 --lmax {LMAX} -o c.txt {flags(norm, csphase)}")
                model = pyshtools.SHCoeffs.from_file("c.txt", normalization=norm, csphase=csphase)
                assert_same(model.expand(lat=LAT, lon=LON), self.maps[0])

    def test_we_read_pyshtools_text(self) -> None:
        for norm, csphase in CONVENTIONS:
            with self.subTest(norm=norm, csphase=csphase):
                model = pyshtools.SHCoeffs.from_random(
                    np.ones(LMAX + 1), normalization=norm, csphase=csphase, seed=1
                )
                model.to_file("c.txt", header="A model, 8 degrees")
                assert_same(
                    synthesis("c.txt", flags(norm, csphase)), model.expand(lat=LAT, lon=LON)
                )

    def test_icgem_both_ways(self) -> None:
        model = pyshtools.SHCoeffs.from_random(np.ones(LMAX + 1), seed=2)
        pyshtools.shio.write_icgem_gfc("theirs.gfc", model.coeffs, gm=4e14, r0=6e6)
        assert_same(synthesis("theirs.gfc"), model.expand(lat=LAT, lon=LON))
        irf("convert theirs.gfc -o ours.gfc")
        coefficients, gm, radius = pyshtools.shio.read_icgem_gfc("ours.gfc")
        assert_same(coefficients, model.coeffs)
        self.assertEqual((gm, radius), (4e14, 6e6))

    def test_h5py_reads_our_coefficients(self) -> None:
        truth = self.draw((LMAX + 1) ** 2, 2)
        weights = self.random.random(PIXELS) < 0.9
        save("complex.h5", theta=THETA, phi=PHI, values=harmonics() @ truth, weights=weights)
        irf(f"fit complex.h5 --lmax {LMAX} -o c.h5")
        with h5py.File("c.h5") as file:
            self.assertEqual(file["coefficients"].dtype, np.complex128)
            assert_same(file["coefficients"][...], truth)
            self.assertEqual(file.attrs["format_version"], 1)
            self.assertEqual(file.attrs["bandlimit"], LMAX + 1)
            self.assertEqual(file.attrs["stop_reason"], "converged")
            self.assertLess(file.attrs["rms_residual"], 1e-9)

    def test_we_read_h5pys_coefficients(self) -> None:
        truth = self.draw((LMAX + 1) ** 2).astype(np.complex64)
        save("c.h5", coefficients=truth)
        assert_same(synthesis("c.h5"), harmonics() @ truth)


if __name__ == "__main__":
    unittest.main()
