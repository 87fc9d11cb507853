"""The fits of rows_python.py. Each imports only the package that it times."""

import math
import os
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.metadata import version
from types import SimpleNamespace
from typing import Any

import arrays
import numpy as np
from arrays import Complexes, Job, Reals
from clock import timed
from records import Case
from threadpoolctl import threadpool_limits

Fitted = tuple[Complexes | None, Job]
PARTITIONS = 20
VOXELS_AT_ONCE = 10_000


def _timed(job: Job, function: Callable[[], Any]) -> tuple[Any, Job]:
    package = job.get("package", "irfsht")
    with threadpool_limits(job["threads"], "openmp" if package == "irfsht" else None):
        return timed(job, function, package=package, version=version(package))


def _function(job: Job, name: str, peers_module: str) -> Any:
    module = "irfsht.compat" if job["package"] == "irfsht" else peers_module
    return getattr(import_module(module), name)


def no_files(case: Case, _job: Job) -> Job:
    return {"samples": case.samples}


def fit(case: Case, job: Job) -> Fitted:
    """The C runner's job."""
    irfsht = import_module("irfsht")
    values = arrays.values(case)
    options = {"bandlimit": case.bandlimit, "spin": case.spin, "threads": job["threads"]}
    options |= {"theta": np.fromfile("theta"), "phi": np.fromfile("phi")}
    if job.get("reuse_plan"):
        result, answer = _timed(job, partial(irfsht.Plan(**options).fit, values))
    else:
        result, answer = _timed(job, partial(irfsht.fit, values, residuals=False, **options))
    return result.to_healpy(), answer | {"iterations": result.iterations}


def shexpandlsq(case: Case, job: Job) -> Fitted:
    colatitude, longitude = np.degrees(arrays.locations()).T.copy()
    given = (arrays.values(case)[0], 90 - colatitude, longitude, case.bandlimit - 1)
    function = _function(job, "SHExpandLSQ", "pyshtools.expand")
    (cilm, _), answer = _timed(job, partial(function, *given))
    index = arrays.harmonics(case)
    cosines, sines = cilm[:, index[0], index[1]] * np.sqrt(4 * np.pi) * (-1.0) ** index[1]
    return arrays.from_real(case, np.r_[cosines, sines[index[1] > 0]]), answer


def polarised_maps(case: Case, _job: Job) -> Job:
    import healpy

    degrees, orders = arrays.harmonics(case)
    real, imaginary = np.random.default_rng(case.seed).uniform(-1, 1, (2, 3, orders.size))
    truth = (real + 1j * imaginary * (orders > 0)) * (degrees >= [[0], [2], [2]])
    maps = healpy.alm2map(truth, case.bandlimit // 2)
    np.save("truth.npy", truth)
    maps.tofile("values")
    return {"samples": maps.shape[1]}


def map2alm_lsq(case: Case, job: Job) -> Fitted:
    maps, top = np.fromfile("values").reshape(-1, job["samples"]).squeeze(), case.bandlimit - 1
    function = _function(job, "map2alm_lsq", "healpy")
    (alm, _, iterations), answer = _timed(job, partial(function, maps, top, top))
    answer["iterations"] = iterations
    if case.spin:
        return None, answer | {"error": float(np.abs(alm - np.load("truth.npy")).max())}
    return alm, answer


def mri_basis(case: Case, _job: Job) -> Job:
    """dipy's harmonics at random directions."""
    directions = np.random.default_rng(case.seed).normal(size=(case.samples, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    sphere = import_module("dipy.core.sphere").Sphere(xyz=directions)
    matrix = import_module("dipy.reconst.shm").sh_to_sf_matrix
    np.save("basis.npy", matrix(sphere, sh_order_max=case.bandlimit - 1, return_inv=False))
    sphere.theta.tofile("theta")
    sphere.phi.tofile("phi")
    return {"samples": case.samples}


def sf_to_sh(case: Case, job: Job) -> Fitted:
    sphere = SimpleNamespace(theta=np.fromfile("theta"), phi=np.fromfile("phi"))
    basis, order, rng = np.load("basis.npy"), case.bandlimit - 1, np.random.default_rng(case.seed)
    truth = rng.uniform(-1, 1, (min(case.signals, VOXELS_AT_ONCE), len(basis)))
    voxels = np.tile(truth @ basis, (case.signals // len(truth), 1))
    function = _function(job, "sf_to_sh", "dipy.reconst.shm")
    found, answer = _timed(job, partial(function, voxels, sphere, sh_order_max=order))
    error = max(np.abs(part - truth).max() for part in found.reshape(-1, *truth.shape))
    return None, answer | {"error": float(error)}


def _partition(seed: int, count: int) -> Reals:
    """Rows of theta, phi and the values cos theta."""
    rows = np.random.default_rng(seed).random((3, count))
    rows[1] *= 2 * np.pi
    rows[2] = 2 * rows[2] - 1
    np.arccos(rows[2], out=rows[0])
    return rows


def _load_modules() -> None:
    for name in ("irfsht", "dask.array"):
        import_module(name)


def on_dask(case: Case, job: Job) -> Fitted:
    irfsht, dask, array = map(import_module, ("irfsht", "dask", "dask.array"))
    distributed = import_module("dask.distributed")
    count = min(case.samples, 10**5 if job["quick"] else case.samples) // PARTITIONS
    parts = [dask.delayed(_partition)(seed, count) for seed in range(PARTITIONS)]
    theta, phi, values = array.hstack([array.from_delayed(p, (3, count), float) for p in parts])
    cluster = distributed.LocalCluster(
        n_workers=job["workers"],
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=os.getcwd(),
    )
    with cluster, distributed.Client(cluster) as client:
        client.run(_load_modules)
        result, answer = _timed(
            job, partial(irfsht.fit_dask, values, case.bandlimit - 1, theta=theta, phi=phi)
        )
    result.coefficients[2] -= math.sqrt(4 * math.pi / 3)
    rate = count * PARTITIONS / answer["seconds"] / 1e6
    answer["details"]["note"] = f"{rate:.0f} million samples a second"
    return None, answer | {"error": float(np.abs(result.coefficients).max())}
