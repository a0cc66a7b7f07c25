"""Build the site from the notebooks' stored outputs, rereading only the pages that changed.

Usage: python tools/preview.py
"""

import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    if not (ROOT / "_build" / "reproduction" / "report.json").exists():  # some pages quote it
        command = [sys.executable, "-m", "tempctrl", "reproduce", "--out", "_build/reproduction"]
        subprocess.run(command, cwd=ROOT, check=True)
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    extensions = config["sphinx"]["local_extensions"]  # their folders are relative to the file
    extensions.update({name: str(ROOT / folder) for name, folder in extensions.items()})
    (path := ROOT / "_build" / "preview.yml").write_text(yaml.safe_dump(config), "utf-8")

    from jupyter_book.cli.main import main

    main(["build", str(ROOT), "--config", str(path)])
