import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from javert.cli.main import main
from javert.pipeline.warm import ONE_THREAD
from javert.profile import find_profile, load_profile
from javert.synthetic.simulate import simulate
from tests.slow import is_slow

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the files that tests/slow.py lists")


def pytest_configure():
    """The workers start after this. They share the cores, so each gets one thread, as a run's jobs do."""
    os.environ.update(ONE_THREAD)


def pytest_ignore_collect(collection_path, config):
    return True if config.getoption("quick") and is_slow(collection_path) else None


@pytest.fixture(scope="session")
def real():
    """The folder of real validation data."""
    if not (folder := os.environ.get("JAVERT_VALIDATION_DATA")):
        pytest.skip("JAVERT_VALIDATION_DATA is not set")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def profile():
    return load_profile(find_profile(None))


@pytest.fixture(scope="session")
def court(tmp_path_factory):
    """A small simulated court in the plain layout. Copy it before changing it."""
    folder = tmp_path_factory.mktemp("court")
    simulate(folder, 0.015, seed=3, layout="plain")
    return folder


@pytest.fixture
def javert(capsys):
    """Run a command in this process; return its exit status and all that it printed."""

    def call(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return int(stopped.value.code), "".join(capsys.readouterr())

    return call
