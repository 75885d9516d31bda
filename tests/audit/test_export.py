import pandas as pd

from javert.io import store


def test_stata_gets_distinct_short_names_and_keeps_the_long_ones_as_labels(javert, tmp_path):
    names = [f"number_of_prior_convictions_for_{kind}" for kind in ("theft", "drugs")] + ["2nd offence", "_2nd_offence"]
    table = pd.DataFrame({"y": [1.0], "c": 2.0, "d": 1, "z": 0.5} | {name: float(i) for i, name in enumerate(names)})
    store.save("analysis", table, tmp_path / "intermediate/analysis.parquet", "supplied")
    assert javert("export", "--folder", tmp_path, "--out", tmp_path / "out", "--format", "dta")[0] == 0
    with pd.read_stata(tmp_path / "out/analysis.dta", iterator=True) as reader:
        found = reader.read().rename(columns=reader.variable_labels())
    assert found[names].iloc[0].tolist() == [0, 1, 2, 3]
