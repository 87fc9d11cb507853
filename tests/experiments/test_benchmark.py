"""The benchmark's search, rounds and pages, on made-up runs: nothing is timed or installed."""

import contextlib
import io
import math
import sys
import tempfile
import unittest
from pathlib import Path
from types import SimpleNamespace

SOURCE = Path(__file__).resolve().parents[2]
sys.dont_write_bytecode = True
sys.path.insert(0, str(SOURCE / "experiments/peers"))

import measure  # noqa: E402
import pages  # noqa: E402
import records  # noqa: E402
import search  # noqa: E402
from records import Record, Run, Trial  # noqa: E402
from rows import DUCC0, IRF, IRF_DOUBLE, IRF_TO_TARGET, ROWS  # noqa: E402

TARGET = 1e-8
MACHINE = {"cpu": "a CPU", "cores": "2", "memory": "8 GB", "system": "Linux"}
ROW = ROWS[0]


def runs(*seconds, error=9e-9, iterations=0, each=0.0):
    return [Run(error, time, 1e8, {}, {"version": "1"}, iterations, 0, each) for time in seconds]


def solver(gain, rate, floor=0.0):
    """Iterates until rate**n is below the tolerance. Its transforms leave `floor` times that."""

    def fit(tolerance, limit):
        iterations = min(limit, math.ceil(math.log(tolerance) / math.log(rate)))
        return Trial(tolerance, limit, iterations, gain * rate**iterations + floor * tolerance)

    return fit


def searched(fit, trials=(), tolerances=DUCC0.search):
    trials = list(trials)
    while setting := search.next_setting(trials, TARGET, tolerances):
        trials.append(fit(*setting))
        assert len(trials) < 30
    return trials


def known(ours, theirs):
    double = runs(3, iterations=40, each=0.05)
    by_label = {IRF.label: ours, IRF_DOUBLE.label: double, DUCC0.label: theirs}
    return {ROW.name: Record(ROW.name, ROW.case, {}, by_label, MACHINE)}


class Search(unittest.TestCase):
    def assert_near_fewest(self, best, fewest):
        self.assertLessEqual(best.error, TARGET)
        self.assertTrue((1 - search.SLACK) * best.iterations <= fewest <= best.iterations)

    def test_finds_the_fewest_iterations(self):
        for gain in (0.03, 1.3, 47, 900):
            for rate in (0.02, 0.4, 0.9):
                best = search.best(searched(solver(gain, rate)), TARGET)
                self.assert_near_fewest(best, math.ceil(math.log(TARGET / gain, rate)))

    def test_grows_a_first_limit_that_is_too_low(self):
        trials = searched(solver(1, 0.97), tolerances=IRF_TO_TARGET.search)
        self.assert_near_fewest(search.best(trials, TARGET), math.ceil(math.log(TARGET, 0.97)))
        self.assertLess(sum(trial.iterations for trial in trials), 2000)

    def test_stops_a_tool_that_ignores_its_tolerance_and_loosens_that(self):
        def fit(tolerance, limit):
            iterations = min(limit, 123)
            return Trial(tolerance, limit, iterations, max(0.83**iterations, 0.02 * tolerance))

        best = search.best(searched(fit), TARGET)
        self.assert_near_fewest(best, 99)
        self.assertTrue(5e-7 / search.TOLERANCE_STEP < best.tolerance <= 5e-7)

    def test_gives_up_at_the_tightest_tolerance(self):
        trials = searched(solver(1, 0.5, floor=1e6))
        self.assertEqual([trial.tolerance for trial in trials], [1e-10, 3e-12])

    def test_a_finished_search_tries_nothing(self):
        trials = searched(solver(47, 0.9))
        self.assertEqual(searched(None, trials), trials)


class Rounds(unittest.TestCase):
    def time_row(self, fit, entrants, trials=None):
        bench = SimpleNamespace(row=ROW, tools=SimpleNamespace(ducc0_source=None), fit=fit)
        with contextlib.redirect_stdout(io.StringIO()):
            return measure.time_row(bench, entrants, Record("", ROW.case, trials or {}), None)

    def test_five_runs_in_turn_or_three_above_a_minute(self):
        order = []

        def fit(entrant):
            order.append(entrant)
            return runs(1 if entrant is IRF else 61)[0]

        self.time_row(fit, [IRF, IRF_DOUBLE])
        self.assertEqual(order, [IRF, IRF_DOUBLE] * 3 + [IRF] * 2)

    def test_a_recorded_setting_that_misses_here_is_found_again(self):
        def fit(_entrant, tolerance, max_iterations, build=None):
            trial = solver(90, 0.9)(tolerance, max_iterations)
            return runs(1, error=trial.error, iterations=trial.iterations)[0]

        timed = self.time_row(fit, [DUCC0], {"ducc0": searched(solver(47, 0.9))})["ducc0"]
        fewest = math.ceil(math.log(TARGET / 90, 0.9))
        self.assertEqual(len(timed), 5)
        for run in timed:
            self.assertLessEqual(run.error, TARGET)
            self.assertLessEqual((1 - search.SLACK) * run.iterations, fewest)

    def test_a_recorded_setting_costs_no_run_beyond_the_five(self):
        settings = []

        def fit(_entrant, tolerance, max_iterations, build=None):
            settings.append((tolerance, max_iterations))
            return runs(1)[0]

        self.time_row(fit, [DUCC0], {"ducc0": searched(solver(47, 0.9))})
        self.assertEqual(settings, settings[:1] * 5)


class Pages(unittest.TestCase):
    def test_ratios_are_of_medians(self):
        results = known(runs(2, 0.1, 1, 9, 0.5), runs(4, 1, 5, 4, 3, iterations=100))
        self.assertIn("| irf | 1.00 (0.100 to 9.00) |", pages.tables(results))
        self.assertIn("| ducc0 | 4.00 (1.00 to 5.00) | 4.0 |", pages.tables(results))
        self.assertIn("L = 256 | 1.00 s | ducc0: 4.00 s | 4.0 |", pages.headline(results))

    def test_each_machine_is_named_with_what_it_ran(self):
        def record(name, cpu):
            row = next(row for row in ROWS if row.name == name)
            by_label = {entrant.label: runs(1) for entrant in row.entrants}
            return Record(name, row.case, {}, by_label, MACHINE | {"cpu": cpu})

        cpus = {"noisy": "B", "warm-16": "B", "warm-32": "A", "warm-48": "A", "warm-64": "A"}
        lines = pages.tables({name: record(name, cpu) for name, cpu in cpus.items()}).splitlines()
        self.assertEqual(lines[0], "Machine: A, 2 cores, 8 GB, Linux.")
        self.assertEqual(
            lines[1],
            "Another machine ran the table “Scattered points” and "
            "“random, M = 4 L², L = 16, warm”: B, 2 cores, 8 GB, Linux.",
        )

    def test_a_miss_is_no_plain_ratio(self):
        for ours, theirs, text in ((1e-3, 0, "irf missed the target"), (0, 1e-3, "over 4.0")):
            results = known(runs(1, error=ours), runs(4, error=theirs, iterations=9))
            self.assertIn(text, pages.tables(results))
            self.assertIn(text, pages.headline(results))

    def test_the_factors_multiply_to_the_lead(self):
        factors = pages.lead_factors(known(runs(2), runs(30, iterations=100))[ROW.name])
        self.assertEqual([round(factor, 3) for factor in factors], [2.5, 6, 0.667, 1.5])
        self.assertAlmostEqual(math.prod(factors), 15)

    def test_a_row_without_runs_is_absent(self):
        results = known(runs(1), runs(4, iterations=9))
        results[ROWS[1].name] = Record(ROWS[1].name, ROWS[1].case)
        self.assertNotIn(ROWS[1].title, pages.tables(results))
        self.assertIn(f"no result here: `{ROWS[1].name}`", pages.tables(results))

    def test_only_the_marked_part_of_a_page_changes(self):
        page = f"before\n{pages.BEGIN}\n{{}}\n{pages.END}\nafter\n"
        self.assertEqual(pages.with_section(page.format("stale"), "new"), page.format("new"))
        self.assertRaises(records.BenchmarkError, pages.with_section, "no markers\n", "new")

    def test_records_come_back_as_saved(self):
        results = known(runs(1), runs(4))
        results[ROW.name].trials["ducc0"] = searched(solver(1.3, 0.4))
        with tempfile.TemporaryDirectory() as folder:
            records.save(Path(folder), results[ROW.name])
            self.assertEqual(records.load_all(Path(folder)), results)

    def test_the_readme_and_the_manual_show_the_committed_records(self):
        results = records.load_all(SOURCE / "results/benchmark")
        cases = {row.name: row.case for row in ROWS}
        self.assertEqual(len(cases), len(ROWS))
        for name, record in results.items():
            self.assertEqual(record.case, cases[name])
        for page, text in pages.updated(results, SOURCE).items():
            self.assertEqual(page.read_text(encoding="utf-8"), text, "run benchmark.py --report")


if __name__ == "__main__":
    unittest.main()
