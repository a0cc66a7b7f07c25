"""The numbers of the notes on the paper."""

from tempctrl.reproduction.verdicts import Record


def values(run: Record) -> dict[str, str]:
    """Each name, with its value as the page prints it."""
    return {}
