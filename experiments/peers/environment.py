"""The peers, installed in a folder of their own, and a description of the machine."""

import hashlib
import os
import platform
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from records import BenchmarkError, replace_file

SOURCE = Path(__file__).resolve().parents[2]
REQUIREMENTS = Path(__file__).with_name("requirements.txt")
OLDEST_PYTHON = (3, 11)  # that of the pinned numpy


@dataclass(frozen=True)
class Tools:
    build: Path
    runner: Path
    python: Path
    inputs: Path
    data: Path | None  # the folder of public data
    ducc0_source: Path | None  # a folder for PYTHONPATH that holds the source build
    quick: bool


def _pip(python: Path, *arguments: str | Path) -> None:
    subprocess.run(
        [python, "-m", "pip", "--disable-pip-version-check", "--quiet", *arguments],
        check=True,
    )


def _install_wheels(folder: Path) -> Path:
    python = folder / "bin/python"
    stamp = folder / REQUIREMENTS.name
    lists = sorted(REQUIREMENTS.parent.glob("requirements*.txt"))
    wanted = "".join(path.read_text(encoding="utf-8") for path in lists)
    if stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return python
    if sys.version_info < OLDEST_PYTHON:
        raise BenchmarkError("the pinned peers need Python 3.11 or later")
    print(f"Installing the peers in {folder}", flush=True)
    if subprocess.run([sys.executable, "-m", "venv", folder], check=False).returncode:
        raise BenchmarkError("cannot make a virtual environment: install python3-venv")
    _pip(python, "install", *(f"--requirement={path}" for path in lists))
    replace_file(stamp, wanted)
    return python


def install_package(python: Path) -> None:
    """The wheel of this checkout, unless its source is as it was last time."""
    files = sorted(path for name in ("src", "python") for path in (SOURCE / name).rglob("*"))
    sources = [path for path in files if path.suffix in (".c", ".h", ".py", ".build")]
    wanted = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    stamp = python.parents[1] / "package.sha256"
    if stamp.exists() and stamp.read_text(encoding="utf-8") == wanted:
        return
    print("Building and installing the Python package", flush=True)
    subprocess.run(["./bootstrap", "wheel"], cwd=SOURCE, check=True)
    wheel = max(SOURCE.glob("build-wheel/irfsht-*.whl"), key=lambda path: path.stat().st_mtime)
    _pip(python, "install", "--force-reinstall", "--no-deps", wheel)
    replace_file(stamp, wanted)


def _install_ducc0_source(python: Path, folder: Path, may_compile: bool) -> Path | None:
    """ducc0 compiled for this CPU. A wheel in folder/wheels or pip's cache is reused."""
    pins = REQUIREMENTS.read_text(encoding="utf-8").split()
    pin = next(line for line in pins if line.startswith("ducc0=="))
    name = pin.replace("==", "-")
    target, wheels = folder / f"{name}-source", folder / "wheels"
    if target.exists():
        return target
    if may_compile and not any(wheels.glob(f"{name}-*.whl")):
        print("Compiling ducc0, which takes many minutes the first time", flush=True)
        try:
            _pip(python, "wheel", "--no-deps", "--no-binary=ducc0", "-w", wheels, pin)
        except subprocess.CalledProcessError:
            print("It failed: install g++ and python3-dev. Only the wheel is timed.")
    wheel = next(wheels.glob(f"{name}-*.whl"), None)
    if wheel is None:
        return None
    partial = folder / "partial"
    shutil.rmtree(partial, ignore_errors=True)
    _pip(python, "install", "--no-deps", "--target", partial, wheel)
    return partial.rename(target)


def runner_in(build: Path) -> Path:
    runner = build.resolve() / "experiments/benchmark/irf-benchmark"
    if not runner.exists():
        raise BenchmarkError(f"{runner} is missing: run `ninja -C {build}` first")
    return runner


def prepare(build: Path, cache: Path, compile_ducc0: bool, quick: bool) -> Tools:
    runner = runner_in(build)
    python = _install_wheels(cache / "venv")
    source = _install_ducc0_source(python, cache, compile_ducc0)
    data = os.environ.get("IRF_REFERENCE_DATA")
    folder = Path(data).resolve() if data else None
    return Tools(build.resolve(), runner, python, cache / "inputs", folder, source, quick)


def _processor() -> str:
    facts = {}
    for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
        name, _, value = line.partition(":")
        facts[name.strip()] = value.strip()
    if "model name" not in facts:
        return platform.machine()
    family, model = facts.get("cpu family"), facts.get("model")
    return f"{facts['model name']} (family {family}, model {model})"


def machine() -> dict[str, str]:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    settings = ("OMP_", "GOMP_", "OPENBLAS_", "DUCC0_")
    return {
        "cpu": _processor(),
        "cores": str(len(os.sched_getaffinity(0))),
        "memory": f"{memory / 1e9:.0f} GB",
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
    } | {name: value for name, value in os.environ.items() if name.startswith(settings)}
