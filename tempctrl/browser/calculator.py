"""What the book's calculator asks of the package. It runs in the browser, under Pyodide."""

import json
import math
from collections.abc import Iterator

from ..direct.solver import solve
from ..display import curves
from ..display.sentences import amount
from ..errors import LimitError, ParameterError
from ..model import Model
from ..model.text import FIELDS, read_model

#: The charts take about twenty solutions, which is too slow in a browser past this threshold.
MAX_CHART_THRESHOLD = 20_000


def field_texts(model: Model) -> dict[str, str]:
    """Each field as text that reads back as the same value."""
    return {name: str(getattr(model, name)).removesuffix(".0") for name in FIELDS}


def _recipes(model: Model) -> dict[str, str]:
    texts = field_texts(model)
    texts["holding"] = f'"{texts["holding"]}"'
    flags = " ".join(f"--{name.replace('_', '-')} {text}" for name, text in texts.items())
    texts["fixed"] = f'"{texts["fixed"]}"'
    arguments = "".join(f"    {name}={text},\n" for name, text in texts.items())
    python = f"import tempctrl as tc\n\nmodel = tc.Model(\n{arguments})\nprint(tc.solve(model))"
    return {"python": python, "command": f"tempctrl solve {flags}"}


def replies(request: str) -> Iterator[str]:
    """For the form's fields in JSON: the answer and then its charts, or else one error."""
    try:
        best = solve(read_model(json.loads(request)))
    except (ParameterError, LimitError) as error:
        yield json.dumps({"error": str(error), "field": getattr(error, "parameter", None)})
        return
    never = best.threshold == math.inf
    answer = {
        "saved_cost": amount(best.saved_cost),
        "threshold": "∞ (never fast)" if never else str(best.threshold),
        "sentence": str(best),
    }
    yield json.dumps({"answer": answer | _recipes(best.model)})
    try:
        if MAX_CHART_THRESHOLD < best.threshold < math.inf:
            raise LimitError(f"the threshold is above {MAX_CHART_THRESHOLD:,}")
        charts = {
            "queue": curves.by_queue(best),
            "threshold": curves.by_threshold(best, best),
            "length": curves.by_control_length(best),
            "best": None if never else best.threshold,
        }
        yield json.dumps({"charts": charts}, allow_nan=False)
    except ValueError as error:
        yield json.dumps({"noCharts": f"No charts: {error}."})
