"""How often each test rejects, and each interval covers, on courts whose truth is known.

    python benchmarks/size_and_power.py [SAMPLES] [PART ...]

A court has 100 districts of three judges with 80 cases each, and the simulator's heterogeneous effect.
"""

import sys
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
from common import report

import javert
from javert.estimator.diagnostics.assumption_tests import design_tests
from javert.estimator.regression_table import event_within
from javert.estimator.rivals.ujive import ujive
from javert.synthetic.design import Design, draw_sample
from javert.synthetic.truth import EFFECTS, Truth

LEVEL, YEAR_2, V = 0.9, 730.0, [0.3, 0.5, 0.7]
TRUTH = EFFECTS["heterogeneous"]
Found = dict[str, float]


def court(
    seed: int,
    districts: int = 100,
    cases: int = 80,
    truth: Truth = TRUTH,
    sorting: float = 0,  # a covariate's correlation with the judge's rate
    direct: float = 0,  # the s.d. of judges' own effects on the chance of ever reoffending
    steep: float = 0,  # a direct effect that rises with the rate, per unit of it
    tilt: tuple[float, float] = (0, 0),  # by arm, how far the longest follow-up raises that chance, in proportion
    lost: float = 0,  # the share by which the treated are followed less long
) -> pd.DataFrame:
    rng = np.random.default_rng([seed, districts])
    judge = np.repeat(np.arange(3 * districts), cases)
    (v, lot, when), own = rng.random((3, len(judge))), rng.standard_normal((2, 3 * districts))[:, judge]
    p = (0.5 + 0.145 * own[0]).clip(0.05, 0.95)
    d, c = (v < p).astype(int), np.round(731 + 2190 * when)
    risk = 1 + np.take(tilt, d) * (2 * when - 1) + (direct * own[1] + steep * (p - 0.5)) / truth.share(d, v)
    time, c = np.ceil(truth.qmtr(d, lot / risk.clip(min=1e-9), v)), np.round(c * (1 - lost * d))
    x = rng.standard_normal((3, len(judge))) + (0.5 - v)
    x[0] += sorting * own[0]
    table = {"y": np.minimum(time, c), "c": c, "event": time <= c, "d": d, "judge": judge, "district": judge // 3}
    return pd.DataFrame(table | {"x1": x[0], "x2": x[1], "x3": x[2]})


def fit(table: pd.DataFrame, seed: int, **options: object) -> javert.Estimate:
    usual = {"spec": "robust", "judge": "judge", "group": "district", "v": V, "bootstrap": 0, "seed": seed, "jobs": 1}
    return javert.estimate(table, **usual | options)


def rejected(tests: pd.DataFrame) -> Found:
    tests = tests[tests["at"].isna() | (tests["at"] == YEAR_2)].dropna(subset="p_value")
    return dict(zip(tests["test"], tests["p_value"] <= 1 - LEVEL + 1e-9, strict=True))


def of_design(seed: int, **changes: float) -> Found:
    table = court(seed, **changes)
    covariates = {name: table[name].to_numpy() for name in ("x1", "x2", "x3")}
    return rejected(design_tests(fit(table, seed, grid=[YEAR_2])._analysis, covariates, seed))


def of_model(seed: int, spec: str = "robust", **changes: object) -> Found:
    result = fit(court(seed, **changes), seed, spec=spec, grid=365 * np.arange(1, 6))
    tests = result.tests()
    return rejected(tests[tests["at"].isna()])


def of_simulator(seed: int) -> Found:
    """The workflow's own court at a fifth of the paper's size, with unequal caseloads and few long follow-ups."""
    table = draw_sample(Design(TRUTH, scale=0.2), np.random.default_rng(seed))
    return rejected(fit(table, seed, grid=365 * np.arange(1, 7)).tests())


def of_flag(seed: int, **changes: float) -> Found:
    table = court(seed, districts=30, **changes).drop(columns="c")
    result = fit(table, seed, event="event", grid=[365, YEAR_2, 1825], bootstrap=199)
    late = result.dmte.query("y == 1825 and v == 0.5").iloc[0]
    covers = late["lower"] <= TRUTH.dmte(1825, 0.5) <= late["upper"]
    return rejected(result.tests().tail(2)) | {"warned": "censoring_differs" in result.warnings, "DMTE covers": covers}


def of_bounds(seed: int, **changes: object) -> Found:
    """On the default grids, so that noise has thousands of points at which to refute something."""
    bounds = fit(court(seed, **changes), seed, v=None).bounds([0])
    found = {
        f"{name} dependence refuted anywhere": rows["refuted"].any()
        for name, rows in bounds.dependence.groupby("direction")
    }
    exact = bounds.relaxation.query("relaxation == 'B = 0' and effect == 'dmte'")
    found |= {
        "B = 0 crossed anywhere": (exact["lower"] > exact["upper"]).any(),
        "B = 0 refuted anywhere": exact["refuted"].any(),
    }
    negative = bounds.dependence.query("direction == 'negative' and effect == 'dmte'")
    for name, rows in (("negative dependence", negative), ("B = 0", exact)):
        rows = rows[rows["at"] == YEAR_2]
        truth = TRUTH.dmte(YEAR_2, rows["v"])
        found[f"{name}: limits cover"] = ((rows["lower_limit"] <= truth) & (truth <= rows["upper_limit"])).mean()
    point, truth = bounds.breakdown.set_index("y").loc[YEAR_2], np.abs(TRUTH.dmte(YEAR_2, exact["v"])).max() / 2
    return found | {"breakdown covers": point["lower"] <= truth <= point["upper"]}


@cache
def true_averages() -> Found:
    p = (0.5 + 0.145 * np.random.default_rng(0).standard_normal(10**6)).clip(0.05, 0.95)

    def area(p: np.ndarray) -> np.ndarray:
        return p * TRUTH.dmte(YEAR_2, p / 2)  # the effect is linear in v

    return {
        "late": np.cov(area(p), p)[0, 1] / p.var(),
        "ate": TRUTH.dmte(YEAR_2, 0.5),
        "att": area(p).mean() / p.mean(),
        "atu": (TRUTH.dmte(YEAR_2, 0.5) - area(p).mean()) / (1 - p.mean()),
        "mprte": TRUTH.dmte(YEAR_2, p).mean(),
        "total": (area((p + 0.1).clip(0, 1)) - area(p)).mean(),
    }


def of_averages(seed: int) -> Found:
    result = fit(court(seed), seed, grid=[365, YEAR_2], bootstrap=199)
    rows = pd.concat([result.averages(), result.policy("shift:0.1")]).query("effect == 'dmte' and at == @YEAR_2")
    found, rows = {}, rows.set_index("parameter")
    for name, truth in true_averages().items():
        row = rows.loc[name]
        found |= {f"{name} covers": row["lower"] <= truth <= row["upper"], f"{name} bias": row["estimate"] - truth}
    rival = ujive(event_within(result._analysis.regression_rows.frame, YEAR_2), [])
    error = rival["estimate"] - true_averages()["late"]
    return found | {"UJIVE covers": abs(error) <= 1.66 * rival["se"], "UJIVE bias": error}


def of_late(seed: int, judges: int, cases: int, spread: float, **options: object) -> Found:
    """One court, in which the treatment has no effect and those who resist it most have the fewest events."""
    rng, judge = np.random.default_rng([seed, judges]), np.repeat(np.arange(judges), cases)
    (v, lot), strictness = rng.random((2, len(judge))), rng.uniform(-1, 1, judges)[judge]
    table = pd.DataFrame({"y": np.where(lot < 0.95 - 0.9 * v, 365, 800), "c": 800, "d": v < 0.5 + spread * strictness})
    table = table.assign(judge=judge, row=table.index)
    result = fit(table, seed, group=None, grid=[YEAR_2], degree=1, bootstrap=99, **options)
    late = result.averages().query("parameter == 'late' and effect == 'dmte'").iloc[0]
    covers = {"covers": late["lower"] <= 0 <= late["upper"], "AR covers": late["ar_lower"] <= 0 <= late["ar_upper"]}
    return covers | {"F": result.info["first_stage"]["f"], "warned": "weak_instrument" in result.warnings}


def of_rule(seed: int, effect: str) -> Found:
    truth, v = EFFECTS[effect], (np.arange(200) + 0.5) / 200
    result = fit(court(seed, truth=truth), seed, grid=np.arange(10, YEAR_2 + 1, 10), bootstrap=199)
    gain = result.optimal_rule()["gain"].query("scope == 'all' and against == 'nobody'").iloc[0]
    best = truth.rmte(np.array([YEAR_2]), v).clip(min=0).mean()
    return {"true gain": best, "estimate": gain["estimate"], "covers": gain["lower"] <= best <= gain["upper"]}


def of_groups(samples: int) -> Found:
    """`paper` is biased, so a district's interval is held against the mean of its estimates."""
    rng, tables = np.random.default_rng(0), []
    court = pd.DataFrame({"district": np.repeat(np.arange(20), 300)})
    for seed in range(samples):
        z, v, lot = rng.random((3, len(court)))
        rows = court.assign(z=0.2 + 0.6 * z, d=v < 0.2 + 0.6 * z, c=rng.uniform(800, 2900, len(z)))
        rows["y"] = np.minimum(TRUTH.qmtr(rows["d"], lot, v), rows["c"])
        result = fit(rows, seed, judge=None, spec="paper", grid=[YEAR_2], v=0.5, bootstrap=99)
        tables.append(result.by_group()["dmte"])
    table = pd.concat(tables)
    return {"covers": table.eval("lower <= dmte.mean() <= upper", engine="python").mean()}


PARTS: dict[str, dict[str, Callable[[int], Found]]] = {
    "design": {
        "valid": of_design,
        "valid, 30 cases a judge": lambda seed: of_design(seed, cases=30),
        "valid, 10 districts": lambda seed: of_design(seed, districts=10),
        "a covariate's correlation with the rate is 0.02": lambda seed: of_design(seed, sorting=0.02),
        "judges' direct effects have an s.d. of 0.03": lambda seed: of_design(seed, direct=0.03),
        "a direct effect of 2.5 times the rate": lambda seed: of_design(seed, steep=2.5),
    },
    "model": {
        "valid": of_model,
        "valid, the simulated court": of_simulator,
        "valid, under paper": lambda seed: of_model(seed, "paper", districts=20),
        "the treated's risk rises by up to 60% with C": lambda seed: of_model(seed, tilt=(0, 0.6)),
        "a direct effect of 2.5 times the rate": lambda seed: of_model(seed, steep=2.5),
    },
    "flag": {"valid": of_flag, "the treated are followed 5% less long": lambda seed: of_flag(seed, lost=0.05)},
    "averages": {"valid": of_averages},
    "late": {
        "judges with a weak first stage": lambda seed: of_late(seed, 60, 50, 0.1),
        "2,000 judges of 5 cases": lambda seed: of_late(seed, 2000, 5, 0.3),
        "the same, with rows as clusters": lambda seed: of_late(seed, 2000, 5, 0.3, cluster="row"),
    },
    "rule": {effect: lambda seed, effect=effect: of_rule(seed, effect) for effect in EFFECTS},
    "bounds": {"valid": of_bounds},
    "refuting": {"the treated's risk rises by up to 60% with C": lambda seed: of_bounds(seed, tilt=(0, 0.6))},
}

if __name__ == "__main__":
    samples, parts = int(sys.argv[1]) if sys.argv[1:] else 200, sys.argv[2:] or [*PARTS, "groups"]
    for part in parts:
        if part == "groups":
            report(f"groups, {samples} samples", **of_groups(samples))
        for name, measure in PARTS.get(part, {}).items():
            found = pd.DataFrame([measure(seed) for seed in range(samples)]).astype(float)
            report(f"{part}: {name}, {samples} samples", **found.mean().to_dict())
            sys.stdout.flush()
