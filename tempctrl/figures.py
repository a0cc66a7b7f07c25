"""The public name of :mod:`tempctrl.display.figures`."""

from .display.figures import *  # noqa: F403
