"""Where each result that an exhibit reads is, and which rule writes it."""

# The rule behind each result file, by folder and name.
_RULES = {
    "checks": {
        "check_assumptions": "first_stage first_stage_curve balance monotonicity design_tests",
        "describe_sample": "outcome processing cohorts repeats names judges counts",
        "work_example": "example",
        "smooth_curve": "curve_male curve_no_recidivism",
        "compare_methods": "comparisons parametric_mte",
    },
    "bounds": {
        "bound_effects": "dependence relaxation breakdown conditional conditional_qmte always_observed mte model_tests"
    },
    "averages": {"average_effects": "averages policy rule gain"},
    "audit": {
        "summarise_placebo": "placebo placebo_qmte",
        "copy_truth": "truth truth_qmte truth_rmte",
        "vary_degree": "degrees",
        "audit_matching": "match_quality match_rates",
        "vary_measurement": "sensitivity new_offences",
        "count_later_cases": "later_cases",
        "account_for_rows": "sample_flow drop_reasons",
        "compare_with_paper": "comparison",
    },
}
RESULTS = {
    name: (f"output/{folder}/{name}.csv", rule)
    for folder, rules in _RULES.items()
    for rule, names in rules.items()
    for name in names.split()
}


def result(name: str) -> tuple[str, str]:
    """A result's path and rule. "dmte" is the main model's, and "naive.dmte" a variant's."""
    if name in RESULTS:
        return RESULTS[name]
    if name == "averages.info":
        return "output/averages/info.json", "average_effects"
    variant, _, table = name.rpartition(".")
    if variant == "robust" and table in _RULES["bounds"]["bound_effects"].split():
        return f"output/bounds/robust/{table}.csv", "bound_robust_effects"
    return (
        f"output/estimates/{variant or 'main'}/{table}.{'json' if table == 'info' else 'csv'}",
        "estimate_effects",
    )
