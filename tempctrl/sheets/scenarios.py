"""``tc.sweep``: scenarios from a file or a DataFrame, and their answers as a DataFrame."""

import math
import os
import warnings
from itertools import compress
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import ParameterError, shown
from ..model.text import is_blank
from .columns import HEADER_WITHIN, added, field_of, fields_named, header_position, kept
from .reading import read_sheet
from .solving import answers, solved_rows
from .table import Row, Sheet

if TYPE_CHECKING:
    import pandas as pd


def sweep(
    scenarios: "pd.DataFrame | str | os.PathLike[str]",
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    progress: bool = True,
    fixed_term: bool = False,
) -> "pd.DataFrame":
    """Solve each row of a CSV, TSV or xlsx file, or of a DataFrame, with a column for each field.

    Returns a new DataFrame with ``saved_cost``, ``threshold`` and ``error`` added, and without
    empty rows. A bad row has its reason in ``error``, which is ``""`` for the others. `encoding`
    and `sheet` apply to files. With `progress`, a long run reports on standard error. One warning
    names the columns that were not read, apart from ``name``, and says what was assumed.

    The length of control is random, as in the paper. With `fixed_term` it is exactly
    1 / ``control_loss_rate``, ``threshold`` is the one at the start, and a column ``tempctrl_term``
    says ``"fixed"``. A row that has ``"fixed"`` or ``"random"`` in such a column is solved so.

    Give a file's path if you can: pandas reads ``#N/A`` or a merged cell as an empty one.

    >>> import pandas as pd
    >>> import tempctrl as tc
    >>> shops = pd.DataFrame(dict(arrival_rate=[4, 5], slow_rate=6, fast_rate=8,
    ...                           control_loss_rate=1, fast_cost=800, holding="100*i"))
    >>> tc.sweep(shops)["saved_cost"].round(2).tolist()
    [5.47, 377.2]
    """
    import pandas as pd

    if fixed_term not in (True, False):  # a length would be taken for a yes
        raise ParameterError("fixed_term", f"must be True or False, got {shown(fixed_term)}")
    notes: list[str] = []
    try:
        if isinstance(scenarios, str | os.PathLike):
            read = read_sheet(Path(os.path.expanduser(scenarios)), encoding, sheet)
            notes = read.notes
            header, *rows = solved_rows(read, progress, fixed_term)
            result = pd.DataFrame(rows, columns=header)
        elif isinstance(scenarios, pd.DataFrame):
            result = _solved_frame(scenarios, notes, progress, fixed_term)
        else:
            given = shown(scenarios)
            raise ParameterError("scenarios", f"must be a DataFrame or a path, got {given}")
    finally:  # a note may explain an error
        for note in notes:
            warnings.warn(note, stacklevel=2)
    return result.astype({"saved_cost": float, "threshold": float})


def _cells(frame: "pd.DataFrame") -> list[Row]:
    cells = frame.astype(object)
    for c, kind in enumerate(frame.dtypes):
        if kind.kind == "f" and kind.itemsize < 8:  # its 0.1 is not 0.10000000149
            narrow = frame.iloc[:, c].to_numpy(f"f{kind.itemsize}", na_value=math.nan)
            cells.iloc[:, c] = [float(str(value)) for value in narrow]
    return list(cells.where(frame.notna(), None).to_numpy().tolist())


def _solved_frame(
    frame: "pd.DataFrame", notes: list[str], progress: bool, fixed_term: bool
) -> "pd.DataFrame":
    if has_title := fields_named(list(frame.columns)) < 2:  # pandas took it for the header
        top = _cells(frame.head(HEADER_WITHIN))
        if (position := header_position(top)) is not None:
            frame = frame.iloc[position + 1 :].set_axis(top[position], axis=1)
    # A level of the index counts as a column, but only one that is read makes a row a scenario.
    levels = [n for n in frame.index.names if isinstance(n, str) and n not in frame.columns]
    whole = frame.assign(**{name: frame.index.get_level_values(name) for name in levels})
    header = list(whole.columns)
    counted = [c < frame.shape[1] or field_of(heading) for c, heading in enumerate(header)]
    cells = enumerate(_cells(whole))
    rows = {n: row for n, row in cells if not all(map(is_blank, compress(row, counted)))}
    sheet = Sheet(header, list(rows.values()), has_title=has_title, notes=notes)
    solved = [answer for _, answer in answers(sheet, progress, fixed_term)]
    columns = kept(list(frame.columns))
    result = frame.iloc[list(rows), list(columns)].set_axis(list(columns.values()), axis=1)
    results = added(sheet.header, fixed_term)
    return result.assign(**{name: [a[name] for a in solved] for name in results})
