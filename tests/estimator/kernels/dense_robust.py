"""`robust`, literally as docs/robust.md states it: dense dummies, statsmodels, and a loop for every sum.

The table has y, c, d, z and cell, and may have judge, case and a weight w with a mean of 1.
"""

from itertools import pairwise

import numpy as np
import pandas as pd
import patsy
import statsmodels.api as sm
from scipy.special import expit


def wls(y, x, w):
    return np.linalg.lstsq(x * np.sqrt(w)[:, None], (y.T * np.sqrt(w)).T, rcond=1e-11)[0]


def left(y, x, w):
    return y - x @ wls(y, x, w)


def dense_leniency(table, controls=(), case=None):
    """D predicted without the row's case from the judges, cells and controls, less that without the judges."""
    t = table.reset_index(drop=True)
    w, d = np.asarray(t.get("w", np.ones(len(t)))), t["d"].to_numpy(float)
    fewer = np.column_stack([pd.get_dummies(t["cell"]), t[list(controls)]]).astype(float)
    full = np.column_stack([fewer, pd.get_dummies(t["judge"])]).astype(float)
    z = np.zeros(len(t))
    for _, own in t.groupby(case or t.index):
        others = ~t.index.isin(own.index)
        for sign, x in ((1, full), (-1, fewer)):
            z[own.index] += sign * x[own.index] @ wls(d[others], x[others], w[others])
    return z


class DenseRobust:
    def __init__(self, table, controls=(), degree=2, knots=0, calendar_knots=0, first_degree=1, shaped=True):
        """With `shaped`, the first stage varies with the controls and flattens towards 0 and 1."""
        self.t = t = table.reset_index(drop=True)
        self.w = w = np.asarray(t.get("w", np.ones(len(t))))
        self.d = d = t["d"].to_numpy(float)
        self.cells = pd.get_dummies(t["cell"]).to_numpy(float)
        self.x = x = (t[list(controls)] - t[list(controls)].mean()).to_numpy(float)
        self.controls = np.column_stack([t["c"] / 365, x])
        if calendar_knots:
            spline = np.asarray(patsy.bs(t["c"], df=3 + calendar_knots))
            self.controls = np.column_stack([self.controls, left(spline, np.c_[self.cells, t["c"] / 365], w)])
        self.others = np.column_stack([self.cells, self.controls])

        # (R.1)
        powers = np.column_stack([t["z"] ** j for j in range(1, first_degree + 1)])
        slopes = wls(d, np.column_stack([powers, self.others]), w)
        strictness = (powers - powers.mean(axis=0)) @ slopes[:first_degree]
        index, compliance, bend = np.column_stack([powers, self.others]) @ slopes, 1, lambda p: p
        if shaped:
            push = left(strictness, self.cells, w)
            compliance = self._compliance(push, d - index)
            index = index + (compliance - 1) * push
            bend = self._s_curve(index)

        def link(index):
            return np.where(bend(index) < 0, 0.01, np.where(bend(index) > 1, 0.99, bend(index)))

        self.propensity = link(index)
        self._basis(degree, knots)
        # (R.2)
        u = left(strictness, self.others, w)
        p0 = strictness - u + self._without_own_case(d - strictness)
        # (R.3)
        means = np.array([self._mean_over_lottery(i, p0[i] + u[i], u, strictness) for i in range(len(t))])
        self.instruments = np.column_stack([self.f(p0 + u) - means, x * u[:, None]])
        # (R.4) and (R.5)
        p = link(p0 + compliance * u)
        slopes = self._shrunk(np.column_stack([self.slope(p), x]), u, d - p)
        self.regressors = np.column_stack([self.f(p), x * p[:, None]]) + slopes * (d - p)[:, None]

    def _compliance(self, push, residual):
        w, x = self.w, self.x - np.average(self.x, axis=0, weights=self.w)
        x = x / np.sqrt((w @ x**4) / (w @ x**2))
        terms = x * push[:, None]
        penalty = (10 + x.shape[1]) * np.average(residual**2, weights=w) * np.eye(x.shape[1])
        return np.maximum(1 + x @ np.linalg.solve((terms.T * w) @ terms + penalty, (terms.T * w) @ residual), 0)

    def _s_curve(self, index):
        a, b = sm.GLM(self.d, sm.add_constant(index), sm.families.Binomial(), var_weights=self.w).fit().params
        share = np.clip(wls(self.d - index, (expit(a + b * index) - index)[:, None], self.w)[0], 0, 1)
        return lambda p: (1 - share) * p + share * expit(a + b * p)

    def _basis(self, degree, knots):
        """Truncated powers, which span the same curves as B-splines."""
        at = np.quantile(self.propensity, np.linspace(0, 1, knots + 2)[1:-1])
        powers = range(1, degree + 1)
        self.f = lambda p: np.column_stack([p**j for j in powers] + [(p - k).clip(0) ** degree for k in at])
        self.slope = lambda p: np.column_stack(
            [j * p ** (j - 1) for j in powers] + [degree * (p > k) * (p - k) ** (degree - 1) for k in at]
        )

    def _without_own_case(self, values):
        t, w = self.t, self.w
        within = left(self.controls, self.cells, w)
        of_controls = self.controls @ wls(values, within, w)
        leverage = w * np.diag(within @ np.linalg.pinv((within.T * w) @ within, 1e-11) @ within.T)
        rest = values - of_controls
        if "judge" in t:
            rest += self.d - values if "w" in t else left(self.d - values, self.cells, w)
        mean = np.average(rest, weights=w)
        rest = rest - mean
        mass = w @ self.cells
        variance = w @ left(rest, self.cells, w) ** 2 / (len(t) - len(mass))
        noise = variance * (w**2 @ self.cells) / mass**2
        between = np.average(((w * rest) @ self.cells / mass) ** 2 - noise, weights=mass)
        between = max(between, np.average(noise, weights=mass) * np.sqrt(2 / len(mass)))
        case, cell, of_cell = np.asarray(t.get("case", t.index)), t["cell"].to_numpy(), np.zeros(len(t))
        for i in t.index:
            others = (cell == cell[i]) & (case != case[i])
            of_cell[i] = np.average(rest[others], weights=w[others])
        reliability = self.cells @ (between / (between + noise))
        return mean + of_controls - leverage * left(values, self.others, w) + reliability * of_cell

    def _mean_over_lottery(self, i, p, u, strictness):
        cell = self.t["cell"].to_numpy() == self.t["cell"][i]
        w, u, own = self.w[cell], u[cell], cell[:i].sum()
        if "judge" not in self.t:
            return np.average(self.f(p - u[own] + u), axis=0, weights=w)
        judge, case = self.t["judge"].to_numpy()[cell], np.asarray(self.t.get("case", self.t.index))[cell]
        others = 1 - (case[:, None] == case) @ w / w.sum()
        same_judge = (judge[:, None] == judge) * w
        share, leniency = same_judge.sum(axis=1) / w.sum(), others * strictness[cell]
        shift = (leniency - same_judge @ leniency / same_judge.sum(axis=1)) / (1 - share)
        rates = others * (u + np.average(strictness[cell], weights=w))
        rates += share * shift - np.average(rates, weights=w)
        spread = np.sqrt(np.average(shift**2, weights=same_judge[own]))
        theirs = self.f(p - shift[own] + np.array([-spread, spread])).mean(axis=0)
        everyone = np.average(self.f(p - rates[own] + rates), axis=0, weights=w)
        return everyone + share[own] * (self.f(np.array([p]))[0] - theirs)

    def _shrunk(self, slopes, u, residual):
        w, z = self.w, left(self.instruments, self.others, self.w)
        mean = np.average(slopes, axis=0, weights=w * u**2)
        signal = (z.T * w) @ z
        leverage = w * np.diag(z @ np.linalg.inv(signal) @ z.T)
        noise = np.average(residual**2, weights=w) * ((slopes - mean).T * w * leverage) @ (slopes - mean)
        return mean + (slopes - mean) @ np.linalg.solve(signal + (10 + len(mean)) * noise, signal)

    def _ends(self):
        """A row is fitted until its follow-up ends, or until its cell has one judge left."""
        t = self.t
        if "judge" not in t:
            return t["c"].to_numpy(float)
        second_longest = t.groupby(["cell", "judge"])["c"].max().groupby("cell").agg(lambda c: c.nlargest(2).min())
        return np.minimum(t["c"], t["cell"].map(second_longest)).to_numpy(float)

    def coefficients(self, y, arm, weights=1.0, increments=True):
        """(R.6) and (R.7), for the terms in P and then for each control times P. `weights` are a draw's."""
        t, w, ends, count = self.t, self.w * weights, self._ends(), self.instruments.shape[1]
        design = np.column_stack([self.instruments / self.instruments.std(axis=0), self.others])
        cuts = sorted({np.sort(ends)[int(len(t) * (1 - 0.9**k))] - 1e-6 for k in range(40)}) if increments else []
        edges, reduced = [-np.inf, *(cut for cut in cuts if cut < y), y], 0
        for start, stop in pairwise(edges):
            event = ((start < t["y"]) & (t["y"] <= stop) & (self.d == arm)).to_numpy(float)
            reduced += wls(event, design, w * (ends > stop))[:count]
        return np.linalg.solve(wls(self.regressors, design, w)[:count], reduced)

    def dmtr(self, grid, v, weights=1.0, increments=True, at=None):
        """[arm, y, v], at the controls' means; or `at` other values, measured from the unweighted means."""
        at = np.average(self.x, axis=0, weights=self.w * weights) if at is None else at
        slopes = np.column_stack([self.slope(np.array(v)), np.tile(at, (len(v), 1))])
        return np.array(
            [[(2 * d - 1) * slopes @ self.coefficients(y, d, weights, increments) for y in grid] for d in (0, 1)]
        )

    def dmte(self, *arguments, **options):
        return np.diff(self.dmtr(*arguments, **options), axis=0)[0]
