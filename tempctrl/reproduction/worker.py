"""A script: run one notebook through papermill. execution.py starts it, in a sealed environment.

Its argument is a file that holds the job. If the notebook fails, that file then says where.
"""

import gc
import json
import os
import re
import shutil
import signal
import sys
import threading
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError


class ThisPython(AsyncKernelManager):
    """Starts kernel.py in this very Python, whatever kernels the user has registered."""

    @property
    def kernel_spec(self) -> KernelSpec:
        """A specification with no command, since Jupyter would expand any braces in its paths."""
        return KernelSpec(language="python")

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        """The command. From now on, a signal to stop ends the kernel too."""
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._abort)
        script = Path(__file__).with_name("kernel.py")
        options = ["-f", self.connection_file, "--HistoryManager.enabled=False"]
        return [sys.executable, "-P", str(script), *options]

    def client(self, **options: Any) -> Any:
        """A client of the kernel, which has started. From now on it ends if the command does."""
        # Windows can hang while it loads a library, if a thread is reading standard input itself.
        pipe = os.dup(0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        threading.Thread(target=self._clear_up_after, args=[pipe], daemon=True).start()
        return super().client(**options)

    def _clear_up_after(self, pipe: int) -> None:
        """Wait until the command is killed, and then do what it no longer can."""
        folder = Path.cwd()
        os.read(pipe, 1)
        self._kill()
        if folder.name.startswith(".run-"):
            shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    def _abort(self, *_: object) -> None:
        self._kill()
        os._exit(1)

    def _kill(self) -> None:
        if process := getattr(self.provisioner, "process", None):
            process.kill()


def headings(cell: Any) -> list[str]:
    """The lines of a cell that are headings."""
    return re.findall(r"^#+ .+", cell.source, re.MULTILINE) if cell.cell_type == "markdown" else []


def selected(cells: list[Any], tags: list[str]) -> list[Any]:
    """The cells with one of these tags, each under the heading of its section."""
    kept, pending = [], list[str]()
    for cell in cells:
        pending = headings(cell)[-1:] or pending
        if set(tags) & set(cell.metadata.get("tags", [])):
            kept += [*map(nbformat.v4.new_markdown_cell, pending), cell]
            pending = []
    return kept


def failing_line(source: str, traceback: list[str]) -> str:
    """The line of the cell that failed, and the last line of the package that it reached."""
    text = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(traceback))
    number = int(found[1]) if (found := re.search(r"In ?\[\d+\], line (\d+)", text)) else 1
    place = f"line {number} of its cell ({''.join(source.splitlines()[number - 1 :][:1]).strip()})"
    frames = re.findall(r"^File .*[\\/](tempctrl[\\/][\w\\/]+\.py):(\d+)", text, re.MULTILINE)
    return place + "".join(f", in {file} line {line}" for file, line in frames[-1:])


def first_error(cells: list[Any], otherwise: str = "the cell was not run") -> str:
    """The section, line and cause of the first error in these cells, or else of the last cell."""
    section, cause, traceback = "", otherwise, []
    for cell in cells:
        section = [section, *headings(cell)][-1].lstrip("# ")
        if errors := [out for out in cell.get("outputs", []) if out.output_type == "error"]:
            cause = f"{errors[0].ename}: {errors[0].evalue}".removesuffix(": ")
            traceback = errors[0].traceback
            break
    return f'section "{section}", {failing_line(cell.source, traceback)}: {cause}'


def run(job: dict[str, Any]) -> str | None:
    """Run the job, and describe its first failure."""
    notebook = nbformat.read(job["source"], 4)
    notebook.cells = selected(notebook.cells, job["tags"])
    started: list[Any] = []
    try:
        papermill.execute_notebook(
            notebook,
            job["target"],
            {"output_dir": "."},
            kernel_manager_class=ThisPython,
            allow_errors=True,  # go on, so that every table cell that is off can be named
            on_cell_start=lambda cell, cell_index: started.append(cell),
            progress_bar=False,
            request_save_on_cell_execute=False,
            shutdown_kernel="immediate",
            start_timeout=300,
        )
    except papermill.PapermillExecutionError:  # it describes the last error, not the first
        return first_error(started)
    except DeadKernelError:
        return first_error(started, "the kernel died")
    return None


if __name__ == "__main__":
    gc.freeze()  # so that no time goes on collecting the libraries, during the run or at its end
    path = Path(sys.argv[1])
    path.write_text(json.dumps(run(json.loads(path.read_text("ascii")))), "ascii")
