"""Positions and weights, from the keywords that name them."""

import dataclasses
import math
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _structures
from ._arguments import Mask, Reals, choice, reals
from ._errors import warn
from ._labelled import per_point, unlabel_positions
from ._library import address, call

# Single precision puts a pole this far, relatively, beyond its place.
_ROUNDING = 2e-7


class Positions(TypedDict, total=False):
    """`lon` and `lat` in degrees; `theta` (colatitude) and `phi` in radians; or `xyz`."""

    lon: ArrayLike | None
    lat: ArrayLike | None
    theta: ArrayLike | None
    phi: ArrayLike | None
    xyz: ArrayLike | None


POSITION_NAMES = tuple(Positions.__annotations__)


class Reach(NamedTuple):
    """The largest sizes of the longitudes and the latitudes, in degrees."""

    lon: float
    lat: float

    def joined(self, other: "Reach") -> "Reach":
        return Reach(max(self.lon, other.lon), max(self.lat, other.lat))


NO_REACH, UNKNOWN_REACH = Reach(0, 0), Reach(math.inf, math.inf)


@dataclasses.dataclass(frozen=True, eq=False)
class Points:
    """Flat arrays for the library, and the shape in which the caller gave them."""

    shape: tuple[int, ...]
    theta: Reals
    phi: Reals
    weights: Reals | None = None
    unplaced: Mask | None = None
    """Points whose position is missing. They stand at the north pole, with no weight."""
    by_area: bool = False
    """The weights are still to be multiplied by areas, which depend on the points left out."""
    labels: Any = None
    """If the coordinates were DataArrays, one with their dimensions."""
    in_degrees: bool = False

    @property
    def count(self) -> int:
        return self.theta.size

    def structure(self) -> _structures.Points:
        """Valid while this object lives."""
        arrays = (self.theta, self.phi, self.weights)
        return _structures.Points(self.count, *map(address, arrays))

    def reach(self) -> Reach:
        """Unknown unless the points came in degrees. A few far ones settle it as well as all."""
        if not self.in_degrees:
            return UNKNOWN_REACH
        reach = NO_REACH
        for part in (slice(100), slice(None)):
            theta, phi = self.theta[part], self.phi[part]
            if theta.size and reach.lat <= 2:
                largest = (np.abs(angles).max() for angles in (phi, theta - math.pi / 2))
                reach = Reach(*map(math.degrees, largest))
        return reach

    def without(self, missing: Mask) -> "Points":
        weights = np.where(missing, 0.0, 1.0 if self.weights is None else self.weights)
        return dataclasses.replace(self, weights=weights)

    def with_areas(self) -> "Points":
        if not self.by_area:
            return self
        weights = np.empty(self.count)
        call("irf_area_weights", self.structure(), weights, None)
        return dataclasses.replace(self, weights=weights, by_area=False)

    def owned(self) -> "Points":
        """With no array that the caller could still change."""
        arrays = {"theta": self.theta, "phi": self.phi, "weights": self.weights}
        copies: dict[str, Any] = {n: a.copy() for n, a in arrays.items() if a is not None}
        return dataclasses.replace(self, **copies)


def _within(name: str, angles: Reals, least: float, most: float, unit: str) -> Reals:
    if not ((angles < least) | (angles > most)).any():
        return angles
    outside = (angles < least - _ROUNDING * most) | (angles > most + _ROUNDING * most)
    if outside.any():
        raise ValueError(f"{name} holds {angles[outside][0]:g}; it must be {unit}")
    return np.clip(angles, least, most)


def _from_lon_lat(lon: Reals, lat: Reals) -> tuple[Reals, Reals]:
    unit = "in degrees, from -90 to 90. Are lon and lat swapped?"
    return np.radians(90 - _within("lat", lat, -90, 90, unit)), np.radians(lon)


def _from_theta_phi(theta: Reals, phi: Reals) -> tuple[Reals, Reals]:
    unit = "colatitude in radians, from 0 to pi. For degrees use lon= and lat="
    return _within("theta", theta, 0, math.pi, unit), phi


def _from_xyz(xyz: Reals) -> tuple[Reals, Reals]:
    if xyz.shape[-1:] != (3,):
        raise ValueError(f"xyz has the shape {xyz.shape}; its last axis must hold x, y and z")
    if np.isinf(xyz).any() or not xyz.any(axis=-1).all():
        raise ValueError("xyz holds a vector that is zero or infinite, and so has no direction")
    x, y, z = np.moveaxis(xyz, -1, 0)
    return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)


def _angles(given: dict[str, Any]) -> tuple[Reals, Reals]:
    arrays = {name: reals(name, value) for name, value in given.items()}
    if arrays.keys() == {"lon", "lat"}:
        return _from_lon_lat(**arrays)
    if arrays.keys() == {"theta", "phi"}:
        return _from_theta_phi(**arrays)
    if arrays.keys() == {"xyz"}:
        return _from_xyz(**arrays)
    raise ValueError(
        "give positions as lon= and lat= (degrees), theta= and phi= (radians), or xyz="
        + (f"; these were given: {', '.join(arrays)}" if arrays else "")
    )


def _flat(array: Reals, shape: tuple[int, ...]) -> Reals:
    return np.ascontiguousarray(np.broadcast_to(array, shape)).reshape(-1)


def points_at(positions: Positions, order: tuple[Any, ...] = ()) -> Points:
    """Coordinates broadcast against each other. NaN or a mask marks a missing position.

    `order` is that in which to take the dimensions of DataArrays.
    """
    for name in positions.keys() - set(POSITION_NAMES):
        raise TypeError(f"unexpected keyword argument {name!r}")
    given = {name: value for name, value in positions.items() if value is not None}
    given, labels = unlabel_positions(given, order)
    theta, phi = _angles(given)
    try:
        shape = np.broadcast_shapes(theta.shape, phi.shape)
    except ValueError:
        raise ValueError(
            f"the coordinates have the shapes {theta.shape} and {phi.shape}, which do not "
            "broadcast. For the axes of a grid, give the rows' as a column: lat[:, None]"
        ) from None
    theta, phi = _flat(theta, shape), _flat(phi, shape)
    unplaced = np.isnan(theta) | np.isnan(phi)
    origin: dict[str, Any] = {"labels": labels, "in_degrees": "lon" in given}
    if not unplaced.any():
        return Points(shape, theta, phi, **origin)
    theta, phi = np.where(unplaced, 0.0, theta), np.where(unplaced, 0.0, phi)
    return Points(shape, theta, phi, unplaced=unplaced, **origin).without(unplaced)


def warn_of_radians(reach: Reach) -> None:
    """Radians taken for degrees put all the points near (0, 0), and a penalty hides that."""
    if 1 < reach.lat <= math.pi / 2 + 1e-6 and reach.lon <= 2 * math.pi + 1e-6:
        warn("lon and lat are in degrees, but these look like radians: convert with np.degrees")


def _per_point(name: str, value: ArrayLike, points: Points) -> Reals:
    array = reals(name, per_point(value, points.labels))
    if array.shape == (points.count,):
        return array
    try:
        return _flat(array, points.shape)
    except ValueError:
        raise ValueError(
            f"{name} has the shape {array.shape}, and the positions {points.shape}. "
            "It holds one number a point, which all signals share"
        ) from None


def _given_weights(points: Points, weights: ArrayLike | None, sigma: ArrayLike | None) -> Any:
    if weights is not None and sigma is not None:
        raise ValueError("give weights or sigma, not both: the weights are 1 / sigma**2")
    if sigma is None:
        return None if weights is None else _per_point("weights", weights, points)
    errors = _per_point("sigma", sigma, points)
    if (errors <= 0).any():
        raise ValueError(f"sigma holds {errors[errors <= 0][0]:g}; it must be above 0")
    with np.errstate(over="ignore"):
        return (1 / errors) ** 2


def weigh(points: Points, weights: ArrayLike | str | None, sigma: ArrayLike | None) -> Points:
    """`weights` is an array, "area" or "none". A missing weight or sigma drops its point."""
    by_area = isinstance(weights, str) and choice("weights", weights, ["none", "area"]) == 1
    given = _given_weights(points, None if isinstance(weights, str) else weights, sigma)
    if given is not None:
        missing = np.isnan(given)
        if points.unplaced is not None:
            missing |= points.unplaced
        points = dataclasses.replace(points, weights=given)
        points = points.without(missing) if missing.any() else points
    return dataclasses.replace(points, by_area=by_area)
