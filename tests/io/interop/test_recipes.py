"""Runs the Python in the manual, on small files whose right answers are known."""

import contextlib
import io
import os
import re
import tempfile
import unittest
from pathlib import Path

import h5py
import healpy
import irfsht
import nibabel
import numpy as np
import pandas
import xarray

SOURCE = Path(__file__).resolve().parents[3]
RNG = np.random.default_rng(0)
os.environ["MPLBACKEND"] = "agg"


def run(heading, page="docs/python.md"):
    """The variables that the first Python block under a heading leaves."""
    text = (SOURCE / page).read_text(encoding="utf-8")
    variables = {}
    with contextlib.redirect_stdout(io.StringIO()):
        exec(re.search(rf"# {heading}.*?```python\n(.*?)```", text, re.DOTALL)[1], variables)
    return variables


def directions(count):
    vectors = RNG.normal(size=(count, 3))
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def assert_close(actual, expected, tolerance):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * np.abs(expected).max())


class Recipes(unittest.TestCase):
    def setUp(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        os.symlink(SOURCE / "examples", "examples")

    def test_the_readme(self):
        self.assertAlmostEqual(run("irf", "README.md")["fit"].rms, 17.02628, places=4)

    def test_fitting(self):
        variables = run("Fitting")
        self.assertEqual(variables["grid"].shape, (181, 360))
        assert_close(irfsht.Coefficients.load("heights.h5"), variables["fit"], 0)

    def test_plans_and_passes(self):
        variables = run("Plans and passes")
        for name, tolerance in [("fit", 1e-11), ("estimate", 1e-6), ("solution", 1e-4)]:
            assert_close(variables[name], variables["truth"], tolerance)

    def test_moments_and_dask(self):
        variables = run("More samples than memory")
        lon, lat, height = variables["table"].T
        expected = irfsht.fit(height, 14, lon=lon, lat=lat)
        assert_close(variables["fit"], expected, 1e-10)
        pandas.DataFrame({"lon": lon, "lat": lat, "height": height}).to_parquet("tracks")
        assert_close(run("On a Dask cluster")["fit"], expected, 1e-10)

    def test_geoid_and_wind(self):
        lon = xarray.Variable("lon", np.arange(0, 360, 5.0), {"units": "degrees_east"})
        lat = xarray.Variable("lat", np.arange(90, -91, -5.0), {"units": "degrees_north"})
        grid = xarray.DataArray(np.ones((2, 37, 72)), {"time": [0, 1], "lat": lat, "lon": lon})
        sine, cosine = (grid * f(np.radians(grid.lat)) for f in (np.sin, np.cos))
        (30 * sine[0]).drop_attrs(deep=False).to_netcdf("geoid.nc")
        xarray.Dataset({"uwnd": 10 * cosine, "vwnd": 0 * grid}).to_netcdf("wind.nc")
        variables = run("A geoid or a wind")
        self.assertAlmostEqual(variables["model"].coeffs[0, 1, 0], 30 / np.sqrt(3))
        assert_close(variables["vorticity"], 20 * sine.values / 6.371e6, 1e-10)

    def test_masked_sky(self):
        spectrum = 1 / np.arange(1, 18) ** 2
        white = healpy.map2alm(RNG.normal(size=3072), lmax=16) * np.sqrt(3072 / (4 * np.pi))
        sky = healpy.alm2map(healpy.almxfl(white, np.sqrt(spectrum)), 16)
        seen = abs(healpy.pix2vec(16, np.arange(3072))[2]) > 0.1
        healpy.write_map("sky.fits", np.where(seen, sky + 0.01 * RNG.normal(size=3072), 99))
        healpy.write_map("mask.fits", seen.astype(float))
        healpy.write_cl("cl.fits", spectrum)
        assert_close(run("A masked sky")["filled"], sky, 0.03)

    def test_diffusion_mri(self):
        vectors = np.vstack([[0, 0, 0], directions(64)])
        np.savetxt("dwi.bvec", vectors.T)
        np.savetxt("dwi.bval", [[0] + [1000] * 64])
        volume = np.ones((2, 3, 4, 1)) * vectors[:, 0] * vectors[:, 1]
        nibabel.save(nibabel.Nifti1Image(volume, np.eye(4)), "dwi.nii.gz")
        run("Diffusion MRI")
        expected = np.zeros((2, 3, 4, 45))
        expected[..., 1] = np.sqrt(4 * np.pi / 15)  # xy is the harmonic of degree 2 and order -2
        assert_close(nibabel.load("sh.nii.gz").get_fdata(), expected, 1e-10)

    def test_cortex(self):
        sphere = directions(3000)
        smooth = sphere * [70, 90, 60]
        for name, vertices in [("sphere", 100 * sphere), ("pial", smooth + directions(3000))]:
            array = nibabel.gifti.GiftiDataArray(vertices.astype(np.float32), "pointset")
            nibabel.save(nibabel.GiftiImage(darrays=[array]), f"{name}.surf.gii")
        run("A GIFTI cortex")
        error = nibabel.load("smooth.surf.gii").agg_data("pointset") - smooth
        self.assertLess(np.linalg.norm(error, axis=1).mean(), 0.35)

    def test_head_related_responses(self):
        azimuth, elevation = (a.ravel() for a in np.mgrid[0:360:15, -40:81:10])
        taps = RNG.normal(size=(2, 16))

        def gain(azimuth, elevation):
            return 1 + np.sin(np.radians(azimuth)) * np.cos(np.radians(elevation))

        with h5py.File("hrir.sofa", "w") as sofa:
            sofa["Data.IR"] = gain(azimuth, elevation)[:, None, None] * taps
            sofa["SourcePosition"] = np.c_[azimuth, elevation, np.full(len(azimuth), 1.4)]
            sofa["SourcePosition"].attrs["Type"] = np.bytes_("spherical")
        variables = run("Head-related responses")
        assert_close(variables["response"], gain(30, 10) * taps, 1e-3)
        expected = np.fft.rfft(taps)[..., None] * (np.arange(81) < 2)  # the channels W and Y
        assert_close(variables["ambisonic"], expected, 0.02)
