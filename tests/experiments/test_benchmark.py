"""The benchmark's search and verdicts, on made-up runs: nothing is timed or installed."""

import math
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "experiments/peers"))

import records  # noqa: E402
import search  # noqa: E402
import table  # noqa: E402
from rows import ROWS  # noqa: E402

TARGET = 1e-8
MACHINE = {"cpu": "a CPU", "cores": "2", "memory": "8 GB", "system": "Linux"}


def run(error: float, seconds: float, tolerance: float = 1e-9, tool: str = "irf") -> records.Run:
    return records.Run(tool, 2, tolerance, error, seconds, 1e8, {}, {"version": "1"})


def solver(gain: float, rate: float, tolerance: float, seconds_each: float = 0.01) -> records.Run:
    """Iterates until its residual, rate**n, is below the tolerance."""
    iterations = math.ceil(math.log(tolerance) / math.log(rate))
    return run(gain * rate**iterations, iterations * seconds_each, tolerance)


def record(ours: records.Run, theirs: records.Run) -> dict[str, records.Record]:
    measured = {
        role: records.Measurement(records.Case(256, 4 * 256**2), TARGET, best, [best])
        for role, best in (("irf", ours), ("ducc0", theirs))
    }
    return {"random-4-256": records.Record("random-4-256", measured, MACHINE)}


class Search(unittest.TestCase):
    def test_finds_nearly_the_fewest_iterations(self) -> None:
        for gain in (0.03, 1, 47, 900):
            for rate in (0.02, 0.4, 0.9):
                runs = search.loosest_tolerance(
                    lambda t, g=gain, r=rate: solver(g, r, t), 1e-10, 1e-15, TARGET
                )
                best = search.best_of(runs, TARGET)
                fewest = math.ceil(math.log(TARGET / gain) / math.log(rate))
                self.assertLessEqual(best.error, TARGET)
                self.assertLessEqual(round(best.seconds / 0.01), 1.05 * fewest, (gain, rate))

    def test_a_costly_run_that_reaches_the_target_is_the_last(self) -> None:
        runs = search.loosest_tolerance(lambda t: solver(10, 0.9, t, 1), 1e-10, 1e-15, TARGET)
        self.assertEqual(len(runs), 1)

    def test_gives_up_at_the_tightest_tolerance(self) -> None:
        runs = search.loosest_tolerance(lambda t: run(1e-3, 1, t), 1e-10, 3e-12, TARGET)
        self.assertEqual([item.tolerance for item in runs], [1e-10, 3e-12])

    def test_bisects_the_iteration_limit(self) -> None:
        runs = search.fewest_iterations(lambda n: run(0.8**n, n), 120, TARGET)
        self.assertIn(search.best_of(runs, TARGET).seconds, (83, 84, 85))


class Table(unittest.TestCase):
    def row(self, ours: records.Run, theirs: records.Run) -> str:
        return table.render(record(ours, theirs)).splitlines()[2]

    def test_verdicts(self) -> None:
        self.assertIn("| 4.0 times | yes |", self.row(run(9e-9, 1), run(9e-9, 4)))
        self.assertIn("| 2.0 times | **no** |", self.row(run(9e-9, 1), run(9e-9, 2)))
        self.assertIn("ducc0 wins | **no** |", self.row(run(9e-9, 2), run(9e-9, 1)))
        self.assertIn("2.0e-08 | **no** |", self.row(run(2e-8, 1), run(9e-9, 100)))

    def test_only_the_marked_part_of_the_page_changes(self) -> None:
        known = record(run(9e-9, 1), run(9e-9, 4, tool="ducc0"))
        with tempfile.TemporaryDirectory() as folder:
            records.save(Path(folder), known["random-4-256"])
            self.assertEqual(records.load_all(Path(folder)), known)
            page = Path(folder, "page.md")
            page.write_text(f"before\n{table.BEGIN}\nstale\n{table.END}\nafter\n")
            table.publish(known, page)
            text = page.read_text(encoding="utf-8")
            self.assertTrue(text.startswith("before\n") and text.endswith("\nafter\n"))
            self.assertNotIn("stale", text)
            self.assertEqual(text.count("not run"), len(ROWS) - 1)
            page.write_text("no markers\n")
            self.assertRaises(records.BenchmarkError, table.publish, known, page)
            self.assertEqual(page.read_text(), "no markers\n")


if __name__ == "__main__":
    unittest.main()
