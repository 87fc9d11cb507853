"""How points cover the sphere."""

import math
from ctypes import c_double
from typing import TYPE_CHECKING, NamedTuple

from . import _structures
from ._arguments import Reals
from ._library import call, library
from ._points import Positions, points_at, weigh

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Gap(NamedTuple):
    """A circle with no point in it; all three are in degrees."""

    lon: float
    lat: float
    radius: float


def gap_at(theta: float, phi: float, radius: float) -> Gap:
    return Gap(math.degrees(phi), 90 - math.degrees(theta), math.degrees(radius))


def largest_gap(**positions: "Unpack[Positions]") -> Gap:
    """The largest circle on the sphere that holds none of the points, found by a search."""
    points = points_at(positions)
    theta, phi, radius = c_double(), c_double(), c_double()
    call("irf_largest_gap", points.structure(), theta, phi, radius)
    return gap_at(theta.value, phi.value, radius.value)


def area_weights(**positions: "Unpack[Positions]") -> Reals:
    """The area that each point stands for, scaled to average 1, in the shape of the positions."""
    points = weigh(points_at(positions), "area", None).with_areas()
    assert points.weights is not None
    return points.weights.reshape(points.shape)


class Survey(NamedTuple):
    layout: str
    """One of "scattered", "equiangular", "gaussian", "healpix" and "rings"."""
    ring_count: int
    density_ratio: float
    """The density of points at its 95th percentile over that at its 5th."""
    is_uneven: bool
    """Equal weights would favour some regions greatly, so consider `weights="area"`."""


def survey(**positions: "Unpack[Positions]") -> Survey:
    """What kind of grid the points form, if any, and how even they are."""
    points, found = points_at(positions), _structures.Survey()
    call("irf_survey_points", points.structure(), found)
    layout = library.irf_layout_name(found.layout).decode()
    return Survey(layout, found.ring_count, found.density_ratio, bool(found.is_uneven))
