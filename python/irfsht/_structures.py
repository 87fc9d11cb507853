"""The C API's structs, field for field. A test compares their layout with the headers'."""

import ctypes
from ctypes import c_char, c_char_p, c_double, c_int, c_size_t, c_uint64, c_void_p
from typing import Any


class Sized(ctypes.Structure):
    """A struct that begins with its size."""

    def __init__(self, **fields: Any) -> None:
        super().__init__(ctypes.sizeof(self), **fields)


class Error(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


class Points(ctypes.Structure):
    _fields_ = [("count", c_size_t), ("theta", c_void_p), ("phi", c_void_p), ("weights", c_void_p)]


class RealConvention(ctypes.Structure):
    _fields_ = [("basis", c_int), ("normalization", c_int)]


class SamplerOptions(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("seed", c_uint64),
        ("inclination", c_double),
        ("bandlimit", c_int),
    ]


class Progress(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("stage", c_int),
        ("iteration", c_int),
        ("signal", c_size_t),
        ("residual", c_double),
    ]


ReportFunction = ctypes.CFUNCTYPE(None, ctypes.POINTER(Progress))


class Relay(ctypes.Structure):
    _fields_ = [
        ("report", ReportFunction),
        ("interval", c_double),
        ("next_time", c_double),
        ("stop", c_int),
    ]


class Options(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("engine", c_int),
        ("method", c_int),
        ("partition", c_void_p),
        ("passes", c_int),
        ("max_iterations", c_int),
        ("tolerance", c_double),
        ("smooth", c_double),
        ("ridge", c_double),
        ("threads", c_int),
        ("skip_check", c_int),
        ("memory_limit", c_size_t),
        ("instruction_set", c_char_p),
        ("progress", c_void_p),
        ("progress_context", c_void_p),
        ("spin", c_int),
        ("lmin", c_int),
        ("order_limit", c_int),
        ("even_degrees", c_int),
        ("double_precision", c_int),
        ("sampling", c_int),
    ]


class Report(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("engine", c_int),
        ("method", c_int),
        ("stop_reason", c_int),
        ("iterations", c_int),
        ("refinements", c_int),
        ("check_iterations", c_int),
        ("partition", c_char_p),
        ("instruction_set", c_char_p),
        ("samples_used", c_size_t),
        ("relative_residual", c_double),
        ("rms_residual", c_double),
        ("condition_estimate", c_double),
        ("plan_seconds", c_double),
        ("check_seconds", c_double),
        ("transform_seconds", c_double),
        ("solve_seconds", c_double),
        ("unknowns", c_size_t),
        ("sampling", c_int),
        ("unrefined_error", c_double),
        ("rms_is_bound", c_int),
    ]


class FitRequest(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("signal_count", c_size_t),
        ("is_complex", c_int),
        ("values", c_void_p),
        ("coefficients", c_void_p),
        ("packed", c_void_p),
        ("convention", RealConvention),
        ("residuals", c_void_p),
        ("rms", c_void_p),
        ("rms_is_bound", c_void_p),
    ]


class UncertaintyRequest(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("signal_count", c_size_t),
        ("is_complex", c_int),
        ("absolute_sigma", c_int),
        ("rms", c_void_p),
        ("coefficients", c_void_p),
        ("draw_count", c_size_t),
        ("seed", c_uint64),
        ("error_draws", c_size_t),
        ("scatter", c_void_p),
        ("errors", c_void_p),
        ("draws", c_void_p),
    ]


class Uncertainty(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("fitted_freedom", c_double),
        ("residual_freedom", c_double),
        ("freedom_error", c_double),
        ("error_draws", c_size_t),
        ("relative_error", c_double),
    ]


class MomentsOptions(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("signal_count", c_size_t),
        ("signal_names", c_void_p),
        ("spin", c_int),
        ("is_complex", c_int),
        ("threads", c_int),
        ("memory_limit", c_size_t),
    ]


class MomentsInfo(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("signal_count", c_size_t),
        ("channel_count", c_size_t),
        ("sum_count", c_size_t),
        ("samples_used", c_size_t),
        ("input_count", c_size_t),
        ("bandlimit", c_int),
        ("spin", c_int),
        ("is_complex", c_int),
    ]


ReadFunction = ctypes.CFUNCTYPE(None, c_void_p)


class Rereader(ctypes.Structure):
    _fields_ = [("read", ReadFunction), ("stop", c_int)]


class Diagnosis(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("cause", c_int),
        ("bandlimit", c_int),
        ("steady_bandlimit", c_int),
        ("even_degrees_work", c_int),
        ("found", c_size_t),
        ("needed", c_size_t),
        ("gap_theta", c_double),
        ("gap_phi", c_double),
        ("gap_radius", c_double),
        ("explanation", c_char * 512),
        ("advice", c_char * 256),
    ]


class Survey(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("ring_count", c_size_t),
        ("density_ratio", c_double),
        ("layout", c_int),
        ("is_uneven", c_int),
    ]
