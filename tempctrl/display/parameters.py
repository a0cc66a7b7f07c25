"""Refuse a parameter that a notebook does not have, so that it cannot pass for the default.

papermill sets any name that it is given, in a cell of its own after the notebook's parameters. The
check reads those cells from IPython's history, and so leaves the reader's own variables alone.
"""

import ast
from collections.abc import Mapping, Sequence
from symtable import symtable
from typing import Any

from ..errors import ParameterError

_PAPERMILLS_CELL = "# Parameters\n"
#: How the names start that are the reader's own, or papermill's.
_EXEMPT = ("_", "PAPERMILL_")


def _assigned(cell: str) -> set[str]:
    """The names to which a cell assigns a value, outside any function or loop."""
    try:
        lines = ast.parse(cell).body
    except SyntaxError:  # the history keeps cells that failed, too
        return set()
    targets = [target for line in lines if isinstance(line, ast.Assign) for target in line.targets]
    targets += [line.target for line in lines if isinstance(line, ast.AnnAssign)]
    names = (node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def check_parameters(notebook: Mapping[str, Any], known: Sequence[str], advice: str = "") -> None:
    """Raise a ParameterError unless the parameters, as last run, have just the `known` names.

    `notebook` is the notebook's ``globals()``. `advice` ends the message about an unknown name.
    """
    for cell in reversed(notebook.get("In", [])):
        names = _assigned(cell)
        is_the_notebooks = len(names.intersection(known)) > len(known) / 2
        is_papermills = cell.startswith(_PAPERMILLS_CELL)
        if not is_the_notebooks and not is_papermills:
            continue
        if unknown := [name for name in names.difference(known) if not name.startswith(_EXEMPT)]:
            problem = f"is not a parameter of this notebook, which takes {', '.join(known)}."
            if not advice and not is_papermills:
                advice = "Start a name of your own with _, and run all the cells."
            raise ParameterError(min(unknown), f"{problem} {advice}".strip())
        if not is_papermills:
            # A parameter may also be set by def or import.
            if missing := set(known).difference(symtable(cell, "", "exec").get_identifiers()):
                raise ParameterError(min(missing), "is missing from the parameters")
            return
