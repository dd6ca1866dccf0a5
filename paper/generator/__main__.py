"""python3 -m paper.generator RESULTS OUT: the paper's sources, with their queries answered.

Comparisons are read from OUT if `warpbench tabulate` has put them there, and else from RESULTS."""
from __future__ import annotations

import sys
from pathlib import Path

from .claims import CLAIMS
from .expand import Expander
from .queries import queries_for
from .results import PaperError, Results

SOURCES = Path(__file__).resolve().parent.parent


def generate(folder: Path, out: Path) -> None:
    results = Results(folder, out if (out / "comparisons.csv").exists() else folder)
    expander = Expander(queries_for(results, out))
    for source in [SOURCES / "paper.tex", *sorted(SOURCES.glob("sections/*.tex"))]:
        target = out / source.relative_to(SOURCES)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            target.write_text(expander.expand(source.read_text("utf-8")), "utf-8")
        except PaperError as error:
            raise PaperError(f"{source.name}: {error}") from error
    for number, claim in enumerate(CLAIMS, 1):
        print(f"claim {number:2}: {claim.verdict(results)}")
    for condition in expander.refuted:
        print(f"paper: warning: a finding is left out, since this does not hold: {condition}",
              file=sys.stderr)
    tests = [test.run(results)[0] for claim in CLAIMS for test in claim.tests].count(None)
    if tests or expander.missing:
        print(f"paper: warning: {tests} tests and {expander.missing} other passages read \"not "
              "measured\"; the full suite and `make validate` give them all", file=sys.stderr)


def main() -> int:
    if len(sys.argv) != 3:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        generate(Path(sys.argv[1]), Path(sys.argv[2]))
    except (PaperError, OSError) as error:
        print(f"paper: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
