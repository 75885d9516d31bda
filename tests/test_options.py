"""An option is declared once, and everything else follows from that."""

from dataclasses import dataclass

import click
import pytest
from click.testing import CliRunner

from javert.cli.options import flags
from javert.config import Settings, load_settings
from javert.errors import InputError
from javert.options import Options, option
from javert.pipeline.job import Job
from javert.settings import Leniency


@dataclass(frozen=True, kw_only=True)
class Trial(Options):
    passes: int = option(3, "How many passes.", ge=1, le=9)


def job_with(**settings):
    empty = {name: {} for name in ("wildcards", "extra", "input", "output", "profile")}
    return Job(empty | {"rule": "a_rule", "data_source": "supplied", "settings": settings})


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [([], "got 3"), (["--passes", "5"], "got 5"), (["--passes", "10"], "1<=x<=9"), (["--help"], "How many passes.")],
)
def test_the_flag_has_the_default_the_limits_and_the_help(arguments, printed):
    command = click.command()(flags(Trial)(lambda passes: print("got", passes)))
    assert printed in CliRunner().invoke(command, arguments).output


@pytest.mark.parametrize("value", [0, 10, 2.5, "3", None, float("nan"), float("inf")])
def test_the_python_argument_has_the_limits(value):
    with pytest.raises(InputError, match="passes must be a whole number, at least 1 and at most 9"):
        Trial(passes=value)


def test_a_step_gets_the_settings_that_its_rule_declares():
    assert job_with(instrument_decision="final", leave_out="pair").options(Leniency).leave_out == "pair"


def test_a_step_fails_on_a_setting_that_its_rule_does_not_declare():
    job = job_with(instrument_decision="final")
    with pytest.raises(KeyError, match="leave_out"):
        job.options(Leniency)
    with pytest.raises(AttributeError, match="leave_out"):
        print(job.settings.leave_out)


def test_the_config_file_gives_the_declared_defaults():
    assert load_settings() == Settings()
