"""One fit, from what people hold."""

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ._arguments import bandlimit_of
from ._points import Positions, warn_of_radians
from ._polarised import solve_polarised
from ._report import warn_of_doubts
from ._result import Fit
from ._samples import samples_of, spin_of
from ._settings import Options, settings_of
from ._solver import Solver
from ._uncertainty import FitExtras, take_outputs

if TYPE_CHECKING:
    from typing_extensions import Unpack


class FitOptions(Options, FitExtras, total=False):
    pass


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
    **options: "Unpack[FitOptions]",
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
    errors, draws, scatter
        Standard errors; that many random draws from the fit's distribution; or only the degrees of
        freedom and the scatter s, which come with either. The covariance is s**2 / A, where A is
        the matrix of the normal equations.
    absolute_sigma, seed, error_draws
        Take s = 1; seed the draws; and estimate the errors from at least that many draws, where by
        default they are exact if the fit is small enough.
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
    options["spin"] = spin_of(values, east, north, pol, options.get("spin"))
    outputs, polarised_prior = take_outputs(options), options.pop("prior", None) if pol else None
    settings = settings_of(bandlimit_of(lmax, bandlimit), options)
    positions: Positions = {"lon": lon, "lat": lat, "theta": theta, "phi": phi, "xyz": xyz}
    others = {"east": east, "north": north, "weights": weights, "sigma": sigma}
    points, signals = samples_of(values, positions, spin=settings.spin, pol=pol, **others)
    warn_of_radians(points.reach())
    if pol:
        solution = solve_polarised(settings, polarised_prior, points, signals, outputs)
    else:
        solution = Solver(settings, points).solve(signals, settings.penalty, outputs)
    warn_of_doubts(solution.report)
    return Fit(
        solution,
        settings,
        signal_shape=signals.leading_shape,
        is_complex=signals.is_complex,
        points=points,
        value_shape=signals.given_shape,
    )
