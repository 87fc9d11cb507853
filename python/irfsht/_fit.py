"""One fit, from what people hold."""

from typing import TYPE_CHECKING, Any, cast

from numpy.typing import ArrayLike

from ._arguments import bandlimit_of
from ._labelled import labelled_arrays, positions_of
from ._points import Points, Positions, points_at, warn_of_radians, weigh
from ._polarised import solve_polarised
from ._report import warn_of_doubts
from ._result import Fit
from ._settings import Options, settings_of
from ._solver import Solver
from ._values import from_east_north, signals_at

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _spin(values: Any, east: Any, north: Any, pol: bool, given: int | None) -> int | None:
    is_vector = east is not None or north is not None
    if (values is not None) == is_vector or (east is None) != (north is None):
        raise ValueError("give values, or both east= and north=")
    implied = 1 if is_vector else 2 if pol else given
    if given not in (None, implied) or (is_vector and pol):
        raise ValueError("east and north have spin 1, and pol has spin 2; they take no other")
    return implied


def _points_of(values: Any, positions: dict[str, Any], weights: Any, sigma: Any) -> Points:
    """A DataArray brings its own coordinates, and on a grid its cells' areas."""
    given = {name: value for name, value in positions.items() if value is not None}
    labelled = labelled_arrays(values)
    if labelled:
        given = positions_of(labelled[0], given)
    points = points_at(cast(Positions, given), labelled[0].dims if labelled else ())
    if "lon" in given:
        warn_of_radians(points)
    if weights is None and labelled and points.labels is not None and len(points.shape) > 1:
        weights = "area"
    return weigh(points, weights, sigma)


def fit(
    values: ArrayLike | None = None,
    lmax: int | None = None,
    *,
    bandlimit: int | None = None,
    lon: ArrayLike | None = None,
    lat: ArrayLike | None = None,
    theta: ArrayLike | None = None,
    phi: ArrayLike | None = None,
    xyz: ArrayLike | None = None,
    weights: ArrayLike | str | None = None,
    sigma: ArrayLike | None = None,
    east: ArrayLike | None = None,
    north: ArrayLike | None = None,
    pol: bool = False,
    residuals: bool = True,
    **options: "Unpack[Options]",
) -> Fit:
    """Finds spherical harmonic coefficients from samples, by weighted least squares.

    It minimises sum w |f - values|**2 + sum (smooth (l (l + 1))**2 + ridge + 1 / C_l) |a_lm|**2.

    Parameters
    ----------
    values
        Real or complex. The last axes are those of the positions, or one axis of all the points.
        With spin the axis before has the two components. Any further axes are signals. NaN, a mask
        or HEALPix's UNSEEN marks a value as missing from its own signal. An xarray DataArray
        brings its coordinates.
    lmax, bandlimit
        The highest degree, or that plus 1.
    lon, lat, theta, phi, xyz
        Longitude and latitude in degrees; or colatitude and longitude in radians; or vectors along
        a last axis of 3. Coordinates broadcast. With a DataArray they may be names.
    weights, sigma
        A weight or a standard error for each point. `weights="area"` weighs each by the area that
        it stands for, times 1 / sigma**2; a DataArray's grid gets that unless `weights="none"`.
    east, north
        A tangent vector field, in place of `values`.
    pol
        The values are I, Q and U, and the coefficients T, E and B, as in healpy.
    residuals
        False saves forming them, and their RMS.
    spin
        1 for components along (theta, phi), and 2 for (Q, U). The coefficients are E and B.
    degrees, lmin, mmax
        Fit only "even" degrees, those from lmin on, or orders up to mmax. The others are 0.
    smooth, ridge, prior
        The penalty. `smooth="auto"` chooses by generalised cross-validation. `prior` is C_l.
    tol, max_iterations
        When to stop: by default at a relative residual of 1e-12, or after 2000 iterations.
    engine, method, sampling, partition, passes, double_precision, instruction_set
        How to solve, which is otherwise chosen from the points. `passes=N` runs exactly N of the
        paper's plain passes over `partition`.
    check
        False skips the estimate of the condition number, so an undetermined fit may pass unseen.
    threads, memory_limit
        By default, what the machine offers. The limit is in bytes.
    progress
        True, False, or a function that takes a `Progress`. By default a long fit shows its
        progress in a terminal or a notebook.

    Raises
    ------
    UndeterminedError
        The samples do not determine the coefficients. A fit that is only ill-conditioned, or that
        has not converged, gives a `FitWarning`.

    References
    ----------
    U. Elahi, Z. Khalid, R. A. Kennedy and J. D. McEwen, "Iterative residual fitting for spherical
    harmonic transform of band-limited signals on the sphere", 2017, arXiv:1709.02503.

    Examples
    --------
    >>> lon, lat = [0, 90, 180, 270, 0, 0], [0, 0, 0, 0, 90, -90]
    >>> result = fit([3, 2, 1, 2, 2, 2], lmax=1, lon=lon, lat=lat)
    >>> float(result(lon=60, lat=0).round(12))
    2.5
    """
    options["spin"] = _spin(values, east, north, pol, options.get("spin"))
    polarised_prior = options.pop("prior", None) if pol else None
    settings = settings_of(bandlimit_of(lmax, bandlimit), options)
    positions = {"lon": lon, "lat": lat, "theta": theta, "phi": phi, "xyz": xyz}
    points = _points_of(east if values is None else values, positions, weights, sigma)
    if values is None:
        values = from_east_north(east, north, points)
    signals = signals_at(points, values, settings.spin, pol)
    if pol:
        solution = solve_polarised(settings, polarised_prior, points, signals, residuals)
    else:
        solution = Solver(settings, points).solve(signals, settings.penalty, residuals)
    warn_of_doubts(solution.report)
    return Fit(
        solution,
        settings,
        signal_shape=signals.leading_shape,
        is_complex=signals.is_complex,
        points=points,
        value_shape=signals.given_shape,
    )
