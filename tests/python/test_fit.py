"""The keywords of a fit, and its result."""

import pickle
import tracemalloc

import irfsht
import numpy as np
import pandas as pd
import pytest
from reference import (
    assert_close,
    in_degrees,
    least_squares,
    noise,
    random_points,
    smoothing,
    terms,
)

POINTS, VALUES = random_points(300), noise(300)
DEGREE, ORDER = terms(6)
EXPECTED = least_squares(VALUES, 6, **POINTS)


def test_all_kinds_of_position_agree():
    theta, phi = POINTS.values()
    xyz = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)
    assert_close(irfsht.fit(VALUES, lmax=6, **in_degrees(POINTS)), EXPECTED)
    assert_close(irfsht.fit(VALUES, bandlimit=7, xyz=xyz * (1 + VALUES[:, None] ** 2)), EXPECTED)


def test_a_pole_in_single_precision_is_the_pole():
    assert_close(
        irfsht.harmonics(2, theta=np.float32(np.pi), phi=0), irfsht.harmonics(2, lon=0, lat=-90)
    )


@pytest.mark.parametrize(
    ("options", "reference"),
    [
        ({"sigma": 1 + VALUES**2}, {"weights": (1 + VALUES**2) ** -2}),
        ({"sigma": 2, "ridge": 3}, {"weights": 0.25, "penalty": 3}),
        ({"smooth": 0.01}, {"penalty": smoothing(6, 0.01)}),
        ({"smooth": 0.01, "method": "multilevel"}, {"penalty": smoothing(6, 0.01)}),
        ({"prior": 1 / np.arange(1, 20) ** 2}, {"penalty": (DEGREE + 1.0) ** 2}),
        ({"degrees": "even"}, {"columns": DEGREE % 2 == 0}),
        ({"lmin": 2, "mmax": 3}, {"columns": (DEGREE >= 2) & (abs(ORDER) <= 3)}),
        ({"mmax": 0}, {"columns": ORDER == 0}),
        ({"partition": 4, "passes": 300}, {}),
        ({"threads": 1, "double_precision": True, "sampling": "scattered"}, {}),
    ],
)
def test_options_reach_the_library(options, reference):
    result = irfsht.fit(VALUES, 6, **POINTS, **options)
    assert_close(result.coefficients, least_squares(VALUES, 6, **POINTS, **reference))


def test_the_report_names_what_was_asked_for():
    asked = {"engine": "dense", "method": "irf-passes", "partition": "degree"}
    result = irfsht.fit(VALUES, 6, instruction_set="portable", check=False, **POINTS, **asked)
    assert {name: getattr(result.report, name) for name in asked} == asked
    assert (result.report.samples_used, result.report.unknowns) == (300, 49)
    assert np.isnan(result.condition)
    assert result.converged


def test_automatic_smoothing_says_what_it_chose():
    values = np.cos(POINTS["theta"]) + 0.3 * VALUES
    result = irfsht.fit(values, 6, smooth="auto", **POINTS)
    assert result.smooth > 0
    assert_close(result, least_squares(values, 6, penalty=smoothing(6, result.smooth), **POINTS))


def test_area_weights_make_a_grid_exact():
    lon, lat = np.arange(0, 360, 10), np.arange(-85, 90, 10)[:, None]
    values = np.sin(np.radians(lat)) ** 8 + 0 * lon
    result = irfsht.fit(values, 0, lon=lon, lat=lat, weights="area")
    assert result(lon=0, lat=0) == pytest.approx(1 / 9, abs=1e-13)
    assert np.mean(irfsht.area_weights(lon=lon, lat=lat) * values) == pytest.approx(1 / 9)


def test_a_grid_is_recognised_and_takes_the_ring_path():
    grid = {"lon": np.arange(0, 360, 10), "lat": np.arange(-85, 90, 10)[:, None]}
    assert irfsht.survey(**grid)[:2] == ("equiangular", 18)
    assert irfsht.survey(**POINTS)[:2] == ("scattered", 0)
    values = noise(18, 36)
    result = irfsht.fit(values, 6, sampling="rings", **grid)
    assert result.report.sampling == "rings"
    angles = np.radians(90 - grid["lat"]), np.radians(grid["lon"])
    assert_close(result, least_squares(values.ravel(), 6, *angles))


def test_pandas_columns_may_have_missing_entries():
    frame = pd.DataFrame({"value": VALUES, "sigma": 1.0, **in_degrees(POINTS)}).astype("Float64")
    for row, name in enumerate(frame):
        frame.loc[row, name] = pd.NA
    result = irfsht.fit(frame.value, 6, lon=frame.lon, lat=frame.lat, sigma=frame.sigma)
    assert_close(result, least_squares(VALUES, 6, weights=np.arange(300) >= 4, **POINTS))
    assert np.isnan(result.residuals[[0, 2, 3]]).all()
    assert np.isnan(result(lon=frame.lon, lat=frame.lat)).nonzero()[0].tolist() == [2, 3]


def test_masks_survive_in_a_list():
    signals = [np.ma.masked_greater(VALUES, 1), VALUES]
    expected = least_squares([signals[0].filled(np.nan), VALUES], 6, **POINTS)
    assert_close(irfsht.fit(signals, 6, **POINTS), expected)


def test_doubles_are_not_copied():
    points, values = random_points(4000), noise(100, 4000)
    tracemalloc.start()
    result = irfsht.fit(values, 2, residuals=False, **points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < values.nbytes / 20
    assert result.residuals is None


def test_an_undetermined_fit_is_refused():
    with pytest.raises(irfsht.UndeterminedError):
        irfsht.fit(VALUES, 20, **POINTS)
    with pytest.raises(ValueError, match="missing"):
        irfsht.fit([VALUES, VALUES * np.nan], 2, **POINTS)


def test_doubts_are_warnings_at_the_callers_line():
    with pytest.warns(irfsht.ConditionWarning) as caught:
        irfsht.fit(VALUES, 6, theta=POINTS["theta"] / 2, phi=POINTS["phi"])
    assert caught[0].filename == __file__
    with pytest.warns(irfsht.ConvergenceWarning):
        result = irfsht.fit(VALUES, 6, method="diagonal", max_iterations=2, **POINTS)
    assert not result.converged
    assert "NOT CONVERGED" in repr(result)
    with pytest.warns(irfsht.FitWarning, match="radians"):
        irfsht.fit(VALUES, 2, lon=POINTS["phi"], lat=np.pi / 2 - POINTS["theta"], ridge=1)


def test_a_result_reads_well_and_pickles():
    result = pickle.loads(pickle.dumps(irfsht.fit([VALUES, 2 * VALUES], 6, **POINTS)))
    assert_close(result, [EXPECTED, 2 * EXPECTED])
    assert repr(result).startswith("<Fit: lmax 6, 2 real signals>\n  samples       300 used")


def test_spectra_sum_each_degree():
    sums = np.bincount(DEGREE, abs(EXPECTED) ** 2)
    result = irfsht.Coefficients(EXPECTED)
    assert_close(result.spectrum(), sums / (4 * np.pi))
    assert_close(result.spectrum(per_mode=True), sums / np.bincount(DEGREE))
