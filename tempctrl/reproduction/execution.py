"""Run notebooks through papermill, side by side, sealed from the user's settings."""

import errno
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from pathlib import Path

from .environment import private_home, sealed

#: Errors that mean that there is no room to write, and say nothing about the results.
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@dataclass(frozen=True)
class Job:
    """One run of a notebook."""

    source: Path
    #: Where the notebook is saved as it ran: a relative path, with no braces.
    target: str
    #: Only the cells with one of these tags run.
    tags: tuple[str, ...]


def notebook_folder() -> Path:
    """The chapters: inside an installed package, or beside the package in a checkout."""
    package = Path(__file__).parents[1]
    return (
        package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    )


def _start(job: Job, folder: Path, home: Path) -> subprocess.Popen[bytes]:
    (folder / job.target).parent.mkdir(parents=True, exist_ok=True)
    source = os.fsencode(job.source.resolve()).decode("utf-8", "surrogateescape")  # as it is read
    (home / "job.json").write_text(json.dumps(asdict(job) | {"source": source}), "ascii")
    script = Path(__file__).resolve().with_name("worker.py")
    with (home / "log").open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", script, home / "job.json"],
            cwd=folder,
            env=sealed(home),
            stdin=subprocess.PIPE,  # the worker sees it close, even if this process is killed
            stdout=log,
            stderr=log,
        )


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _failure(job: Job, home: Path, status: int) -> str | None:
    if status:
        (home / "room").write_text("?")  # raises on a full disk, where the log cannot tell of it
        log = (home / "log").read_text("utf-8", "replace").strip().split("\n")
        return f"notebook {job.source.name} could not be run: {log[-1] or f'exit status {status}'}"
    error = json.loads((home / "job.json").read_text("ascii"))
    return f"notebook {job.source.name} failed in {error}" if error else None


def run_notebooks(jobs: Sequence[Job], folder: Path, meanwhile: Callable[[], None]) -> list[str]:
    """Run the jobs in `folder`, and write nowhere else. Returns the first error of each.

    `meanwhile` is called ten times a second, and once more when all have ended. If this process
    is killed, the workers end their kernels, and remove a `folder` whose name begins with .run-.
    """
    with ExitStack() as stack:
        homes, processes = [stack.enter_context(private_home(folder)) for _ in jobs], []
        for job, home in zip(jobs, homes):
            processes.append(stack.enter_context(_start(job, folder, home)))
            stack.callback(_stop, processes[-1])
        while None in [process.poll() for process in processes]:
            meanwhile()
            time.sleep(0.1)
        meanwhile()
        statuses = [process.returncode for process in processes]
        failures = list(filter(None, map(_failure, jobs, homes, statuses)))
    for number in _NO_ROOM:
        if any(f"[Errno {number}]" in failure for failure in failures):
            raise OSError(number, os.strerror(number))
    return failures
