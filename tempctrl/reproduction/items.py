"""The 22 things that can be reproduced: each one's name, chapter and files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..errors import ParameterError, shown
from .cases import FIGURES, TABLES, case

NOTEBOOKS = ("07-results-discounted.ipynb", "08-results-undiscounted.ipynb")


@dataclass(frozen=True)
class Item:
    """A table or a figure."""

    kind: str
    number: int

    def __str__(self) -> str:
        return f"{self.kind.title()} {self.number}"

    @property
    def name(self) -> str:
        """Its name on the command line, which is also the tag of the cell that computes it."""
        return f"{self.kind}{self.number}"

    @property
    def notebook(self) -> str:
        """The chapter that computes it."""
        row = (self.number, 1) if self.kind == "table" else FIGURES[self.number][0]
        return NOTEBOOKS[0 if case(*row).model.alpha else 1]

    @property
    def files(self) -> list[str]:
        """Its files, with the data first."""
        if self.kind == "table":
            return [f"tables/table{self.number}.{suffix}" for suffix in ("csv", "tex")]
        return [f"figures/figure{self.number:02d}.{suffix}" for suffix in ("csv", "png", "pdf")]

    def finish(self, directory: Path, lines: list[str]) -> None:
        """Write the data, after the other files. It appears at once, as the sign to check them."""
        path = directory / self.files[0]
        path.with_suffix(".part").write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
        path.with_suffix(".part").replace(path)


ITEMS = [*(Item("table", n) for n in TABLES), *(Item("figure", n) for n in FIGURES)]


def named(words: Iterable[str]) -> list[Item]:
    """The items that words such as "figure3", "Table 5" or "table1,figure03" name."""
    known, chosen = {item.name: item for item in ITEMS}, set()
    text = re.sub(r"(table|figure)[ _-]?0*(?=[0-9])", r"\1", " ".join(words).lower())
    for name in text.replace(",", " ").split() or [""]:
        if name not in known:
            problem = f"takes table1 to table8 and figure1 to figure14, got {shown(name)}"
            raise ParameterError("--only", problem)
        chosen.add(known[name])
    return [item for item in ITEMS if item in chosen]
