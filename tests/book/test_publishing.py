"""The addresses, the branch for Colab and Binder, and the server."""

import mimetypes
import os
import runpy
import shutil
import subprocess
import sys
import tarfile
from urllib.request import urlopen

import pytest
import yaml
from _ext.notebooks import addresses, lite, wheels
from _ext.notebooks.addresses import Addresses
from sphinx.errors import ConfigError
from support import ROOT

REPOSITORY = "https://github.com/owner/name"


def labels(where, source):
    return [one["text"] for group in addresses.buttons(where, source) for one in group["buttons"]]


def test_a_button_appears_only_with_the_addresses_that_it_needs():
    source = ["Repository", "Source of this page", "Report a mistake"]
    everything = Addresses("https://example.org", REPOSITORY, "abc", "runnable")
    assert labels(Addresses(site="https://example.org"), "notebooks/a.ipynb") == []
    assert labels(Addresses(repository=REPOSITORY), "notebooks/a.ipynb") == source
    assert labels(everything, "book/a.md") == source
    assert labels(everything, "notebooks/a.ipynb") == ["Colab", "Binder", *source]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("BOOK_SITE_URL", "example.org/book"),
        ("BOOK_SITE_URL", 'https://example.org/a "b"'),
        ("BOOK_REPOSITORY_URL", "owner/name"),
        ("BOOK_NOTEBOOK_BRANCH", "with-no-repository"),
    ],
)
def test_an_unusable_address_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setattr(os, "environ", {name: value})
    with pytest.raises(ConfigError, match=name):
        addresses.from_environment()


def test_the_workflow_supplies_every_address():
    text = (ROOT / ".github" / "workflows" / "publish.yml").read_text("utf-8")
    assert [name for name in addresses._FORMS if name not in text] == []


def jobs(workflow):
    return yaml.safe_load((ROOT / ".github" / "workflows" / workflow).read_text("utf-8"))["jobs"]


def test_nothing_is_published_until_the_same_commit_has_passed_the_tests():
    publish = jobs("publish.yml")
    assert list(publish) == ["test", "build", "deploy", "notebooks"]
    assert publish["test"] == {"uses": "./.github/workflows/test.yml"}
    assert publish["deploy"]["needs"] == ["test", "build"]
    assert publish["notebooks"]["needs"] == "deploy"
    assert [name for name, job in publish.items() if "if" in job] == []


@pytest.mark.skipif(os.name == "nt", reason="needs bash")
def test_the_tests_on_github_are_given_the_pyodide_that_readers_load(tmp_path):
    version = lite.PYODIDE.split("/")[-3].removeprefix("v")
    fetch, tests = (step["run"] for step in jobs("test.yml")["test"]["steps"] if "run" in step)
    assert f"/pyodide/pyodide/releases/download/{version}/pyodide-{version}.tar.bz2" in fetch
    assert tests == "bash .ci/run"

    with tarfile.open(tmp_path / "pyodide.tar.bz2", "w:bz2") as release:
        release.addfile(tarfile.TarInfo("pyodide/pyodide-lock.json"))
    settings = {"RUNNER_TEMP": str(tmp_path), "GITHUB_ENV": str(tmp_path / "settings")}
    subprocess.run(["bash", "-ec", f"curl() {{ :; }}\n{fetch}"], env=os.environ | settings)
    name, _, folder = (tmp_path / "settings").read_text().strip().partition("=")
    assert (name, os.listdir(folder)) == ("PYODIDE_PACKAGES", ["pyodide-lock.json"])


def test_every_job_has_a_time_limit():
    every = [*jobs("publish.yml").values(), *jobs("test.yml").values()]
    assert [job for job in every if "steps" in job and "timeout-minutes" not in job] == []


def test_only_the_job_that_pushes_keeps_its_credentials():
    keeping = [
        name
        for name, job in (jobs("publish.yml") | jobs("test.yml")).items()
        for step in job.get("steps", [])
        if "checkout" in step.get("uses", "")
        and step.get("with", {}).get("persist-credentials", True)
    ]
    assert keeping == ["notebooks"]


@pytest.mark.skipif(os.name == "nt", reason="needs bash")
def test_the_workflow_says_how_to_switch_pages_on(tmp_path):
    def ask(answer):
        command = ["bash", "-ec", f"gh() {{ {answer}; }}\n{step['run']}"]
        settings = os.environ | {"GITHUB_ENV": str(tmp_path / "settings")}
        return subprocess.run(command, env=settings, capture_output=True, encoding="utf-8")

    (step,) = (s for s in jobs("publish.yml")["build"]["steps"] if "gh api" in s.get("run", ""))
    refused = ask("return 1")
    assert refused.returncode == 1
    assert "Settings → Pages, set the source to GitHub Actions" in refused.stdout
    assert ask("echo https://example.org/").returncode == 0
    assert (tmp_path / "settings").read_text() == "BOOK_SITE_URL=https://example.org/\n"


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt" or not shutil.which("git"), reason="needs bash and git")
def test_the_notebook_branch_is_replaced_and_no_other_branch_is(tmp_path):
    def git(*words):
        who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        return subprocess.check_output(["git", *who, *words], cwd=clone, text=True).split()

    def push(branch):
        script = ROOT / ".github" / "push-notebooks.sh"
        return subprocess.run(["bash", script, site, branch], cwd=clone).returncode

    (clone := tmp_path / "clone").mkdir()
    (chapters := (site := tmp_path / "site") / "_sources" / "notebooks").mkdir(parents=True)
    offered = [site / wheels.file_name(version) for version in wheels.RELEASES]
    for path in (clone / "LICENSE", *offered, chapters / "old.ipynb"):
        path.write_text(path.name)
    git("init", "--bare", "../origin")
    git("init")
    git("remote", "add", "origin", "../origin")
    git("add", "LICENSE")
    git("commit", "-m", "Start")
    git("push", "origin", "HEAD:refs/heads/main")

    assert push("runnable") == 0
    (chapters / "old.ipynb").rename(chapters / "new.ipynb")
    assert push("runnable") == 0
    files = git("ls-tree", "-r", "--name-only", "origin/runnable")
    assert files == ["LICENSE", "environment.yml", "notebooks/new.ipynb", wheels.WHEEL]
    assert git("show", "origin/runnable:environment.yml")[-1] == f"./{wheels.WHEEL}"
    assert git("status", "--short") == []
    assert push("main") == 1
    assert git("ls-remote", "origin", "main")[0] == git("rev-parse", "HEAD")[0]


def test_the_server_ignores_the_systems_idea_of_a_script(monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    handler = runpy.run_path(ROOT / "tools" / "serve.py")["Handler"]
    types = [handler.guess_type(None, name) for name in ("a.js", "a.MJS", "a.wasm")]
    assert types == ["text/javascript", "text/javascript", "application/wasm"]


@pytest.mark.slow
def test_the_server_serves_a_book_and_explains_a_missing_one_or_a_busy_port(tmp_path):
    def refusal(port):
        return subprocess.run([*command, port], capture_output=True, text=True, timeout=60).stderr

    command = [sys.executable, ROOT / "tools" / "serve.py", tmp_path, "--port"]
    assert "build it first" in refusal("0")
    (tmp_path / "index.html").write_text("the book")
    with subprocess.Popen([*command, "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().split()[4]
            with urlopen(address) as answer:
                assert answer.read() == b"the book"
            assert "choose another" in refusal(address.rstrip("/").rpartition(":")[2])
        finally:
            server.terminate()
