"""The keywords that describe samples, as points and signals."""

from typing import Any, cast

from ._labelled import labelled_arrays, positions_of
from ._points import Points, Positions, points_at, weigh
from ._values import Signals, from_east_north, signals_at


def spin_of(values: Any, east: Any, north: Any, pol: bool, given: int | None) -> int | None:
    is_vector = east is not None or north is not None
    if (values is not None) == is_vector or (east is None) != (north is None):
        raise ValueError("give values, or both east= and north=")
    implied = 1 if is_vector else 2 if pol else given
    if given not in (None, implied) or (is_vector and pol):
        raise ValueError("east and north have spin 1, and pol has spin 2; they take no other")
    return implied


def _points_of(values: Any, positions: Positions, weights: Any, sigma: Any) -> Points:
    """A DataArray brings its own coordinates, and on a grid its cells' areas."""
    given: dict[str, Any] = {name: value for name, value in positions.items() if value is not None}
    labelled = labelled_arrays(values)
    if labelled:
        given = positions_of(labelled[0], given)
    points = points_at(cast(Positions, given), labelled[0].dims if labelled else ())
    if weights is None and labelled and points.labels is not None and len(points.shape) > 1:
        weights = "area"
    return weigh(points, weights, sigma)


def samples_of(
    values: Any,
    positions: Positions,
    *,
    east: Any,
    north: Any,
    weights: Any,
    sigma: Any,
    spin: int,
    pol: bool = False,
) -> tuple[Points, Signals]:
    points = _points_of(east if values is None else values, positions, weights, sigma)
    if values is None:
        values = from_east_north(east, north, points)
    return points, signals_at(points, values, spin, pol)
