import json
import math

import numpy as np
import pandas as pd
import pytest

from javert.audit import comparison
from javert.audit.report import render_report
from javert.exhibits.canvas import draw
from javert.exhibits.latex import escape, number
from javert.exhibits.marks import PALETTE, Drawing, Mark, Panel
from javert.exhibits.registry import EXHIBITS
from javert.io.results import Results


def test_the_registry_has_the_papers_24_figures_and_10_tables():
    own = [exhibit for exhibit in EXHIBITS.values() if "_S" not in exhibit.name]
    assert (sum(exhibit.is_figure for exhibit in own), len(own)) == (24, 34)


def test_text_stays_text_in_latex():
    assert escape(r"\input{x} 5% a_b ç 李") == r"\textbackslash{}input\{x\} 5\% a\_b ç ?"
    assert (number(-0.0001, 3), number(-1234.5, 1), number(math.nan)) == ("0.000", "−1,234.5", "")


@pytest.mark.parametrize("shared", [True, False])
def test_legends_cover_no_panel_and_gaps_stay_gaps(shared):
    def panel(i):
        marks = [
            Mark("line", f"$ {1 if shared else i}{j} years", [1, 2, 3], [1, np.nan, np.inf], colour=PALETTE[j])
            for j in range(4)
        ]
        return Panel("title", "x", "y", marks)

    figure = draw(Drawing([panel(i) for i in range(4)]), simulated=True)
    figure.draw_without_rendering()
    legends = figure.legends or [axes.get_legend() for axes in figure.axes]
    assert len(legends) == (1 if shared else 4)
    assert not any(
        legend.get_window_extent().overlaps(axes.get_window_extent()) for legend in legends for axes in figure.axes
    )
    np.testing.assert_array_equal(figure.axes[0].lines[0].get_ydata(), [1, np.nan, np.nan])


def test_verdicts_and_text_in_the_report(tmp_path):
    flow = pd.DataFrame(
        {"step": ["Has a sentence", "Sentence classified", "Dates in order"], "rows_out": [98_422, 95_000, 5]}
    )
    paths = {name: tmp_path / name for name in ("flow", "comparison", "unknown_subjects", "info")}
    flow.assign(data_source="supplied").to_csv(paths["flow"], index=False)
    table = comparison.compare(Results({"flow": paths["flow"]}), simulated=False)
    assert (
        table["verdict"][:4].tolist() == ["not computed", "matches", "close", "differs"]
        and table["difference"][2] == -1225
    )
    table.assign(data_source="supplied").to_csv(paths["comparison"], index=False)
    paths["unknown_subjects"].write_text("subject,cases,data_source\n<script>x</script>,1,supplied\n")
    model = {"spec": "paper", "link": "identity", "degree": 3, "fitted_rows": "all", "resampling": "bootstrap"}
    model |= {"first_stage": {"f": None}, "support": [0.2, 0.8], "warnings": {"few_clusters": "There is <1> cluster."}}
    paths["info"].write_text(json.dumps({"rows": 1, "groups": 1, "draws": 0, **model}))
    data = {
        "description": "<b>.csv",
        "notes": [],
        "warnings": ["Ends early."],
        "skipped": dict.fromkeys(EXHIBITS, "why"),
    }
    page = render_report(Results(paths), data, False)
    assert page.index("<code>few_clusters</code>: There is &lt;1&gt; cluster.") < page.index("<h1>")
    assert "Warning: Ends early." in page and "least squares, cubic in the propensity score, on all rows" in page
    assert "<script>" not in page and "&lt;script&gt;x" in page and "&lt;b&gt;.csv" in page and "matches: 1" in page
