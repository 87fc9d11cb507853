"""Shapes, types and strides, against NumPy."""

import irfsht
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from reference import assert_close, least_squares, matrix, noise, random_points, terms

leading_shapes = st.lists(st.integers(1, 3), max_size=3).map(tuple)
point_shapes = st.sampled_from([(48,), (6, 8), (2, 4, 6), (48, 1)])
seeds = st.integers(0, 2**16)
real_types = st.sampled_from(
    ["f8", "f4", "f2", "g", ">f8", ">f4", "i1", "i2", "i4", "i8", ">i2", "u1", "u8", "?", "O"]
)
value_types = real_types | st.sampled_from(["c16", "c8", ">c16", "G"])


def unaligned(array):
    if array.dtype.hasobject:
        return array
    room = np.empty(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    room[...] = array
    return room


def read_only(array):
    view = array.view()
    view.flags.writeable = False
    return view


layouts = st.sampled_from(
    [
        np.asarray,
        np.asfortranarray,
        lambda array: np.flip(np.flip(array).copy()),
        lambda array: np.repeat(array, 3, axis=-1)[..., ::3],
        lambda array: array.tolist(),
        np.ma.masked_array,
        unaligned,
        read_only,
    ]
)


def values_of(shape, dtype, seed):
    values = 10 * np.abs(noise(*shape, seed=seed)) // 1
    if np.dtype(dtype).kind == "c":
        values = values + 1j * noise(*shape, seed=seed + 1)
    return values.astype(dtype)


@given(leading_shapes, point_shapes, st.booleans(), value_types, layouts, layouts, seeds)
def test_a_fit_is_numpys(leading, shape, flat, dtype, value_layout, point_layout, seed):
    points, lmax = random_points(48, seed), seed % 4
    values = values_of(leading + ((48,) if flat else shape), dtype, seed)
    positions = {name: point_layout(angle.reshape(shape)) for name, angle in points.items()}
    given_values = value_layout(values.copy())

    result = irfsht.fit(given_values, lmax, **positions)

    rows = values.astype(complex).reshape(*leading, 48)
    expected = least_squares(rows, lmax, **points)
    fitted = expected @ matrix(lmax, **points).T
    assert_close(result.coefficients, expected)
    assert_close(values.astype(complex) - result.residuals, fitted.reshape(values.shape))
    assert_close(result(**positions), fitted.reshape(leading + shape))
    assert result.residuals.dtype == (complex if np.dtype(dtype).kind == "c" else float)
    assert np.array_equal(given_values, values)


@given(leading_shapes, real_types, layouts, st.sampled_from(["nan", "mask", "unseen"]), seeds)
def test_each_signal_keeps_the_values_that_it_has(leading, weight_type, layout, mark, seed):
    points, values = random_points(60, seed), noise(*leading, 60, seed=seed)
    weights = (1 + values_of((60,), "f8", seed)).astype(weight_type)
    missing = np.broadcast_to(noise(*leading[-1:], 60, seed=seed + 2) > 1, values.shape)
    marked = {
        "nan": np.where(missing, np.nan, values),
        "mask": np.ma.masked_array(np.where(missing, 1e20, values), missing),
        "unseen": np.where(missing, float(np.float32(-1.6375e30)), values),
    }[mark]

    result = irfsht.fit(marked, 2, weights=layout(weights), **points)

    values[missing] = np.nan
    expected = least_squares(values, 2, weights=weights.astype(float), **points)
    residuals = values - (expected @ matrix(2, **points).T).real
    total = (weights.astype(float) * ~missing).sum(axis=-1)
    assert_close(result.coefficients, expected)
    assert_close(result.residuals, residuals)
    assert_close(result.rms, np.sqrt(np.nansum(weights.astype(float) * residuals**2, -1) / total))


@given(leading_shapes, point_shapes, value_types, layouts, seeds)
def test_synthesis_and_its_adjoint_are_matrix_products(leading, shape, dtype, layout, seed):
    points = random_points(48, seed)
    plan = irfsht.Plan(3, **{name: angle.reshape(shape) for name, angle in points.items()})
    coefficients = values_of((*leading, 16), dtype, seed)
    values = values_of(leading + shape, dtype, seed)
    design = matrix(3, **points)

    expected = (coefficients.astype(complex) @ design.T).reshape(leading + shape)
    assert_close(plan.synthesize(layout(coefficients)), expected)
    expected = values.astype(complex).reshape(*leading, 48) @ design.conj()
    assert_close(plan.adjoint(layout(values)), expected)


@given(st.sampled_from(["f8", "f4", "f2", "i2", "i8"]), layouts, layouts)
def test_the_axes_of_a_grid_broadcast(dtype, lon_layout, lat_layout):
    lon, lat = np.arange(-180, 180, 40), np.arange(-90, 91, 30)[:, None]
    values = noise(7, 9)
    lon_given, lat_given = lon_layout(lon.astype(dtype)), lat_layout(lat.astype(dtype))
    result = irfsht.fit(values, 3, lon=lon_given, lat=lat_given)
    expected = least_squares(values.ravel(), 3, np.radians(90 - lat), np.radians(lon))
    assert_close(result.coefficients, expected)


@given(
    leading_shapes,
    st.sampled_from(["acn", "mrtrix", "dipy"]),
    st.sampled_from(["all", "even"]),
    value_types,
    layouts,
)
def test_real_bases_hold_the_stated_parts(leading, basis, degrees, dtype, layout):
    degree, order = terms(4)
    kept = (degree % 2 == 0) | (degrees == "all")
    real = values_of((*leading, kept.sum()), dtype, 0)
    coefficients = irfsht.Coefficients.from_real(layout(real), basis)

    points = random_points(9)
    harmonics = matrix(4, **points)[:, degree * (degree + 1) + abs(order)]
    functions = np.where(
        order > 0 if basis == "dipy" else order < 0, harmonics.imag, harmonics.real
    )
    functions *= np.where(order == 0, 1, np.sqrt(2)) * (-1.0) ** (order * (basis == "acn"))
    assert_close(coefficients(**points), real.astype(complex) @ functions[:, kept].T)
    assert_close(coefficients.to_real(basis, degrees=degrees), real.astype(complex))
