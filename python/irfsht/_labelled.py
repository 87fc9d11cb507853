"""xarray's DataArray, which is recognised without importing xarray."""

import sys
from typing import Any

import numpy as np

# By the CF conventions: a coordinate's usual names, and its units once "degrees" is taken off.
_AXES = {
    "lon": ("longitude", {"lon", "long", "longitude", "lons", "nav_lon"}, {"east", "e"}),
    "lat": ("latitude", {"lat", "latitude", "lats", "nav_lat"}, {"north", "n"}),
}
_RADIANS = {"rad", "radian", "radians"}
_ENCODINGS = ("scale_factor", "add_offset", "_FillValue", "missing_value")


def is_labelled(value: object) -> bool:
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(value, xarray.DataArray)


def _units(array: Any) -> str:
    return str(array.attrs.get("units", "")).strip().lower()


def _direction(units: str) -> str | None:
    """What follows a word for degrees; None for other units."""
    for word in ("degrees", "degree", "deg", "°"):
        if units.startswith(word):
            return units.removeprefix(word).strip("_ ")
    return None


def _decoded(array: Any) -> Any:
    for name in _ENCODINGS:
        value = array.attrs.get(name)
        if value is not None and value is not False and not np.isnan(value).all():
            raise ValueError(
                f"{array.name or 'the DataArray'} still has the attribute {name}, so its numbers "
                "are not decoded: open it with mask_and_scale=True, or use xarray.decode_cf"
            )
    return array


def _in_degrees(keyword: str, coordinate: Any) -> Any:
    units = _units(coordinate)
    if units in _RADIANS:
        return np.degrees(coordinate.astype(float)).assign_attrs(units="degrees")
    if units and _direction(units) not in {"", *_AXES[keyword][2]}:
        raise ValueError(
            f"{keyword} is {coordinate.name!r}, whose units are {coordinate.attrs['units']!r}; "
            f"convert it to degrees of {_AXES[keyword][0]}"
        )
    return coordinate


def _find(keyword: str, values: Any) -> Any:
    standard_name, usual_names, directions = _AXES[keyword]
    found = [
        coordinate
        for coordinate in values.coords.values()
        if coordinate.attrs.get("standard_name") == standard_name
        or _direction(_units(coordinate)) in directions
    ] or [
        coordinate
        for name, coordinate in values.coords.items()
        if str(name).lower() in usual_names and "standard_name" not in coordinate.attrs
    ]
    if len(found) != 1:
        raise ValueError(
            f"cannot tell the {standard_name} among the coordinates {list(values.coords)}; "
            "name both, as in lon='x', lat='y'"
        )
    return found[0]


def positions_of(values: Any, given: dict[str, Any]) -> dict[str, Any]:
    """A DataArray's own coordinates: those that the keywords name, or longitude and latitude."""
    if not given:
        return {keyword: _find(keyword, values) for keyword in _AXES}
    for name in given.values():
        if isinstance(name, str) and name not in values.coords:
            raise ValueError(f"there is no coordinate {name!r} among {list(values.coords)}")
    return {key: values.coords[v] if isinstance(v, str) else v for key, v in given.items()}


def _aligned(array: Any, other: Any) -> Any:
    """Refuses arrays whose labels differ, which position alone would pair up wrongly."""
    return _decoded(sys.modules["xarray"].align(array, other, join="exact", copy=False)[0])


def unlabel_positions(given: dict[str, Any], order: tuple[Any, ...]) -> tuple[dict[str, Any], Any]:
    """Coordinates that are all DataArrays, as plain arrays that broadcast as they would; and a
    DataArray with their dimensions and labels, or None.

    The dimensions come in `order`, and otherwise the rows' (latitude's) first.
    """
    positions = {
        name: _in_degrees(name, value) if name in _AXES and is_labelled(value) else value
        for name, value in given.items()
    }
    if len(positions) != 2 or not all(map(is_labelled, positions.values())):
        return positions, None
    rows, columns = (positions[n] for n in sorted(positions, key=lambda n: n in ("lon", "phi")))
    labels = sys.modules["xarray"].broadcast(_aligned(rows, columns), columns)[0]
    labels = labels.transpose(*(name for name in order if name in labels.dims), ...)
    return {name: per_point(value, labels) for name, value in positions.items()}, labels


def per_point(array: Any, labels: Any) -> Any:
    """A DataArray's numbers on the positions' dimensions, with length 1 on those that it lacks."""
    if labels is None or not is_labelled(array):
        return array
    for dimension in set(array.dims) - set(labels.dims):
        raise ValueError(
            f"{array.name or 'a DataArray'} varies along {dimension!r}, which the positions do not"
        )
    return _aligned(array, labels).variable.set_dims(labels.dims).values


def unlabel_values(arrays: list[Any], labels: Any) -> list[Any]:
    """DataArrays of the same dimensions, as plain arrays with those of the positions last."""
    first, last = arrays[0], () if labels is None else labels.dims
    if labels is not None:
        for dimension in set(last) - set(first.dims):
            raise ValueError(f"the positions vary along {dimension!r}, which the values do not")
        _aligned(first, labels)
    order = first.transpose(..., *last).dims
    return [_aligned(array, first).transpose(*order).values for array in arrays]


def labelled_arrays(values: Any) -> list[Any]:
    """The DataArray that `values` is, or those that it lists; otherwise none."""
    arrays = list(values) if isinstance(values, list | tuple) and values[:1] else [values]
    return arrays if all(map(is_labelled, arrays)) else []
