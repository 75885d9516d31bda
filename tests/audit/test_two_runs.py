import json
import shutil

import numpy as np
import pandas as pd
import pytest

EFFECTS = pd.DataFrame({"v": [0.3, 0.7, 0.9], "estimate": [0.1, 2000.0, np.nan], "upper": [0.2, np.inf, np.nan]})
PAIRS = pd.DataFrame({"name": ["fulano de tal", "beltrana"], "d": [0, 1], "file": "a.csv"})


def write(folder, effects=EFFECTS, pairs=PAIRS, f=10.0):
    (folder / "output/estimates/main").mkdir(parents=True)
    (folder / "intermediate").mkdir()
    effects.to_csv(folder / "output/estimates/main/dmte.csv", index=False)
    (folder / "output/estimates/main/info.json").write_text(json.dumps({"rows": 2, "first_stage": {"f": f}}))
    pairs.to_parquet(folder / "intermediate/pairs.parquet")
    return folder


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, None),
        ({"pairs": PAIRS.assign(file="a.dta")}, None),
        ({"effects": EFFECTS.assign(estimate=[0.1 + 9e-7, 2000.001, np.nan])}, None),
        ({"effects": EFFECTS.assign(estimate=[0.125, 2000, np.nan])}, "1 in estimate, by up to 0.025"),
        ({"effects": EFFECTS.assign(estimate=[0.1, 2000, 0])}, "1 in estimate"),
        ({"effects": EFFECTS.assign(upper=[0.2, 1e300, np.nan])}, "1 in upper, by up to inf"),
        ({"effects": EFFECTS.assign(upper=["a", "b", "c"])}, "3 in upper"),
        ({"effects": EFFECTS.head(2)}, "3 rows against 2"),
        ({"effects": EFFECTS.drop(columns="upper")}, "only one has upper"),
        ({"f": 12.0}, "1 in first_stage.f, by up to 2"),
        ({"f": None}, "1 in first_stage.f"),
    ],
)
def test_it_finds_each_kind_of_difference_and_no_other(javert, tmp_path, changes, said):
    status, printed = javert("compare", write(tmp_path / "a"), write(tmp_path / "b", **changes))
    assert status == (said is not None)
    assert (said or "All 3 files agree, within a tolerance of 1e-06") in printed


def test_it_names_the_first_stage_and_no_person(javert, tmp_path):
    other = write(tmp_path / "b", EFFECTS + 1e-3, PAIRS.assign(name=["sicrano", "beltrana"]))
    status, printed = javert("compare", write(tmp_path / "a"), other)
    assert printed.splitlines()[-1] == "The runs first part in finding the defendants, at intermediate/pairs.parquet."
    assert status == 1
    assert "fulano" not in printed
    assert "sicrano" not in printed
    shutil.rmtree(other / "intermediate")
    status, printed = javert("compare", tmp_path / "a", other, "--tolerance", 0.01)
    assert status == 0
    assert "Only output/ is compared" in printed


def test_a_missing_file_is_a_difference_and_a_missing_run_an_error(javert, tmp_path):
    (write(tmp_path / "b") / "output/estimates/main/dmte.csv").unlink()
    status, printed = javert("compare", write(tmp_path / "a"), tmp_path / "b")
    assert status == 1
    assert f"only in {tmp_path / 'a'}" in printed
    assert javert("compare", tmp_path / "a", tmp_path / "none")[0] == 2


def test_a_users_own_column_is_compared_whatever_its_name(javert, tmp_path):
    one, other = (write(tmp_path / str(value), pairs=PAIRS.assign(data=value)) for value in (1, 2))
    status, printed = javert("compare", one, other)
    assert status == 1
    assert "2 in data" in printed
    assert javert("compare", one, other, "--tolerance", "nan")[0] == 2
