"""Sentences that several exhibits' notes share. Words in braces are filled in from the court and the model."""

MODEL = "Specification '{spec}' is here {model}."
AVERAGED = "{Districts} are averaged by their shares of the sample. " + MODEL
GAPS = "A gap is a quantile that the follow-up does not reach."
INTERVALS = (
    "Solid: estimate. Dashed: pointwise {level} interval. Shaded: {level} sup-t band, uniform over v. "
    "Both come from {draws} {resampling} draws over {clusters} clusters. " + AVERAGED
)
UNBOUNDED = " An interval is left out where it is unbounded because too many draws do not reach the quantile."
ERRORS = (
    "{District} effects are included; clustered standard errors are in parentheses. "
    "* p < 0.1, ** p < 0.05, *** p < 0.01."
)
CURVE = "local linear fit with an Epanechnikov kernel and IMSE-optimal bandwidth"
BOUNDS = (
    "Shading runs between the bounds, and the thin lines enclose both with {level} confidence. A ring at the foot of a "
    "panel marks where the bounds cross, which noise often causes. A cross marks where a test at 1% rejects the "
    "assumption and the model together; a badly fitting model alone can cause that."
)
DMTE_AND_QMTE = (
    "The DMTE is the effect of {treatment} on the chance of a new case within a horizon, and the QMTE on a quantile τ "
    "of the time to it. Those with a low v are the most readily {treated}."
)
RELAXED = f"The follow-up may change the chance of {{event}} by up to B, the breakdown point, or by B/2. {BOUNDS}"
DRAWS = "Intervals are pointwise, at {level}, from {draws} {resampling} draws. " + MODEL
YEARLY = (
    "{Districts} by the number of judges who received a case that year, before the sample restrictions. "
    "A year with under 1% of the cases is not shown."
)
BY_ARM = "In days, over case-defendant pairs. The treated were {treated} by the final ruling."
BALANCE = "Each row is one regression on all the columns. C is in years. " + ERRORS
SAME_AXES = (
    "Processing time enters the distribution regressions as a control. The vertical axes are Figure 2's. " + AVERAGED
)
RIVALS = "Each line is shaded by its own pointwise {level} interval."
IMPOSSIBLE = (
    "An effect on a probability cannot pass ±1, or 100 points. This model does not impose that limit, and an estimate "
    "beyond it shows that the estimates are noisy or that the model is wrong."
)
