"""Every exhibit, in the paper's order. The rules, the report and the docs' map all follow this list."""

from collections.abc import Mapping
from dataclasses import dataclass

from javert.exhibits.sources import result

# What an exhibit can need, as the reason given when it is skipped.
NEEDS = {
    "covariates": "covariate columns (male, public_defender, theft, red_handed, or those the covariates setting names)",
    "c": "the follow-up of every row, which an event flag does not give",
    "judge": "the column judge",
    "start_year": "the column start_year",
    "processing_days": "the column processing_days",
    "defendant": "the column defendant",
    "name_words": "the column name_words",
    "extracts": "court extracts, not only an analysis table",
    "name_matches": "court extracts whose people are matched by name",
    "measurements": "court extracts with names to match or texts to classify",
    "derived_class": "court extracts, and a profile that tells letters and executions by filters.derived_class",
    "later_sample": "period.later_sample_from in the profile",
    "placebo": "placebo_draws above 0",
}


@dataclass(frozen=True)
class Exhibit:
    name: str
    title: str
    module: str  # where the function named like the exhibit, in lower case, is
    results: tuple[str, ...]
    note: str  # {level}, {draws}, {spec} and the like come from the first `info` in `results`
    needs: tuple[str, ...]

    @property
    def label(self) -> str:
        kind, number = self.name.split("_")
        return f"{kind.title()} {number if number.isdigit() else f'{number[0]}.{number[1:]}'}"

    @property
    def is_figure(self) -> bool:
        return self.name.startswith("figure")

    @property
    def reads(self) -> Mapping[str, str]:
        return {name: result(name)[0] for name in self.results}

    @property
    def rules(self) -> list[str]:
        return list(dict.fromkeys(result(name)[1] for name in self.results if not name.endswith("info")))

    @property
    def files(self) -> Mapping[str, str]:
        name, caption = self.name, {"caption": f"intermediate/captions/{self.name}.json"}
        if self.is_figure:
            return {
                "pdf": f"figures/{name}.pdf",
                "png": f"figures/{name}.png",
                "data": f"output/figure_data/{name}.csv",
                **caption,
            }
        return {"tex": f"output/tables/{name}.tex", "data": f"output/tables/{name}.csv", **caption}


def _exhibit(name: str, title: str, module: str, results: str, note: str, needs: str = "") -> Exhibit:
    return Exhibit(name, title, module, tuple(results.split()), note, tuple(needs.split()))


_MODEL = "Specification '{spec}' is here {model}."
_AVERAGED = "{Districts} are averaged by their shares of the sample. " + _MODEL
_INFOS = "info alternative.info robust.info"
_GAPS = "A gap is a quantile that the follow-up does not reach."
_INTERVALS = (
    "Solid: estimate. Dashed: pointwise {level} interval. Shaded: {level} sup-t band, uniform over v. "
    "Both come from {draws} {resampling} draws over {clusters} clusters. " + _AVERAGED
)
_UNBOUNDED = " An interval is left out where it is unbounded because too many draws do not reach the quantile."
_ERRORS = (
    "{District} effects are included; clustered standard errors are in parentheses. "
    "* p < 0.1, ** p < 0.05, *** p < 0.01."
)
_CURVE = "local linear fit with an Epanechnikov kernel and IMSE-optimal bandwidth"
_BOUNDS = (
    "Shading runs between the bounds, and thin lines hold both with {level} confidence. Where the bounds cross, a ring "
    "marks their midpoint; a cross, where the data refute the assumption beyond sampling error."
)
_RELAXED = f"The response may depend on C by as much as the breakdown point B, or by half as much. {_BOUNDS}"
_DRAWS = "Intervals are pointwise, at {level}, from {draws} {resampling} draws. " + _MODEL
_YEARLY = (
    "{Districts} by the number of judges who received a case that year, before the sample restrictions. "
    "A year with under 1% of the cases is not shown."
)
_BY_ARM = "In days, over case-defendant pairs. The treated were {treated} by the final ruling."
_BALANCE = "Each row is one regression on all the columns. C is in years. " + _ERRORS
_SAME_AXES = (
    "Processing time enters the distribution regressions as a control. The vertical axes are Figure 2's. " + _AVERAGED
)

_ALL = (
    _exhibit(
        "figure_1",
        "Time of first {event}, by cohort",
        "descriptives",
        "cohorts",
        "Share whose first later case falls in each period after the ruling. Only periods that the whole "
        "cohort completed are shown.",
        "c",
    ),
    _exhibit(
        "figure_2",
        "Distributional and quantile marginal treatment effects",
        "effects",
        "info dmte qmte",
        "DMTE is the effect of {treatment} on the chance of a new case within a horizon; QMTE, on a quantile of the "
        f"time to it. {_GAPS} {_AVERAGED}",
    ),
    _exhibit(
        "figure_3",
        "The estimator against other methods",
        "comparisons",
        "info dmte qmte naive.dmte naive.qmte comparisons",
        "The naive estimator drops every censoring term. 2SLS uses only those followed for the whole horizon. "
        f"IVQR is smoothed IV quantile regression of the censored duration. All have {{district}} effects. {_GAPS}",
    ),
    _exhibit("table_D1", "Random assignment", "tables", "balance", _BALANCE, "covariates"),
    _exhibit(
        "table_D2",
        "Monotonicity",
        "tables",
        "monotonicity",
        f"The final ruling D regressed on Z and C (in years) in each sample. {_ERRORS}",
    ),
    _exhibit(
        "figure_D1",
        "Random censoring: outcomes and sex by follow-up",
        "descriptives",
        "cohorts curve_male",
        f"Left: share with a later case by each time, with 99% intervals. Right: {_CURVE}, its robust 99% "
        "interval, and the overall share.",
        "c",
    ),
    _exhibit(
        "figure_D2",
        "Random censoring: the DMTE at fixed follow-up",
        "bounds",
        "info conditional",
        "The DMTE with C held at each value that is at least the horizon, before sorting and clipping. Under random "
        "censoring the lines coincide.",
        "c",
    ),
    _exhibit(
        "table_D3",
        "First stage",
        "tables",
        "first_stage",
        "The final ruling D regressed on the terms in Z, and C (in years). Both F statistics test all the terms in Z. "
        f"{_ERRORS}",
    ),
    _exhibit(
        "figure_D3",
        "Propensity score by arm",
        "descriptives",
        "propensity",
        "Vertical lines are the 5th and 95th percentiles over both arms, between which effects are reported by "
        "default.",
    ),
    _exhibit(
        "figure_D4",
        "QMTE across quantiles",
        "effects",
        "info qmte_at_fixed_v",
        f"One line for each resistance v: 0.3 to 0.7 if the propensity score spans them. {_GAPS} {_AVERAGED}",
    ),
    _exhibit("figure_D5", "DMTE with intervals: shorter horizons", "effects", "info dmte bands", _INTERVALS),
    _exhibit("figure_D6", "DMTE with intervals: longer horizons", "effects", "info dmte bands", _INTERVALS),
    _exhibit(
        "figure_D7",
        "QMTE with intervals: lower quantiles",
        "effects",
        "info qmte bands",
        f"{_INTERVALS} {_GAPS}{_UNBOUNDED}",
    ),
    _exhibit(
        "figure_D8",
        "QMTE and RMTE with intervals",
        "effects",
        "info qmte rmte bands",
        f"{_INTERVALS} {_GAPS}{_UNBOUNDED}",
    ),
    _exhibit(
        "figure_D9",
        "Effects in the later cases",
        "effects",
        "info later.info later.dmte later.qmte",
        f"The estimator refitted on later cases, with Z as in the full sample. {_GAPS} {_AVERAGED}",
        "start_year later_sample",
    ),
    _exhibit(
        "figure_D10",
        "Judges per {district} and cases per judge",
        "descriptives",
        "judges",
        "Before the sample restrictions. A case with several defendants counts once for each.",
        "judge",
    ),
    _exhibit(
        "figure_D11", "Judges per {district}: earlier years", "descriptives", "judges", _YEARLY, "judge start_year"
    ),
    _exhibit("figure_D12", "Judges per {district}: later years", "descriptives", "judges", _YEARLY, "judge start_year"),
    _exhibit(
        "table_D4",
        "Time to {event}",
        "tables",
        "outcome",
        f"{_BY_ARM} Those with no later case count at their follow-up.",
    ),
    _exhibit(
        "table_D5",
        "Defendants by times in the sample",
        "tables",
        "repeats",
        "Rows are one defendant if the normalised name, and any other identifying field, are the same.",
        "defendant",
    ),
    _exhibit(
        "table_D6",
        "Pairs by their defendant's times in the sample",
        "tables",
        "repeats",
        "Each case-defendant pair counts once.",
        "defendant",
    ),
    _exhibit(
        "table_D7",
        "Words per name",
        "tables",
        "names",
        "Distinct names in the sample. Particles such as 'de' count as words.",
        "defendant name_words",
    ),
    _exhibit(
        "table_E1",
        "A worked example",
        "tables",
        "example",
        "Joint probabilities of the two potential times to recidivism, in years, with their margins. The example "
        "uses no data.",
    ),
    _exhibit(
        "figure_G1",
        "Breakdown points",
        "bounds",
        "info breakdown",
        "The least dependence of the response on C at which the DMTE bounds contain zero for every v, with a "
        "conservative {level} interval. Below the dotted line the bounds cross; below the dashed one, by more than "
        "sampling error.",
        "c",
    ),
    _exhibit("figure_G2", "DMTE bounds: shorter horizons", "bounds", "info dmte relaxation", _RELAXED, "c"),
    _exhibit("figure_G3", "DMTE bounds: longer horizons", "bounds", "info dmte relaxation", _RELAXED, "c"),
    _exhibit(
        "figure_H1",
        "No {event}, by follow-up",
        "descriptives",
        "curve_no_recidivism",
        f"Share with no later case: {_CURVE}, and its robust 95% interval.",
        "c",
    ),
    _exhibit(
        "figure_H2",
        "Highest identified quantile",
        "effects",
        "info rmte",
        f"The lower of the two arms' DMTR at the end of the grid. {_AVERAGED}",
    ),
    _exhibit(
        "figure_H3",
        "RMTE against other methods",
        "comparisons",
        "info rmte naive.rmte comparisons parametric_mte",
        "2SLS and the parametric MTE take the censored duration as the outcome. The naive estimator drops every "
        "censoring term.",
    ),
    _exhibit(
        "table_J1",
        "Processing time",
        "tables",
        "processing",
        f"Time from assignment to the final ruling. {_BY_ARM}",
        "processing_days",
    ),
    _exhibit(
        "figure_J1",
        "Judges' mean processing time",
        "descriptives",
        "judges",
        "Judges by their mean time from assignment to final ruling, before the sample restrictions.",
        "judge processing_days",
    ),
    _exhibit(
        "figure_J2",
        "DMTE controlling for processing time",
        "effects",
        "info dmte processing.dmte",
        _SAME_AXES,
        "processing_days",
    ),
    _exhibit(
        "figure_J3",
        "QMTE controlling for processing time",
        "effects",
        "info qmte processing.qmte",
        f"{_SAME_AXES} {_GAPS}",
        "processing_days",
    ),
    _exhibit(
        "table_J2",
        "Random assignment, given processing time",
        "tables",
        "balance",
        f"Processing time is in years. {_BALANCE}",
        "covariates processing_days",
    ),
    _exhibit(
        "figure_S1",
        "DMTE bounds under regression dependence",
        "bounds",
        "info dmte dependence",
        f"Negative dependence: those followed longer reoffend sooner. Positive: later. {_BOUNDS}",
        "c",
    ),
    _exhibit(
        "figure_S2",
        "QMTE and RMTE bounds",
        "bounds",
        "info qmte rmte dependence relaxation",
        f"Top: regression dependence. Bottom: continuous relaxation. A missing bound is infinite. {_BOUNDS}",
        "c",
    ),
    _exhibit(
        "figure_S3",
        "The DMTE conditional on follow-up",
        "bounds",
        "info conditional",
        "The effect for each cohort, over the horizons that it completes, before sorting and clipping. It needs no "
        "assumption on censoring (Appendix F).",
        "c",
    ),
    _exhibit(
        "figure_S4",
        "Bounds for true criminal behaviour",
        "bounds",
        "info always_observed",
        "DMTE for those whose next crime is prosecuted with or without {treatment} (Appendix K). S(d) is prosecution "
        f"under d. Bounds of -1 and 1 are uninformative. {_BOUNDS} That includes horizons by which the model has "
        "more reoffend than are ever prosecuted.",
        "c",
    ),
    _exhibit(
        "figure_S5",
        "Unrestricted MTE",
        "effects",
        "info mte",
        "Identified only if everyone reoffends within the follow-up. Dashed: pointwise {level} interval.",
    ),
    _exhibit(
        "figure_S6",
        "The three specifications",
        "robust",
        f"{_INFOS} dmte alternative.dmte robust.dmte truth",
        "DMTE with pointwise {level} intervals.",
    ),
    _exhibit(
        "figure_S7",
        "Placebo: outcomes drawn again",
        "robust",
        f"{_INFOS} placebo placebo_qmte",
        "Each time to {event} is drawn again from its {district}'s Kaplan-Meier curve, while C, D and Z stay, so the "
        "true effect is zero. The band holds the central {level} of the draws; away from zero, it is the "
        "specification's own artefact. A small p says that the actual slope is steeper than the model makes by "
        "itself. " + _MODEL,
        "placebo",
    ),
    _exhibit(
        "table_S1",
        "Specification tests",
        "audit_tables",
        f"{_INFOS} constancy alternative.constancy robust.constancy",
        "P-values ({draws} draws) for an effect that is constant in v, by the largest gap from its mean; "
        "they assume that the specification is right. "
        "Below: how much of the raw DMTR had to be clipped or sorted. " + _MODEL,
    ),
    _exhibit(
        "figure_S8",
        "Effects under other measurements",
        "robust",
        f"{_INFOS} sensitivity",
        "Other rules for matching people change Y. Where decisions are classified from texts, leaving out the least "
        "certain changes the sample. " + _MODEL,
        "measurements",
    ),
    _exhibit(
        "table_S2",
        "Quality of name matches",
        "audit_tables",
        "match_quality",
        "Percent. The chance rate is the share of made-up people, with one defendant's first name and another's "
        "surnames and dates, who get a later case. "
        "Where the truth is known: precision is the share of cases found that are the same person's; recall, of "
        "first reoffences found; and the true chance rate is among those who never reoffend.",
        "name_matches",
    ),
    _exhibit(
        "table_S3",
        "Matches by kind of name",
        "audit_tables",
        "match_rates",
        "Percent with a later case, and with one under a different spelling. Commonness is the product of how often "
        "the first and last words occur among all defendants. "
        "Rates that rise for short or common names point to false matches.",
        "name_matches",
    ),
    _exhibit(
        "table_S4",
        "Sample flow",
        "audit_tables",
        "sample_flow comparison",
        "Rows in equal rows dropped plus rows out at every step.",
    ),
    _exhibit(
        "figure_S9",
        "Sample flow",
        "audit",
        "sample_flow comparison",
        "The steps that remove cases or pairs from the study.",
    ),
    _exhibit(
        "table_S5",
        "Later cases by class",
        "audit_tables",
        "later_cases",
        "Pairs by the class of their first later case, and their percent of the arm.",
        "extracts",
    ),
    _exhibit(
        "figure_S10",
        "Effects without letters and executions",
        "robust",
        f"{_INFOS} new_offences",
        "The paper counts any later case. The execution of a sentence is a case that only the {treated} can have, "
        "and a letter to another court is a step in a case that already exists. " + _MODEL,
        "derived_class",
    ),
    _exhibit(
        "figure_S11",
        "The robust estimates",
        "robust",
        "robust.info robust.dmte robust.qmte robust.rmte robust.bands truth truth_qmte truth_rmte",
        "Solid: estimate. Dashed: pointwise {level} interval. Shaded: {level} sup-t band. Both come from {draws} "
        "{resampling} draws over {clusters} clusters. The DMTE and RMTE are not clipped. "
        + f"{_MODEL} {_GAPS}{_UNBOUNDED}",
    ),
    _exhibit(
        "figure_S12",
        "Bounds around the robust estimates",
        "robust",
        "robust.info robust.dmte robust.rmte robust.dependence robust.relaxation",
        "Top: regression dependence, as in Figure S.1. Bottom: the response may depend on C by the breakdown point B, "
        f"or half of it. {_BOUNDS} The bounds keep each DMTR within [0, 1] and the estimate does not, so it can lie "
        "outside them.",
        "c",
    ),
    _exhibit(
        "figure_S13",
        "The robust DMTE at other degrees",
        "robust",
        "robust.info degrees truth",
        "Degree 1 in the propensity score makes the effect flat in v, degree 2 linear, and degree 3 curved. Where 2 "
        "and 3 part, either the response is curved or the data are too few to tell.",
    ),
    _exhibit(
        "table_S6",
        "Average effects",
        "answers",
        "averages.info averages",
        "Effects on the chance of {event} by a horizon, and in days on a quantile and on the restricted mean. LATE has "
        "the weights of 2SLS. MPRTE is for those whom a slightly higher propensity score would move into {treatment}. "
        "The last rows give the share of the weight on values of v outside the range of the propensity score, and "
        "outside the range over which a person's own {district}'s instrument moves it. There the effect rests on the "
        f"model's shape. {_DRAWS}",
    ),
    _exhibit(
        "figure_S14",
        "The effect of a policy",
        "answers",
        "averages.info policy",
        "Left: the change in the whole sample's chance of {event} by each day. Right: the effect of {treatment} on "
        f"those whom the policy moves. {_DRAWS}",
    ),
    _exhibit(
        "figure_S15",
        "The optimal rule",
        "answers",
        "averages.info rule gain",
        "The rule of Appendix E.1 gives {treatment} to each v whose RMTE is a benefit; outside the range of the "
        "propensity score nothing changes. It needs v, which judges may sense but the data do not hold. Its gain is in "
        "days per person, and is biased upwards, since the same data chose the rule; the gain's interval allows for "
        f"that. {_DRAWS}",
    ),
    _exhibit(
        "figure_S16",
        "Effects in first cases",
        "effects",
        "info first.info first.dmte first.qmte",
        "The estimator refitted on each defendant's earliest ruling in the sample, with Z as in the full sample. "
        f"{_GAPS} {_AVERAGED}",
        "defendant c",
    ),
    _exhibit(
        "figure_S17",
        "The QMTE conditional on follow-up",
        "bounds",
        "info conditional_qmte",
        f"The effect for each cohort. It needs no assumption on censoring (Appendix F). {_GAPS}",
        "c",
    ),
    _exhibit(
        "figure_S18",
        "The first stage, residualised",
        "design",
        "robust.info first_stage_curve",
        "{District} effects, C and any controls are taken out of both variables, and their means put back. A judge's "
        "rate is net of the {district}'s. The kernel is Epanechnikov, one standard deviation wide on each side; the "
        "interval is clustered.",
    ),
    _exhibit(
        "table_S7",
        "2SLS and UJIVE",
        "design",
        "comparisons",
        "Effects on the chance of {event} by each horizon, and in days on the censored duration. 2SLS on a judge's "
        "plain rate is biased towards least squares; the net rate and UJIVE are not. {District} effects are included, "
        "and clustered standard errors are in parentheses.",
    ),
    _exhibit(
        "table_S8",
        "Tests of the assumptions",
        "design",
        "info robust.info design_tests model_tests robust.model_tests",
        "A small p-value is evidence against the assumption; that the covariates predict {treatment} only shows that "
        "they matter. Exclusion and monotonicity are tested as by Frandsen, Lefgren and Leslie, through the fit of "
        "judges' means to one curve, and that curve's slope. The tests below the line hold the fitted model against "
        "the assumption, so a biased model fails them by itself.",
    ),
)
EXHIBITS = {exhibit.name: exhibit for exhibit in _ALL}
