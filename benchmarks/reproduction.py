"""Time `tempctrl reproduce` in this tree and at a git commit, in turns, on two cores.

Usage: python benchmarks/reproduction.py [COMMIT] [--rounds N]
"""

import argparse
import compileall
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil  # type: ignore[import-untyped]

ROOT = Path(__file__).resolve().parents[1]


class Cost(NamedTuple):
    """Seconds, and the peak of the resident megabytes, over all the processes of a run."""

    wall: float
    cpu: float
    memory: float


def measure(tree: Path, out: Path) -> Cost:
    """Reproduce with the package in `tree`, into a new folder."""
    before, start, peak = os.times(), time.perf_counter(), 0
    with psutil.Popen(
        [sys.executable, "-P", "-m", "tempctrl", "reproduce", "--out", out],
        env=os.environ | {"PYTHONPATH": str(tree)},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    ) as run:
        while True:
            with suppress(subprocess.TimeoutExpired):
                log = run.communicate(timeout=0.5)[1]
                break
            with suppress(psutil.Error):
                family = [run, *run.children(recursive=True)]
                peak = max(peak, sum(process.memory_info().rss for process in family))
    wall, after = time.perf_counter() - start, os.times()
    if run.returncode:
        sys.exit(log.decode(errors="replace"))
    return Cost(wall, sum(after[2:4]) - sum(before[2:4]), peak / 1e6)


def data(out: Path) -> dict[Path, bytes]:
    """The CSV files of a run."""
    return {path.relative_to(out): path.read_bytes() for path in out.glob("*/*.csv")}


def main() -> None:
    """Print a Markdown table of medians, and the ratio of the wall times in each round."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="fbc4284")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    with tempfile.TemporaryDirectory() as name:
        folder, git = Path(name), ["git", "archive", "--format=zip", arguments.commit]
        zipfile.ZipFile(io.BytesIO(subprocess.check_output(git, cwd=ROOT))).extractall(folder)
        trees = {arguments.commit: folder, "this tree": ROOT}
        for tree in trees.values():
            compileall.compile_dir(tree / "tempctrl", quiet=1)
        rounds = [
            [measure(tree, folder / f"out{n}-{side}") for side, tree in enumerate(trees.values())]
            for n in range(arguments.rounds)
        ]
        same = data(folder / "out0-0") == data(folder / "out0-1")

    print("| | Wall time | CPU time | Memory |\n|---|--:|--:|--:|")
    for label, costs in zip(trees, zip(*rounds)):
        wall, cpu, memory = map(median, zip(*costs))
        print(f"| {label} | {wall:.1f} s | {cpu:.1f} s | {memory:.0f} MB |")
    shares = ", ".join(f"{new.wall / old.wall:.0%}" for old, new in rounds)
    print(f"\nThis tree's share of the wall time, by round: {shares}.")
    print(f"The CSV files are {'identical' if same else 'NOT identical'}.")


if __name__ == "__main__":
    main()
