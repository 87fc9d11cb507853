"""The program's HDF5 files of coefficients, as docs/formats.md describes them."""

import contextlib
import math
import os
import shutil
import uuid
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import Complexes, complexes, integer
from ._errors import require
from ._layouts import bandlimit_in, is_real_signal

if TYPE_CHECKING:
    from ._coefficients import Coefficients

_NEWEST_VERSION = 2
# These describe the arrays, so they are never taken from `attributes`.
_STRUCTURE = {"format_version", "bandlimit", "signal_type", "spin", "components", "signal_shape"}
_NO_FIT = {
    "stop_reason": "none",
    "iterations": 0,
    "rms_residual": math.nan,
    "condition_estimate": math.nan,
}


@contextlib.contextmanager
def writing(path: str) -> Iterator[Any]:
    """An h5py file that takes the place of `path`, or of what it links to, once it is whole."""
    h5py = require("h5py", "saving")
    target = os.path.realpath(path)
    if os.path.exists(target) and not os.path.isfile(target):
        raise ValueError(f"{path} is not a regular file")
    temporary = os.path.join(os.path.dirname(target), f".irf-{uuid.uuid4().hex}.tmp")
    try:
        with open(temporary, "x+b") as stream:
            with h5py.File(stream, "w") as file:
                yield file
            stream.flush()
            os.fsync(stream.fileno())
        if os.path.exists(target):
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        error.filename = path
        raise
    finally:
        with contextlib.suppress(OSError):
            os.remove(temporary)


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.size == 1:
        value = value.item()
    return value.decode(errors="replace") if isinstance(value, bytes) else value


@contextlib.contextmanager
def reading(path: str) -> Iterator[tuple[Any, dict[str, Any]]]:
    """An h5py file of a version that we know, and its root's attributes. Errors name the file."""
    h5py = require("h5py", "loading")
    if os.path.isfile(path) and os.access(path, os.R_OK) and not h5py.is_hdf5(path):
        raise ValueError(f"{path} is not an HDF5 file; `irf convert` makes one from other formats")
    with h5py.File(path, "r") as file:
        try:
            attributes = {name: _plain(value) for name, value in file.attrs.items()}
            version = attributes.get("format_version", 1)
            if version not in range(1, _NEWEST_VERSION + 1):
                raise ValueError(f"its format_version is {version}, which this release cannot read")
            yield file, attributes
        except (ValueError, TypeError) as error:
            raise ValueError(f"{path}: {error}") from None


def shape_attribute(shape: tuple[int, ...]) -> dict[str, Any]:
    """The program knows only how many signals there are."""
    return {"signal_shape": shape} if len(shape) > 1 or shape == (1,) else {}


def signal_shape(attributes: dict[str, Any], count: int) -> tuple[int, ...]:
    shape = tuple(integer("signal_shape", n) for n in np.ravel(attributes.get("signal_shape", ())))
    return shape if math.prod(shape) == count else () if count == 1 else (count,)


def _columns(array: Complexes, flatten: bool) -> Complexes:
    columns = array.reshape(-1, array.shape[-1]).T
    return columns[:, 0] if flatten and columns.shape[1] == 1 else columns


def save(source: "Coefficients", path: str) -> None:
    if source.spin and source.is_complex:
        raise ValueError("a file holds only real fields with spin; save the two parts apart")
    if source.coefficients.size == 0 or not np.isfinite(source.coefficients).all():
        raise ValueError("a file needs at least one signal, and finite coefficients")
    attributes = _NO_FIT | {n: v for n, v in source.attributes.items() if n not in _STRUCTURE}
    attributes["format_version"] = 2 if source.spin else 1
    attributes["bandlimit"] = source.bandlimit
    attributes["signal_type"] = "complex" if source.is_complex else "real"
    if source.spin:
        attributes |= {"spin": source.spin, "components": "TEB" if source.pol else "EB"}
    attributes |= shape_attribute(source.signal_shape)
    with writing(path) as file:
        file.attrs.update(attributes)
        arrays = {
            "coefficients": source.coefficients,
            "sigma": source.errors,
            "draws": source.draws,
        }
        for name, array in arrays.items():
            if array is not None:
                file.create_dataset(name, data=_columns(array, name != "draws"), track_times=False)
        if source.spin:
            file["coefficients"].attrs["spin"] = source.spin


def _sets(file: Any, name: str) -> Complexes:
    """A row for each of a dataset's columns."""
    dataset = file[name]
    if getattr(dataset, "ndim", 0) not in (1, 2) or dataset.size == 0:
        raise ValueError(f"/{name} must have L**2 rows, and a column for each signal")
    sets = np.atleast_2d(complexes(f"/{name}", dataset[()].T))
    bandlimit_in(sets)
    if not np.isfinite(sets).all():
        raise ValueError(f"/{name} holds something that is not a finite number")
    return sets


def _shape(sets: Complexes, spin: Any, attributes: dict[str, Any]) -> tuple[int, ...]:
    components = attributes.get("components", "EB")
    if spin not in (0, 1, 2) or components not in ("EB", "TEB") or (components, spin) == ("TEB", 1):
        raise ValueError(f"there is no field of spin {spin} with the components {components}")
    tail = (len(components),) if spin else ()
    count, left = divmod(len(sets), math.prod(tail))
    if left:
        raise ValueError(f"its {len(sets)} columns do not make whole sets of {components}")
    return (*signal_shape(attributes, count), *tail, sets.shape[1])


def load(path: str) -> dict[str, Any]:
    """The arguments of Coefficients."""
    with reading(path) as (file, attributes):
        if "coefficients" not in file:
            raise ValueError("it has no /coefficients")
        sets = _sets(file, "coefficients")
        if attributes.get("bandlimit", bandlimit_in(sets)) != bandlimit_in(sets):
            raise ValueError("/coefficients needs as many rows as the square of the bandlimit")
        spin = attributes.get("spin", _plain(file["coefficients"].attrs.get("spin", 0)))
        shape = _shape(sets, spin, attributes)
        return {
            "coefficients": sets.reshape(shape),
            "spin": int(spin),
            "pol": bool(spin) and shape[-2] == 3,
            "is_complex": attributes.get("signal_type") == "complex" or not is_real_signal(sets),
            "errors": _sets(file, "sigma").reshape(shape) if "sigma" in file else None,
            "draws": _sets(file, "draws").reshape(-1, *shape) if "draws" in file else None,
            "attributes": {n: v for n, v in attributes.items() if n not in _STRUCTURE},
        }
