"""Every file of coefficients that pyshtools writes, and healpy's T, E and B, in both directions.

Values are compared at points, synthesised independently on each side.
"""

import contextlib
import itertools
import tempfile
import unittest
from typing import Any

import h5py
import healpy
import numpy as np
import pyshtools
from test_interop import LAT, LMAX, LON, PHI, THETA, assert_same, irf, save, synthesis

NORMS = {"4pi": "n3d", "schmidt": "sn3d", "ortho": "ortho", "unnorm": "unnormalized"}
CONVENTIONS = list(itertools.product(NORMS, [1, -1]))


def flags(norm: str, csphase: int, prefix: str = "") -> str:
    return f"--{prefix}norm {NORMS[norm]}" + (f" --{prefix}csphase" if csphase == -1 else "")


def random_model(norm: str, csphase: int, kind: str = "real", errors: bool = True) -> Any:
    model = pyshtools.SHCoeffs.from_random(
        np.ones(LMAX + 1), normalization=norm, csphase=csphase, kind=kind, seed=3
    )
    if errors:
        model.errors = 0.1 * abs(model.coeffs.real) + (
            0.2j * abs(model.coeffs.imag) if kind == "complex" else 0
        )
    return model


class CoefficientFiles(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        save("points.h5", theta=THETA, phi=PHI)

    def test_we_read_all_that_pyshtools_writes(self) -> None:
        forms = itertools.product(["shtools", "dov"], ["real", "complex"], [False, True])
        cases = [*forms, ("bshc", "real", False)]
        for (form, kind, errors), (norm, csphase) in itertools.product(cases, CONVENTIONS):
            with self.subTest(form=form, kind=kind, errors=errors, norm=norm, csphase=csphase):
                model = random_model(norm, csphase, kind, errors)
                model.to_file("c", format=form, header="A model" if csphase == 1 else None)
                assert_same(synthesis("c", flags(norm, csphase)), model.expand(lat=LAT, lon=LON))

    def test_pyshtools_reads_our_values_and_errors(self) -> None:
        model = random_model("4pi", 1)
        model.to_file("theirs.dov", format="dov")
        irf("convert theirs.dov -o c.h5")
        for norm, csphase in CONVENTIONS:
            with self.subTest(norm=norm, csphase=csphase):
                for name in ["c.txt", "c.dov", "c.nc"]:
                    irf(f"convert c.h5 -o {name} {flags(norm, csphase, 'to-')}")
                options = {"normalization": norm, "csphase": csphase, "errors": True}
                expected = model.convert(normalization=norm, csphase=csphase).coeffs
                for read in [
                    pyshtools.SHCoeffs.from_file("c.txt", **options),
                    pyshtools.SHCoeffs.from_file("c.dov", format="dov", **options),
                    pyshtools.SHCoeffs.from_netcdf("c.nc"),
                ]:
                    self.assertEqual((read.normalization, read.csphase), (norm, csphase))
                    np.testing.assert_allclose(read.coeffs, expected, rtol=1e-12)
                    np.testing.assert_allclose(read.errors, 0.1 * abs(expected), rtol=1e-12)

    def test_netcdf_states_its_convention(self) -> None:
        for norm, csphase in CONVENTIONS:
            with self.subTest(norm=norm, csphase=csphase):
                model = random_model(norm, csphase)
                model.to_netcdf("c.nc")
                assert_same(synthesis("c.nc"), model.expand(lat=LAT, lon=LON))

    def test_complex_errors_are_kept(self) -> None:
        model = random_model("ortho", -1, "complex")
        model.to_file("c.sh")
        irf("convert c.sh --norm ortho --csphase -o c.h5")
        with h5py.File("c.h5") as file:
            values, sigma = file["coefficients"][...], file["sigma"][...]
        assert_same(sigma, 0.1 * abs(values.real) + 0.2j * abs(values.imag))

    def test_gravity_models_keep_their_header(self) -> None:
        plain = random_model("4pi", 1)
        model = pyshtools.SHGravCoeffs.from_array(
            plain.coeffs, gm=1.0, r0=1.0, omega=7e-5, errors=plain.errors, error_kind="formal"
        )
        model.to_netcdf("g.nc")
        for form in ["shtools", "dov", "icgem"]:
            model.to_file(f"g.{form}", format=form)
        for source in ["g.nc", "g.shtools", "g.dov", "g.icgem"]:
            with self.subTest(source=source):
                for name in ["ours.gfc", "ours.nc", "ours.sha"]:
                    irf(f"convert {source} -o {name}")
                kind = "unknown" if source in ["g.shtools", "g.dov"] else "formal"
                gravity = pyshtools.SHGravCoeffs
                for read in [
                    gravity.from_file("ours.gfc", format="icgem", errors=kind, set_degree0=False),
                    gravity.from_file("ours.sha", header_units="km", errors=True),
                    gravity.from_netcdf("ours.nc"),
                ]:
                    assert_same(read.coeffs, model.coeffs)
                    assert_same(read.errors, model.errors)
                    assert_same(np.array([read.gm, read.r0]), np.ones(2))
                self.assertEqual(read.omega, None if source == "g.icgem" else 7e-5)

    def test_magnetic_models_keep_their_header(self) -> None:
        model = pyshtools.SHMagCoeffs.from_array(
            random_model("schmidt", 1).coeffs * (np.arange(LMAX + 1) > 0)[:, None],
            r0=6371.2e3,
            year=2020.5,
        )
        model.to_netcdf("m.nc")
        irf("convert m.nc -o m.shc")
        irf("convert m.shc --norm schmidt -o ours.nc")
        read = pyshtools.SHMagCoeffs.from_netcdf("ours.nc")
        assert_same(read.coeffs, model.coeffs)
        self.assertEqual((read.r0, read.year, read.units), (6371.2e3, 2020.5, "nT"))

    def test_healpys_polarised_alm_of_few_orders(self) -> None:
        mmax = 3
        degrees, orders = healpy.Alm.getlm(LMAX)
        random = np.random.default_rng(4)
        alm = random.normal(size=(3, degrees.size)) + 1j * random.normal(size=(3, degrees.size))
        alm[:, orders == 0] = alm[:, orders == 0].real
        healpy.write_alm("theirs.fits", list(alm), mmax=mmax)
        alm[:, orders > mmax] = 0
        irf("convert theirs.fits -o scalars.h5")
        irf("convert theirs.fits --pol -o teb.h5")
        irf("convert teb.h5 -o ours.fits")
        with h5py.File("scalars.h5") as scalars, h5py.File("teb.h5") as teb:
            self.assertNotIn("spin", scalars.attrs)
            self.assertEqual(scalars.attrs["format_version"], 1)
            assert_same(scalars["coefficients"][...][degrees**2 + degrees + orders].T, alm)
            self.assertEqual((teb.attrs["format_version"], teb.attrs["spin"]), (2, 2))
        alm[1:, degrees < 2] = 0
        assert_same(healpy.read_alm("ours.fits", hdu=(1, 2, 3)), alm)


if __name__ == "__main__":
    unittest.main()
