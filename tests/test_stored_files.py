"""What format version 1 wrote still opens, whole."""

import shutil

import pandas as pd
import pytest
import yaml

import javert as package
from javert.profile import COURTS, load_profile
from javert.resources import ROOT

STORED = ROOT / "tests/data/format_1"


def test_its_tables_are_exported_with_every_row_and_column(javert, tmp_path):
    assert javert("export", "--identified", "--folder", STORED, "--out", tmp_path)[0] == 0
    for path in STORED.glob("intermediate/*.parquet"):
        stored, exported = pd.read_parquet(path), pd.read_csv(tmp_path / f"{path.stem}.csv")
        assert len(exported) == len(stored) > 0
        assert set(stored) <= set(exported)


def test_its_cases_are_explained(javert):
    row = pd.read_parquet(STORED / "intermediate/analysis.parquet").iloc[0]
    status, printed = javert("explain", row["case_number"], "--folder", STORED)
    assert status == 0
    assert f"Y = {row['y']:g}, C = {row['c']:g}, D = {row['d']}" in printed


def test_a_whole_copy_of_its_profiles_loads_with_every_pattern(tmp_path):
    shutil.copy(STORED / "courts/brazil.yaml", tmp_path / "brazil")
    shutil.copy(COURTS / "offences.csv", tmp_path)
    profile = load_profile(shutil.copy(STORED / "courts/sao_paulo.yaml", tmp_path / "profile.yaml"))
    stored = yaml.safe_load((tmp_path / "brazil").read_text())
    assert profile.texts == ["sentence", "appeal"]
    assert len(profile.covariate_labels) == 4
    assert profile.parties.model_dump() == stored["parties"]
    assert profile.appeals.patterns == stored["appeals"]["patterns"]


@pytest.mark.parametrize("spec", ["paper", "series"])
def test_the_papers_specifications_keep_their_released_estimates_and_columns(spec):
    table = pd.read_csv(ROOT / "tests/data/files/reference.csv")
    result = package.estimate(table, group="district", controls=["x"], spec=spec, v=[0.4, 0.6], bootstrap=9)
    for name in ("dmte", "qmte", "rmte"):
        stored = pd.read_csv(ROOT / f"tests/data/afec560/{spec}_{name}.csv", dtype=float)
        found = getattr(result, name).iloc[:, : stored.shape[1]]
        found = found[found.iloc[:, 0].isin(stored.iloc[:, 0])].reset_index(drop=True)
        pd.testing.assert_frame_equal(found, stored, atol=1e-6)
