"""The repository's own promises: pins, docs and the released surface."""

import inspect
import json
import re
import tomllib

import grimp
import pytest
import yaml
from packaging.requirements import Requirement

import javert
from javert.audit.reference import PAGES
from javert.cli.main import cli
from javert.config import Settings, load_settings
from javert.io.schemas import COLUMNS, TABLES
from javert.pipeline.code import closure
from javert.profile import load_profile
from javert.resources import PACKAGE, ROOT
from tests.slow import is_slow

DOCS = [ROOT / "README.md", ROOT / "raw/README.md", *ROOT.glob("docs/*.md")]


def test_the_pins_cover_the_dependencies_and_the_conda_environment_uses_them():
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    pins, project = (
        dict(line.split("==") for line in lines),
        tomllib.loads((ROOT / "pyproject.toml").read_text())["project"],
    )
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["test"]):
        assert pins[requirement.name.lower()] in requirement.specifier
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert environment == [f"python={project['requires-python'][2:]}", "pip", {"pip": ["-r requirements.txt", "-e ."]}]


def test_code_fingerprints_miss_no_import():
    graph = grimp.build_graph("javert", cache_dir=None)
    for step in graph.find_children("javert.steps"):
        # The package's own __init__ imports the API lazily, and no step uses it.
        pending, used = [step], set()
        while pending:
            new = graph.find_modules_directly_imported_by(pending.pop()) - used - {"javert"}
            used, pending = used | new, [*pending, *new]
        assert used <= closure(step)


@pytest.mark.parametrize("page", PAGES)
def test_generated_docs_are_current(page):
    assert (ROOT / "docs" / page).read_text() == PAGES[page](), "run: python -m javert.audit.reference docs"


def test_the_docs_link_to_files_that_exist_and_name_every_command():
    for page in DOCS:
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
    assert all(f"`javert {name}" in (ROOT / "docs/reference.md").read_text() for name in cli.commands)


def test_the_estimators_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/estimator.md").read_text(), re.DOTALL)[1], names)
    found = names["result"].dmte.query("y == 730")
    assert found["estimate"].tolist() == pytest.approx((0.6 * (0.5 - found["v"]) * 0.73).tolist(), abs=0.04)
    att = names["result"].averages().query("parameter == 'att' and at == 730")["estimate"].item()
    assert att == pytest.approx(0.6 * (0.5 - 1 / 3) * 0.73, abs=0.015)
    assert "DMTE(730)" in capsys.readouterr().out
    assert (tmp_path / "effects.pdf").is_file()


def surface():
    """All that programs and stored files can depend on."""
    items = {f"python: {name}" for name in javert.__all__} | {f"setting: {name}" for name in Settings.model_fields}
    methods = [member for name, member in vars(javert.Estimate).items() if not name.startswith("_")]
    for function in (javert.estimate, *methods):
        items |= {f"python: {function.__name__}({name})" for name in inspect.signature(function).parameters}
    items |= {f"python: Bounds.{name}" for name in javert.Bounds.__dataclass_fields__}
    items |= {f"python: Specification.{name}" for name in inspect.signature(javert.Specification).parameters}
    items |= {
        f"command: {name} {flag}"
        for name, command in cli.commands.items()
        for option in command.params
        for flag in option.opts
    }
    return items | {
        f"column: {name}.{key} {COLUMNS[key].kind}" for name, table in TABLES.items() for key in table.columns
    }


def test_nothing_released_has_gone():
    """Add new items to tests/data/released.json; never remove one."""
    assert set(json.loads((ROOT / "tests/data/released.json").read_text())) == surface()


@pytest.mark.parametrize("name", ["config_v1", "config_afec560"])
def test_a_stored_config_still_loads(name):
    stored = yaml.safe_load((ROOT / f"tests/data/{name}.yaml").read_text())
    assert load_settings(stored).model_dump() | stored == load_settings(stored).model_dump()


def test_a_stored_profile_still_loads():
    profile = load_profile(ROOT / "tests/data/profile_v1.yaml")
    assert profile.period.last_start_year == 2019
    assert profile.files.layouts[0].columns["status"] == ["Fase"]


def test_the_guide_prints_the_profile_that_is_shipped():
    printed = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/another-court.md").read_text(), re.DOTALL)[1]
    assert yaml.safe_load(printed) == yaml.safe_load((ROOT / "workflow/config/courts/st_johns.yaml").read_text())


@pytest.mark.parametrize(
    "folder", [path.parent.relative_to(PACKAGE) for path in sorted(PACKAGE.glob("*/**/__init__.py"))], ids=str
)
def test_each_folder_of_the_package_has_quick_tests(folder):
    assert [path for path in (ROOT / "tests" / folder).glob("test_*.py") if not is_slow(path)]
