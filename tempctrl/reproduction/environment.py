"""The environment of a sealed process: the same Python and packages, and none of the settings."""

import os
import shutil
import site
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..targets import unused_name

#: The only variables that are passed on, by how they begin: those that Python needs in order to
#: start and to find its libraries, and those that say where it may keep compiled modules.
_PASSED = (
    *("PATH", "LD_", "DYLD_", "LIBPATH", "CONDA_", "NIX_", "GUIX_"),
    *("SYSTEM", "WINDIR", "COMSPEC", "PROCESSOR_", "USERNAME"),
    *("PYTHONHOME", "PYTHONPLATLIBDIR", "PYTHONNOUSERSITE"),
    *("PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"),
)
#: The folders from which the libraries read settings, and to which they write histories and caches.
_FOLDERS = (
    *("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "TMPDIR", "TEMP", "TMP"),
    *("IPYTHONDIR", "MPLCONFIGDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"),
)


def _module_path() -> str:
    """Where this process finds modules, less a working folder that does not hold the package."""
    folders, root = [Path(name).resolve() for name in sys.path], Path(__file__).resolve().parents[2]
    if not sys.flags.safe_path and folders[0] != root:
        del folders[0]
    return os.pathsep.join(str(folder) for folder in folders if os.pathsep not in str(folder))


def sealed(home: Path) -> dict[str, str]:
    """The variables of a process whose every private folder is `home`."""
    passed = {name: value for name, value in os.environ.items() if name.startswith(_PASSED)}
    return {
        **passed,
        **dict.fromkeys(_FOLDERS, str(home)),
        "PYTHONPATH": _module_path(),
        "PYTHONUSERBASE": site.getuserbase(),
        "PYTHONUTF8": "1",
        "MPL_IGNORE_SYSTEM_FONTS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }


def _keeps_secrets(folder: Path) -> bool:
    """Whether Jupyter can make a file here that only this user may read, as it insists on."""
    from jupyter_core import paths

    probe = folder / "probe"
    try:
        probe.touch(0o600)
        if sys.platform == "win32":
            paths.win32_restrict_file_to_user(str(probe))
            return True
        return not (folder.stat().st_mode | probe.stat().st_mode) & 0o077
    except Exception:  # pywin32 has an error class of its own
        return False


@contextmanager
def private_home(folder: Path) -> Iterator[Path]:
    """An empty folder inside `folder`, which lasts for the block.

    The key to a kernel is kept there. So on a drive that cannot keep a folder private, such as a
    memory stick or some network drives, the system's temporary folder is used instead.
    """
    (home := folder / unused_name(".home-")).mkdir(0o700)
    try:
        if _keeps_secrets(home):
            yield home.resolve()
        else:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as elsewhere:
                yield Path(elsewhere).resolve()
    finally:
        shutil.rmtree(home, ignore_errors=True)
