"""fit_dask, on local threads and on a cluster of two processes."""

import logging
import os
import signal
import tempfile
import unittest
import warnings
from pathlib import Path

import dask.array
import dask.dataframe
import irfsht
import numpy as np
import pandas
from dask.distributed import Client, LocalCluster

RNG = np.random.default_rng(0)
COUNT = 2300
TABLE = pandas.DataFrame(
    {
        "lon": RNG.uniform(0, 360, COUNT),
        "lat": np.sort(np.degrees(np.arcsin(RNG.uniform(-1, 1, COUNT)))),
        "height": np.where(np.arange(COUNT) % 50, RNG.normal(size=COUNT), np.nan),
        "u": RNG.normal(size=COUNT),
        "v": RNG.integers(0, 9, COUNT),
        "error": RNG.uniform(1, 2, COUNT),
        "note": "text",
    }
)
WHERE, POINTS = {"lon": "lon", "lat": "lat"}, {"lon": TABLE.lon.values, "lat": TABLE.lat.values}
FRAME = dask.dataframe.from_pandas(TABLE, npartitions=23)


def assert_same(ours, theirs, tolerance=1e-10):
    assert ours.coefficients.shape == theirs.coefficients.shape
    scale = abs(theirs.coefficients).max()
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=tolerance * scale)
    assert ours.report.samples_used == theirs.report.samples_used


def die_once(partition, marker, tests):
    """Kills the worker that first comes to the middle of the table."""
    if 1200 in partition.index and not marker.exists() and os.getpid() != tests:
        marker.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return partition


class Threads(unittest.TestCase):
    def test_signals_vectors_and_options(self):
        both = TABLE[["u", "v"]].values.T
        for named, given in [
            ({"value": ["u", "v"], "sigma": "error"}, {"values": both, "sigma": TABLE.error}),
            ({"value": ["u", "v"], "spin": 2}, {"values": both, "spin": 2}),
            ({"value": list("uvvu"), "spin": 1}, {"values": [both, both[::-1]], "spin": 1}),
            ({"east": "u", "north": "v"}, {"east": TABLE.u, "north": TABLE.v}),
        ]:
            with self.subTest(named):
                ours = irfsht.fit_dask(FRAME, 6, smooth=0.01, **named, **WHERE)
                assert_same(ours, irfsht.fit(lmax=6, smooth=0.01, **given, **POINTS))

    def test_arrays_of_any_chunks(self):
        values, xyz = RNG.normal(size=(2, 18, 36)), RNG.normal(size=(18, 36, 3))
        grid = {"lon": np.arange(0, 360, 10), "lat": np.arange(-85, 90, 10)[:, None]}
        chunked = dask.array.from_array(values, chunks=(1, 7, 20))
        assert_same(irfsht.fit_dask(chunked, 6, **grid), irfsht.fit(values, 6, **grid))
        moments = irfsht.accumulate_dask(chunked, 6, xyz=dask.array.from_array(xyz, 2), sigma=3)
        assert_same(moments.fit(4, ridge=1), irfsht.fit(values, 4, xyz=xyz, sigma=3, ridge=1))

    def test_a_common_source_is_read_once(self):
        reads = []

        def read(number):
            reads.append(number)
            return TABLE[["lon", "lat", "u"]].values[number::2].T

        parts = [dask.delayed(read)(number) for number in range(2)]
        rows = [dask.array.from_delayed(part, (3, COUNT // 2), float) for part in parts]
        lon, lat, values = dask.array.hstack(rows)
        assert_same(irfsht.fit_dask(values, 4, lon=lon, lat=lat), irfsht.fit(TABLE.u, 4, **POINTS))
        self.assertEqual(sorted(reads), [0, 1])

    def test_an_ill_conditioned_fit_is_refined_or_warns(self):
        north, options = FRAME[FRAME.lat > 5], {"lmax": 5, "value": "u", **WHERE}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", irfsht.FitWarning)
            expected = irfsht.fit(TABLE.u.where(TABLE.lat > 5), 5, **POINTS)
            assert_same(irfsht.fit_dask(north, refine=True, **options), expected)
            self.assertNotIn("refined", str([warning.message for warning in caught]))
            irfsht.fit_dask(north, **options)
            self.assertIn("refined", str([warning.message for warning in caught]))

    def test_mistakes_are_named(self):
        for message, change in {
            "columns": {"value": "depth"},
            "'note' must hold numbers": {"value": "note"},
            "partition .*swapped": {"lon": "lat", "lat": "lon"},
            "smoth": {"smoth": 1},
            "two columns": {"spin": 1},
        }.items():
            with self.subTest(change), self.assertRaisesRegex((ValueError, TypeError), message):
                irfsht.fit_dask(FRAME, 4, **{"value": "u", **WHERE} | change)


class Cluster(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cluster = LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=cls.folder,
            silence_logs=logging.CRITICAL,
        )
        cls.client = cls.enterClassContext(Client(cls.enterClassContext(cluster)))
        cls.expected = irfsht.fit(TABLE.height, 10, **POINTS)

    def test_parquet_and_csv(self):
        FRAME.to_parquet(self.folder / "parquet")
        TABLE.to_csv(self.folder / "table.csv", float_format="%.17g")
        for frame in (
            dask.dataframe.read_parquet(self.folder / "parquet"),
            dask.dataframe.read_csv(self.folder / "table.csv", blocksize=30_000),
        ):
            self.assertGreater(frame.npartitions, 4)
            assert_same(irfsht.fit_dask(frame, lmax=10, value="height", **WHERE), self.expected)

    def test_a_worker_is_killed_in_mid_run(self):
        marker = self.folder / "killed"
        frame = FRAME.map_partitions(die_once, marker, os.getpid(), meta=TABLE[:0])
        assert_same(irfsht.fit_dask(frame, lmax=10, value="height", **WHERE), self.expected)
        self.assertTrue(marker.exists())
