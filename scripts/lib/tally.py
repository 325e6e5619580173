"""Prints the closing line of scripts/test. Usage: tally.py REPORTS PART=EXIT_CODE..."""

import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def count(report: Path, succeeded: bool) -> Counter[str]:
    """A part's tests. One with no JUnit report, such as the lint, counts as a single test."""
    if not report.exists():
        return Counter(["passed" if succeeded else "failed"])
    counts = Counter(map(outcome, ElementTree.parse(report).iter("testcase")))
    if not succeeded:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def main(reports: str, *parts: str) -> int:
    total: Counter[str] = Counter()
    for part in parts:
        name, code = part.split("=")
        total += count(Path(reports, f"{name}.xml"), code == "0")
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
