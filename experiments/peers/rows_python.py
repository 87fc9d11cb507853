"""The benchmark's rows for the Python package: beside C, beside its peers, and on Dask."""

from dataclasses import replace
from typing import Any

from entrants import Entrant, Row
from records import Case

SECTION = "Python"
NOTES = {
    SECTION: "The package is installed from its wheel. Each drop-in and its peer get one call, "
    "with their defaults, and our times include planning. Each process loads only its own package. "
    "Dask's workers have one thread each and "
    "generate their own partitions of five million samples. That time runs from a cluster that is "
    "ready to the coefficients, and MB is the client's alone."
}


def package_row(name: str, title: str, case: Case, *entrants: Entrant, **more: Any) -> Row:
    return Row(f"python-{name}", title, case, entrants, section=SECTION, package=True, **more)


def beside_c(name: str, title: str, case: Case, **options: int) -> Row:
    entrants = Entrant("irf, in C", "irf", options), Entrant("irfsht", "python_fits:fit", options)
    return package_row(name, title, case, *entrants, warm="reuse_plan" in options)


def drop_in(function: str, peer: str, detail: str, case: Case, **more: Any) -> Row:
    ours, theirs = (
        Entrant(package, f"python_fits:{function.lower()}", {"package": package})
        for package in ("irfsht", peer)
    )
    name = function.lower().replace("_", "-") + ("-pol" if case.spin else "")
    return package_row(name, f"`{function}`, {detail}", case, ours, theirs, **more)


RANDOM, MAP = Case(256, samples=4 * 256**2), Case(512, "healpix")
ROWS = [
    beside_c("random", "random, M = 4 L², L = 256", RANDOM),
    beside_c("many-samples", "random, M = 40 L², L = 256", Case(256, samples=40 * 256**2)),
    beside_c("spin", "spin 2, random, M = 4 L², L = 256", replace(RANDOM, spin=2)),
    beside_c(
        "many-signals",
        "1,000 signals on 5,000 random points, L = 32",
        Case(32, samples=5000, signals=1000),
    ),
    beside_c("healpix", "HEALPix, nside 256, L = 512, warm", MAP, reuse_plan=1),
    drop_in(
        "sf_to_sh",
        "dipy",
        "a million voxels, 64 directions, order 8",
        Case(9, "voxels", samples=64, signals=10**6),
        inputs="python_fits:mri_basis",
        noisy=True,
    ),
    drop_in("map2alm_lsq", "healpy", "nside 256, lmax 511", MAP),
    drop_in(
        "map2alm_lsq",
        "healpy",
        "nside 256, lmax 511, polarised",
        Case(512, "polarised", spin=2),
        inputs="python_fits:polarised_maps",
    ),
    drop_in(
        "SHExpandLSQ", "pyshtools", "5,000 points, lmax 29, warm", Case(30, samples=5000), warm=True
    ),
    package_row(
        "dask",
        "`fit_dask`, 10⁸ random samples, L = 128",
        Case(128, "generated", samples=10**8),
        Entrant("two workers", "python_fits:on_dask", {"workers": 2}),
        Entrant("one worker", "python_fits:on_dask", {"workers": 1}),
        inputs="python_fits:no_files",
    ),
]
