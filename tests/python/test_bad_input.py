"""Wrong input gets an exception that says what is wrong, and never a crash."""

import contextlib
import copy
import types

import irfsht
import numpy as np
import pytest
from irfsht import compat
from reference import noise, random_points

POINTS, VALUES = random_points(48), noise(48)
GOOD = {"values": VALUES, "lmax": 2, **POINTS}
NO_ANGLES = {"theta": None, "phi": None}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lmax": None}, "lmax"),
        ({"bandlimit": 3}, "either"),
        ({"lmax": 2**32 + 2}, "from 0 to 4095"),
        ({"lmax": 2.5}, "integer"),
        ({"phi": None}, "give positions"),
        ({"lon": VALUES}, "give positions"),
        ({"theta": np.degrees(POINTS["theta"])}, "lon= and lat="),
        ({**NO_ANGLES, "lon": VALUES, "lat": 100 * VALUES}, "swapped"),
        ({**NO_ANGLES, "lon": np.arange(8), "lat": np.arange(6)}, r"lat\[:, None\]"),
        ({**NO_ANGLES, "xyz": np.ones((3, 48))}, "last axis"),
        ({**NO_ANGLES, "xyz": np.zeros((48, 3))}, "no direction"),
        ({"phi": np.full(48, np.inf)}, "phi"),
        ({"phi": POINTS["phi"] + 0j}, "real"),
        ({"values": noise(48, 2)}, r"must end in \(48,\)"),
        ({"values": np.empty((0, 48))}, "no signal"),
        ({"values": VALUES.astype(str)}, "numbers"),
        ({"values": VALUES.astype(str).astype(object)}, "numbers"),
        ({"values": np.arange(48).astype("datetime64[s]")}, "numbers"),
        ({"values": np.where(VALUES > 1, np.inf, VALUES)}, "finite"),
        ({"values": np.where(VALUES > 1, -np.inf, VALUES)}, "finite"),
        ({"spin": 1}, "components"),
        ({"spin": 3}, "spin"),
        ({"east": VALUES}, "both east"),
        ({"weights": VALUES}, "negative"),
        ({"weights": "voronoi"}, "area"),
        ({"weights": 1, "sigma": 1}, "not both"),
        ({"sigma": 0}, "above 0"),
        ({"sigma": noise(2, 48) ** 2}, "one number a point"),
        ({"smooth": -1}, "smooth"),
        ({"prior": [1, 1]}, "each degree"),
        ({"prior": [1, -1, 1]}, "C_"),
        ({"method": "direct\0"}, "choose from"),
        ({"partition": irfsht.Partition(1, 3)}, "partition"),
        ({"passes": 2, "tol": 1e-3}, "do not apply"),
        ({"smoth": 1}, "smoth"),
    ],
)
def test_a_fit_names_what_is_wrong(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        irfsht.fit(**GOOD | change)


def test_too_large_a_job_is_a_memory_error():
    with pytest.raises(MemoryError):
        irfsht.fit(**GOOD | {"lmax": 500, "ridge": 1, "memory_limit": 10**6})


def test_coefficients_that_were_replaced_are_checked_again():
    result = irfsht.fit(noise(2, 48), 2, spin=1, **POINTS)
    result.coefficients = result.coefficients[0]
    for use in (result.spectrum, result.divergence, lambda: result(**POINTS)):
        with pytest.raises(ValueError, match="E and B"):
            use()


def test_a_copy_outlives_its_original():
    for duplicate in (copy.copy, copy.deepcopy):
        assert duplicate(irfsht.Partition(1, 2)).block_sizes == [1, 3, 5]
        assert duplicate(irfsht.Plan(2, **POINTS)).fit(np.ones(48)).rms < 1e-13


JUNK = [
    *(None, True, -1, 0, 1, 2**31, 2**64 + 1, 10**400, 1e308, -1e-320, np.nan, np.inf, 1j),
    *("", "auto", "\0", b"x", object(), {}, [], [[]], [1, [2]], [None], np.ma.masked),
    *(np.empty((0, 48)), np.zeros(48), np.full(48, 1e308), np.full(48, np.nan), noise(2, 9)),
]
PLAN, FIT = irfsht.Plan(2, **POINTS), irfsht.fit(**GOOD)
MOMENTS = irfsht.Moments(2)
MOMENTS.add(VALUES, **POINTS)
SPHERE, LOC = types.SimpleNamespace(**POINTS), np.column_stack(list(POINTS.values()))
OPTIONS = "spin degrees lmin mmax smooth ridge prior engine method partition tol max_iterations"
CALLS = [
    (irfsht.fit, GOOD, f"{OPTIONS} threads memory_limit progress weights sigma xyz pol"),
    (PLAN.fit, {"values": VALUES}, "smooth prior errors seed error_draws"),
    (PLAN.fit_real, {"values": VALUES, "basis": "acn"}, "norm"),
    (irfsht.Moments, {"lmax": 2}, "spin signal_shape signal_names is_complex memory_limit"),
    (lambda **given: irfsht.Moments(2).add(**given), {"values": VALUES, **POINTS}, "name weights"),
    (irfsht.Moments(2).add_sums, {"means": MOMENTS.means(), "sums": MOMENTS.sums([0])}, ""),
    (MOMENTS.fit, {}, "lmax reread engine partition passes smooth spin sampling"),
    (PLAN.synthesize, {"coefficients": FIT}, "is_complex"),
    (PLAN.adjoint, {"values": VALUES}, ""),
    (lambda **given: next(PLAN.passes(**given)), {"values": VALUES}, "partition initial"),
    (FIT, POINTS, ""),
    (FIT.gradient, {}, "radius"),
    (FIT.to_real, {"basis": "acn"}, "norm degrees"),
    (lambda **given: irfsht.Coefficients(**given)(**POINTS), {"coefficients": FIT}, "spin errors"),
    (irfsht.Coefficients.from_real, {"real": noise(6), "basis": "dipy"}, "degrees spin"),
    (irfsht.Coefficients.from_healpy, {"alm": noise(6)}, "mmax pol"),
    (irfsht.Coefficients.from_pyshtools, {"source": noise(2, 3, 3)}, "normalization csphase"),
    (irfsht.Partition, {"name": "adaptive-patches", "lmax": 2, **POINTS}, ""),
    (irfsht.Partition.from_labels, {"labels": [0, 1, 1, 0]}, "basis"),
    (irfsht.Partition(1, 2).basis, {"block": 0}, ""),
    (irfsht.sample, {"name": "orbit", "count": 9}, "inclination seed"),
    (irfsht.harmonics, {"lmax": 2, **POINTS}, ""),
    (irfsht.survey, POINTS, ""),
    (irfsht.largest_gap, POINTS, ""),
    (irfsht.area_weights, POINTS, ""),
    (
        compat.SHExpandLSQ,
        {"d": VALUES, "lat": 30 * VALUES, "lon": 57 * LOC[:, 1], "lmax": 2},
        "norm",
    ),
    (compat.map2alm_lsq, {"maps": VALUES, "lmax": 2, "mmax": 2}, "tol maxiter"),
    (compat.sf_to_sh, {"sf": VALUES, "sphere": SPHERE}, "sh_order_max basis_type smooth"),
    (
        compat.pseudo_analysis_general,
        {"lmax": 2, "map": [VALUES], "loc": LOC, "spin": 0, "maxiter": 9, "epsilon": 1e-9},
        "mstart lstride mmax alm nthreads",
    ),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("function", "good", "more"), CALLS)
def test_junk_in_any_argument_gives_an_ordinary_exception_or_a_result(function, good, more):
    function(**good)
    for name in [*good, *more.split()]:
        for junk in JUNK:
            if (name, repr(junk)) == ("count", repr(2**31)):
                continue  # a fair request, for 32 GB
            with contextlib.suppress(ValueError, TypeError, OverflowError, MemoryError):
                function(**good | {name: junk})
