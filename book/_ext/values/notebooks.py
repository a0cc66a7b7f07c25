"""A notebook's named results: the lines `name = value` that its cells tagged `results` printed.

The stored outputs are read, and nbval holds them to the code.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path

TAG = "results"
_LINE = re.compile(r"^(\w+) = (.+)$", re.MULTILINE)


def results(folder: Path) -> Iterator[dict[str, str]]:
    """The results of each such cell in a folder's notebooks."""
    for path in sorted(folder.glob("*.ipynb")):
        for cell in json.loads(path.read_text("utf-8"))["cells"]:
            if TAG in cell["metadata"].get("tags", []):
                printed = "".join("".join(output.get("text", "")) for output in cell["outputs"])
                yield dict(_LINE.findall(printed))
