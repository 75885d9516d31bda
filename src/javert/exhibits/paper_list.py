"""The paper's exhibits, in its order."""

from javert.exhibits.exhibit import Exhibit
from javert.exhibits.notes import (
    AVERAGED,
    BALANCE,
    BY_ARM,
    CURVE,
    EFFECTS,
    ERRORS,
    GAPS,
    INTERVALS,
    MODEL,
    RELAXED,
    RIVALS,
    SAME_AXES,
    UNBOUNDED,
    YEARLY,
)

PAPERS = (
    Exhibit(
        name="figure_1",
        title="Time of first {event}, by cohort",
        question="data",
        module="descriptives",
        results=["cohorts"],
        note=(
            "Share whose first later case falls in each period after the ruling. Only periods that the whole "
            "cohort completed are shown."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_2",
        title="Distributional and quantile marginal treatment effects",
        question="effects",
        module="effects",
        results=["info", "dmte", "qmte"],
        note=f"{EFFECTS} {GAPS} {AVERAGED}",
    ),
    Exhibit(
        name="figure_3",
        title="The estimator against other methods",
        question="model",
        module="comparisons",
        results=["info", "dmte", "qmte", "naive.dmte", "naive.qmte", "comparisons", "naive.info"],
        note=(
            "The naive estimator drops every censoring term. 2SLS uses only those followed for the whole horizon. "
            "IVQR is smoothed IV quantile regression of the censored duration. All have {district} effects. "
            f"{RIVALS} {GAPS}"
        ),
    ),
    Exhibit(
        name="table_D1",
        title="Random assignment",
        question="judges",
        module="tables",
        results=["balance"],
        note=BALANCE,
        needs=["covariates"],
    ),
    Exhibit(
        name="table_D2",
        title="Monotonicity",
        question="judges",
        module="tables",
        results=["monotonicity"],
        note=f"The final ruling D regressed on Z and C (in years) in each sample. {ERRORS}",
    ),
    Exhibit(
        name="figure_D1",
        title="Random censoring: outcomes and sex by follow-up",
        question="censoring",
        module="descriptives",
        results=["cohorts", "curve_male"],
        note=(
            f"Bars: share with a later case by each time, with 99% intervals. Curve: {CURVE}, its bias-corrected 99% "
            "interval, and the overall share."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_D2",
        title="Random censoring: the DMTE at fixed follow-up",
        question="censoring",
        module="bounds",
        results=["info", "conditional"],
        note=(
            "The DMTE with C held at each value that is at least the horizon, before sorting and clipping. Under "
            "random censoring the lines coincide."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="table_D3",
        title="First stage",
        question="judges",
        module="tables",
        results=["first_stage"],
        note=(
            "The final ruling D regressed on the terms in Z, and C (in years). Both F statistics test all the "
            f"terms in Z. {ERRORS}"
        ),
    ),
    Exhibit(
        name="figure_D3",
        title="Propensity score by arm",
        question="judges",
        module="descriptives",
        results=["propensity"],
        note=(
            "Vertical lines are the 5th and 95th percentiles over both arms, between which effects are reported "
            "by default."
        ),
    ),
    Exhibit(
        name="figure_D4",
        title="QMTE across quantiles",
        question="effects",
        module="effects",
        results=["info", "qmte_at_fixed_v"],
        note=f"One line for each resistance v: 0.3 to 0.7 if the propensity score spans them. {GAPS} {AVERAGED}",
    ),
    Exhibit(
        name="figure_D5",
        title="DMTE with intervals: shorter horizons",
        question="effects",
        module="effects",
        results=["info", "dmte", "bands"],
        note=INTERVALS,
    ),
    Exhibit(
        name="figure_D6",
        title="DMTE with intervals: longer horizons",
        question="effects",
        module="effects",
        results=["info", "dmte", "bands"],
        note=INTERVALS,
    ),
    Exhibit(
        name="figure_D7",
        title="QMTE with intervals: lower quantiles",
        question="effects",
        module="effects",
        results=["info", "qmte", "bands"],
        note=f"{INTERVALS} {GAPS}{UNBOUNDED}",
    ),
    Exhibit(
        name="figure_D8",
        title="QMTE and RMTE with intervals",
        question="effects",
        module="effects",
        results=["info", "qmte", "rmte", "bands"],
        note=f"{INTERVALS} {GAPS}{UNBOUNDED}",
    ),
    Exhibit(
        name="figure_D9",
        title="Effects in the cases that started later",
        question="measurement",
        module="effects",
        results=["info", "later.info", "later.dmte", "later.qmte", "dmte"],
        note=(
            "Figure 2 again, on the cases that started later. Z is as in the full sample, and no intervals are "
            f"drawn. {EFFECTS} {GAPS} {AVERAGED}"
        ),
        needs=["start_year", "later_sample"],
    ),
    Exhibit(
        name="figure_D10",
        title="Judges per {district} and cases per judge",
        question="data",
        module="descriptives",
        results=["judges"],
        note=(
            "Before the sample restrictions. With court extracts, the left panel counts only the judges who have "
            "enough cases for the sample, as the paper's mean of 2.2 appears to. A case counts once for each "
            "defendant."
        ),
        needs=["judge"],
    ),
    Exhibit(
        name="figure_D11",
        title="Judges per {district}: earlier years",
        question="data",
        module="descriptives",
        results=["judges"],
        note=YEARLY,
        needs=["judge", "start_year"],
    ),
    Exhibit(
        name="figure_D12",
        title="Judges per {district}: later years",
        question="data",
        module="descriptives",
        results=["judges"],
        note=YEARLY,
        needs=["judge", "start_year"],
    ),
    Exhibit(
        name="table_D4",
        title="Time to {event}",
        question="data",
        module="tables",
        results=["outcome"],
        note=f"{BY_ARM} Those with no later case count at their follow-up.",
    ),
    Exhibit(
        name="table_D5",
        title="Defendants by times in the sample",
        question="data",
        module="tables",
        results=["repeats"],
        note="Rows are one defendant if the normalised name, and any other identifying field, are the same.",
        needs=["defendant"],
    ),
    Exhibit(
        name="table_D6",
        title="Pairs by their defendant's times in the sample",
        question="data",
        module="tables",
        results=["repeats"],
        note="Each case-defendant pair counts once.",
        needs=["defendant"],
    ),
    Exhibit(
        name="table_D7",
        title="Words per name",
        question="data",
        module="tables",
        results=["names"],
        note="Distinct names in the sample. Particles such as 'de' count as words.",
        needs=["defendant", "name_words"],
    ),
    Exhibit(
        name="table_E1",
        title="A worked example",
        question="effects",
        module="tables",
        results=["example"],
        note=(
            "Joint probabilities of the two potential times to recidivism, in years, with their margins. The "
            "example uses no data."
        ),
        uses_data=False,
    ),
    Exhibit(
        name="figure_G1",
        title="Breakdown points",
        question="censoring",
        module="bounds",
        results=["info", "breakdown"],
        note=(
            "The least dependence of the response on C at which the DMTE bounds contain zero for every v, with a "
            "conservative {level} interval. Below the dotted line the bounds cross; below the dashed one, a "
            "test at 1% rejects that little dependence and the model together."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_G2",
        title="DMTE bounds: shorter horizons",
        question="censoring",
        module="bounds",
        results=["info", "dmte", "relaxation"],
        note=RELAXED,
        needs=["c"],
    ),
    Exhibit(
        name="figure_G3",
        title="DMTE bounds: longer horizons",
        question="censoring",
        module="bounds",
        results=["info", "dmte", "relaxation"],
        note=RELAXED,
        needs=["c"],
    ),
    Exhibit(
        name="figure_H1",
        title="No {event}, by follow-up",
        question="censoring",
        module="descriptives",
        results=["curve_no_recidivism"],
        note=(
            "The share with no later case, among those followed for each length of time. If it levels off above zero, "
            f"some never have one, and the mean time to it does not exist. The line is a {CURVE}. The interval is "
            "corrected for the fit's bias, so the line need not lie in its middle. Few are followed longest, so a turn "
            "at the right end is likely to be noise."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_H2",
        title="Highest identified quantile",
        question="censoring",
        module="effects",
        results=["info", "rmte", "survival"],
        note=f"The lower of the two arms' DMTR at the end of the grid. {AVERAGED}",
    ),
    Exhibit(
        name="figure_H3",
        title="RMTE against other methods",
        question="model",
        module="comparisons",
        results=["info", "rmte", "naive.rmte", "comparisons", "parametric_mte", "naive.info"],
        note=(
            "The RMTE is the effect of {treatment} on the mean time to {event}, counted up to the day in the title. "
            "The other methods ignore that follow-ups end. The naive estimator is the same model without its terms "
            "for that. 2SLS, which gives one effect for all v, and the parametric MTE, which gives a straight line, "
            f"take the end of a follow-up for an event. {RIVALS} {MODEL}"
        ),
    ),
    Exhibit(
        name="table_J1",
        title="Processing time",
        question="data",
        module="tables",
        results=["processing"],
        note=f"Time from assignment to the final ruling. {BY_ARM}",
        needs=["processing_days"],
    ),
    Exhibit(
        name="figure_J1",
        title="Judges' mean processing time",
        question="data",
        module="descriptives",
        results=["judges"],
        note="Judges by their mean time from assignment to final ruling, before the sample restrictions.",
        needs=["judge", "processing_days"],
    ),
    Exhibit(
        name="figure_J2",
        title="DMTE controlling for processing time",
        question="measurement",
        module="effects",
        results=["info", "dmte", "processing.dmte"],
        note=SAME_AXES,
        needs=["processing_days"],
    ),
    Exhibit(
        name="figure_J3",
        title="QMTE controlling for processing time",
        question="measurement",
        module="effects",
        results=["info", "qmte", "processing.qmte"],
        note=f"{SAME_AXES} {GAPS}",
        needs=["processing_days"],
    ),
    Exhibit(
        name="table_J2",
        title="Random assignment, given processing time",
        question="judges",
        module="tables",
        results=["balance"],
        note=f"Processing time is in years. {BALANCE}",
        needs=["covariates", "processing_days"],
    ),
)
