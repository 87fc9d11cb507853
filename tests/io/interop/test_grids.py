"""xarray and healpy open the grids and maps that irf writes, and irf fits what they write."""

import contextlib
import gzip
import itertools
import tempfile
import unittest
from pathlib import Path

import h5py
import healpy
import numpy as np
import xarray
from scipy.special import sph_harm_y
from test_interop import LAT, LON, PHI, PIXELS, THETA, Array, assert_same, irf, load

COEFFICIENTS = np.zeros(16, complex)
COEFFICIENTS[[0, 10, 14]] = 5, 1 - 2j, 1 + 2j


def field(lon: Array, lat: Array) -> Array:
    wave = (1 + 2j) * sph_harm_y(3, 2, np.radians(90 - lat), np.radians(lon))
    return np.asarray(5 / np.sqrt(4 * np.pi) + 2 * wave.real)


def grid(lat: Array) -> xarray.DataArray:
    lon = np.arange(-180.0, 180, 15)
    values = field(lon, lat[:, None])
    return xarray.DataArray(values, {"lat": lat, "lon": lon}, name="height", attrs={"units": "m"})


def fit(arguments: str) -> Array:
    irf(f"fit {arguments} --lmax 3 -o fit.h5")
    return load("fit.h5", "coefficients")


class Grids(unittest.TestCase):
    def setUp(self) -> None:
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        self.grid = grid(np.arange(90.0, -91, -15))

    def test_we_fit_every_encoding_of_xarray(self) -> None:
        masked = self.grid.where((self.grid.lat != 30) | (self.grid.lon < 90))
        packed = {"dtype": "int32", "scale_factor": 1e-8, "add_offset": 1.5, "_FillValue": -1}
        for form, encoding in itertools.product(
            ["NETCDF3_CLASSIC", "NETCDF4"], [{}, {"dtype": "float32", "_FillValue": 1e20}, packed]
        ):
            with self.subTest(form=form, encoding=encoding):
                dataset = masked.transpose().to_dataset()
                dataset["height"].encoding = encoding
                dataset.to_netcdf("grid.nc", format=form)
                Path("grid.nc.gz").write_bytes(gzip.compress(Path("grid.nc").read_bytes()))
                assert_same(fit("grid.nc.gz"), COEFFICIENTS, 1e-7)

    def test_dates_and_labels_are_further_signals(self) -> None:
        dates = np.array(["2020-01-01", "2020-02-01"], "datetime64[ns]")
        factors = xarray.DataArray([[1, 2], [3, 4]], {"time": dates, "run": ["cold", "warm"]})
        (factors * self.grid).rename("height").to_netcdf("runs.nc", group="model/output")
        assert_same(fit("runs.nc"), np.outer(COEFFICIENTS, [1, 2, 3, 4]))
        assert_same(fit("runs.nc --slice run=warm,time@2"), 4 * COEFFICIENTS)

    def test_gaussian_latitudes_in_single_precision_get_their_rule(self) -> None:
        lat = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(12)[0]))
        detailed = grid(lat) + sph_harm_y(20, 0, np.radians(90 - lat[:, None]), 0).real
        detailed.to_netcdf("gauss.nc", encoding={"lat": {"dtype": "float32"}})
        assert_same(fit("gauss.nc"), COEFFICIENTS, 1e-6)

    def test_xarray_opens_our_grids_and_lists(self) -> None:
        self.grid.to_netcdf("grid.nc")
        fit("grid.nc")
        np.savetxt("points.txt", np.c_[LON, LAT][::7], header="lon lat")
        for points in ["--grid 10", "--grid 10 --nodes", "--points points.txt"]:
            with self.subTest(points=points):
                irf(f"synth fit.h5 {points} -o map.nc")
                height = xarray.load_dataarray("map.nc")
                lat, lon = xarray.broadcast(height.lat, height.lon)
                assert_same(height.values, field(lon.values, lat.values))
                self.assertEqual((height.name, height.units), ("height", "m"))

    def test_healpy_opens_a_map_whatever_its_names(self) -> None:
        values = np.outer(field(LON, LAT), [1, 2, 3, 4])
        with h5py.File("map.h5", "w") as file:
            file["theta"], file["phi"], file["values"] = THETA, PHI, values
            file.attrs["signal_names"] = ["höhe", "a", "A", ""]
        fit("map.h5")
        irf("synth fit.h5 --points map.h5 -o map.fits")
        assert_same(healpy.read_map("map.fits", field=None), values.T)

    def test_a_partial_map_of_healpy_keeps_its_frame_and_unit(self) -> None:
        sky = np.where(np.arange(PIXELS) % 3, field(LON, LAT), healpy.UNSEEN)
        healpy.write_map("sky.fits", sky, partial=True, coord="G", column_units="K", dtype=float)
        assert_same(fit("sky.fits"), COEFFICIENTS)
        irf("synth fit.h5 --points sky.fits -o part.fits")
        assert_same(healpy.read_map("part.fits")[1::3], sky[1::3])
        self.assertTrue((healpy.read_map("part.fits")[::3] == healpy.UNSEEN).all())
        healpy.write_map("full.fits", sky, dtype=float)
        irf("synth fit.h5 --points full.fits -o again.fits")
        again, header = healpy.read_map("again.fits", h=True)
        assert_same(again, field(LON, LAT))
        self.assertEqual((dict(header)["COORDSYS"], dict(header)["TUNIT1"]), ("G", "K"))


if __name__ == "__main__":
    unittest.main()
