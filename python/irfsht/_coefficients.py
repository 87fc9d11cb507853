"""Coefficients, and all that follows from them alone."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _hdf5, _layouts, _plot, _pyshtools
from ._arguments import Complexes, Numbers, Reals, complexes, integer, number, numeric
from ._errors import ConvergenceWarning, warn
from ._library import MAX_BANDLIMIT, call
from ._native import NativePlan
from ._points import Points, Positions, points_at
from ._settings import Degrees, is_even, settings_of
from ._values import component_shape

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

# irf_derivative's number, the spin that it takes, and the spin that it gives.
_DERIVATIVES = {
    "gradient": (0, 0, 1),
    "laplacian": (1, 0, 0),
    "divergence": (2, 1, 0),
    "vorticity": (3, 1, 0),
}


def coefficient_array(given: ArrayLike, components: tuple[int, ...]) -> Complexes:
    array = complexes("coefficients", given)
    _layouts.bandlimit_in(array)
    if array.shape[-1 - len(components) : -1] != components:
        raise ValueError(
            f"the coefficients have the shape {array.shape}; the axis before the last must hold "
            + ("E and B" if components == (2,) else "T, E and B")
        )
    return array


def _synthesize(
    coefficients: Complexes, draws: Complexes | None, spin: int, is_complex: bool, points: Points
) -> Numbers:
    """The values, or with draws their standard deviations: signals by components by points."""
    bandlimit = _layouts.bandlimit_in(coefficients)
    sets = np.ascontiguousarray(coefficients).reshape(-1, 2 if spin else 1, bandlimit**2)
    if points.count == 0 or bandlimit <= spin:
        return np.zeros((*sets.shape[:2], points.count), complex if is_complex else float)
    plan = NativePlan(settings_of(bandlimit, {"spin": spin}), points)
    if draws is None:
        return plan.synthesize(sets, is_complex)
    return plan.deviation(sets, draws.reshape(len(draws), *sets.shape).swapaxes(0, 1), is_complex)


class Coefficients:
    """Signals as sums of orthonormal harmonics Y_lm, with the Condon-Shortley phase.

    The last axis of `coefficients` runs over l**2 + l + m. With `spin` the axis before it holds E
    and B, and with `pol` T, E and B. Any further axes are signals. Unless `is_complex` says
    otherwise, the signals are real if their coefficients have that symmetry.

    >>> constant = Coefficients([2 * math.sqrt(math.pi)])
    >>> constant(lon=[0, 90], lat=45).round(12)
    array([1., 1.])
    """

    coefficients: Complexes
    errors: Complexes | None
    """Standard errors of the real and of the imaginary parts, shaped like `coefficients`."""
    draws: Complexes | None
    """Random draws from the fit's distribution, along a new first axis."""
    attributes: dict[str, Any]
    """What a file says besides: the record of the fit, a model's radius and so on."""

    def __init__(
        self,
        coefficients: ArrayLike,
        *,
        spin: int = 0,
        pol: bool = False,
        is_complex: bool | None = None,
        errors: ArrayLike | None = None,
        draws: ArrayLike | None = None,
        attributes: Mapping[str, Any] | None = None,
    ) -> None:
        self.spin, self.pol = integer("spin", spin, 0, 2), bool(pol)
        if self.pol and self.spin == 1:
            raise ValueError("polarisation has spin 2, not 1")
        self.spin = 2 if self.pol else self.spin
        self.coefficients = coefficient_array(coefficients, self._components)
        if is_complex is None:
            is_complex = not _layouts.is_real_signal(self.coefficients)
        self.is_complex = bool(is_complex)
        self.errors = None if errors is None else complexes("errors", errors)
        self.draws = None if draws is None else complexes("draws", draws)
        if self.errors is not None and self.errors.shape != self.coefficients.shape:
            raise ValueError("errors must have the shape of the coefficients")
        if self.draws is not None and self.draws.shape[1:] != self.coefficients.shape:
            raise ValueError("each draw must have the shape of the coefficients")
        self.attributes = dict(attributes or {})

    @property
    def _components(self) -> tuple[int, ...]:
        return component_shape(self.spin, self.pol)

    def _checked(self) -> Complexes:
        """The attribute is the user's to change, so it is checked before the library sees it."""
        return coefficient_array(self.coefficients, self._components)

    @property
    def bandlimit(self) -> int:
        return _layouts.bandlimit_in(self._checked())

    @property
    def lmax(self) -> int:
        return self.bandlimit - 1

    @property
    def signal_shape(self) -> tuple[int, ...]:
        """The leading axes; () for one signal."""
        return self._checked().shape[: -1 - len(self._components)]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Numbers:
        return self.coefficients.astype(dtype or np.complex128, copy=bool(copy))

    def _describe(self) -> str:
        count = " x ".join(map(str, self.signal_shape)) or "1"
        kind = "polarised" if self.pol else f"spin-{self.spin}" if self.spin else ""
        words = [count, "complex" if self.is_complex else "real", kind, "signal"]
        return f"lmax {self.lmax}, {' '.join(filter(None, words))}{'' if count == '1' else 's'}"

    def __repr__(self) -> str:
        extras = [name for name in ("errors", "draws") if getattr(self, name) is not None]
        suffix = f", with {' and '.join(extras)}" if extras else ""
        return f"<{type(self).__name__}: {self._describe()}{suffix}>"

    def _evaluate(self, points: Points, draws: Complexes | None = None) -> Numbers:
        coefficients = self._checked()
        parts: list[tuple[Any, int]] = [(..., self.spin)]
        if self.pol:
            parts = [(np.s_[..., :1, :], 0), (np.s_[..., 1:, :], 2)]
        values = [
            _synthesize(
                coefficients[part],
                None if draws is None else draws[part],
                spin,
                self.is_complex,
                points,
            )
            for part, spin in parts
        ]
        joined = np.concatenate(values, axis=1) if self.pol else values[0]
        return joined.reshape((*coefficients.shape[:-1], *points.shape))

    def __call__(self, **positions: "Unpack[Positions]") -> Numbers:
        """The values at `lon` and `lat` (degrees), `theta` and `phi` (radians), or `xyz`.

        Their axes are the signals', any components', and then the positions'. The components are
        along (theta, phi) for spin 1, (Q, U) for spin 2, and (I, Q, U) with `pol`.
        """
        return self._evaluate(points_at(positions))

    def deviation(self, **positions: "Unpack[Positions]") -> Numbers:
        """The standard deviation of the values there. N draws give it to 1 / sqrt(2 N) of itself.

        For a complex signal it holds those of the real and of the imaginary part.
        """
        draws = None if self.draws is None else complexes("draws", self.draws)
        if draws is None or draws.shape[1:] != self._checked().shape:
            raise ValueError("a deviation needs draws of the coefficients: fit with draws=100")
        return self._evaluate(points_at(positions), draws)

    def east_north(self, **positions: "Unpack[Positions]") -> tuple[Numbers, Numbers]:
        """The eastward and northward components of a vector field."""
        if self.spin != 1:
            raise ValueError("only a vector field, of spin 1, has an east and a north")
        south, east = np.moveaxis(self(**positions), len(self.signal_shape), 0)
        return east, -south

    def spectrum(self, *, per_mode: bool = False) -> Reals:
        """Each degree's part of the mean square; or with `per_mode`, C_l as in healpy.alm2cl."""
        sets, bandlimit = self._checked(), self.bandlimit
        spectrum = np.empty((*sets.shape[:-1], bandlimit))
        if sets.size:
            count = math.prod(sets.shape[:-1])
            call("irf_spectrum", bool(per_mode), bandlimit, count, sets, spectrum)
        return spectrum

    def _derive(self, name: str, radius: float) -> "Coefficients":
        derivative, takes, gives = _DERIVATIVES[name]
        if self.spin != takes:
            raise ValueError(f"the {name} is taken of a {'vector' if takes else 'scalar'} field")
        radius, bandlimit = number("radius", radius), self.bandlimit

        def derived(given: ArrayLike) -> Complexes:
            array = coefficient_array(given, self._components)
            leading = array.shape[: -1 - len(self._components)]
            if array.shape[-1] != bandlimit**2:
                raise ValueError("each draw must have the shape of the coefficients")
            result = np.empty((*leading, *component_shape(gives), bandlimit**2), np.complex128)
            if result.size:
                call("irf_derive", derivative, radius, bandlimit, math.prod(leading), array, result)
            return result

        draws = None if self.draws is None else derived(self.draws)
        return Coefficients(
            derived(self.coefficients), spin=gives, is_complex=self.is_complex, draws=draws
        )

    def gradient(self, radius: float = 1) -> "Coefficients":
        """The vector field of a scalar's slopes, on a sphere of that radius."""
        return self._derive("gradient", radius)

    def laplacian(self, radius: float = 1) -> "Coefficients":
        """Of a scalar, along the surface of a sphere of that radius."""
        return self._derive("laplacian", radius)

    def divergence(self, radius: float = 1) -> "Coefficients":
        """Of a vector field, on a sphere of that radius."""
        return self._derive("divergence", radius)

    def vorticity(self, radius: float = 1) -> "Coefficients":
        """Of a vector field, on a sphere of that radius; positive where it turns anticlockwise."""
        return self._derive("vorticity", radius)

    def _one_signal(self, signal: int | Sequence[int]) -> tuple[Any, ...]:
        """A flat number or an index for each leading axis, as an index."""
        shape = self.signal_shape
        if isinstance(signal, Sequence):
            signal = int(np.ravel_multi_index(tuple(signal), shape))
        return np.unravel_index(integer("signal", signal, 0, math.prod(shape) - 1), shape)

    def _plotted_residuals(self, signal: tuple[Any, ...]) -> tuple[Points, Numbers] | None:
        return None

    def plot(self, signal: int | Sequence[int] = 0, *, figure: "Figure | None" = None) -> "Figure":
        """Draws one signal's map and spectrum, and a fit's residuals, with matplotlib."""
        chosen = self._one_signal(signal)
        one = Coefficients(
            self._checked()[chosen],
            spin=self.spin,
            pol=self.pol,
            is_complex=self.is_complex,
            errors=None if self.errors is None else self.errors[chosen],
        )
        return _plot.draw(one, self._plotted_residuals(chosen), figure)

    def to_real(
        self, basis: str, *, norm: str = "ortho", degrees: Degrees | None = None
    ) -> Numbers:
        """The coefficients in a real basis: "mrtrix", "dipy" or "acn" (ambisonics).

        "descoteaux" and "tournier-legacy" are dipy's other two. `norm` is "ortho", "4pi" ("n3d"),
        "schmidt" ("sn3d") or "unnormalized". With `degrees="even"`, (l, m) stands at
        l (l + 1) / 2 + m; that is the default in the bases of MRI when the odd degrees are all 0.
        A complex signal has complex coefficients in a real basis too.
        """
        convention, array = _layouts.real_convention(basis, norm), self._checked()
        if degrees is None:
            degrees = "all" if basis == "acn" or self._has_odd_degrees() else "even"
        real = _layouts.to_real(array, convention, is_even(degrees))
        if self.is_complex:
            return real + 1j * _layouts.to_real(-1j * array, convention, is_even(degrees))
        return real

    def _has_odd_degrees(self) -> bool:
        return _layouts.has_odd_degrees(self._checked())

    @staticmethod
    def from_real(
        real: ArrayLike,
        basis: str,
        *,
        norm: str = "ortho",
        degrees: Degrees | None = None,
        spin: int = 0,
    ) -> "Coefficients":
        """The inverse of `to_real`. The number of coefficients tells which degrees they are."""
        array, convention = numeric("real", real), _layouts.real_convention(basis, norm)
        if degrees is None:
            count = array.shape[-1] if array.ndim else 0
            usual = basis != "acn"
            only_other = _layouts.real_bandlimit(count, not usual) is not None
            only_other &= _layouts.real_bandlimit(count, usual) is None
            degrees = "even" if usual != only_other else "all"
        coefficients = _layouts.from_real(array, convention, is_even(degrees))
        return Coefficients(coefficients, spin=spin, is_complex=array.dtype.kind == "c")

    def to_healpy(self) -> Complexes:
        """The alm of healpy and ducc0, on the last axis."""
        if self.is_complex:
            raise ValueError("healpy's layout holds only real signals; these are complex")
        return _layouts.to_healpy(self._checked(), self.lmax)

    @staticmethod
    def from_healpy(
        alm: ArrayLike, *, mmax: int | None = None, spin: int = 0, pol: bool = False
    ) -> "Coefficients":
        """From healpy's or ducc0's alm. Give `mmax` if they stop short of lmax."""
        array = complexes("alm", alm)
        count = array.shape[-1] if array.ndim else 0
        if mmax is None:
            lmax = mmax = max((math.isqrt(8 * count + 1) - 3) // 2, 0)
        else:
            mmax = integer("mmax", mmax, 0, MAX_BANDLIMIT - 1)
            lmax = (count + mmax * (mmax + 1) // 2) // (mmax + 1) - 1
        if not mmax <= lmax < MAX_BANDLIMIT or 2 * count != (mmax + 1) * (2 * lmax + 2 - mmax):
            raise ValueError(f"alm has the shape {array.shape}, which suits no lmax; check mmax")
        coefficients = _layouts.from_healpy(array, lmax, mmax)
        return Coefficients(coefficients, spin=spin, pol=pol, is_complex=False)

    def to_pyshtools(self, *, normalization: str = "4pi", csphase: int = 1) -> Any:
        """A pyshtools.SHCoeffs, with any errors; a list of them for several signals."""
        if self.spin:
            raise ValueError("pyshtools' coefficients are of scalars; this field has spin")
        return _pyshtools.export(
            self._checked(), self.errors, self.is_complex, normalization, csphase
        )

    @staticmethod
    def from_pyshtools(
        source: Any, *, normalization: str | None = None, csphase: int | None = None
    ) -> "Coefficients":
        """From a pyshtools.SHCoeffs, which states its convention, or from a real array `cilm`.

        An array is taken to be 4pi-normalized without the Condon-Shortley phase, unless the
        keywords say otherwise.
        """
        coefficients, errors, is_complex = _pyshtools.take(source, normalization, csphase)
        return Coefficients(coefficients, is_complex=is_complex, errors=errors)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the program's HDF5, through h5py. A failure leaves an earlier file whole."""
        _hdf5.save(self, os.fspath(path))

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Coefficients":
        """Reads the program's HDF5, through h5py. `irf convert` makes it from other formats."""
        loaded = Coefficients(**_hdf5.load(os.fspath(path)))
        if loaded.attributes.get("stop_reason") == "limit":
            warn(f"{path} holds an estimate that had not converged", ConvergenceWarning)
        return loaded
