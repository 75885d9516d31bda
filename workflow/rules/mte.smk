rule draw_bootstrap:
    """Refit a model in a shard of the bootstrap draws, or without each cluster for the jackknife."""
    input:
        analysis=ANALYSIS,
    output:
        draws="intermediate/shards/bootstrap_{variant}/{shard}.parquet",
    log:
        "logs/draw_bootstrap_{variant}_{shard}.log",
    params:
        **plan.step("draw_bootstrap", f"{ESTIMATOR} processing_in_first_stage bootstrap seed shards", "period.later_sample_from"),
    priority: 1
    threads: 1
    resources:
        **needs(1000, 60, 200),
    shell:
        STEP


rule estimate_effects:
    """Estimate one variant of the model, with intervals if it was bootstrapped."""
    input:
        analysis=ANALYSIS,
        draws=plan.draws,
    output:
        **results("estimates/{variant}", "dmtr dmte qmtr qmte rmte bands constancy propensity"),
        **results("estimates/{variant}", "group_dmte group_qmte group_rmte qmte_at_fixed_v first_stage support"),
        info="output/estimates/{variant}/info.json",
    log:
        "logs/estimate_effects_{variant}.log",
    params:
        **plan.step("estimate_effects", f"{ESTIMATOR} processing_in_first_stage level seed group_intervals", f"{HORIZONS} period.later_sample_from"),
    threads: 1
    resources:
        **needs(2000, 10, 30),
    shell:
        STEP


rule bound_effects:
    """Bound the effects under weaker assumptions, and test those on censoring."""
    input:
        analysis=ANALYSIS,
        rmte="output/estimates/main/rmte.csv",
    output:
        **results("bounds", "dependence relaxation breakdown conditional conditional_qmte always_observed mte model_tests"),
    log:
        "logs/bound_effects.log",
    params:
        **plan.step("bound_effects", f"{ESTIMATOR} relaxations bounds_draws level seed", HORIZONS, variant="main"),
    threads: 1
    resources:
        **needs(1500, 20, 200),
    shell:
        STEP


use rule bound_effects as bound_robust_effects with:
    input:
        analysis=ANALYSIS,
        rmte="output/estimates/robust/rmte.csv",
    output:
        **results("bounds/robust", "dependence relaxation breakdown conditional conditional_qmte always_observed mte model_tests"),
    log:
        "logs/bound_robust_effects.log",
    params:
        **plan.step("bound_effects", f"{ESTIMATOR} relaxations bounds_draws level seed", HORIZONS, variant="robust"),


rule average_effects:
    """The LATE, ATE, ATT and ATU, the effects of policies, and the optimal rule."""
    input:
        analysis=ANALYSIS,
        info=f"output/estimates/{plan.averaged}/info.json",
    output:
        **results("averages", "averages policy rule gain"),
        info="output/averages/info.json",
    log:
        "logs/average_effects.log",
    params:
        **plan.step("average_effects", f"{ESTIMATOR} bootstrap level seed policy longer_is_better", variant=plan.averaged),
    threads: 1
    resources:
        **needs(1000, 60, 200),
    shell:
        STEP
