"""The public name of :mod:`tempctrl.display.sentences`."""

from .display.sentences import *  # noqa: F403
