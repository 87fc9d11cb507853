"""The benchmark's rows for large data: reading a table, and fitting from moments."""

from entrants import Entrant, Row
from records import Case

SECTION = "Large data"
NOTES = {
    SECTION: "The table is a CSV file of longitude, latitude and value with six decimals, in the "
    "page cache. Each reader has its defaults and two threads, and its error is that of the mean "
    "value. Generated samples are uniform in area, on 65,536 jittered latitudes and as many "
    "longitudes, and their signal is four of GSL's harmonics, up to the highest degree. They are "
    "made in chunks while the clock is stopped. A rate counts the summing alone, without the solve."
}

TABLE = Case(512, "table", samples=10**7)
READER = Entrant("irf", "moments_fits:read_with_irf")


def generated(label: str, way: str = "stream", times: int = 1, once: bool = False) -> Entrant:
    return Entrant(label, "moments_fits:fit_generated", {"way": way, "times": times}, once=once)


def generated_row(name: str, title: str, bandlimit: int, samples: int, *entrants: Entrant) -> Row:
    case = Case(bandlimit, "chunks", samples=samples)
    return Row(name, title, case, entrants, section=SECTION, inputs="moments_fits:no_files")


def table_row(name: str, title: str, *entrants: Entrant) -> Row:
    inputs = "moments_fits:write_table"
    return Row(name, title, TABLE, entrants, target=1e-6, section=SECTION, inputs=inputs)


READING = table_row(
    "read-table",
    "reading a 300 MB table of 10⁷ rows",
    READER,
    *(
        Entrant(label, "moments_fits:read_with_peer", {"package": package})
        for label, package in (("pandas", "pandas"), ("Polars", "polars"), ("Arrow", "pyarrow"))
    ),
)
HIGHEST = generated_row(
    "stream-2048", "10⁸ generated samples, L = 2048", 2048, 10**8, generated("streamed", once=True)
)
ROWS = [
    READING,
    table_row(
        "stream-table",
        "`irf fit` on that table, L = 512",
        Entrant("with `--stream`", "moments_fits:fit_table", {"flags": ["--stream"]}),
        Entrant("in memory", "moments_fits:fit_table", {"flags": []}),
    ),
    generated_row(
        "stream-scaling",
        "generated samples, L = 512",
        512,
        10**7,
        generated("10⁷, streamed"),
        generated("10⁷, in memory", "memory"),
        generated("10⁸, streamed", times=10),
    ),
    generated_row(
        "stream-billion",
        "10⁹ generated samples, L = 512",
        512,
        10**9,
        generated("streamed", once=True),
    ),
    HIGHEST,
]
