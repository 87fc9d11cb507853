"""Print the passed, failed and skipped test cases of a Meson log: count_tests.py testlog.json

A run of cmocka, unittest or pytest counts by its cases, and any other test as one.
"""

import json
import re
import sys

Counts = tuple[int, int, int]


def total(pattern: str, text: str) -> int:
    return sum(int(number) for number in re.findall(pattern, text, re.MULTILINE))


def cmocka_cases(output: str) -> Counts | None:
    """A case that began and neither passed nor was skipped has failed, or crashed."""
    cases = re.split(r"\[ RUN +\] ", output)[1:]
    passed = skipped = 0
    for case in cases:
        # cmocka lists the skipped cases again at the end, after the last one's own lines.
        name, _, lines = case.partition("\n")
        outcome = re.search(rf"\[ +(OK|SKIPPED|FAILED|ERROR) +\] {re.escape(name)}$", lines, re.M)
        passed += bool(outcome and outcome[1] == "OK")
        skipped += bool(outcome and outcome[1] == "SKIPPED")
    return (passed, len(cases) - passed - skipped, skipped) if cases else None


def unittest_cases(output: str) -> Counts | None:
    summary = re.search(r"^Ran (\d+) tests? in .*\n\n(.*)", output, re.MULTILINE)
    if not summary:
        return None
    failed = total(r"(?:\(|, )(?:failures|errors)=(\d+)", summary[2])
    skipped = total(r"skipped=(\d+)", summary[2])
    return max(int(summary[1]) - failed - skipped, 0), failed, skipped


def pytest_cases(output: str) -> Counts | None:
    summary = re.search(r"^[= ]*(\d+ [a-z ]+,? )+in \d+\.\d+s", output, re.MULTILINE)
    if not summary:
        return None
    passed, failed, skipped = (
        total(rf"(\d+) (?:{word})", summary[0]) for word in ("passed", "failed|error", "skipped")
    )
    return passed, failed, skipped


def count(result: str, output: str) -> Counts:
    cases = cmocka_cases(output) or unittest_cases(output) or pytest_cases(output)
    passed, failed, skipped = cases or (int(result == "OK"), 0, int(result == "SKIP"))
    return passed, failed if result in {"OK", "SKIP"} else max(failed, 1), skipped


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as log:
        tests = [json.loads(line) for line in log]
    counts = [
        count(test["result"], test.get("stdout", "") + test.get("stderr", "")) for test in tests
    ]
    print(*(sum(row[column] for row in counts) for column in range(3)))


if __name__ == "__main__":
    main()
