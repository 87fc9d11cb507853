"""Partitions of the basis: the blocks that a pass fits in turn."""

import copy
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Complexes, bandlimit_of, choice, complexes, integer
from ._handle import Handle
from ._library import call, library, names
from ._points import Points, Positions, points_at

if TYPE_CHECKING:
    from typing_extensions import Unpack


def partitions() -> dict[str, str]:
    """The built-in partitions and their descriptions. The first four are the paper's choices."""
    descriptions = names(library.irf_partition_builtin_description)
    return dict(zip(names(library.irf_partition_builtin_name), descriptions, strict=True))


def builtin_name(name: str | int) -> str:
    known = list(partitions())
    if not isinstance(name, str):
        return known[integer("partition", name, 1, 4) - 1]
    return [*known[:4], *known][choice("partition", name, ["1", "2", "3", "4", *known])]


def _create_builtin(bandlimit: int, name: str, points: Points | None) -> Handle:
    where = None if points is None else points.structure()
    handle = Handle(library.irf_partition_destroy)
    return handle.create("irf_partition_create", name.encode(), bandlimit, where)


def _create_custom(bandlimit: int, labels: NDArray[np.uintp], basis: Complexes | None) -> Handle:
    handle = Handle(library.irf_partition_destroy)
    if basis is None:
        return handle.create("irf_partition_create_from_labels", bandlimit, labels)
    return handle.create("irf_partition_create_from_basis", bandlimit, labels, basis)


class Partition:
    """A split of the harmonics up to `lmax` into orthogonal blocks.

    `name` is one of `partitions()`, or 1 to 4 for the paper's choices. Only a partition that adapts
    to the samples needs their positions.

    >>> Partition(1, lmax=2).block_sizes
    [1, 3, 5]
    """

    def __init__(self, name: str | int, lmax: int, **positions: "Unpack[Positions]") -> None:
        points = points_at(positions).owned() if positions else None
        self._make(_create_builtin, bandlimit_of(lmax), builtin_name(name), points)

    def _make(self, create: Callable[..., Handle], bandlimit: int, *arguments: Any) -> "Partition":
        self._recipe, self._bandlimit = (create, bandlimit, *arguments), bandlimit
        self._handle = create(bandlimit, *arguments)
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe

    def __setstate__(self, recipe: tuple[Any, ...]) -> None:
        """Arrays that came over a network need not be aligned, but their copies are."""
        self._make(*copy.deepcopy(recipe))

    @classmethod
    def from_labels(cls, labels: ArrayLike, basis: ArrayLike | None = None) -> "Partition":
        """The harmonic at index l**2 + l + m goes to the block `labels[index]`, counted from 0.

        With `basis`, an orthonormal matrix, its rows take the place of the harmonics.
        """
        blocks = np.asarray(labels)
        bandlimit = math.isqrt(blocks.size)
        if blocks.dtype.kind not in "iu" or blocks.shape != (bandlimit**2,) or (blocks < 0).any():
            raise ValueError("labels must be (lmax + 1)**2 integers, none of them negative")
        vectors = None if basis is None else complexes("basis", basis).copy()
        if vectors is not None and vectors.shape != (blocks.size, blocks.size):
            raise ValueError(f"basis has the shape {vectors.shape}, not {(blocks.size,) * 2}")
        return cls.__new__(cls)._make(_create_custom, bandlimit, blocks.astype(np.uintp), vectors)

    @property
    def lmax(self) -> int:
        return self._bandlimit - 1

    @property
    def name(self) -> str:
        return str(library.irf_partition_name(self._handle.address).decode())

    @property
    def block_sizes(self) -> list[int]:
        return [library.irf_partition_block_size(self._handle.address, k) for k in range(len(self))]

    def __len__(self) -> int:
        return int(library.irf_partition_block_count(self._handle.address))

    def _size(self, block: int) -> int:
        block = integer("block", block, 0, len(self) - 1)
        return int(library.irf_partition_block_size(self._handle.address, block))

    def indices(self, block: int) -> NDArray[np.intp]:
        """Where a block's harmonics stand among the coefficients."""
        size = self._size(block)
        found = library.irf_partition_block_indices(self._handle.address, block)
        if not found:
            raise ValueError(f"the blocks of {self.name!r} are not sets of harmonics; use basis()")
        return np.array(found[:size], np.intp)

    def basis(self, block: int) -> Complexes:
        """A block's orthonormal vectors, a row of coefficients each."""
        vectors = np.empty((self._size(block), self._bandlimit**2), np.complex128)
        call("irf_partition_block_basis", self._handle.address, block, vectors)
        return vectors

    def __repr__(self) -> str:
        return f"<Partition {self.name!r}: lmax {self.lmax}, {len(self)} blocks>"


PartitionChoice: TypeAlias = Partition | str | int


def partition_handle(partition: PartitionChoice, bandlimit: int, points: Points) -> Handle:
    if isinstance(partition, Partition):
        return partition._handle
    return _create_builtin(bandlimit, builtin_name(partition), points)
