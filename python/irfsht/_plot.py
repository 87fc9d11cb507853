"""The figure of one signal, drawn with matplotlib."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import Numbers, Reals
from ._errors import require
from ._points import Points

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ._coefficients import Coefficients

_MOST_DOTS = 20_000
_ARROW_ROWS = 15


def _edges(rows: int) -> tuple[Reals, Reals]:
    """Of a global grid's cells, in degrees."""
    return np.linspace(-180, 180, 2 * rows + 1), np.linspace(-90, 90, rows + 1)


def _centres(rows: int) -> dict[str, Any]:
    lon, lat = ((edges[1:] + edges[:-1]) / 2 for edges in _edges(rows))
    return {"lon": lon, "lat": lat[:, None]}


def _colours(values: Reals, about_zero: bool) -> dict[str, Any]:
    if not about_zero:
        return {"cmap": "viridis"}
    reach = float(np.abs(values).max(initial=0)) or 1.0
    return {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach}


def _finish_map(axes: Any, title: str, coloured: Any) -> None:
    axes.set(title=title, xlim=(-180, 180), ylim=(-90, 90), aspect="equal")
    axes.set(xticks=range(-180, 181, 90), yticks=range(-90, 91, 45))
    axes.set(xlabel="longitude (degrees)", ylabel="latitude (degrees)")
    axes.figure.colorbar(coloured, cax=axes.inset_axes((1.03, 0, 0.03, 1)))


def _draw_map(axes: Any, title: str, values: Reals) -> None:
    colours = _colours(values, about_zero=values.min() < 0 < values.max())
    image = axes.imshow(values, origin="lower", extent=(-180, 180, -90, 90), **colours)
    _finish_map(axes, title, image)


def _draw_arrows(axes: Any, field: "Coefficients") -> None:
    where = _centres(_ARROW_ROWS)
    east, north = (component.real for component in field.east_north(**where))
    if east.any() or north.any():
        axes.quiver(where["lon"], where["lat"].ravel(), east, north, color="white", pivot="middle")


def _maps(field: "Coefficients") -> dict[str, Reals]:
    values = field(**_centres(min(max(2 * field.bandlimit, 90), 720)))
    if field.spin == 1:
        return {"Speed and direction": np.hypot(*values.real)}
    if field.spin == 2:
        return dict(zip("IQU" if field.pol else "QU", values.real, strict=True))
    if field.is_complex:
        return {"Real part": values.real, "Imaginary part": values.imag}
    return {"Field": values}


def _draw_spectrum(axes: Any, field: "Coefficients") -> None:
    labels = "TEB" if field.pol else "EB" if field.spin else ["signal"]
    spectra = np.atleast_2d(field.spectrum())
    lines = [
        axes.plot(np.where(power > 0, power, np.nan), ".-", label=label)[0]
        for label, power in zip(labels, spectra, strict=True)
    ]
    if field.errors is not None:
        noise = type(field)(field.errors, spin=field.spin, pol=field.pol).spectrum()
        for line, power in zip(lines, np.atleast_2d(noise), strict=True):
            style = {"color": line.get_color(), "label": f"noise in {line.get_label()}"}
            axes.plot(np.where(power > 0, power, np.nan), "--", **style)
    axes.set(title="Spectrum", xlabel="degree", ylabel="power")
    axes.set_yscale("log" if (spectra > 0).any() else "linear")
    axes.locator_params(axis="x", integer=True)
    if len(axes.lines) > 1:
        axes.legend()


def _draw_residuals(axes: Any, points: Points, residuals: Numbers) -> None:
    """`residuals` has a row for each component."""
    is_signed = len(residuals) == 1 and residuals.dtype.kind != "c"
    values = residuals[0] if is_signed else np.linalg.norm(residuals, axis=0)
    shown = np.flatnonzero(np.isfinite(values))
    if len(shown) > _MOST_DOTS:
        shown = np.random.default_rng(0).choice(shown, _MOST_DOTS, replace=False)
    lon, lat = (
        (np.degrees(points.phi[shown]) + 180) % 360 - 180,
        90 - np.degrees(points.theta[shown]),
    )
    size = min(max(20_000 / max(len(shown), 1), 2), 30)
    colours = _colours(values[shown], about_zero=is_signed)
    dots = axes.scatter(lon, lat, size, values[shown], linewidths=0, rasterized=True, **colours)
    _finish_map(axes, "Residuals" if is_signed else "Size of the residuals", dots)


def draw(
    field: "Coefficients", residuals: tuple[Points, Numbers] | None, figure: "Figure | None"
) -> "Figure":
    maps = _maps(field)
    rows = math.ceil((len(maps) + 1 + (residuals is not None)) / 2)
    if figure is None:
        pyplot = require("matplotlib.pyplot", "plot")
        figure = pyplot.figure(figsize=(11, 3.1 * rows), layout="constrained")
    panels = (figure.add_subplot(rows, 2, number + 1) for number in range(2 * rows))
    for title, values in maps.items():
        axes = next(panels)
        _draw_map(axes, title, values)
        if field.spin == 1:
            _draw_arrows(axes, field)
    if residuals is not None:
        _draw_residuals(next(panels), *residuals)
    _draw_spectrum(next(panels), field)
    return figure
