"""Write a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..errors import LimitError


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` if the block ends well."""
    if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    draft = target.with_name(f".tempctrl-{secrets.token_hex(6)}")
    try:
        stream = draft.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        with stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def drawing() -> Iterator[None]:
    """A block that draws into a file, whichever screen the user has told matplotlib to use."""
    backend = os.environ.pop("MPLBACKEND", None)  # matplotlib refuses to load with a wrong one
    try:
        yield
    except OverflowError:
        raise LimitError("the savings are too large to draw; use a larger unit") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
