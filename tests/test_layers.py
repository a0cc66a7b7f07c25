"""Imports run one way, and what runs in the browser needs the standard library alone."""

import ast
from importlib.util import resolve_name

import pytest
from support import ROOT

LAYERS = [
    {"errors", "targets"},
    {"model"},
    {"paper", "direct", "general", "simulation"},
    {"term"},
    {"display"},
    {"figures", "sentences"},
    {"reproduction", "sheets"},
    {"cli", "browser"},
]
DEPTH = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}
PACKAGE = ROOT / "tempctrl"
#: Python and notebooks ask an object to show itself. So these methods, and no others, may import
#: `display` when they are called; nothing is computed in them, and no solver calls them.
SHOWING = {"__str__", "_repr_html_", "sentences"}


def imported_parts(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    showing = [f for f in nodes if isinstance(f, ast.FunctionDef) and f.name in SHOWING]
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                name = alias.name
                if isinstance(node, ast.ImportFrom):
                    source = resolve_name("." * node.level + (node.module or ""), package)
                    name = f"{source}.{name}"
                if name.startswith("tempctrl.display.") and any(node in f.body for f in showing):
                    continue
                if name.partition(".")[0] == "tempctrl":
                    yield name.removeprefix("tempctrl.").partition(".")[0]


def test_every_part_of_the_package_has_a_layer():
    parts = {path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}
    assert {part.removesuffix(".py") for part in parts} - {"__init__", "__main__"} <= set(DEPTH)


@pytest.mark.parametrize("part", sorted(DEPTH))
def test_a_part_imports_only_from_earlier_layers(part):
    paths = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    used = {name for path in paths for name in imported_parts(path)} - {part, "__version__"}
    assert used <= {name for name in DEPTH if DEPTH[name] < DEPTH[part]}


def test_what_the_browser_imports_needs_no_other_package(bare_python):
    modules = ["tempctrl", *(f"tempctrl.browser.{p.stem}" for p in PACKAGE.glob("browser/[a-z]*"))]
    assert bare_python("-c", f"import {', '.join(modules)}").stderr == ""
