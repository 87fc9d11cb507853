"""The program's vector and polarised fields beside those of ducc0 and healpy."""

import contextlib
import os
import tempfile
import unittest
from pathlib import Path

import ducc0
import h5py
import healpy
import netCDF4
import numpy as np
from test_interop import Array, assert_same, irf, load, save

LMAX = 12
NSIDE = 8


def healpy_order(coefficients: Array, lmax: int = LMAX) -> Array:
    """From a row for each l^2 + l + m, to a row for each component with m >= 0."""
    degrees, orders = healpy.Alm.getlm(lmax)
    return np.asarray(coefficients[degrees * (degrees + 1) + orders].T)


class Spin(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.random = np.random.default_rng(1)
        self.theta = np.append(np.arccos(self.random.uniform(-1, 1, 900)), [0, np.pi])
        self.phi = self.random.uniform(0, 2 * np.pi, self.theta.size)
        save("points.h5", theta=self.theta, phi=self.phi)

    def draw_alm(self, *lowest_degrees: int) -> Array:
        degrees, orders = healpy.Alm.getlm(LMAX)
        parts = self.random.standard_normal((2, len(lowest_degrees), degrees.size))
        alm = parts[0] + 1j * parts[1] * (orders > 0)
        return np.asarray(alm * (degrees >= np.array(lowest_degrees)[:, None]))

    def synthesize(self, alm: Array, spin: int, mode: str = "STANDARD") -> Array:
        points = np.column_stack([self.theta, self.phi])
        return np.asarray(
            ducc0.sht.synthesis_general(
                alm=alm, spin=spin, lmax=LMAX, loc=points, epsilon=1e-12, mode=mode
            )
        )

    def test_fields_of_ducc0_come_back(self) -> None:
        for spin in (1, 2):
            with self.subTest(spin=spin):
                alm = self.draw_alm(spin, spin)
                values = self.synthesize(alm, spin)
                save("in.h5", theta=self.theta, phi=self.phi, values=values.T)
                irf(f"fit in.h5 --spin {spin} --lmax {LMAX} -o fit.h5")
                assert_same(healpy_order(load("fit.h5", "coefficients")), alm)
                with h5py.File("fit.h5") as file:
                    assert (file.attrs["spin"], file.attrs["format_version"]) == (spin, 2)
                irf("synth fit.h5 --points points.h5 -o out.h5")
                assert_same(load("out.h5", "values").T, values)

    def test_noise_gets_the_least_squares_of_ducc0(self) -> None:
        points = np.column_stack([self.theta, self.phi])
        values = self.random.standard_normal((2, self.theta.size))
        save("in.h5", theta=self.theta, phi=self.phi, values=values.T)
        for spin in (1, 2):
            with self.subTest(spin=spin):
                expected = ducc0.sht.pseudo_analysis_general(
                    map=values, spin=spin, lmax=LMAX, loc=points, epsilon=1e-12, maxiter=500
                )[0]
                irf(f"fit in.h5 --spin {spin} --lmax {LMAX} -o fit.h5")
                assert_same(healpy_order(load("fit.h5", "coefficients")), expected, 1e-8)

    def test_the_gradient_is_that_of_ducc0(self) -> None:
        alm = self.draw_alm(0)
        healpy.write_alm("alm.fits", alm[0])
        irf("synth alm.fits --gradient --points points.h5 -o out.h5")
        assert_same(load("out.h5", "values").T, self.synthesize(alm, 1, "DERIV1"))

    def test_polarised_maps_and_spectra_are_those_of_healpy(self) -> None:
        alm = self.draw_alm(0, 2, 2)
        maps = healpy.alm2map(alm, NSIDE, pol=True)
        healpy.write_map("map.fits", maps, dtype=np.float64, coord="G")
        irf(f"fit map.fits --pol --lmax {LMAX} -o alm.fits")
        assert_same(np.array(healpy.read_alm("alm.fits", hdu=(1, 2, 3))), alm)
        irf("synth alm.fits --pol --points map.fits -o again.fits")
        assert_same(healpy.read_map("again.fits", field=(0, 1, 2)), maps)
        irf("spectrum alm.fits --pol --per-mode -o cl.txt")
        assert_same(np.loadtxt("cl.txt")[:, 1:].T, healpy.alm2cl(alm)[:3])

    @unittest.skipUnless(os.environ.get("IRF_REFERENCE_DATA"), "IRF_REFERENCE_DATA is not set")
    def test_the_january_wind_is_that_of_ducc0(self) -> None:
        winds = []
        for name in ("uwnd", "vwnd"):
            path = Path(f"{name}.nc")
            path.symlink_to(Path(os.environ["IRF_REFERENCE_DATA"], f"{name}_mean.nc"))
            with netCDF4.Dataset(path) as file:
                winds.append(np.asarray(file[name][0], dtype=float))
        weights = ducc0.sht.get_gridweights("CC", 73)[:, None] / 144
        expected = ducc0.sht.adjoint_synthesis_2d(
            map=np.array([-winds[1], winds[0]]) * weights, spin=1, lmax=20, geometry="CC"
        )
        irf("fit uwnd.nc vwnd.nc --vector uwnd,vwnd --slice time@1 --lmax 20 -o wind.h5")
        assert_same(healpy_order(load("wind.h5", "coefficients"), 20), expected)
