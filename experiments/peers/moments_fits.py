"""The jobs of rows_moments.py."""

import json
import os
import subprocess
import time
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

import clock
import h5py
import numpy as np
from arrays import Job
from records import BenchmarkError, Case

TABLE = "table.csv"


def no_files(_case: Case, _job: Job) -> Job:
    return {}


def write_table(case: Case, _job: Job) -> Job:
    """The signal is 3 + x + 2 y z."""
    polars = import_module("polars")
    random = np.random.default_rng(case.seed)
    lon = random.uniform(-180, 180, case.samples).round(6)
    lat = np.degrees(np.arcsin(random.uniform(-1, 1, case.samples))).round(6)
    phi, z, radius = np.radians(lon), np.sin(np.radians(lat)), np.cos(np.radians(lat))
    value = (3 + radius * np.cos(phi) + 2 * radius * np.sin(phi) * z).round(6)
    polars.DataFrame({"lon": lon, "lat": lat, "value": value}).write_csv(TABLE, float_precision=6)
    return {"mean": float(value.mean())}


def _run(job: Job, program: str, *words: object) -> tuple[str, Job]:
    """Its output, and an answer with its time and its peak memory."""
    build = Path(job["irf_build"])
    start = time.perf_counter()
    command = [str(word) for word in (build / program, *words)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.perf_counter() - start
    if process.returncode:
        raise BenchmarkError(f"{program} failed with status {process.returncode}")
    version = subprocess.check_output([build / "irf", "--version"], text=True).split()[1]
    return output, {
        "seconds": seconds,
        "peak_bytes": 1024.0 * usage.ru_maxrss,
        "stages": {},
        "details": {"package": "irf", "version": version},
    }


def _run_timed_job(job: Job, *words: object) -> Job:
    program = "experiments/benchmark/irf-benchmark-stream"
    output, answer = _run(job, program, job["threads"], *words)
    return answer | dict(json.loads(output))


def read_with_irf(case: Case, job: Job) -> Job:
    answer = _run_timed_job(job, "read", TABLE)
    answer["error"] = abs(answer.pop("total") / case.samples - job["mean"])
    return answer


def _reader(package: str, threads: int) -> Callable[[str], Any]:
    os.environ["POLARS_MAX_THREADS"] = str(threads)
    module = import_module(package)
    if package == "pyarrow":
        module.set_cpu_count(threads)
        module = import_module("pyarrow.csv")
    read: Callable[[str], Any] = module.read_csv
    return read


def read_with_peer(_case: Case, job: Job) -> Job:
    package = job["package"]
    read = _reader(package, job["threads"])
    table, answer = clock.timed(
        job, lambda: read(TABLE), package=package, version=metadata.version(package)
    )
    return answer | {"error": abs(float(table["value"].to_numpy().mean()) - job["mean"])}


def fit_table(case: Case, job: Job) -> Job:
    options = ("--bandlimit", case.bandlimit, "--threads", job["threads"], "--quiet")
    _, answer = _run(job, "irf", "fit", TABLE, *options, *job["flags"], "-o", "fit.h5")
    with h5py.File("fit.h5") as file:
        found = file["coefficients"][:]
    x, yz = np.sqrt(2 * np.pi / 3), 2j * np.sqrt(2 * np.pi / 15)
    found[[0, 1, 3, 5, 7]] -= [3 * np.sqrt(4 * np.pi), x, -x, yz, yz]
    return answer | {"error": float(np.abs(found).max())}


def fit_generated(case: Case, job: Job) -> Job:
    samples = case.samples * job["times"]
    answer = _run_timed_job(job, job["way"], samples, case.bandlimit)
    if job["way"] == "stream" and case.samples >= 10**8:
        rate = samples / answer["stages"]["summing"] / 1e6
        answer["details"]["note"] = f"{rate:.3g} million samples a second"
    return answer
