"""DataArrays bring their coordinates."""

import irfsht
import numpy as np
import pytest
import xarray as xr
from reference import assert_close, noise

# As many rows as columns, so that only the names can tell them apart.
LON, LAT = np.arange(0, 360, 30.0), np.arange(82.5, -90, -15)
DATA = noise(2, 12, 12)
GRID = xr.DataArray(DATA, {"time": [0, 1], "lat": LAT, "lon": LON}, name="height")
PLAIN = {"lmax": 3, "lon": LON, "lat": LAT[:, None]}
EXPECTED = irfsht.fit(DATA, weights="area", **PLAIN)


def renamed(lon, lat):
    return GRID.rename(lon="x", lat="y").assign_coords(x=("x", *lon), y=("y", *lat))


@pytest.mark.parametrize(
    "values",
    [
        GRID,
        GRID.transpose("lon", "time", "lat"),
        GRID.sortby("lat").rename(lon="Longitude", lat="Latitude"),
        renamed((LON, {"units": "degrees_east"}), (LAT, {"units": "degree_N"})),
        renamed(
            (np.radians(LON), {"standard_name": "longitude", "units": "radians"}),
            (np.radians(LAT), {"standard_name": "latitude", "units": "rad"}),
        ),
        [GRID[0].drop_vars("time"), GRID[1].drop_vars("time").T],
    ],
)
def test_coordinates_are_found_and_a_grid_is_weighed_by_area(values):
    assert_close(irfsht.fit(values, 3), EXPECTED)


def test_stations_and_two_dimensional_coordinates():
    stations = GRID.stack(station=["lat", "lon"]).reset_index("station")
    unweighted = irfsht.fit(DATA, **PLAIN)
    assert_close(irfsht.fit(stations, 3), unweighted)
    lon, lat = np.meshgrid(LON, LAT)
    coordinates = {"a": (("j", "i"), lon), "b": (("i", "j"), lat.T)}
    curved = xr.DataArray(DATA, coordinates, ("time", "j", "i"))
    assert_close(irfsht.fit(curved, 3, lon="a", lat="b", weights="none"), unweighted)


def test_weights_and_plans_go_by_name():
    weights = np.cos(np.radians(GRID.lat))
    expected = irfsht.fit(DATA, weights=weights.values[:, None], **PLAIN)
    assert_close(irfsht.fit(GRID.T, 3, weights=weights), expected)
    plan = irfsht.Plan(3, lon=GRID.lon, lat=GRID.lat, weights=weights)
    assert_close(plan.fit(GRID.T), expected)
    assert_close(expected(lon=GRID.lon, lat=GRID.lat), DATA - expected.residuals)


def test_vector_components_go_by_name():
    expected = irfsht.fit(east=DATA, north=DATA**2, weights="area", **PLAIN)
    assert_close(irfsht.fit(east=GRID, north=GRID.T**2, lmax=3), expected)
    assert_close(irfsht.fit([-(GRID**2), GRID.T], 3, spin=1), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"values": GRID.rename(lon="x")}, "longitude among"),
        ({"values": GRID, "lon": "x", "lat": "lat"}, "no coordinate 'x'"),
        ({"values": GRID, "lon": "lon"}, "lon= and lat="),
        ({"values": GRID.assign_attrs(_FillValue=-999)}, "not decoded"),
        ({"values": GRID.assign_attrs(scale_factor=0.1)}, "not decoded"),
        ({"values": GRID.assign_coords(lon=("lon", LON, {"units": "degrees_west"}))}, "convert"),
        ({"values": GRID.assign_coords(lat=("lat", LAT, {"units": "km"}))}, "convert"),
        (
            {"values": GRID.assign_coords(lat=("lat", LAT, {"standard_name": "grid_latitude"}))},
            "latitude among",
        ),
        ({"values": GRID, "sigma": GRID**2}, "varies along 'time'"),
        ({"values": GRID, "weights": abs(GRID.lat.sortby("lat"))}, "align"),
        ({"east": GRID, "north": GRID.sortby("lat")}, "align"),
    ],
)
def test_what_could_be_misread_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        irfsht.fit(lmax=3, **arguments)
