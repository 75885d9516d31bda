"""This package's own exhibits, which are numbered S."""

from javert.exhibits.exhibit import Exhibit
from javert.exhibits.notes import AVERAGED, BOUNDS, DRAWS, GAPS, MODEL, UNBOUNDED

OWN = (
    Exhibit(
        name="figure_S1",
        title="DMTE bounds under regression dependence",
        question="censoring",
        module="bounds",
        results=["info", "dmte", "dependence"],
        note=f"Negative dependence: those followed longer reoffend sooner. Positive: later. {BOUNDS}",
        needs=["c"],
    ),
    Exhibit(
        name="figure_S2",
        title="QMTE and RMTE bounds",
        question="censoring",
        module="bounds",
        results=["info", "qmte", "rmte", "dependence", "relaxation"],
        note=(
            "Bounds on the effects on two quantiles and on the mean of the time to {event}, if the length of follow-up "
            "is not random. Each row makes one assumption. In the first, those followed longer reoffend sooner; in the "
            "second, later. In the others, the length of follow-up changes the chance of {event} by at most B. A bound "
            f"that stops with no sign below it is infinite. {BOUNDS}"
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_S3",
        title="The DMTE conditional on follow-up",
        question="censoring",
        module="bounds",
        results=["info", "conditional"],
        note=(
            "The effect for each cohort, over the horizons that it completes, before sorting and clipping. It "
            "needs no assumption on censoring (Appendix F)."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_S4",
        title="Bounds for true criminal behaviour",
        question="measurement",
        module="bounds",
        results=["info", "always_observed"],
        note=(
            "A crime that is never prosecuted leaves no record. These bound the DMTE of those whose next crime would "
            "be prosecuted with or without {treatment} (Appendix K), under three assumptions on what {treatment} does "
            f"to the chance of prosecution. Bounds of −1 and 1 say nothing. {BOUNDS}"
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_S5",
        title="Is the unrestricted MTE identified?",
        question="censoring",
        module="effects",
        results=["info", "mte", "survival"],
        note="The RMTE is the MTE only if everyone has the event by the end of the grid.",
    ),
    Exhibit(
        name="figure_S6",
        title="The three specifications",
        question="model",
        module="robust",
        results=["info", "alternative.info", "robust.info", "dmte", "alternative.dmte", "robust.dmte", "truth"],
        note="DMTE with pointwise {level} intervals.",
    ),
    Exhibit(
        name="figure_S7",
        title="Placebo: outcomes drawn again",
        question="model",
        module="robust",
        results=["info", "alternative.info", "robust.info", "placebo", "placebo_qmte"],
        note=(
            "Each time to {event} is drawn again from its {district}'s Kaplan-Meier curve, while C, D and Z stay, "
            "so the true effect is zero. The band holds the central {level} of the draws; away from zero, it is "
            "the specification's own artefact. A small p says that the actual slope is not the one that the model "
            f"makes by itself. {MODEL}"
        ),
        needs=["placebo"],
    ),
    Exhibit(
        name="table_S1",
        title="Specification tests",
        question="model",
        module="audit_tables",
        results=["info", "alternative.info", "robust.info", "constancy", "alternative.constancy", "robust.constancy"],
        note=(
            "P-values ({draws} draws) for an effect that is constant in v, by the largest gap from its mean; they "
            "assume that the specification is right. Below: how much of the raw DMTR had to be clipped or sorted. "
            f"{MODEL}"
        ),
    ),
    Exhibit(
        name="figure_S8",
        title="Effects under other measurements",
        question="measurement",
        module="robust",
        results=["info", "alternative.info", "robust.info", "sensitivity"],
        note=(
            "Other rules for matching people change Y. Where decisions are classified from texts, leaving out the "
            f"least certain changes the sample. {MODEL}"
        ),
        needs=["measurements"],
    ),
    Exhibit(
        name="table_S2",
        title="Quality of name matches",
        question="measurement",
        module="audit_tables",
        results=["match_quality"],
        note=(
            "Percent. The chance rate is the share of made-up people, with one defendant's first name and "
            "another's surnames and dates, who get a later case."
        ),
        needs=["name_matches"],
    ),
    Exhibit(
        name="table_S3",
        title="Matches by kind of name",
        question="measurement",
        module="audit_tables",
        results=["match_rates"],
        note=(
            "Percent with a later case, and with one under a different spelling. Commonness is the product of how "
            "often the first and last words occur among all defendants. Rates that rise for short or common names "
            "point to false matches."
        ),
        needs=["name_matches"],
    ),
    Exhibit(
        name="table_S4",
        title="Sample flow",
        question="data",
        module="audit_tables",
        results=["sample_flow", "comparison"],
        note="Rows in equal rows dropped plus rows out at every step. 'robust' keeps any rows that trimming drops.",
    ),
    Exhibit(
        name="figure_S9",
        title="Sample flow",
        question="data",
        module="audit",
        results=["sample_flow", "comparison"],
        note="The steps that remove cases or pairs from the study.",
    ),
    Exhibit(
        name="table_S5",
        title="Later cases by class",
        question="measurement",
        module="audit_tables",
        results=["later_cases"],
        note="Pairs by the class of their first later case, and their percent of the arm.",
        needs=["extracts"],
    ),
    Exhibit(
        name="figure_S10",
        title="Effects without letters and executions",
        question="measurement",
        module="robust",
        results=["info", "alternative.info", "robust.info", "new_offences"],
        note=(
            "The paper counts any later case. The execution of a sentence is a case that only the {treated} can "
            "have, and a letter to another court is a step in a case that already exists. Each model is shown under "
            f"both definitions. {MODEL}"
        ),
        needs=["derived_class"],
    ),
    Exhibit(
        name="figure_S11",
        title="The robust estimates",
        question="effects",
        module="robust",
        results=[
            "robust.info",
            "robust.dmte",
            "robust.qmte",
            "robust.rmte",
            "robust.bands",
            "truth",
            "truth_qmte",
            "truth_rmte",
        ],
        note=(
            "Solid: estimate. Dashed: pointwise {level} interval. Shaded: {level} sup-t band. Both come from "
            f"{{draws}} {{resampling}} draws over {{clusters}} clusters. The DMTE and RMTE are not clipped. {MODEL} "
            f"{GAPS}{UNBOUNDED}"
        ),
    ),
    Exhibit(
        name="figure_S12",
        title="Bounds around the robust estimates",
        question="censoring",
        module="robust",
        results=["robust.info", "robust.dmte", "robust.rmte", "robust.dependence", "robust.relaxation"],
        note=(
            "Top: regression dependence, as in Figure S.1. Bottom: the response may depend on C by the breakdown "
            f"point B, or half of it. {BOUNDS} The estimate can lie outside its bounds. It averages over all lengths "
            "of follow-up and is never cut off, while the bounds take the most extreme lengths and keep each "
            "probability between 0 and 1."
        ),
        needs=["c"],
    ),
    Exhibit(
        name="figure_S13",
        title="The robust DMTE at other degrees",
        question="model",
        module="robust",
        results=["robust.info", "degrees", "truth"],
        note=(
            "Degree 1 in the propensity score makes the effect flat in v, degree 2 linear, and degree 3 curved. "
            "Where 2 and 3 part, either the response is curved or the data are too few to tell."
        ),
    ),
    Exhibit(
        name="table_S6",
        title="Average effects",
        question="effects",
        module="answers",
        results=["averages.info", "averages", "all_later_cases", "truth_late"],
        note=(
            "Effects of {treatment}, in percentage points on the chance of {event} by a horizon, and in days on a "
            "quantile and on the mean of the time to it. LATE is the average for those whom the instrument moves, as "
            "2SLS weighs them; ATE, for everyone; ATT, for the {treated}; ATU, for the rest; and MPRTE, for those whom "
            "slightly stricter decisions would move. The last two rows give the share of each average that rests on "
            "the model's shape alone: on values of v that no propensity score reaches, and on those that the "
            f"instrument does not reach in a person's own {{district}}. {DRAWS}"
        ),
    ),
    Exhibit(
        name="figure_S14",
        title="The effect of a policy",
        question="effects",
        module="answers",
        results=["averages.info", "policy"],
        note=(
            "Left: the change in the whole sample's chance of {event} by each day. Right: the effect of "
            f"{{treatment}} on those whom the policy moves. {DRAWS}"
        ),
    ),
    Exhibit(
        name="figure_S15",
        title="The optimal rule",
        question="effects",
        module="answers",
        results=["averages.info", "rule", "gain"],
        note=(
            "The rule of Appendix E.1 gives {treatment} to each v whose RMTE is a benefit; outside the range of "
            "the propensity score nothing changes. It needs v, which judges may sense but the data do not hold. "
            "Its gain is in days per person, and is biased upwards, since the same data chose the rule; the "
            f"gain's interval allows for that. {DRAWS}"
        ),
    ),
    Exhibit(
        name="figure_S16",
        title="Effects in first cases",
        question="measurement",
        module="effects",
        results=["info", "first.info", "first.dmte", "first.qmte", "dmte"],
        note=(
            "The estimator refitted on each defendant's earliest ruling in the sample, with Z as in the full "
            f"sample. {GAPS} {AVERAGED}"
        ),
        needs=["defendant", "c"],
    ),
    Exhibit(
        name="figure_S17",
        title="The QMTE conditional on follow-up",
        question="censoring",
        module="bounds",
        results=["info", "conditional_qmte"],
        note=f"The effect for each cohort. It needs no assumption on censoring (Appendix F). {GAPS}",
        needs=["c"],
    ),
    Exhibit(
        name="figure_S18",
        title="The first stage, residualised",
        question="judges",
        module="design",
        results=["robust.info", "first_stage_curve"],
        note=(
            "{District} effects, C and any controls are taken out of both variables, and their means put back. A "
            "judge's rate is net of the {district}'s. The kernel is Epanechnikov, one standard deviation wide on "
            "each side; the interval is clustered."
        ),
    ),
    Exhibit(
        name="table_S7",
        title="2SLS and UJIVE",
        question="model",
        module="design",
        results=["comparisons"],
        note=(
            "Effects on the chance of {event} by each horizon, and in days on the censored duration. 2SLS on a "
            "judge's plain rate is biased towards least squares; the net rate and UJIVE are not. {District} "
            "effects are included, and clustered standard errors are in parentheses. The sample and the event are "
            "those of Figure 2."
        ),
    ),
    Exhibit(
        name="table_S8",
        title="Tests of the assumptions",
        question="judges",
        module="design",
        results=["info", "robust.info", "design_tests", "model_tests", "robust.model_tests"],
        note=(
            "A small p-value is evidence against the assumption; that the covariates predict {treatment} only "
            "shows that they matter. Exclusion and monotonicity are tested as by Frandsen, Lefgren and Leslie, "
            "through the fit of judges' means to one curve, and that curve's slope. The tests below the line hold "
            "the fitted model against the assumption, so a biased model fails them by itself."
        ),
    ),
    Exhibit(
        name="figure_S19",
        title="The effect and the placebo",
        question="effects",
        module="robust",
        results=[
            "info",
            "alternative.info",
            "robust.info",
            "dmte",
            "alternative.dmte",
            "robust.dmte",
            "placebo",
            "truth",
        ],
        note=(
            "The DMTE, with pointwise {level} intervals. The dotted line is what the same model finds on outcomes "
            "that {treatment} cannot affect."
        ),
    ),
    Exhibit(
        name="table_S9",
        title="The paper's findings, on these data and on noise",
        question="model",
        module="audit_tables",
        results=["findings"],
        note=(
            "Whether each finding holds under a specification, and on what share of placebo draws, where no "
            "effect exists. A finding that noise reproduces is no evidence of an effect under that specification. "
            "That does not make it false: a real effect of the same shape would look alike, and only the authors' "
            "data can tell. Horizons and quantiles that the follow-up does not reach are left out; a blank means "
            "that none is left. Power is the chance that 'robust' would show a finding if the effects were those that "
            "'paper' finds here. Where it is low, a 'no' is weak evidence against the finding. It is blank where "
            "'paper' does not show the finding, and for the breakdown point. IVQR is too slow to run on each draw."
        ),
    ),
    Exhibit(
        name="table_S10",
        title="A rehearsal of the recommended model on this design",
        question="model",
        module="design",
        results=["robust.info", "rehearsal"],
        note=(
            "The judges, {districts}, controls and follow-ups are kept, while {treatment} and {event} are made up with "
            "a known effect, and 'robust' is fitted again. The level is the DMTE of those whom the instrument moves; "
            "the slope is its change from v = 0 to v = 1. The bias has its own Monte Carlo error in parentheses. "
            "Detectable is the least true value that a {level} interval tells from zero 80% of the time."
        ),
        needs=["rehearsal"],
    ),
)
