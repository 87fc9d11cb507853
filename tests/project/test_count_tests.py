"""The counts on the last line of .ci/run."""

import runpy
import unittest
from pathlib import Path

count = runpy.run_path(str(Path(__file__).parents[2] / ".ci/count_tests.py"))["count"]


def case(name, outcome):
    return f"[ RUN      ] {name}\n[ {outcome:^8} ] {name}\n"


class Counts(unittest.TestCase):
    def test_a_case_skipped_in_two_groups_counts_twice(self):
        group = case("a", "SKIPPED") + case("b", "OK") + "[  SKIPPED ] 1 test(s)\n[  SKIPPED ] a\n"
        self.assertEqual(count("OK", 2 * group), (2, 0, 2))

    def test_a_skipped_program_counts_by_its_cases(self):
        self.assertEqual(count("SKIP", case("a", "SKIPPED") + case("b", "SKIPPED")), (0, 0, 2))

    def test_failures_and_crashes(self):
        output = case("a", "OK") + case("b", "FAILED") + "[ RUN      ] c\n"
        self.assertEqual(count("FAIL", output), (1, 2, 0))
        self.assertEqual(count("TIMEOUT", case("a", "OK")), (1, 1, 0))

    def test_unittest(self):
        output = "Ran 9 tests in 0.4s\n\nFAILED (failures=1, errors=2, skipped=4)\n"
        self.assertEqual(count("FAIL", output), (2, 3, 4))

    def test_pytest(self):
        output = "== 1 failed, 30 passed, 2 skipped, 5 warnings, 1 error in 3.20s ==\n"
        self.assertEqual(count("FAIL", output), (30, 2, 2))
        self.assertEqual(count("OK", "...\n3 passed in 0.10s\n"), (3, 0, 0))

    def test_any_other_program_counts_as_one(self):
        counts = [count(result, "") for result in ("OK", "FAIL", "SKIP")]
        self.assertEqual(counts, [(1, 0, 0), (0, 1, 0), (0, 0, 1)])


if __name__ == "__main__":
    unittest.main(verbosity=2)
