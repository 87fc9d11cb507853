"""Loads libirf and calls it. ctypes releases the GIL for the length of each call."""

import ctypes
import itertools
import os
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UndeterminedError
from ._structures import Error, RealConvention

MAX_BANDLIMIT = 4096
CONDITION_WARN = 1e3

OK, INVALID, NO_MEMORY, TOO_LARGE, UNDETERMINED, NOT_CONVERGED, CANCELLED = range(7)


def address(array: NDArray[Any] | None) -> int | None:
    """For a struct's field. The caller keeps the array alive."""
    if array is None:
        return None
    if not (array.flags.c_contiguous and array.flags.aligned):
        raise ValueError("the library takes only contiguous, aligned arrays")
    return array.ctypes.data


class Pointer:
    """Any pointer argument: an array, a ctypes object to refer to, an address or None."""

    @staticmethod
    def from_param(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return c_void_p(address(value))
        return c_void_p(value) if value is None or isinstance(value, int) else ctypes.byref(value)


# Functions that return a status, with their arguments before the last, which is the error.
_FALLIBLE: dict[str, list[Any]] = {
    "irf_harmonics": [c_int, c_double, c_double, Pointer],
    "irf_sampler_nearest_count": [c_char_p, c_size_t, Pointer, Pointer],
    "irf_sample": [c_char_p, c_size_t, Pointer, Pointer, Pointer],
    "irf_largest_gap": [Pointer, Pointer, Pointer, Pointer],
    "irf_survey_points": [Pointer, Pointer],
    "irf_area_weights": [Pointer, Pointer, Pointer],
    "irf_partition_create": [Pointer, c_char_p, c_int, Pointer],
    "irf_partition_create_from_labels": [Pointer, c_int, Pointer],
    "irf_partition_create_from_basis": [Pointer, c_int, Pointer, Pointer],
    "irf_partition_block_basis": [Pointer, c_size_t, Pointer],
    "irf_check_size": [c_int, c_size_t, c_size_t, Pointer],
    "irf_plan_create": [Pointer, c_int, Pointer, Pointer],
    "irf_plan_set_penalty": [Pointer, c_double, c_double],
    "irf_plan_set_prior": [Pointer, Pointer],
    "irf_fit_signals": [Pointer, Pointer, Pointer],
    "irf_choose_smooth_real": [Pointer, c_size_t, Pointer, Pointer],
    "irf_choose_smooth_complex": [Pointer, c_size_t, Pointer, Pointer],
    "irf_synthesize_real": [Pointer, c_size_t, Pointer, Pointer],
    "irf_synthesize_complex": [Pointer, c_size_t, Pointer, Pointer],
    "irf_adjoint_real": [Pointer, c_size_t, Pointer, Pointer],
    "irf_adjoint_complex": [Pointer, c_size_t, Pointer, Pointer],
    "irf_passes_create": [Pointer, Pointer],
    "irf_passes_start": [Pointer, Pointer, Pointer],
    "irf_passes_residual": [Pointer, Pointer, Pointer],
    "irf_to_real": [RealConvention, c_int, c_int, c_size_t, Pointer, Pointer],
    "irf_from_real": [RealConvention, c_int, c_int, c_size_t, Pointer, Pointer],
    "irf_spectrum": [c_int, c_int, c_size_t, Pointer, Pointer],
    "irf_derive": [c_int, c_double, c_int, c_size_t, Pointer, Pointer],
    "irf_find_uncertainty": [Pointer, Pointer, Pointer],
    "irf_synthesize_deviation": [Pointer, c_int, Pointer, c_size_t, Pointer, Pointer],
    "irf_diagnose": [Pointer, Pointer],
    "irf_moments_create": [Pointer, c_int, Pointer],
    "irf_moments_add": [Pointer, Pointer, Pointer],
    "irf_moments_merge": [Pointer, Pointer],
    "irf_moments_record_input": [Pointer, c_char_p, c_char_p],
    "irf_moments_means": [Pointer, Pointer],
    "irf_moments_export": [Pointer, Pointer, Pointer],
    "irf_moments_import": [Pointer, Pointer, Pointer],
    "irf_plan_create_from_moments": [Pointer, c_int, Pointer, Pointer, Pointer, Pointer],
}

# The others: the result's type, then the arguments'.
_INFALLIBLE: dict[str, list[Any]] = {
    "irf_version": [c_char_p],
    "irf_engine_name": [c_char_p, c_int],
    "irf_method_name": [c_char_p, c_int],
    "irf_sampling_name": [c_char_p, c_int],
    "irf_stop_reason_name": [c_char_p, c_int],
    "irf_layout_name": [c_char_p, c_int],
    "irf_cause_name": [c_char_p, c_int],
    "irf_real_basis_name": [c_char_p, c_int],
    "irf_normalization_name": [c_char_p, c_int],
    "irf_real_count": [c_size_t, c_int, c_int],
    "irf_sampler_name": [c_char_p, c_size_t],
    "irf_sampler_description": [c_char_p, c_size_t],
    "irf_partition_builtin_name": [c_char_p, c_size_t],
    "irf_partition_builtin_description": [c_char_p, c_size_t],
    "irf_partition_name": [c_char_p, Pointer],
    "irf_partition_block_count": [c_size_t, Pointer],
    "irf_partition_block_size": [c_size_t, Pointer, c_size_t],
    "irf_partition_block_indices": [ctypes.POINTER(c_size_t), Pointer, c_size_t],
    "irf_partition_destroy": [None, Pointer],
    "irf_plan_unknowns": [c_size_t, Pointer],
    "irf_plan_destroy": [None, Pointer],
    "irf_passes_step": [None, Pointer],
    "irf_passes_coefficients": [None, Pointer, Pointer],
    "irf_passes_destroy": [None, Pointer],
    "irf_moments_describe": [None, Pointer, Pointer],
    "irf_moments_input_name": [c_char_p, Pointer, c_size_t],
    "irf_moments_input_key": [c_char_p, Pointer, c_size_t],
    "irf_moments_destroy": [None, Pointer],
}


def _load() -> ctypes.CDLL:
    """OpenMP and OpenBLAS read their settings only as they load, so these last just that long.

    GCC's OpenMP otherwise spins for milliseconds at each barrier, which is ruinous when processes
    share cores. libirf never uses OpenBLAS's workers. NumPy's own copy is loaded already.
    """
    settings = {"OPENBLAS_NUM_THREADS": "1"}
    if not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys():
        settings["GOMP_SPINCOUNT"] = "3000"
    path = os.environ.get("IRFSHT_LIBRARY") or str(resources.files("irfsht") / "libirfsht.so")
    before = {name: os.environ[name] for name in settings if name in os.environ}
    os.environ.update(settings)
    try:
        return ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"irfsht cannot load its C library: {error}") from error
    finally:
        for name in settings:
            del os.environ[name]
        os.environ.update(before)


def _declare(loaded: ctypes.CDLL) -> None:
    fallible = {name: [c_int, *arguments, Pointer] for name, arguments in _FALLIBLE.items()}
    for name, (result, *arguments) in (fallible | _INFALLIBLE).items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments


library = _load()
_declare(library)

_EXCEPTIONS: dict[int, type[BaseException]] = {
    INVALID: ValueError,
    NO_MEMORY: MemoryError,
    TOO_LARGE: MemoryError,
    UNDETERMINED: UndeterminedError,
    CANCELLED: KeyboardInterrupt,
}


def call(name: str, *arguments: Any) -> int:
    """Returns OK or NOT_CONVERGED, and raises what any other status stands for."""
    error = Error()
    status: int = getattr(library, name)(*arguments, error)
    if status not in (OK, NOT_CONVERGED):
        raise _EXCEPTIONS.get(status, RuntimeError)(error.message.decode(errors="replace"))
    return status


def names(name_of: Callable[[int], bytes | None]) -> list[str]:
    """All that a function such as irf_method_name gives, in the order of their numbers."""
    found = itertools.takewhile(bool, map(name_of, itertools.count()))
    return [name.decode(errors="surrogateescape") for name in found if name]
