"""Write a file whole or not at all, and notice when standard output is cut short."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import LimitError
from ..targets import (
    cannot_replace,
    cannot_write_in,
    keep_permissions,
    require_replaceable,
    unused_name,
)


@contextmanager
def printing() -> Iterator[None]:
    """A block that raises an OSError unless all that it prints arrives.

    Python's own stream ignores a short write if it is unbuffered, and fails only at exit if not.
    """
    if sys.stdout is not sys.__stdout__:  # as in a notebook
        yield
        return
    if sys.stdout:
        sys.stdout.flush()
        number, encoding = sys.stdout.fileno(), sys.stdout.encoding
    else:  # it is closed, so a file that takes no writes stands in for it
        number, encoding = os.open(os.devnull, os.O_RDONLY), "utf-8"
    with (
        open(number, "w", encoding=encoding, errors="backslashreplace", closefd=False) as stream,
        redirect_stdout(stream),
    ):
        yield


def descriptor_of(path: Path) -> int | None:
    """The open file that `path` stands for, if it leads into /dev/fd, as /dev/stdout does."""
    if not path.exists():
        return None
    if os.path.realpath(path.parent) == os.path.realpath("/dev/fd") and path.name.isdigit():
        return int(path.name)
    return descriptor_of(path.parent / path.readlink()) if path.is_symlink() else None


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` if the block ends well.

    Do the work inside the block: a target that cannot be written is refused before it starts.
    Nothing is on the disk meanwhile, so however the work is stopped, it leaves nothing behind.
    """
    descriptor = descriptor_of(path)
    if descriptor is not None or (path.exists() and not path.is_file()):
        # A pipe, a device or a file that the shell has opened must not be replaced.
        with path.open("wb") if descriptor is None else open(os.dup(descriptor), "wb") as stream:
            yield stream
        return
    require_replaceable(path)
    target = Path(os.path.realpath(path))
    try:
        (probe := target.with_name(unused_name(".tempctrl-"))).touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise cannot_write_in(target.parent, error) from None
    yield (content := io.BytesIO())
    require_replaceable(path)  # again, as the work may have been long
    try:
        _put_in_place(content.getvalue(), target)
    except PermissionError as error:
        raise OSError(cannot_replace(path, error)) from None
    except OSError as error:  # as when the disk is full
        raise OSError(error.errno, error.strerror, str(path)) from None


def _put_in_place(content: bytes, target: Path) -> None:
    draft = target.with_name(unused_name(".tempctrl-"))
    mode = 0o600 if target.exists() else 0o666  # private, until it has the old file's permissions
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as stream:
            keep_permissions(target, draft)
            stream.write(content)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def _load_matplotlib() -> None:
    """matplotlib refuses to load with a wrong backend, and a notebook must keep its right one."""
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", None)):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


@contextmanager
def drawing() -> Iterator[None]:
    """A block that draws into a file, whichever screen the user has told matplotlib to use."""
    _load_matplotlib()
    try:
        yield
    except OverflowError:
        raise LimitError("the savings are too large to draw; use a larger unit") from None
