"""The program reads what the package saves, and the package loads what the program writes."""

import os
from pathlib import Path

import h5py
import irfsht
import numpy as np
import pytest
from reference import assert_close, noise, random_points

POINTS = random_points(100)
RELEASED = Path(__file__).parents[1] / "io/v1"


def write_samples(values):
    with h5py.File("samples.h5", "w") as file:
        file.update({"values": values.reshape(-1, 100).T, **POINTS})


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (noise(100), {}),
        (noise(3, 100) + 1j * noise(3, 100, seed=2), {"smooth": 0.01}),
        (noise(100), {"degrees": "even", "lmin": 2, "mmax": 1}),
        (noise(2, 100), {"spin": 1}),
        (noise(3, 2, 100), {"spin": 2}),
    ],
)
def test_both_ways(irf, values, options):
    result = irfsht.fit(values, 4, **POINTS, **options)
    write_samples(values)
    flags = " ".join(f"--{name} {value}" for name, value in options.items())
    irf(f"fit samples.h5 --lmax 4 {flags} -o theirs.h5")
    theirs = irfsht.Coefficients.load("theirs.h5")
    assert_close(theirs, result)
    assert (theirs.spin, theirs.is_complex) == (result.spin, result.is_complex)
    for name, value in result.attributes.items():
        assert theirs.attributes[name] == pytest.approx(value), name

    result.save("ours.h5")
    irf("synth ours.h5 --points samples.h5 -o values.h5")
    with h5py.File("values.h5") as file, h5py.File("ours.h5") as ours:
        assert_close(file["values"][()].T.reshape(values.shape), values - result.residuals)
        assert ours.attrs["format_version"] == (2 if result.spin else 1)


def test_errors_and_draws_are_the_programs(irf):
    write_samples(noise(2, 100))
    irf("fit samples.h5 --lmax 3 --errors --draws 3 --seed 5 -o theirs.h5")
    theirs = irfsht.Coefficients.load("theirs.h5")
    ours = irfsht.fit(noise(2, 100), 3, errors=True, draws=3, seed=5, **POINTS)
    assert_close(theirs.errors, ours.errors)
    assert_close(theirs.draws, ours.draws)


@pytest.mark.parametrize(("values", "spin"), [(noise(3, 100) * (1 + 2j), 0), (noise(2, 100), 1)])
def test_moments_go_both_ways(irf, values, spin):
    write_samples(values)
    irf(f"accumulate samples.h5 --lmax 4 {'--spin 1' * spin} -o theirs.h5")
    theirs, ours = irfsht.Moments.load("theirs.h5"), irfsht.Moments(4, spin=spin)
    assert theirs.inputs == ["samples.h5"]
    with pytest.raises(ValueError, match="samples.h5"):
        theirs + irfsht.Moments.load("theirs.h5")
    ours.add(3 * values, name="thrice", **POINTS)
    (theirs + ours).save("ours.h5")
    irf("fit ours.h5 -o fit.h5")
    assert_close(irfsht.Coefficients.load("fit.h5"), irfsht.fit(2 * values, 4, spin=spin, **POINTS))


def test_the_kept_moments_file_opens():
    result = irfsht.Moments.load(RELEASED.with_name("v2") / "moments.h5").fit()
    x, y, z = (xyz := noise(3, 9) / np.linalg.norm(noise(3, 9), axis=0))
    assert_close(result(xyz=xyz.T), 3 + x + 2 * y * z)


def test_errors_draws_and_attributes_survive_the_program(irf):
    fitted = irfsht.fit(noise(2, 3, 100), 3, pol=True, **POINTS).coefficients
    facts = {"signal_names": "a\nb\nc\nd\ne\nf", "radius": 2.5}
    draws, errors = [fitted * 2, fitted * 3], abs(fitted.real) + 1j * abs(fitted.imag)
    given = irfsht.Coefficients(fitted, pol=True, errors=errors, draws=draws, attributes=facts)
    given.save("ours.h5")
    irf("convert ours.h5 -o theirs.h5")
    loaded = irfsht.Coefficients.load("theirs.h5")
    assert loaded.pol
    assert facts.items() <= loaded.attributes.items()
    for name in ("coefficients", "errors", "draws"):
        assert np.array_equal(getattr(loaded, name), getattr(given, name))


@pytest.mark.parametrize("shape", [(), (1,), (2, 3)])
def test_leading_axes_come_back(tmp_path, shape):
    result = irfsht.fit(noise(*shape, 100), 2, **POINTS)
    result.save(tmp_path / "fit.h5")
    assert_close(irfsht.Coefficients.load(tmp_path / "fit.h5"), result, 0)


@pytest.mark.parametrize("name", ["real", "complex"])
def test_the_first_releases_files_open(irf, name):
    loaded = irfsht.Coefficients.load(RELEASED / f"{name}.h5")
    write_samples(noise(100))
    os.symlink(RELEASED / f"{name}.h5", "old.h5")
    irf("synth old.h5 --points samples.h5 -o values.h5")
    assert loaded.is_complex == (name == "complex")
    with h5py.File("values.h5") as file:
        assert_close(loaded(**POINTS), file["values"][()].T)


def test_a_failed_save_keeps_the_earlier_file(tmp_path):
    irfsht.Coefficients([1]).save(tmp_path / "fit.h5")
    with pytest.raises(TypeError):
        irfsht.Coefficients([2], attributes={"note": object()}).save(tmp_path / "fit.h5")
    assert os.listdir(tmp_path) == ["fit.h5"]
    assert irfsht.Coefficients.load(tmp_path / "fit.h5").coefficients == [1]


@pytest.mark.parametrize(
    ("datasets", "attributes", "message"),
    [
        ({"theta": [1]}, {}, "no /coefficients"),
        ({"coefficients": np.ones(5)}, {}, "shape"),
        ({"coefficients": np.ones(4)}, {"bandlimit": 3}, "bandlimit"),
        ({"coefficients": np.ones(4)}, {"format_version": 3}, "format_version"),
        ({"coefficients": np.ones((4, 3))}, {"spin": 1}, "whole sets"),
        ({"coefficients": np.ones((4, 2))}, {"spin": 5}, "spin 5"),
        ({"coefficients": [np.nan]}, {}, "finite"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, datasets, attributes, message):
    with h5py.File(tmp_path / "bad.h5", "w") as file:
        file.update(datasets)
        file.attrs.update(attributes)
    with pytest.raises(ValueError, match=f"bad.h5: .*{message}"):
        irfsht.Coefficients.load(tmp_path / "bad.h5")


def test_an_unconverged_estimate_is_loaded_with_a_warning(tmp_path):
    irfsht.Coefficients([1], attributes={"stop_reason": "limit"}).save(tmp_path / "fit.h5")
    with pytest.warns(irfsht.ConvergenceWarning):
        irfsht.Coefficients.load(tmp_path / "fit.h5")
