"""The `>>>` examples in the package's docstrings, which help() and the reference show."""

import doctest
import pkgutil
from importlib import import_module

import pytest

import tempctrl

MODULES = [
    import_module(module.name)
    for module in pkgutil.walk_packages(tempctrl.__path__, "tempctrl.")
    if not module.name.endswith(".__main__")
]
# Each starts with no names, so that a reader can paste it into a new session.
EXAMPLES = {
    example.name: example
    for module in [tempctrl, *MODULES]
    for example in doctest.DocTestFinder().find(module, globs={})
    if example.examples
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_prints_what_it_says(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert not doctest.DocTestRunner(verbose=False).run(EXAMPLES[name]).failed


@pytest.mark.parametrize(
    "name",
    [
        "solve",
        "evaluate",
        "certify",
        "simulate",
        "blackwell_discount_rate",
        "paper.stationary_saving",
        "paper.discounted_saving",
        "paper.undiscounted_saving",
        "paper.value_iteration",
        "general.Queue",
        "general.solve",
    ],
)
def test_a_main_function_has_an_example(name):
    function = pkgutil.resolve_name(f"tempctrl:{name}")
    assert f"{function.__module__}.{function.__name__}" in EXAMPLES
