"""The averages and the policy effects of a fitted model, with their intervals."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.model import averages, policy
from javert.estimator.model.distribution_regression import Fit, Population
from javert.estimator.model.intervals import Replicates


class Answers:
    """The model is fitted again over all of v. Its draws reuse the weights of the main bootstrap or jackknife."""

    def __init__(
        self,
        analysis: Analysis,
        draws: int,
        seed: int,
        level: float,
        jobs: int = 1,
        population: Population | None = None,
    ) -> None:
        self._analysis, self._draws, self._seed, self._level, self._jobs = analysis, draws, seed, level, jobs
        self._model = analysis.model.changed(v=averages.NODES, population=population)
        self._fit = self._model.fit(guide=analysis.fit)

    def _resample(self, of_fit: Callable[[Fit], Array]) -> Replicates:
        def statistic(weights: Array) -> Array:
            return of_fit(self._model.fit(weights, self._fit))

        return self._analysis.resample(statistic, of_fit(self._fit), range(self._draws), self._seed, self._jobs)

    def averages(self) -> pd.DataFrame:
        model = self._model
        two_stage = self._analysis.two_stage() if model.spec.lottery and model.spec.link == "identity" else None
        count = len(averages.PARAMETERS)

        def responses(fit: Fit) -> Array:
            """Those of each average; then, for 2SLS, its reduced form and its first stage."""
            found = averages.average_responses(model, fit)
            if not two_stage:
                return found
            line = two_stage.fit(fit.weights / model.sample.weight)
            assert line.strength is not None
            late, strength = two_stage.response(line), line.strength.item()
            found[:, :, averages.PARAMETERS.index("late")] = late[:, :, 0]
            return np.concatenate([found, late * strength, np.full_like(late, strength)], axis=2)

        point, draws = responses(self._fit), self._resample(responses)
        of_averages = draws.map(lambda values: values[..., :count])
        quantiles = self._analysis.quantiles
        table = averages.averages_table(model, self._fit, point[..., :count], of_averages, quantiles, self._level)
        if not two_stage:
            return table
        of_pair = draws.map(lambda values: values[..., count:])
        return averages.with_anderson_rubin(table, model, point[..., count:], of_pair, self._level)

    def policy(self, rule: str | Callable[[Array], Array]) -> pd.DataFrame:
        model = self._model
        stated = policy.stated_policy(model, self._fit, rule)

        def responses(fit: Fit) -> Array:
            if fit.first_stage is model.first:  # how many a policy moves is uncertain too
                fit = replace(fit, first_stage=model.first_stage.fit(fit.weights))
            return policy.policy_responses(model, fit, stated)

        draws = self._resample(responses)
        return policy.policy_table(model, self._fit, stated, draws, self._analysis.quantiles, self._level)

    def optimal_rule(self, longer_is_better: bool) -> dict[str, pd.DataFrame]:
        draws = self._resample(partial(policy.rule_inputs, self._model))
        tables = policy.optimal_rule(self._model, self._fit, draws, self._level, 1 if longer_is_better else -1)
        if not self._analysis.shows_slope:  # the rule would follow noise
            tables["rule"]["treat"] = pd.Series(dtype="boolean")
            tables["gain"][["estimate", "lower", "upper", "extrapolated"]] = np.nan
        return tables
