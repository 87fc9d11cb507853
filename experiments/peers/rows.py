"""The benchmark's rows: each is a case, and the tools that fit it.

A new row is one more item of ROWS. A new peer is also a function in `peer_fits.py`.
"""

from dataclasses import dataclass, field, replace
from typing import Any

from records import Case
from search import Tolerances

THREADS = 2


@dataclass(frozen=True)
class Entrant:
    label: str
    tool: str  # irf, or a name in peer_fits.FITS
    options: dict[str, Any] = field(default_factory=dict)  # for the runner, or for that function
    search: Tolerances | None = None  # for a tool that gets its best setting
    timed: bool = True  # if not, it runs once, and its time is not shown


@dataclass(frozen=True)
class Row:
    name: str
    title: str
    case: Case
    entrants: tuple[Entrant, ...]  # the first is irf with its defaults
    score: str = "largest"  # a measure of the error, from inputs.SCORES
    target: float = 1e-8
    warm: bool = False  # each process fits once before its clock starts

    def shrunk(self) -> "Row":
        """At a size that only checks the harness."""
        case = self.case
        bandlimit = min(case.bandlimit, 16)
        samples = case.samples * bandlimit**2 // case.bandlimit**2
        small = replace(case, bandlimit=bandlimit, samples=samples, signals=min(case.signals, 10))
        return replace(self, case=small)


IRF = Entrant("irf", "irf")
IRF_ONCE = replace(IRF, timed=False)
IRF_DOUBLE = Entrant("irf, double precision only", "irf", {"double_precision": 1})
IRF_ON_GRID = Entrant("irf", "irf", {"reuse_plan": 1, "area_weights": 1})
IRF_TO_TARGET = Entrant(
    "irf, stopped at 1e-6", "irf", {"skip_check": 1}, Tolerances(1e-12, 1e-12, 1e-12), timed=False
)

# ducc0's transforms run at a tenth of its tolerance, and refuse much less than these.
DUCC0 = Entrant("ducc0", "ducc0", search=Tolerances(1e-10, 3e-12))
DUCC0_SINGLE = Entrant("ducc0, single precision", "ducc0", {"single": 1}, Tolerances(2e-5, 4e-6))
SCIPY_CG = Entrant("SciPy's CG on ducc0", "scipy-cg", {"most_seconds": 20})


def random(bandlimit: int, oversampling: int = 4) -> Case:
    return Case(bandlimit, samples=oversampling * bandlimit**2)


def orbit(inclination: float) -> Case:
    return replace(random(256, 16), points="orbit", inclination=inclination)


def random_row(bandlimit: int, oversampling: int, *others: Entrant) -> Row:
    return Row(
        f"random-{oversampling}-{bandlimit}",
        f"random, M = {oversampling} L², L = {bandlimit}",
        random(bandlimit, oversampling),
        (IRF, *others),
    )


def warm_row(bandlimit: int) -> Row:
    row = random_row(bandlimit, 4, DUCC0)
    return replace(row, name=f"warm-{bandlimit}", title=f"{row.title}, warm", warm=True)


def spin_row(spin: int, bandlimit: int, *entrants: Entrant) -> Row:
    return Row(
        f"spin-{spin}-{bandlimit}",
        f"spin {spin}, random, M = 4 L², L = {bandlimit}",
        replace(random(bandlimit), spin=spin),
        entrants,
    )


def mask_row(name: str, title: str, case: Case) -> Row:
    return Row(name, title, case, (IRF, IRF_TO_TARGET, SCIPY_CG), "relative", 1e-6)


def masked(mask: str, bandlimit: int) -> Case:
    return Case(bandlimit, "healpix", mask=mask)


def grid_row(points: str, title: str, bandlimit: int) -> Row:
    return Row(
        f"{points}-{bandlimit}",
        f"{title}, L = {bandlimit}, warm",
        Case(bandlimit, points),
        (IRF_ON_GRID, Entrant("ducc0, analysis and synthesis", "ducc0-grid")),
        warm=True,
    )


ROWS = [
    random_row(256, 4, IRF_DOUBLE, DUCC0),
    random_row(512, 4, IRF_DOUBLE, Entrant("irf, 1 thread", "irf", {"threads": 1}), DUCC0),
    random_row(1024, 4, DUCC0),
    random_row(2048, 4),
    random_row(256, 16, IRF_DOUBLE, DUCC0),
    random_row(512, 16, DUCC0),
    random_row(256, 40, DUCC0),
    Row("orbit", "orbit at 89°, M = 16 L², L = 256", orbit(89), (IRF, IRF_DOUBLE, DUCC0)),
    Row(
        "polar-gap",
        "orbit at 87.4° (polar gap), M = 16 L², L = 256",
        orbit(87.4),
        (IRF, Entrant("ducc0", "ducc0", {"tolerance": 3e-12, "max_iterations": 200})),
    ),
    Row(
        "noisy",
        "1% noise, random, M = 4 L², L = 256",
        replace(random(256), noise=0.01),
        (IRF, DUCC0),
    ),
    Row(
        "single",
        "to an error of 1e-4, random, M = 16 L², L = 256",
        random(256, 16),
        (IRF, DUCC0_SINGLE),
        target=1e-4,
    ),
    random_row(64, 4, DUCC0, Entrant("SHTOOLS", "SHExpandLSQ")),
    *(warm_row(bandlimit) for bandlimit in (16, 32, 48, 64)),
    Row(
        "many-signals",
        "1,000 signals on 5,000 random points, L = 32",
        Case(32, samples=5000, signals=1000),
        (IRF, Entrant("LAPACK's dgels", "dgels")),
    ),
    Row(
        "very-many-signals",
        "300,000 signals on 128 random points, L = 7",
        Case(7, samples=128, signals=300_000),
        (Entrant("irf", "irf", {"packed": 1}), Entrant("NumPy's pinv", "pinv")),
    ),
    *(spin_row(spin, bandlimit, IRF, DUCC0) for bandlimit in (256, 512) for spin in (1, 2)),
    spin_row(2, 1024, IRF_ONCE),
    mask_row("wmap-256", "WMAP's mask, L = 256", masked("wmap", 256)),
    mask_row("oceans-256", "oceans, L = 256", masked("oceans", 256)),
    mask_row("oceans-512", "oceans, L = 512", masked("oceans", 512)),
    Row("oceans-1024", "oceans, L = 1024", masked("oceans", 1024), (IRF_ONCE,), "residual"),
    mask_row(
        "wmap-prior", "WMAP's mask with a prior, L = 256", replace(masked("wmap", 256), prior=True)
    ),
    mask_row(
        "wmap-prior-spin-2",
        "spin 2, WMAP's mask with a prior, L = 256",
        replace(masked("wmap", 256), prior=True, spin=2),
    ),
    Row(
        "wmap-smooth-auto",
        "choosing the penalty, WMAP's mask, 10% noise, L = 256",
        replace(masked("wmap", 256), noise=0.1),
        (
            Entrant("irf", "irf", {"choose_smooth": 1}),
            Entrant("irf, given that penalty", "irf", {"smooth": "chosen"}),
        ),
        "residual",
    ),
    *(grid_row("equiangular", "equiangular grid, 2L × 2L", size) for size in (512, 2048)),
    *(grid_row("gaussian", "Gaussian grid, L × 2L", size) for size in (512, 2048)),
    Row(
        "healpix-512",
        "HEALPix, nside 256, L = 512, warm",
        Case(512, "healpix"),
        (
            Entrant("irf", "irf", {"reuse_plan": 1}),
            Entrant("ducc0", "ducc0-healpix", search=Tolerances(1e-9, 1e-14)),
            Entrant("healpy", "healpy", search=Tolerances(1e-9, 1e-14)),
        ),
        warm=True,
    ),
]
