"""An L1 logit on phrase counts scaled to [0, 1]. Stored as plain numbers, so it can be read and audited."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

PENALTIES = np.logspace(-2.5, 0.5, 7)[::-1]
# A learned phrase must occur in this many labelled texts.
MIN_TEXTS = 3


@dataclass(frozen=True)
class PhraseModel:
    negative: str
    positive: str
    penalty: float
    intercept: float
    phrases: list[str]
    weights: list[float]  # towards the positive class

    def predict(self, operative: str) -> tuple[str, float, str]:
        """The label, its probability, and the phrases behind it."""
        padded = f" {operative} "
        index, evidence = self.intercept, []
        for phrase, weight in zip(self.phrases, self.weights, strict=True):
            if count := _count(phrase, padded):
                part = weight * _normalised(count)
                index += part
                found = next(form for form in phrase.split("|") if f" {form} " in padded)
                evidence.append(f"{found} {part:+.2f}")
        return (
            self.positive if index > 0 else self.negative,
            1 / (1 + math.exp(-abs(index))),
            "; ".join(evidence),
        )


def _normalised(count: int) -> float:
    """In [0, 1). The first mention carries most of the weight, so a terse ruling reads like a wordy one."""
    return count / (count + 0.5)


def _count(phrase: str, padded: str) -> int:
    """Occurrences of any of the phrase's forms, which are joined by |."""
    if "|" in phrase:
        return sum(padded.count(f" {form} ") for form in phrase.split("|"))
    return padded.count(f" {phrase} ")


def learn_phrases(texts: Sequence[str], allowed: Collection[str]) -> list[str]:
    """Words and word pairs that recur, made of allowed words only."""
    seen: Counter[str] = Counter()
    for text in texts:
        tokens = [word if word in allowed else "" for word in text.split()]
        seen.update({*filter(None, tokens), *(f"{a} {b}" for a, b in pairwise(tokens) if a and b)})
    return sorted(phrase for phrase, count in seen.items() if count >= MIN_TEXTS)


def fit_model(
    texts: Sequence[str], labels: Sequence[str], phrases: Sequence[str], classes: tuple[str, str], seed: int
) -> PhraseModel:
    """Choose the penalty by cross-validated log loss, then fit on all the texts."""
    from sklearn.model_selection import StratifiedKFold

    from javert.classify.lasso import lasso_path

    padded = [f" {text} " for text in texts]
    counts = np.array([[_normalised(_count(phrase, text)) for phrase in phrases] for text in padded])
    positive = np.array(labels) == classes[1]
    folds = StratifiedKFold(min(5, positive.sum(), (~positive).sum()), shuffle=True, random_state=seed)
    signs = np.where(positive, 1, -1)[:, None]
    losses = np.zeros(len(PENALTIES))
    for fitted, held_out in folds.split(counts, positive):
        intercepts, weights = lasso_path(counts[fitted], positive[fitted], PENALTIES, seed)
        losses += np.logaddexp(0, -signs[held_out] * (intercepts + counts[held_out] @ weights.T)).mean(axis=0)
    best = int(losses.argmin())
    intercepts, weights = lasso_path(counts, positive, PENALTIES[: best + 1], seed)
    chosen = [i for i in np.argsort(-np.abs(weights[best]), kind="stable") if weights[best, i]]
    return PhraseModel(
        *classes,
        penalty=float(PENALTIES[best]),
        intercept=float(intercepts[best]),
        phrases=[phrases[i] for i in chosen],
        weights=weights[best, chosen].tolist(),
    )
