"""A table of checks, printed and stored as `warpbench validate` does its own."""

import csv
import os
import sys
from pathlib import Path
from typing import NamedTuple


class Check(NamedTuple):
    name: str
    measured: float
    limit: float
    unit: str

    @property
    def status(self) -> str:
        return "pass" if self.measured <= self.limit else "FAIL"


def write(path: Path, group: str, checks: list[Check]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with temporary.open("w", newline="", encoding="utf-8") as stream:
            table = csv.writer(stream, lineterminator="\n")
            table.writerow(["group", "check", "measured", "relation", "limit", "unit", "status"])
            table.writerows([group, each.name, f"{each.measured:.6g}", "<=", f"{each.limit:g}",
                             each.unit, each.status] for each in checks)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def report(group: str, checks: list[Check], results: Path) -> int:
    """Prints the checks, writes RESULTS/validation/GROUP.csv, and returns the exit status."""
    print(group)
    for each in checks:
        print(f"{each.status:7} {each.name:62} {each.measured:9.4g} <= {each.limit:g} {each.unit}")
    print()
    path = results / "validation" / f"{group}.csv"
    try:
        write(path, group, checks)
    except OSError as error:
        print(f"cannot write '{path}': {error.strerror}", file=sys.stderr)
        return 1
    return int(any(each.status != "pass" for each in checks))
