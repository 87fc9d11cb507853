"""A plan's options, checked and put as the library takes them."""

import dataclasses
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _structures
from ._arguments import Reals, choice, integer, is_word, number, reals
from ._library import library, names
from ._partition import Partition, PartitionChoice, builtin_name
from ._progress import ProgressChoice

Smooth: TypeAlias = float | Literal["auto"]
Degrees: TypeAlias = Literal["all", "even"]


class Options(TypedDict, total=False):
    """The keywords that `fit` and `Plan` share. None leaves any of them at its default."""

    spin: int | None
    degrees: Degrees | None
    lmin: int | None
    mmax: int | None
    smooth: Smooth | None
    ridge: float | None
    prior: ArrayLike | None
    engine: str | None
    method: str | None
    sampling: str | None
    partition: PartitionChoice | None
    passes: int | None
    tol: float | None
    max_iterations: int | None
    check: bool | None
    double_precision: bool | None
    instruction_set: str | None
    memory_limit: int | None
    threads: int | None
    progress: ProgressChoice


@dataclasses.dataclass(frozen=True, eq=False)
class Penalty:
    smooth: Smooth = 0.0
    ridge: float = 0.0
    prior: Reals | None = None
    """C_l, a row for each component."""

    def before_choice(self) -> "Penalty":
        return dataclasses.replace(self, smooth=0.0) if self.smooth == "auto" else self


@dataclasses.dataclass(frozen=True, eq=False)
class Settings:
    bandlimit: int
    fields: dict[str, Any]
    """Those of irf_options that are not 0, but for the penalty and the pointers."""
    penalty: Penalty
    partition: PartitionChoice | None
    progress: ProgressChoice

    @property
    def spin(self) -> int:
        return int(self.fields.get("spin", 0))

    @property
    def components(self) -> int:
        return 2 if self.spin else 1

    def structure(self, **more: Any) -> _structures.Options:
        return _structures.Options(**self.fields, **more)

    def with_penalty(
        self, smooth: Smooth | None, ridge: float | None, prior: ArrayLike | None
    ) -> "Settings":
        """None keeps what there is."""
        changes: dict[str, Any] = {}
        if smooth is not None:
            changes["smooth"] = "auto" if is_word(smooth, "auto") else number("smooth", smooth)
        if ridge is not None:
            changes["ridge"] = number("ridge", ridge)
        if prior is not None:
            changes["prior"] = _prior(prior, self.components, self.bandlimit)
        return dataclasses.replace(self, penalty=dataclasses.replace(self.penalty, **changes))


def _prior(prior: ArrayLike, components: int, bandlimit: int) -> Reals:
    """Degrees beyond the fit's are not needed. One spectrum may serve both E and B."""
    spectra = np.atleast_2d(reals("prior", prior))
    if spectra.shape[:-1] not in ((1,), (components,)) or spectra.shape[-1] < bandlimit:
        raise ValueError(
            f"prior has the shape {np.shape(prior)}; it needs C_l for each degree from 0 to "
            f"{bandlimit - 1}" + (", in one row or in rows for E and B" if components > 1 else "")
        )
    return np.broadcast_to(spectra[:, :bandlimit], (components, bandlimit)).copy()


def is_even(degrees: Degrees) -> bool:
    return choice("degrees", degrees, ["all", "even"]) == 1


def _field(name: str, value: Any, lmax: int) -> tuple[str, Any]:
    """A keyword as a field of irf_options."""
    match name:
        case "spin":
            return name, integer(name, value, 0, 2)
        case "degrees":
            return "even_degrees", is_even(value)
        case "lmin":
            return name, integer(name, value, 0, lmax)
        case "mmax":
            return "order_limit", integer(name, value, 0, lmax) + 1
        case "engine" | "method" | "sampling":
            return name, choice(name, value, names(getattr(library, f"irf_{name}_name")))
        case "passes" | "max_iterations":
            return name, integer(name, value, 1)
        case "threads":
            return name, integer(name, value, 0, 1024)
        case "memory_limit":
            return name, integer(name, value, 1, 2**63)
        case "tol":
            return "tolerance", number(name, value, 1e-30, 1)
        case "check":
            return "skip_check", not value
        case "double_precision":
            return name, bool(value)
        case "instruction_set":
            choice(name, value, ["avx512", "avx2", "portable"])
            return name, value.encode()
    raise TypeError(f"unexpected keyword argument {name!r}")


def settings_of(bandlimit: int, options: Options) -> Settings:
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given: dict[str, Any] = {name: value for name, value in options.items() if value is not None}
    penalty = [given.pop(name, None) for name in ("smooth", "ridge", "prior")]
    partition, progress = given.pop("partition", None), given.pop("progress", None)
    if partition is not None and not isinstance(partition, Partition):
        partition = builtin_name(partition)
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise TypeError(f"progress must be True, False or a function, not {progress!r}")
    fields = dict(_field(name, value, bandlimit - 1) for name, value in given.items())
    fields = {name: value for name, value in fields.items() if value}
    if "passes" in fields and fields.keys() & {"method", "tolerance", "max_iterations"}:
        raise ValueError("method, tol and max_iterations do not apply to a fixed number of passes")
    return Settings(bandlimit, fields, Penalty(), partition, progress).with_penalty(*penalty)
