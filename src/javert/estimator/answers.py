"""The averages and the policy effects of a fitted model, with their intervals."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from javert.estimator.analysis import Analysis
from javert.estimator.arrays import Array
from javert.estimator.model import averages, policy
from javert.estimator.model.distribution_regression import Fit, Model, Population, Terms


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

    def _resample(self, of_fit: Callable[[Fit], Array]) -> Array:
        def statistic(weights: Array) -> Array:
            return of_fit(self._model.fit(weights, self._fit))

        return self._analysis.resample(statistic, of_fit(self._fit), range(self._draws), self._seed, self._jobs)

    def _two_stage_model(self) -> Model | None:
        """A straight line in the untrimmed P is 2SLS, which gives the LATE whatever the shape of the effect."""
        model, spec = self._model, self._model.spec
        if not (spec.unclipped and spec.link == "identity" and spec.first_stage == "linear"):
            return None
        line = replace(spec, degree=1, knots=0)
        return model.changed(spec=line, v=np.array([0.5]), terms=Terms()) if model.population.rows is None else None

    def averages(self) -> pd.DataFrame:
        model, two_stage = self._model, self._two_stage_model()

        def responses(fit: Fit) -> Array:
            found = averages.average_responses(model, fit)
            if two_stage:
                line = two_stage.fit(fit.weights / model.sample.weight)
                found[:, :, averages.PARAMETERS.index("late")] = two_stage.response(line)[:, :, 0]
            return found

        point, draws = responses(self._fit), self._resample(responses)
        return averages.averages_table(model, self._fit, point, draws, self._analysis.quantiles, self._level)

    def policy(self, rule: str | Callable[[Array], Array]) -> pd.DataFrame:
        stated = policy.stated_policy(self._model, self._fit, rule)
        draws = self._resample(partial(policy.policy_responses, self._model, policy=stated))
        return policy.policy_table(self._model, self._fit, stated, draws, self._analysis.quantiles, self._level)

    def optimal_rule(self, longer_is_better: bool) -> dict[str, pd.DataFrame]:
        draws = self._resample(partial(policy.rule_inputs, self._model))
        return policy.optimal_rule(self._model, self._fit, draws, self._level, 1 if longer_is_better else -1)
