"""The command line. Each command imports heavy libraries only when it needs them."""

import argparse
import io
import os
import signal
import sys
from contextlib import ExitStack, redirect_stderr
from pathlib import Path
from typing import NoReturn

from .. import __version__
from ..errors import Refusal
from ..targets import STOPS
from . import report, reproduce, solve, sweep
from .files import printing


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"tempctrl: error: {message} (see {self.prog} --help)\n")


def parser() -> argparse.ArgumentParser:
    """The parser for all commands."""
    top = _Parser(
        prog="tempctrl",
        description="What is temporary control of a queue's service rate worth?",
        epilog="Each command's --help has a worked example.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"tempctrl {__version__}")
    commands = top.add_subparsers(metavar="COMMAND")
    for module in (solve, report, sweep, reproduce):
        command = commands.add_parser(
            module.__name__.rpartition(".")[2],
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=module.EXAMPLE,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # an abbreviation could stop working when a flag is added
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return top


def _attach_negatives(words: list[str]) -> list[str]:
    """argparse takes -1e-3 or -inf for a flag; join it to its flag, to be judged as a value."""
    joined: list[str] = []
    for word in words:
        after_flag = joined and joined[-1].startswith("--") and "=" not in joined[-1]
        if after_flag and word.startswith("-") and not word.startswith(("--", "-h")):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _run(words: list[str]) -> int:
    top = parser()
    arguments = top.parse_args(_attach_negatives(words))
    if "run" not in arguments:
        top.print_help()
        return 2
    for name, value in vars(arguments).items():
        if isinstance(value, Path):  # a shell leaves ~ alone in --out=~/results, and on Windows
            setattr(arguments, name, Path(os.path.expanduser(value)))
    status: int = arguments.run(arguments)
    return status


def main(argv: list[str] | None = None) -> int:
    """Run a command. The status is 0 if all is well, 1 if a check or row failed, 2 on bad input."""
    # With standard error closed, `print` would put the notes among the results.
    with redirect_stderr(sys.stderr or io.StringIO()), ExitStack() as handlers:
        for number in STOPS:
            if signal.getsignal(number) == signal.SIG_DFL:  # one that nohup ignores stays ignored
                handlers.callback(signal.signal, number, signal.SIG_DFL)
                signal.signal(number, signal.default_int_handler)
        try:
            with printing():
                return _run(sys.argv[1:] if argv is None else argv)
        except Refusal as error:
            problem = str(error)
        except ModuleNotFoundError as error:
            names = (error.name or "").partition(".")[0]
            problem = f"a package is missing; install it with: python -m pip install {names}"
        except BrokenPipeError:  # the reader has seen enough, as `head` does
            return 1
        except OSError as error:
            place = error.filename or "the output was cut short"
            problem = f"{place}: {error.strerror}" if error.errno else str(error)
        except KeyboardInterrupt:
            print("tempctrl: interrupted; earlier results are untouched", file=sys.stderr)
            return 130
        print(f"tempctrl: error: {problem}", file=sys.stderr)
        return 2
