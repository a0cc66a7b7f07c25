"""Programs written against a release keep working. data/released.txt lists what they may use."""

import dataclasses
import inspect
import pkgutil
import re

import pytest
from support import ROOT

LINES = (ROOT / "tests" / "data" / "released.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("line", [line for line in LINES if line.startswith("tempctrl.")])
def test_a_released_name_takes_its_released_arguments(line):
    name, bracket, arguments = line.partition("(")
    path, _, last = name.rpartition(".")
    owner = pkgutil.resolve_name(path)
    if dataclasses.is_dataclass(owner) and last in owner.__dataclass_fields__:
        return
    value = getattr(owner, last)
    if bracket:
        then = inspect.signature(eval(f"lambda {arguments[:-1]}: None")).parameters
        now = [p.replace(annotation=p.empty) for p in inspect.signature(value).parameters.values()]
        assert now[: len(then)] == list(then.values())
        assert all(added.default is not added.empty for added in now[len(then) :])


@pytest.mark.parametrize("line", [line for line in LINES if line.startswith("tempctrl ")])
def test_a_released_flag_is_still_there(line, command):
    _, name, flag = line.split()
    assert flag in re.findall(r"--[\w-]+", command(name, "--help")[1])
