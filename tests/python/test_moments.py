"""Moments, in memory and in files."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import h5py
import irfsht
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import assert_close, in_degrees, least_squares, noise, random_points, smoothing

POINTS, VALUES = random_points(200), noise(200)
NORTH = POINTS["theta"] < np.pi / 2


def at(chosen, points=POINTS):
    return {name: angle[chosen] for name, angle in points.items()}


def moments_of(values, chosen=slice(None), lmax=4, name=None, **options):
    moments = irfsht.Moments(lmax, **options)
    moments.add(values[..., chosen], name=name, **at(chosen))
    return moments


@settings(max_examples=40)
@given(
    st.sampled_from([(), (1,), (2, 3)]),
    st.sampled_from([0, 1, 2]),
    st.sampled_from([1, 1 + 2j]),
    st.lists(st.integers(0, 200), max_size=4).map(sorted),
    st.integers(0, 2**16),
)
def test_any_split_in_any_order_gives_the_fit_in_memory(leading, spin, factor, cuts, seed):
    values = factor * noise(*leading, *[2] * bool(spin), 200, seed=seed)
    values[..., :9] = np.nan
    sigma, parts = 1 + VALUES**2, []
    for chosen in np.split(np.random.default_rng(seed).permutation(200), cuts):
        part = irfsht.Moments(5, spin=spin)
        part.add(values[..., chosen], sigma=sigma[chosen], **at(chosen))
        parts.append(pickle.loads(pickle.dumps(part)))
    options = {"lmax": 2 + seed % 4, "smooth": seed % 2 * 0.01, "errors": True}
    result = sum(parts).fit(**options)
    expected = irfsht.fit(values, sigma=sigma, spin=spin, **options, **POINTS)
    for name in ("coefficients", "rms", "errors"):
        assert_close(getattr(result, name), getattr(expected, name))
    assert (result.residuals, result.report.samples_used) == (None, 191)


def test_hemispheres_of_a_planet_add_as_objects_and_as_plain_doubles():
    relief = VALUES + 5 * np.cos(POINTS["theta"])
    north, south = (moments_of(3.39e6 + relief, half) for half in (NORTH, ~NORTH))
    reduced, means = irfsht.Moments(4), north.means()
    reduced.add_sums(means, north.sums(means) + south.sums(means))
    expected = least_squares(relief, 4, penalty=smoothing(4, 1e-3), **POINTS)
    for total in (north + south, reduced):
        result = total.fit(smooth=1e-3)
        assert_close(result.coefficients[1:], expected[1:])
        assert result.coefficients[0] == pytest.approx(
            3.39e6 * np.sqrt(4 * np.pi) + expected[0], 1e-13
        )
    assert repr(north) == f"<Moments: lmax 4, 1 real signal, {NORTH.sum()} samples>"


def test_threads_add_to_the_same_moments():
    moments = irfsht.Moments(4)

    def add(chosen):
        moments.add(east=VALUES[chosen], north=VALUES[chosen] ** 2, **at(chosen))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, np.split(np.arange(200), 20)))
    assert_close(moments.fit(), irfsht.fit(east=VALUES, north=VALUES**2, lmax=4, **POINTS))


def test_what_does_not_add_is_refused_and_changes_nothing():
    moments = moments_of(noise(2, 200), name="first", signal_names=["a", "b"])
    before = moments.sums([0, 0])
    for message, other in {
        "first": moments_of(noise(2, 200), name="first"),
        "spin": moments_of(noise(2, 2, 200), spin=1),
        "signal": moments_of(VALUES),
        '"c"': moments_of(noise(2, 200), signal_names=["a", "c"]),
        "themselves": moments,
    }.items():
        with pytest.raises(ValueError, match=message):
            moments += other
    for message, chunk in {
        "already hold 'first'": {"name": "first"},
        "are 2 complex signals": {"values": 1j * noise(2, 200)},
        "one set of weights": {"values": [VALUES, np.where(NORTH, np.nan, VALUES)]},
        "area_weights": {"weights": "area"},
        "finite|1e100": {"values": np.full((2, 200), np.inf)},
    }.items():
        with pytest.raises(ValueError, match=message):
            moments.add(**{"values": noise(2, 200), "name": "second", **POINTS} | chunk)
    with pytest.raises(ValueError, match="shapes"):
        moments.add_sums([0, 0], before[:-1])
    assert np.array_equal(moments.sums([0, 0]), before)
    assert moments.inputs == ["first"]


def test_refusals_and_doubts():
    with pytest.raises(irfsht.UndeterminedError):
        irfsht.Moments(2).fit()
    for options in ({"residuals": True}, {"passes": 2}, {"engine": "dense"}, {"lmax": 5}):
        with pytest.raises(ValueError, match="moments|from 0 to 4"):
            moments_of(VALUES).fit(**options)
    with pytest.raises(irfsht.UndeterminedError) as caught:
        moments_of(VALUES, slice(20)).fit()
    assert caught.value.lmax == 3
    exact = moments_of(np.cos(POINTS["theta"])).fit()
    assert exact.rms_is_bound
    assert "below" in repr(exact)
    mistaken = irfsht.Moments(2)
    mistaken.add(VALUES, **{name: np.radians(angle) for name, angle in in_degrees(POINTS).items()})
    with pytest.warns(irfsht.FitWarning, match="radians"):
        sum([mistaken]).fit(ridge=1)


@pytest.mark.filterwarnings("ignore:the condition number")
def test_an_ill_conditioned_fit_reads_its_samples_again_or_warns():
    points = {"theta": POINTS["theta"] * 0.45, "phi": POINTS["phi"]}
    moments, kept = irfsht.Moments(5), []
    moments.add(VALUES, **points)

    def reread(into):
        kept.append(into)
        for half in (NORTH, ~NORTH):
            into.add(VALUES[half], **at(half, points))

    assert_close(moments.fit(reread=reread), least_squares(VALUES, 5, **points), 1e-9)
    with pytest.raises(RuntimeError, match="until"):
        kept[0].add(VALUES, **points)
    with pytest.raises(ZeroDivisionError):
        moments.fit(reread=lambda _: 1 / 0)
    with pytest.raises(ValueError, match="samples"):
        moments.fit(reread=lambda into: into.add(VALUES[NORTH], **at(NORTH, points)))
    with pytest.warns(irfsht.ConditionWarning, match="could not be refined"):
        moments.fit()


def test_a_file_keeps_all_and_damage_is_refused(tmp_path):
    values, path = 1j * noise(2, 1, 2, 200), tmp_path / "moments.h5"
    moments = moments_of(
        values, name="größe.csv", spin=1, signal_shape=(2, 1), signal_names=["u", "v"]
    )
    moments.save(path)
    loaded = irfsht.Moments.load(path)
    assert (loaded.inputs, loaded.signal_names) == (["größe.csv"], ("u", "v"))
    assert_close(loaded.fit(), irfsht.fit(values, 4, spin=1, **POINTS))
    for name, value in [("lmax", 3), ("checksum", 0), ("input_count", 2), ("signal_count", 10**9)]:
        moments.save(path)
        with h5py.File(path, "r+") as file:
            file.attrs[name] = value
        with pytest.raises(ValueError, match=r"moments\.h5: "):
            irfsht.Moments.load(path)
    irfsht.Coefficients([1]).save(path)
    with pytest.raises(ValueError, match="no moments"):
        irfsht.Moments.load(path)
