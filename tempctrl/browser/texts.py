"""Models and answers as the calculator and the live figures write them."""

import math
from collections.abc import Container, Iterable
from dataclasses import fields
from typing import Any

from ..display.sentences import amount
from ..model import DiscreteModel, Model


def field_texts(model: Model | DiscreteModel) -> dict[str, str]:
    """Each field as text that reads back as the same value."""
    texts = {field.name: str(getattr(model, field.name)) for field in fields(model)}
    return {name: text.removesuffix(".0") for name, text in texts.items()}


def arguments(model: Model | DiscreteModel, names: Iterable[str]) -> str:
    """These fields as Python's keyword arguments, one to a line."""
    texts = field_texts(model)
    texts |= {name: f'"{texts[name]}"' for name in ("holding", "fixed")}
    return "".join(f"    {name}={texts[name]},\n" for name in names)


def headline(saving: float, threshold: int | float) -> dict[str, Any]:
    """The texts of the two outputs, and as "best" the threshold, or None for never fast."""
    never = threshold == math.inf
    return {
        "saved_cost": amount(saving),
        "threshold": "∞ (never fast)" if never else str(threshold),
        "best": None if never else threshold,
    }


def field_at_fault(error: ValueError, names: Container[str]) -> str | None:
    """The one of the form's fields that an error is about, if any."""
    name = getattr(error, "parameter", "")
    return name if name in names else None
