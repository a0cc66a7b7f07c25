"""A Sphinx extension that writes the computed parts of the pages, for them to include."""

import argparse
import os
import re
from unittest import mock

from sphinx.application import Sphinx

from tempctrl.cli import parser
from tempctrl.reproduction import report
from tempctrl.reproduction.verdicts import Record

from . import files


def _unbroken(text: str) -> str:
    """Keep each number beside the mark that follows it."""
    return re.sub(r"(?<=\d) (?=[/✓✗≠])", "\N{NO-BREAK SPACE}", text)


def _glance(text: str) -> str:
    """Link each table to its cells below, and let the stylesheet colour each score."""
    text = re.sub(r"\| (Table (\d)):", r"| [\1](#table-\2):", text)
    text = re.sub(r"\d+/\d+ ✓", r'<span class="all">\g<0></span>', text)
    return _unbroken(re.sub(r"\d+/\d+ ✗", r'<span class="not-all">\g<0></span>', text))


def _tables(text: str) -> str:
    """Give each table an anchor that does not depend on its title."""
    return _unbroken(re.sub(r"### Table (\d)", r"(table-\1)=\n\g<0>", text))


def _claims(text: str, claims: list[Record]) -> str:
    """Link each verdict to the cell that computes it, and label the list of what is not checked."""
    for claim in claims:
        entry = rf"(?<=: ){claim['verdict']}(?=\.\*\* .* that {re.escape(claim['says'])}\.\n)"
        text = re.sub(entry, rf"[\g<0>](#claim-{claim['claim']})", text)
    return text.replace("### What we did not", "(not-checked)=\n### What we did not")


def _slips() -> str:
    """Give the list a class, by which the stylesheet finds it on any page."""
    return re.sub(r"(?s)\| Place .*", r":::{div} slips\n\g<0>\n:::", report.slips_table())


def _help_texts() -> dict[str, str]:
    with mock.patch.dict(os.environ, COLUMNS="82", NO_COLOR="1"):
        actions = parser()._actions
        commands = next(a for a in actions if isinstance(a, argparse._SubParsersAction)).choices
        return {f"help-{name}": f"```text\n{c.format_help()}```" for name, c in commands.items()}


def generate(app: Sphinx) -> None:
    """Write the fragments."""
    run = files.reproduction(app)
    sections = report.sections(run)
    fragments = {
        "headline": report.headline(run),
        "the-model-and-the-method": sections["The model and the method"],
        "at-a-glance": _glance(sections["At a glance"]),
        "what-did-not-reproduce": sections["What did not reproduce"],
        "claims": _claims(sections.get("Claims", ""), run.get("claims", [])),
        "slips": _slips(),
        "tables": _tables(sections["Tables"]),
        "figures": sections["Figures"],
        "versions": sections["Versions"],
        **_help_texts(),
    }
    files.write_texts(app, fragments)


def add_style(app: Sphinx, page: str, *_: object) -> None:
    if page in ("book/report", "book/notes"):
        app.add_css_file("report.css")
