"""What was estimated, on what data, and how far to trust it: sentences computed from the results."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from javert.errors import InputError
from javert.exhibits.marks import curve, duration, select, short_and_long
from javert.exhibits.wording import fill
from javert.io.results import Results

# Many tests are run, so only a p-value this small is reported as a failure.
_REJECTED = 0.05
_TESTS = {
    "balance": "balance",
    "exclusion and monotonicity": "exclusion and monotonicity",
    "random censoring, by arm": "random censoring",
    "common censoring": "common censoring",
    "DMTR within [0, 1]": "probabilities within [0, 1]",
}


def _points(probability: float, digits: int = 0) -> str:
    points = round(100 * probability, digits)
    return f"{points:+.{digits}f}".replace("-", "−") if points else "0"


def _ends(values: pd.Series) -> str:
    return f"from {_points(values.iloc[0])} to {_points(values.iloc[-1])}"


def _is_flat(values: pd.Series) -> bool:
    return bool(np.ptp(values) < 1e-9)


class Headline:
    """Each method gives one sentence. One whose results are unavailable raises InputError, and is left out."""

    def __init__(self, results: Results, description: str) -> None:
        self._results, self._description, self._info = results, description, results.info()
        horizons = self._info["horizons"]
        with suppress(InputError):
            horizons = [y for y in horizons if y in results.info("robust_info")["horizons"]] or horizons
        self._y = short_and_long(horizons)[0]
        self._spec = self._info["spec"]
        # If the main model is `robust`, it has any changes that the settings make.
        self._robust = "" if self._spec == "robust" else "robust_"

    def _curve(self, name: str) -> pd.DataFrame:
        rows = curve(self._results[name], "dmte", self._y).dropna(subset="estimate")
        if len(rows) < 2:
            raise InputError("There is no curve.")
        return rows

    def average(self) -> str:
        info, rows = self._results.info("averages_info"), self._results["averages"]
        if (rows := select(rows, parameter="late", effect="dmte", at=self._y).dropna(subset="estimate")).empty:
            raise InputError("There is no estimate at this horizon.")
        late = rows.iloc[0]
        interval = f"{info['level']:.0%} interval {_points(late['lower'], 1)} to {_points(late['upper'], 1)}"
        if np.isnan(late["lower"]):
            interval = "no interval was asked for"
        return (
            f"For those whom the instrument moves, {{treatment}} changes the chance of {{event}} within "
            f"{duration(self._y)} by {_points(late['estimate'], 1)} percentage points ({interval}; "
            f"the model is '{info['spec']}')."
        )

    def slope(self) -> str:
        rows = self._curve(f"{self._robust}dmte")
        if _is_flat(rows["estimate"]):
            return "The recommended model, 'robust', here takes the effect to be the same for everyone."
        tests = select(self._results[f"{self._robust}constancy"], effect="dmte", y=self._y)
        p_value, level = tests["p_value"].max(), self._info["level"]
        verdict = ""
        if not np.isnan(p_value):
            can = "can" if p_value <= 1 - level + 1e-9 else "cannot"
            verdict = f", which the data {can} tell from a constant effect (p = {p_value:.2f})"
        return (
            "From those most readily {treated} to those least (low to high v), the recommended model, 'robust', has "
            f"the effect go {_ends(rows['estimate'])}{verdict}."
        )

    def main_slope(self) -> str:
        if self._spec == "robust":
            return ""
        return f"Figure 2's model, '{self._spec}', has it go {_ends(self._curve('dmte')['estimate'])}."

    def truth(self) -> str:
        rows, truth = self._curve("dmte"), select(self._results["truth"], y=self._y)
        if truth.empty:
            return ""
        true = pd.Series(np.interp(rows["v"], truth["v"], truth["dmte"]))
        found, real = (values.iloc[-1] - values.iloc[0] for values in (rows["estimate"], true))
        if not true.abs().max() > 1e-9:
            return "In the simulated truth there is no effect, so any slope in Figure 2 is false."
        if _is_flat(rows["estimate"]):
            return f"The simulated truth goes {_ends(true)}, while Figure 2 is flat."
        way = "the opposite" if found * real < 0 else "the same"
        return f"The simulated truth goes {_ends(true)}: Figure 2 slopes {way} way."

    def data(self) -> str:
        info = self._info
        where = f" in {info['groups']:,} {{districts}}" if info["groups"] > 1 else ""
        return f"{info['rows']:,} observations{where}, {info['treated'] / info['rows']:.0%} of them {{treated}}, from "

    def placebo(self) -> str:
        rows = select(self._results["placebo"], spec=self._spec, y=self._y).dropna(subset=["median", "p_value"])
        if len(rows) < 2 or _is_flat(rows["actual"]):
            return ""
        p_value = rows["p_value"].iloc[0]
        verdict = "within chance of what"
        if p_value <= 1 - self._info["level"] + 1e-9:
            verdict = f"{rows['direction'].iloc[0]} than"
        return (
            f"On placebo outcomes, which {{treatment}} cannot affect, '{self._spec}' goes {_ends(rows['median'])}; the "
            f"actual curve is {verdict} the model makes by itself (p = {p_value:.2f})."
        )

    def findings(self) -> str:
        table = self._results["findings"]
        counts = [
            f"{table[spec].dropna().sum()} of {table[spec].count()} under '{spec}'"
            for spec in ("paper", "robust")
            if table[spec].count()
        ]
        if not counts:
            return ""
        noise = (
            f". On placebo outcomes, 'paper' usually shows {(table['placebo'] > 0.5).sum()}"
            if table["placebo"].count()
            else ""
        )
        return f"Of the paper's findings, these data show {' and '.join(counts)}{noise} (Table S.9)."

    def design(self) -> str:
        parts = [self._results["design_tests"]]
        with suppress(InputError):
            parts.append(self._results["model_tests"])
        tests = pd.concat(parts).dropna(subset="p_value")
        # A test that is run at each horizon gets that many chances, which Bonferroni takes back.
        p_values = (
            tests[tests["test"].isin(_TESTS)].groupby("test", sort=False)["p_value"].agg(lambda p: len(p) * p.min())
        )
        failed = [_TESTS[str(test)] for test in p_values.index[p_values <= _REJECTED]]
        f = self._info["first_stage"]["f"]
        strength = "The instrument's strength cannot be tested" if f is None else f"The instrument's F is {f:,.0f}"
        if p_values.empty:
            return f"{strength}."
        if failed:
            return f"{strength}. The data reject, at {_REJECTED:.0%}: {'; '.join(failed)} (Table S.8)."
        return f"{strength}, and none of {len(p_values)} tests of the assumptions rejects at {_REJECTED:.0%}."

    def caution(self) -> str:
        try:
            codes = self._results.info(f"{self._robust}info")["warnings"]
        except InputError:
            return "'robust' could not be estimated on these data."
        return f"'robust' has warnings of its own: {', '.join(codes)}." if codes else "'robust' draws no warning."

    def sentences(self, words: Mapping[str, str]) -> dict[str, list[str]]:
        def said(*methods: Callable[[], str]) -> list[str]:
            found = []
            for method in methods:
                with suppress(InputError):
                    found.append(fill(method(), words))
            return list(filter(None, found))

        return {
            "estimated": said(self.average, self.slope, self.main_slope),
            # The description holds a user's file name, in which braces are only text.
            "data": [f"{fill(self.data(), words)}{self._description}."],
            "trust": said(self.truth, self.placebo, self.findings, self.design, self.caution),
        }
