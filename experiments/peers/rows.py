"""The benchmark's rows.

A new row is one more item of ROWS, here or in a file rows_SUBJECT.py, whose NOTES may give a
section's method. A new peer is also a function like those in `peer_fits.py`.
"""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

from entrants import Entrant, Row
from records import Case
from search import Tolerances

SMALL, SPIN, MASKS, GRIDS = "Small problems and many signals", "Spin", "Masks", "Grids"

IRF = Entrant("irf", "irf")
IRF_ONCE = replace(IRF, timed=False)  # for memory and iterations, which a busy machine gives too
IRF_DOUBLE = Entrant("irf, double precision only", "irf", {"double_precision": 1})
IRF_ON_GRID = Entrant("irf", "irf", {"reuse_plan": 1, "area_weights": 1})
IRF_TO_TARGET = Entrant(
    "irf, stopped at 1e-6",
    "irf",
    {"skip_check": 1},
    Tolerances(1e-12, 1e-12, 1e-12, first_limit=100),
    timed=False,
)

# ducc0's transforms run at a tenth of its tolerance, and refuse much less than these.
DUCC0 = Entrant("ducc0", "ducc0", search=Tolerances(1e-10, 3e-12))
# A trial takes minutes there, so the first tolerance follows from those of the smaller rows.
DUCC0_LARGE_SPIN = replace(DUCC0, search=Tolerances(1.8e-10, 3e-12))
DUCC0_SINGLE = Entrant("ducc0, single precision", "ducc0", {"single": 1}, Tolerances(2e-5, 4e-6))


def random(bandlimit: int, oversampling: int = 4) -> Case:
    return Case(bandlimit, samples=oversampling * bandlimit**2)


def orbit(inclination: float) -> Case:
    return replace(random(256, 16), points="orbit", inclination=inclination)


def plain_row(name: str, title: str, case: Case, *entrants: Entrant) -> Row:
    return Row(name, title, case, entrants, baseline="runner")


def random_row(bandlimit: int, oversampling: int, *entrants: Entrant) -> Row:
    return plain_row(
        f"random-{oversampling}-{bandlimit}",
        f"random, M = {oversampling} L², L = {bandlimit}",
        random(bandlimit, oversampling),
        *entrants,
    )


def warm_row(bandlimit: int) -> Row:
    title = f"random, M = 4 L², L = {bandlimit}, warm"
    return Row(
        f"warm-{bandlimit}", title, random(bandlimit), (IRF, DUCC0), warm=True, section=SMALL
    )


def spin_row(spin: int, bandlimit: int, *entrants: Entrant) -> Row:
    return Row(
        f"spin-{spin}-{bandlimit}",
        f"spin {spin}, random, M = 4 L², L = {bandlimit}",
        replace(random(bandlimit), spin=spin),
        entrants,
        section=SPIN,
    )


def masked(mask: str, bandlimit: int) -> Case:
    return Case(bandlimit, "healpix", mask=mask)


def mask_row(
    name: str, title: str, case: Case, irf: Entrant = IRF, most_seconds: float = 15
) -> Row:
    peer = Entrant("SciPy's CG on ducc0", "scipy-cg", {"most_seconds": most_seconds})
    return Row(name, title, case, (irf, IRF_TO_TARGET, peer), "relative", 1e-6, section=MASKS)


def residual_row(name: str, title: str, case: Case, *entrants: Entrant) -> Row:
    return Row(name, title, case, entrants, "residual", section=MASKS)


def grid_row(points: str, title: str, bandlimit: int) -> Row:
    return Row(
        f"{points}-{bandlimit}",
        f"{title}, L = {bandlimit}, warm",
        Case(bandlimit, points),
        (IRF_ON_GRID, Entrant("ducc0, analysis and synthesis", "ducc0-grid")),
        warm=True,
        section=GRIDS,
    )


ROWS = [
    random_row(256, 4, IRF, IRF_DOUBLE, DUCC0),
    random_row(512, 4, IRF, IRF_DOUBLE, Entrant("irf, 1 thread", "irf", {"threads": 1}), DUCC0),
    random_row(1024, 4, IRF, DUCC0),
    random_row(2048, 4, IRF),
    random_row(256, 16, IRF, IRF_DOUBLE, DUCC0),
    random_row(512, 16, IRF, DUCC0),
    random_row(256, 40, IRF, DUCC0),
    plain_row("orbit", "orbit at 89°, M = 16 L², L = 256", orbit(89), IRF, IRF_DOUBLE, DUCC0),
    plain_row(
        "polar-gap",
        "orbit at 87.4° (polar gap), M = 16 L², L = 256",
        orbit(87.4),
        IRF,
        Entrant("ducc0", "ducc0", {"tolerance": 3e-12, "max_iterations": 100}),
    ),
    plain_row(
        "noisy", "1% noise, random, M = 4 L², L = 256", replace(random(256), noise=0.01), IRF, DUCC0
    ),
    Row(
        "single",
        "to an error of 1e-4, random, M = 16 L², L = 256",
        random(256, 16),
        (IRF, DUCC0_SINGLE),
        target=1e-4,
    ),
    replace(random_row(64, 4, IRF, DUCC0, Entrant("SHTOOLS", "SHExpandLSQ")), section=SMALL),
    *(warm_row(bandlimit) for bandlimit in (16, 32, 48, 64)),
    Row(
        "many-signals",
        "1,000 signals on 5,000 random points, L = 32",
        Case(32, samples=5000, signals=1000),
        (IRF, Entrant("LAPACK's dgels", "dgels")),
        section=SMALL,
        baseline="runner",
    ),
    Row(
        "very-many-signals",
        "300,000 signals on 128 random points, L = 7",
        Case(7, samples=128, signals=300_000),
        (Entrant("irf", "irf", {"packed": 1}), Entrant("NumPy's pinv", "pinv")),
        section=SMALL,
        noisy=True,
    ),
    *(spin_row(spin, 256, IRF, DUCC0) for spin in (1, 2)),
    *(spin_row(spin, 512, IRF, DUCC0_LARGE_SPIN) for spin in (1, 2)),
    spin_row(2, 1024, IRF_ONCE),
    replace(mask_row("wmap-256", "WMAP's mask, L = 256", masked("wmap", 256)), baseline="program"),
    mask_row("oceans-256", "oceans, L = 256", masked("oceans", 256)),
    mask_row("oceans-512", "oceans, L = 512", masked("oceans", 512), IRF_ONCE, most_seconds=30),
    residual_row("oceans-1024", "oceans, L = 1024", masked("oceans", 1024), IRF_ONCE),
    mask_row(
        "wmap-prior", "WMAP's mask with a prior, L = 256", replace(masked("wmap", 256), prior=True)
    ),
    mask_row(
        "wmap-prior-spin-2",
        "spin 2, WMAP's mask with a prior, L = 256",
        replace(masked("wmap", 256), prior=True, spin=2),
    ),
    residual_row(
        "wmap-smooth-auto",
        "choosing the penalty, WMAP's mask, 10% noise, L = 256",
        replace(masked("wmap", 256), noise=0.1),
        Entrant("irf", "irf", {"choose_smooth": 1}),
        Entrant("irf, given that penalty", "irf", {"smooth": "chosen"}),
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
        section=GRIDS,
    ),
]

NOTES = {
    SPIN: "A field has two real components, and the error is the largest in E or B.",
    MASKS: (
        "The points are the HEALPix centres of nside L/2 that lie in the oceans, or outside\n"
        "WMAP's cut. The signal's amplitudes fall as 1 / (l + 1). The penalty grows as l⁴, or as\n"
        "l² for a prior, and at degree L it is 1% of the density of the observed samples. The\n"
        "target is a *relative* error of 1e-6 in the norm of the coefficients. The reference is\n"
        "irf's own solution at its tightest tolerance, which must satisfy the normal equations to\n"
        "1e-11 by ducc0's transforms. A row marked *residual* gives that measure in its place.\n"
        "SciPy's CG is stopped at the target, or after the time shown."
    ),
    GRIDS: (
        "Each of irf's fits reuses one plan, and gives the residuals too. *Planning* is the extra\n"
        "time that its first fit took, with the area weights of the two grids."
    ),
}

for _path in sorted(Path(__file__).parent.glob("rows_*.py")):
    _module = import_module(_path.stem)
    ROWS += _module.ROWS
    NOTES |= getattr(_module, "NOTES", {})
