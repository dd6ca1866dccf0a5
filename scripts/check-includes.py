"""Checks the direction of #include lines: scripts/check-includes.py [ROOT]"""
import graphlib
import re
import sys
from pathlib import Path

# The layers, and the other layers that each may include.
MAY_INCLUDE: dict[str, set[str]] = {
    "library": set(),
    "peers": {"library"},
    "metrics": {"library"},
    "datasets": {"library"},
    "pixman": set(),
    "harness": {"library", "peers", "metrics", "datasets"},
}
INTERFACE = Path("algorithms/warp.h")  # which anything may include
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.MULTILINE)


def layer_of(path: Path) -> str:
    if path.parts[0] == "algorithms":
        return "peers" if path.parts[1] == "peers" else "library"
    return path.parts[0]


def includes_under(root: Path) -> list[tuple[Path, Path]]:
    files = [file for top in ("algorithms", *MAY_INCLUDE) for file in (root / top).rglob("*")
             if file.suffix in (".c", ".h", ".cpp")]
    found = []
    for file in sorted(files):
        for name in INCLUDE.findall(file.read_text(encoding="utf-8")):
            beside = (file.parent / name).resolve()
            included = beside.relative_to(root) if beside.exists() else Path(name)
            found.append((file.relative_to(root), included))
    return [pair for pair in found if pair[1] != INTERFACE]


def faults_in(includes: list[tuple[Path, Path]]) -> list[str]:
    faults = []
    folders: dict[str, set[str]] = {}
    for file, included in includes:
        own, other = layer_of(file), layer_of(included)
        if other != own and other not in MAY_INCLUDE[own]:
            faults.append(f"{file} includes {included}, but {own} may not depend on {other}")
        if file.parent != included.parent:
            folders.setdefault(str(file.parent), set()).add(str(included.parent))
    try:
        graphlib.TopologicalSorter(folders).prepare()
    except graphlib.CycleError as cycle:
        faults.append("these folders include each other: " + " -> ".join(reversed(cycle.args[1])))
    return faults


if __name__ == "__main__":
    all_faults = faults_in(includes_under(Path(sys.argv[1] if sys.argv[1:] else ".").resolve()))
    sys.exit("\n".join(all_faults) or 0)
