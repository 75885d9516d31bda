"""What `javert run` hands to Snakemake, as Snakemake itself reads it."""

from pathlib import Path

import pytest
from snakemake.cli import get_argument_parser, parse_config
from snakemake.settings.types import ConfigSettings

from javert.cli.workflow import snakemake_command
from javert.config import load_settings
from javert.errors import InputError


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def parsed(line):
    return get_argument_parser().parse_args(snakemake_command(line.split())[3:])


def settings(line):
    given = parsed(line)
    return load_settings(ConfigSettings(parse_config(given.config), given.configfile).overwrite_config)


@pytest.mark.parametrize(
    "line",
    [
        "--config bootstrap=19 seed=1 -n --config seed=7 v=0.3,0.5",
        "--config=bootstrap=19 -C v=[0.3,0.5] -Cseed=7",
        "--configfile a.yaml --configfile=b.yaml --config v=0.3,0.5",
    ],
)
def test_no_setting_is_lost(line):
    Path("a.yaml").write_text("bootstrap: 19\nv: [0.9]\n")
    Path("b.yaml").write_text('{\n\t"seed": 7\n}')
    found = settings(line)
    assert (found.bootstrap, found.seed, found.v) == (19, 7, [0.3, 0.5])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_config_file_in_any_encoding(encoding):
    Path("a.yaml").write_text("raw: São Paulo\r\n", encoding=encoding)
    assert settings("--configfile a.yaml").raw == "São Paulo"


def test_targets_and_the_shipped_profile():
    assert parsed("--config seed=1 -- b.pdf").targets == ["b.pdf"]
    assert parsed("a.pdf --config seed=1 --cores 2").targets == ["a.pdf"]
    assert snakemake_command(["--profile=slurm"]) == snakemake_command(["--profile", "slurm"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--config v=0.3 0.5", "KEY=VALUE, not '0.5'"),
        ("--config seed=1 a.pdf", "before --config"),
        ("--configfile", "needs the name"),
        ("--configfile absent.yaml", "does not exist"),
        ("--configfile bad.yaml", "bad.yaml"),
    ],
)
def test_faults_are_named(line, message):
    Path("bad.yaml").write_text("a: [")
    with pytest.raises(InputError, match=message):
        snakemake_command(line.split())
