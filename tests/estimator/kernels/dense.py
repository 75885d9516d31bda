"""The paper's Algorithm 1, literally: dense dummies, statsmodels, and a loop for every sum."""

import warnings

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.special import expit


def dense_dmtr(
    table, grid, v, controls=(), weights=None, link="logit", degree=1, rows="all", censoring=True, first_degree=2
):
    """Raw DMTR as [d, y, district, v], and the districts' shares."""
    t = table.assign(w=1.0 if weights is None else weights, years=table["c"] / 365)
    others = ["years"] * censoring + list(controls)
    dummies = pd.get_dummies(t["district"], dtype=float)
    first = np.column_stack([dummies, t[others], *(t["z"] ** j for j in range(1, first_degree + 1))])
    p = sm.WLS(t["d"], first, weights=t["w"]).fit().fittedvalues.to_numpy()
    p = np.where(p > 1, 0.99, np.where(p < 0, 0.01, p))
    powers = np.column_stack([p**j for j in range(1, degree + 1)])
    raw = np.zeros((2, len(grid), dummies.shape[1], len(v)))
    for d in (0, 1):
        for k, y in enumerate(grid):
            event, followed = ((t["y"] <= y) & (t["d"] == d)).astype(float), (t["c"] > y) | (not censoring)
            used = followed | (rows == "all")
            varied = [x for x in dummies if link == "identity" or event[used & (t["district"] == x)].nunique() == 2]
            used &= t["district"].isin(varied)
            design = np.column_stack([dummies[varied], t[others], powers])[used]
            family = sm.families.Binomial() if link == "logit" else sm.families.Gaussian()
            with warnings.catch_warnings(action="ignore"):
                beta = (
                    sm.GLM(event[used], design, family, var_weights=t["w"][used])
                    .fit(tol=1e-13, maxiter=200)
                    .params.to_numpy()
                )
            effects, slopes, polynomial = np.split(beta, [len(varied), len(varied) + len(others)])
            at_risk = t[followed & (t["d"] == d)]
            for x, effect in zip(varied, effects, strict=True):
                own = at_risk[at_risk["district"] == x]
                values, w = own[others].to_numpy(), own["w"].to_numpy()
                if own.empty:
                    values, w = np.average(at_risk[others], axis=0, weights=at_risk["w"])[None], [1]
                for m, at in enumerate(v):
                    gamma = expit(effect + values @ slopes + sum(b * at ** (j + 1) for j, b in enumerate(polynomial)))
                    density = np.average(gamma * (1 - gamma), weights=w) if link == "logit" else 1
                    slope = sum((j + 1) * b * at**j for j, b in enumerate(polynomial))
                    raw[d, k, list(dummies).index(x), m] = (2 * d - 1) * slope * density
    return raw, (t.groupby("district")["w"].sum() / t["w"].sum()).to_numpy()


def averaged(raw, shares):
    """[d, y, v]."""
    return sum(share * np.clip(np.sort(raw[:, :, x], axis=1), 0, 1) for x, share in enumerate(shares))


def quantile(cdf, grid, tau):
    return next((y for y, level in zip(grid, cdf, strict=True) if level >= tau), np.nan)
