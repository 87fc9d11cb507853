"""Print the passed, failed and skipped test cases of a Meson log: count_tests.py testlog.json

A cmocka program counts by its cases, and any other test as one.
"""

import json
import re
import sys


def count(result: str, output: str) -> tuple[int, int, int]:
    started = len(re.findall(r"^\[ RUN +\]", output, re.MULTILINE))
    passed = len(re.findall(r"^\[ +OK \]", output, re.MULTILINE))
    skipped = len(set(re.findall(r"^\[ +SKIPPED +\] ([A-Za-z_].*)$", output, re.MULTILINE)))
    if result == "SKIP":
        return passed, 0, max(skipped, 1)
    if result == "OK":
        return passed if started else 1, 0, skipped
    return passed, max(started - passed - skipped, 1), skipped


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as log:
        tests = [json.loads(line) for line in log]
    counts = [count(test["result"], test.get("stdout", "")) for test in tests]
    print(*(sum(row[column] for row in counts) for column in range(3)))


if __name__ == "__main__":
    main()
