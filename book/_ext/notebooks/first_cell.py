# @title Install the book's package, unless a recent enough copy is here
import importlib.util
import logging
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

_WINDOWS = sys.platform == "win32"


class InstallError(ImportError):
    def _render_traceback_(self) -> list[str]:
        """What a notebook shows: the advice, which a traceback would bury."""
        return [str(self)]


def _too_old(version: str | None, needed: str) -> bool:
    found, wanted = ([int(n) for n in re.findall(r"\d+", v or "")] for v in (version, needed))
    return found < wanted


def _installed() -> tuple[str | None, str | None]:
    """The version that a new kernel would import, and its file. It is read, and not imported."""
    importlib.invalidate_caches()
    if not (file := getattr(importlib.util.find_spec("tempctrl"), "origin", None)):
        return None, None
    version = re.search(r'__version__ = "(.+)"', Path(file).read_text("utf-8"))
    return version and version[1], file


def _quoted(word: str) -> str:
    """One word of a command: for PowerShell on Windows, and for a Unix shell elsewhere."""
    return "'" + word.replace("'", "''") + "'" if _WINDOWS else shlex.quote(word)


def _advice(wheel: str) -> str:
    """What to type in a terminal, given what kind of Python this is."""
    python, wheel = _quoted(sys.executable), _quoted(wheel)
    # Without the sign &, PowerShell takes a quoted program for a piece of text.
    shell, run = ("PowerShell", f"& {python}") if _WINDOWS else ("a terminal", python)
    settings = Path(sys.prefix, "pyvenv.cfg")
    if not settings.exists() and Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists():
        programs = "tempctrl-env/Scripts" if _WINDOWS else "tempctrl-env/bin"
        return (
            "This Python belongs to the system. Start Jupyter from an environment of your own\n"
            "(Debian and Ubuntu first need: sudo apt install python3-venv):\n\n"
            f"    {run} -m venv tempctrl-env\n"
            f"    {programs}/python -m pip install notebook {wheel}\n"
            f"    {programs}/jupyter notebook"
        )
    commands = f"{run} -m pip install {wheel}"
    if not importlib.util.find_spec("pip"):
        commands = f"{run} -m ensurepip\n    {commands}"
        if shutil.which("uv") or (settings.exists() and "\nuv =" in settings.read_text("utf-8")):
            commands = f"uv pip install --python {python} {wheel}"
    return f"Run this in {shell}, and then restart the kernel:\n\n    {commands}"


def _install(needed: str, wheel: str) -> str:
    """Install the wheel if that is needed. Gives what is left for you to do, if anything."""
    loaded = getattr(sys.modules.get("tempctrl"), "__version__", None)
    if not _too_old(loaded or _installed()[0], needed):
        return ""
    if sys.platform == "emscripten":
        return "The book's package did not load. Check your connection, and reload this page."
    if "://" not in wheel:
        if not Path(wheel).exists():
            return (
                f"Put {wheel} beside this notebook, and run this cell again.\n"
                "It is on the book's page 'Reproduce the paper'."
            )
        wheel = str(Path(wheel).resolve())
    if _too_old(_installed()[0], needed):
        command = [sys.executable, "-m", "pip", "install", "--quiet", wheel]
        pip = subprocess.run(command, capture_output=True, text=True, errors="replace")
        if pip.returncode:
            return f"{pip.stderr.strip()}\n\ntempctrl was not installed. {_advice(wheel)}"
    version, file = _installed()
    if file and not loaded and _too_old(version, needed):
        return f"An older copy hides tempctrl {needed}. Move or rename {Path(file).parent}."
    if loaded or not file:
        return f"tempctrl {needed} is installed now. Restart the kernel to use it."
    return ""


# Matplotlib would warn, on its first use, that it is building a font cache.
logging.getLogger("matplotlib.font_manager").addFilter(lambda m: "font cache" not in str(m.msg))
