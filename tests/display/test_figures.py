import io
import os
import subprocess
import sys

import matplotlib as mpl
import pytest
from support import DESK, desk

import tempctrl as tc

pytestmark = pytest.mark.slow

SETTINGS = {
    "dark": {
        **dict.fromkeys(["text.color", "axes.labelcolor", "xtick.color", "ytick.color"], "white"),
        **dict.fromkeys(["axes.facecolor", "savefig.facecolor"], "black"),
    },
    "latex": {"text.usetex": True, "font.family": "serif"},
    "other": {
        "backend": "tkagg",
        "interactive": True,
        "figure.autolayout": True,
        "savefig.bbox": "tight",
        "savefig.transparent": True,
        "mathtext.fontset": "stix",
        "xtick.labelsize": 40,
    },
}


def png(figure):
    figure.savefig(stream := io.BytesIO(), format="png")
    return stream.getvalue()


@pytest.mark.parametrize("name", ["dark", "latex"])
def test_a_plot_ignores_the_users_settings_and_leaves_them_unchanged(name):
    plain = png(tc.plot(desk()))
    with mpl.rc_context(SETTINGS[name]):
        before = mpl.rcParams.copy()
        figure = tc.plot(desk())
        assert png(figure) == plain
        assert dict.items(mpl.rcParams) == dict.items(before)


def test_the_command_draws_the_same_picture_under_any_matplotlibrc(tmp_path, command):
    settings = {key: value for group in SETTINGS.values() for key, value in group.items()}
    (tmp_path / "matplotlibrc").write_text("".join(f"{k}: {v}\n" for k, v in settings.items()))
    words = ["solve", *(f"--{name.replace('_', '-')}={value}" for name, value in DESK.items())]
    command(*words, "--plot", tmp_path / "plain.png")
    subprocess.run(
        [sys.executable, "-m", "tempctrl", *words, "--plot", tmp_path / "mine.png"],
        env=os.environ | {"MATPLOTLIBRC": str(tmp_path)},
        check=True,
    )
    assert (tmp_path / "mine.png").read_bytes() == (tmp_path / "plain.png").read_bytes()


def test_a_notebook_can_show_a_plot_without_pyplot():
    assert tc.plot(desk())._repr_png_().startswith(b"\x89PNG")
