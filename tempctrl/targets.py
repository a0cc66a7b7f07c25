"""What it takes to replace a user's file, and whether that can be done, before any work is.

The commands write a draft and then rename it, which the system allows even if the old file is
write-protected. So they have to look for themselves.
"""

import os
import secrets
import shutil
import signal
import stat
import sys
from contextlib import suppress
from pathlib import Path

#: Ctrl+C, a request to end, and a closed terminal. Windows lacks the last.
STOPS = [number for number in signal.Signals if number.name in ("SIGINT", "SIGTERM", "SIGHUP")]
_ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
#: Where Linux keeps a file's access control list.
_ACL = "system.posix_acl_access"


def unused_name(prefix: str) -> str:
    """A name for a temporary file or folder, in a place that the user chose.

    `tempfile` will not do there: on Windows it takes "access denied" for a clash of names, and
    tries two billion others (CPython's gh-66305).
    """
    return prefix + secrets.token_hex(6)


def require_replaceable(path: Path) -> None:
    """Raise an OSError if a file at `path` is write-protected, or locked by another program."""
    if not path.is_file():
        return
    # The mode counts too, as an administrator has access to everything.
    if not os.access(path, os.W_OK) or not path.stat().st_mode & _ANY_WRITER:
        raise PermissionError(f"{path} is write-protected; make it writable, or write elsewhere")
    try:
        os.close(os.open(path, os.O_WRONLY))  # Windows refuses this while Excel has the file open
    except OSError as error:
        raise OSError(cannot_replace(path, error)) from None


def keep_permissions(old: Path, new: Path) -> None:
    """Give `new` the group, owner, access control list and mode of `old`, as far as it can."""
    with suppress(OSError, AttributeError):  # there may be no old file, and Windows has no chown
        os.chown(new, -1, old.stat().st_gid)
        os.chown(new, old.stat().st_uid, -1)
    if sys.platform == "linux":
        with suppress(OSError):
            if _ACL in os.listxattr(old):
                os.setxattr(new, _ACL, os.getxattr(old, _ACL))
            else:
                os.removexattr(new, _ACL)  # it may have inherited its folder's
    with suppress(OSError):
        shutil.copymode(old, new)


def cannot_replace(path: Path, error: OSError) -> str:
    """The message for a file that the system would not let go of."""
    return (
        f"cannot replace {path}: {error.strerror or error}. If another program has it open, "
        "close it and run again."
    )


def cannot_write_in(folder: Path, error: OSError) -> OSError:
    """The error for a folder that takes no new file."""
    return OSError(f"cannot write in the folder {folder.absolute()}: {error.strerror or error}")
