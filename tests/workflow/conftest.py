"""These tests run the wheel, installed outside the checkout, in folders with spaces and accents."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from javert.resources import ROOT

QUICK = ["scale=0.05", "bootstrap=19", "placebo_draws=9", "rehearsal_draws=9", "bounds_draws=19", "shards=1"]


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    return path.read_text()


class Installed:
    def __init__(self, site: Path):
        self.site = site
        self.environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
        self.environment["PYTHONPATH"] = str(site)

    def command(self, *arguments):
        return [sys.executable, "-m", "javert", *map(str, arguments)]

    def run(self, folder, *arguments, status=0):
        folder.mkdir(parents=True, exist_ok=True)
        done = subprocess.run(
            self.command("run", *arguments),
            cwd=folder,
            env=self.environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert done.returncode == status, done.stdout[-4000:]
        return done.stdout

    def pending(self, folder, *config):
        """The rules that a run would execute."""
        return set(
            re.findall(r"^(?:local)?rule (\w+):", self.run(folder, "--dry-run", "--config", *config), re.MULTILINE)
        )


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    site = tmp_path_factory.mktemp("instalação local")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, ROOT], check=True)
    assert (site / "javert/_workflow/Snakefile").is_file()
    return Installed(site)


@pytest.fixture(scope="session")
def paper(installed, tmp_path_factory):
    """The whole paper at small scale. Tests must leave it as they find it."""
    folder = tmp_path_factory.mktemp("paper") / "São Paulo's $(run)"
    printed = installed.run(folder, "--cores", 8, "--config", *QUICK)
    (folder.parent / "printed.txt").write_text(printed)
    return folder
