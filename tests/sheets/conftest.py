import csv
import io
import shutil
import subprocess

import pytest


@pytest.fixture
def sweep(command, tmp_path):
    """Sweep a file with this content: the status, the rows, and standard error."""

    def run(content, *options):
        path = tmp_path / "in.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status, out, err = command("sweep", path, *options)
        return status, list(csv.DictReader(io.StringIO(out, newline=""))), err

    return run


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Open a workbook in LibreOffice, and return it as saved in the format `kind`."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("libreoffice")

    def convert(data, kind="xlsx"):
        (folder / "in.xlsx").write_bytes(data)
        argv = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        argv += ["--convert-to", kind, "--outdir", "saved", "in.xlsx"]
        subprocess.run(argv, cwd=folder, capture_output=True, check=True, timeout=120)
        (saved,) = (folder / "saved").iterdir()
        return saved.replace(folder / "last").read_bytes()

    return convert
