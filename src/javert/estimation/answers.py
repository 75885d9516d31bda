"""The averages and the policy effects of a fitted model, with their intervals."""

from collections.abc import Callable
from functools import partial

import pandas as pd

from javert.estimation.fitted import Fitted
from javert.mte import averages, policy
from javert.mte.model import Fit
from javert.mte.spec import Array


class Answers:
    """The model is refitted over all of v. Draw b has the weights of draw b of its other intervals."""

    def __init__(self, fitted: Fitted, draws: int, seed: int, level: float, jobs: int = 1) -> None:
        self._fitted, self._draws, self._seed, self._level, self._jobs = fitted, draws, seed, level, jobs
        self._model = fitted.model.with_v(averages.NODES)
        self._fit = self._model.fit(guide=fitted.fit)

    def _resample(self, of_fit: Callable[[Fit], Array]) -> Array:
        def statistic(weights: Array) -> Array:
            return of_fit(self._model.fit(weights, self._fit))

        return self._fitted.resample(statistic, of_fit(self._fit), range(self._draws), self._seed, self._jobs)

    def averages(self) -> pd.DataFrame:
        draws = self._resample(partial(averages.average_responses, self._model))
        return averages.averages_table(self._model, self._fit, draws, self._fitted.quantiles, self._level)

    def policy(self, rule: str | Callable[[Array], Array]) -> pd.DataFrame:
        stated = policy.stated_policy(self._model, self._fit, rule)
        draws = self._resample(partial(policy.policy_responses, self._model, policy=stated))
        return policy.policy_table(self._model, self._fit, stated, draws, self._fitted.quantiles, self._level)

    def optimal_rule(self, longer_is_better: bool) -> dict[str, pd.DataFrame]:
        draws = self._resample(partial(policy.rule_inputs, self._model))
        return policy.optimal_rule(self._model, self._fit, draws, self._level, 1 if longer_is_better else -1)
