"""Simulated courts that pose the difficulties of real ones. Each changes one thing in the plain court."""

from dataclasses import dataclass, replace
from typing import Any

from javert.synthetic.design import Design
from javert.synthetic.truth import EFFECTS


@dataclass(frozen=True)
class CourtVariant:
    changes: dict[str, Any]
    size: float = 1.0  # relative to the paper's
    hump: float = 0.0
    breaks: str = ""  # the assumption of `robust` that fails in it, if one does

    def design(self, effect: str, scale: float) -> Design:
        # The hump applies to the treated only. With no effect it applies to both arms, so that the effect stays zero.
        truth = replace(EFFECTS[effect], hump=(self.hump if effect == "none" else 0.0, self.hump))
        return Design(truth, scale * self.size, **self.changes)


COURTS = {
    "plain": CourtVariant({}),
    "succession": CourtVariant({"succession": True}),
    "districts_differ": CourtVariant({"district_spread": 0.25}),
    "thin_caseloads": CourtVariant({"cases_per_judge": 30}),
    "weak_leniency": CourtVariant({"leniency_sd": 0.05}),
    "few_districts": CourtVariant({}, size=0.1),
    "curved": CourtVariant({}, hump=-2.0, breaks="a response that is linear in v"),
    "harsh_districts_differ": CourtVariant(
        {"district_spread": 0.25, "follows_norm": True}, breaks="one response curve for all districts"
    ),
    "dependent_censoring": CourtVariant({"censoring_tilt": 0.4}, breaks="random censoring"),
    # A court's random seed depends on its place in this list, so new ones go last.
    "rotation": CourtVariant({"cell_size": 30, "sitting_shock": 0.15}),
    "small_cells": CourtVariant({"cell_size": 12, "judges_change": True}),
    "theft_matters": CourtVariant({"theft_matters": 0.25}),
}
