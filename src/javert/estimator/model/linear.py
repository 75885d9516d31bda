"""The distribution regression with the identity link: by least squares, or by instrumental variables."""

import numpy as np

from javert.estimator.arrays import Array
from javert.estimator.inputs.sample import Sample
from javert.estimator.kernels.least_squares import NormalEquations, Regressions
from javert.estimator.model.follow_up import FittedRows, everyone


class LinearRegression:
    def __init__(
        self,
        sample: Sample,
        rows: FittedRows,
        terms: Array,
        controls: Array,
        degree: int,
        products: int,
        instruments: Array | None = None,
        mean_of: Array | None = None,
    ) -> None:
        """`terms` start with `degree` that are in P alone, and end with `products` of a control and P.

        `instruments` has one for each term. `mean_of` is an outcome to fit too, as if at one more y.
        """
        self._rows, self._count, self._degree = rows, len(terms), degree
        self._is_instrumented = instruments is not None
        x = np.vstack([terms, controls] if instruments is None else [instruments, controls, terms])
        self._of_events = Regressions(sample, x, rows.spans)
        self._of_mean = None if mean_of is None else Regressions(sample, x, everyone(sample), mean_of)
        # Of two collinear regressors, the later in this order is dropped. If that is a term in P alone, the fit fails.
        own = np.arange(len(terms))
        in_p, with_controls = np.split(own, [len(terms) - products])
        self._order = np.concatenate([len(terms) + np.arange(len(controls))[::-1], in_p[::-1], with_controls])

    def fit(self, weights: Array, counts: Array | None = None) -> tuple[Array, Array]:
        """The terms' coefficients, as [arm, y, term]; and the first stage, as [instrument, term].

        `counts` says how many events each row's event stands for.
        """
        equations = self._of_events.equations(weights, counts)
        slopes = self._rows.on_grid(self._slopes(equations))
        if self._of_mean:
            slopes = np.concatenate([slopes, self._slopes(self._of_mean.equations(weights))], axis=1)
        if not self._is_instrumented:
            return slopes, np.eye(self._count)
        # So far these are the reduced form. Dividing by the first stage gives (R.7).
        first = self._first_stage(equations)
        if not np.isfinite(first).all() or np.linalg.slogdet(first).sign == 0:
            return slopes * np.nan, first
        return slopes @ np.linalg.inv(first).T, first

    def _slopes(self, equations: NormalEquations) -> Array:
        return equations.slopes(self._order, self._degree)[..., : self._count]

    def _first_stage(self, equations: NormalEquations) -> Array:
        """Each term's regression on the instruments and the controls. Regression 0 is the one that has every row."""
        with_terms = np.ascontiguousarray(equations.gram[:1, -self._count :].mT)
        first = self._slopes(NormalEquations(equations.gram[:1], with_terms, equations.scale[:1]))[:, 0].T
        # An instrument that was dropped as collinear takes its term with it.
        dropped = np.flatnonzero(~first.any(axis=1))
        first[:, dropped] = 0
        first[dropped, dropped] = 1
        return first
