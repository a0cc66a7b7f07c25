"""Run chapters and store their outputs, with nothing that differs from one run to the next.

Usage: python tools/refresh_notebooks.py [NOTEBOOK ...]
"""

import base64
import io
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

CHAPTERS = Path(__file__).parents[1] / "notebooks"


def _in_a_palette(png: str) -> str:
    """The same picture in 256 colours, at about a third of the size."""
    picture = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB")
    small = picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(stream := io.BytesIO(), "png", optimize=True)
    return base64.b64encode(stream.getvalue()).decode()


def refresh(path: Path) -> str:
    """Rewrite one notebook if its outputs have changed."""
    before = path.read_text("utf-8")
    notebook = nbformat.reads(before, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        if "image/png" in output.get("data", {}):
            output.data["image/png"] = _in_a_palette(output.data["image/png"])
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    after = nbformat.writes(notebook) + "\n"
    if after != before:
        path.write_text(after, "utf-8", newline="\n")
    return f"{path.name}: {'unchanged' if after == before else 'refreshed'}"


if __name__ == "__main__":
    paths = [Path(name) for name in sys.argv[1:]] or sorted(CHAPTERS.glob("*.ipynb"))
    with ProcessPoolExecutor(2) as pool:
        for line in pool.map(refresh, paths):
            print(line, flush=True)
