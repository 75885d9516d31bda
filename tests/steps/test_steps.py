"""The rules and their steps, on one short run. tests/workflow has the whole runs."""

import re
import subprocess
import sys

import pandas as pd

import javert
from javert.resources import PACKAGE, ROOT
from tests.samples import judges_table


def test_every_step_has_a_rule_and_every_rule_a_step():
    rules = "".join(path.read_text() for path in ROOT.glob("workflow/rules/*.smk"))
    assert set(re.findall(r'\*\*step\(\s*"(\w+)"', rules)) == {path.stem for path in PACKAGE.glob("steps/[a-z]*.py")}


def test_the_rules_estimate_what_the_function_does(tmp_path):
    (table := judges_table()).to_csv(tmp_path / "a.csv", index=False)
    target, settings = "output/estimates/main/dmte.csv", ["analysis=a.csv", "bootstrap=9", "degree=2", "shards=1"]
    subprocess.run([sys.executable, "-m", "javert", "run", target, "--config", *settings], cwd=tmp_path, check=True)
    expected = javert.estimate(table, group="district", spec="paper", degree=2, bootstrap=9).dmte
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / target)[expected.columns], expected, check_dtype=False, atol=1e-7
    )
