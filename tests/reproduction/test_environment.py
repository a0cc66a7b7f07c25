"""No setting, locale or odd path changes a result, or makes a run write outside its folder."""

import json
import os
import site
import subprocess
import sysconfig
import venv
from pathlib import Path

import pytest

from tempctrl.reproduction.environment import private_home, sealed

ODD = "{prefix} {x} {} $HOME %s ~ é漢 'q' #[1]"
STYLE = "text.color: white\nsavefig.facecolor: black\ntext.usetex: True\nsavefig.bbox: tight\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def unhelpful_settings(home, prefix):
    """Write settings in every place that is searched, and return variables that add to them."""
    wander = f"import os; os.chdir({str(home)!r}); open('wandered', 'w').close()\n"
    for folder in (home / ".ipython/profile_default", prefix / "etc/ipython"):
        write(folder / "startup/wander.py", wander)
        write(folder / "ipython_config.py", wander)
        write(folder / "ipython_kernel_config.py", "c.InlineBackend.figure_formats = ['svg']\n")
    for folder in (home / ".jupyter", prefix / "etc/jupyter"):
        write(folder / "jupyter_config.py", wander)
    for folder in (home / ".local/share/jupyter", prefix / "share/jupyter"):
        spec = {"argv": ["no-such-python"], "display_name": "other", "language": "python"}
        write(folder / "kernels/python3/kernel.json", json.dumps(spec))
    for path in (home / ".config/matplotlib/matplotlibrc", home / "matplotlibrc"):
        write(path, STYLE)
    write(home / "startup.py", wander)
    (home / "temp").mkdir()
    variables = {
        "HOME": home,
        "TMPDIR": home / "temp",
        "XDG_CACHE_HOME": home / "cache",
        "IPYTHONDIR": home / ".ipython",
        "JUPYTER_RUNTIME_DIR": home / "runtime",
        "JUPYTER_DEFAULT_PROVISIONER_NAME": "none-such",
        "MATPLOTLIBRC": home / "matplotlibrc",
        "MPLBACKEND": "none-such",
        "FREETYPE_PROPERTIES": "truetype:interpreter-version=35",
        "SOURCE_DATE_EPOCH": "never",
        "PYTHONSTARTUP": home / "startup.py",
        "PYTHONWARNINGS": "error",
        "PYTHONDONTWRITEBYTECODE": 1,
        "LC_ALL": "C",  # with the next two, file names and text are ASCII
        "PYTHONUTF8": 0,
        "PYTHONCOERCECLOCALE": 0,
    }
    return {name: str(value) for name, value in variables.items()}


@pytest.mark.slow
@pytest.mark.xdist_group("reproduce")
def test_a_git_install_among_odd_paths_and_settings_writes_the_same_bytes(
    source, install, results, snapshot, tmp_path
):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Test"]):
        subprocess.run([*git, *words], check=True)
    home, prefix = tmp_path / ODD / "home", tmp_path / ODD / "python"
    venv.create(prefix, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": str(prefix)})
    write(Path(paths["purelib"]) / "libraries.pth", "\n".join(site.getsitepackages()))
    package = install(f"git+{source.as_uri()}", tmp_path / "site")
    package = package.copy(tmp_path / ODD / "site", python=Path(paths["scripts"]) / "python")
    variables, out = unhelpful_settings(home, prefix), home / ODD

    before = set(tmp_path.rglob("*"))
    text, status = package.run(out, **variables)
    assert status == 0, text
    assert {path for path in tmp_path.rglob("*") if not path.is_relative_to(out)} == before
    for pattern in ("*.csv", "*.tex", "*.png", "*.pdf", "report.*"):
        assert snapshot(out, pattern) == snapshot(results, pattern)


def test_only_what_python_needs_is_passed_on(monkeypatch, tmp_path):
    for name in ("PYTHONOPTIMIZE", "NPY_DISABLE_CPU_FEATURES", "LANG", "LD_LIBRARY_PATH"):
        monkeypatch.setenv(name, "1")
    assert sealed(tmp_path)["LD_LIBRARY_PATH"] == "1"
    assert not {"PYTHONOPTIMIZE", "NPY_DISABLE_CPU_FEATURES", "LANG"} & set(sealed(tmp_path))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_the_kernels_key_is_not_kept_on_a_drive_without_permissions(monkeypatch, tmp_path):
    with private_home(tmp_path) as home:
        assert home.parent == tmp_path.resolve()
    mkdir = os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode: (mkdir(path), os.chmod(path, 0o777)))
    with private_home(tmp_path) as home:
        assert home.parent != tmp_path.resolve()
    assert not home.exists()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("refused", [False, True])
def test_windows_keeps_the_key_elsewhere_if_it_cannot_be_restricted(monkeypatch, tmp_path, refused):
    def restrict(path):
        if refused:
            raise Exception(5, "SetFileSecurity", "Access is denied.")

    monkeypatch.setattr("jupyter_core.paths.win32_restrict_file_to_user", restrict)
    monkeypatch.setattr("sys.platform", "win32")
    with private_home(tmp_path) as home:
        assert (home.parent != tmp_path.resolve()) == refused


def test_a_folder_that_refuses_a_private_home_is_asked_once(monkeypatch, tmp_path):
    def refuse(*_):
        monkeypatch.setattr(os, "mkdir", lambda *_: pytest.fail("it was asked again"))
        raise PermissionError

    monkeypatch.setattr(os, "mkdir", refuse)
    with pytest.raises(PermissionError), private_home(tmp_path):
        pass
