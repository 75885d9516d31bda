rule check_assumptions:
    """First stage, balance, exclusion and monotonicity."""
    input:
        analysis=ANALYSIS,
    output:
        **results("checks", "first_stage first_stage_curve balance monotonicity design_tests"),
    log:
        "logs/check_assumptions.log",
    params:
        **plan.step("check_assumptions", f"{ESTIMATOR} level seed", HORIZONS, covariates=plan.covariates, labels=plan.own_labels),
    threads: 1
    resources:
        **needs(per_input_mb=100),
    shell:
        STEP


rule describe_sample:
    """Descriptive statistics."""
    input:
        analysis=ANALYSIS,
        pairs=["intermediate/pairs.parquet"] * plan.has_extracts,
    output:
        **results("checks", "outcome processing cohorts repeats names judges counts"),
    log:
        "logs/describe_sample.log",
    params:
        **plan.step("describe_sample", "min_judge_cases", "period"),
    threads: 1
    resources:
        **needs(per_input_mb=30),
    shell:
        STEP


rule work_example:
    """The worked example of Appendix E."""
    output:
        **results("checks", "example"),
    log:
        "logs/work_example.log",
    params:
        **plan.step("work_example"),
    threads: 1
    resources:
        **needs(),
    shell:
        STEP


rule smooth_curve:
    """A local linear curve against the follow-up."""
    input:
        analysis=ANALYSIS,
    output:
        curve="output/checks/curve_{curve}.csv",
    log:
        "logs/smooth_curve_{curve}.log",
    params:
        **plan.step("smooth_curve", "local_linear_variance", labels=plan.own_labels),
    priority: 2
    threads: 1
    resources:
        **needs(1000, 60, 100),
    shell:
        STEP


rule compare_methods:
    """2SLS, UJIVE, IV quantile regression and the parametric MTE."""
    input:
        analysis=ANALYSIS,
    output:
        **results("checks", "comparisons parametric_mte"),
    log:
        "logs/compare_methods.log",
    params:
        **plan.step("compare_methods", ESTIMATOR, HORIZONS),
    threads: 1
    resources:
        **needs(1000, 60, 200),
    shell:
        STEP


rule vary_degree:
    """The robust effects at each degree of the polynomial."""
    input:
        analysis=ANALYSIS,
    output:
        **results("audit", "degrees"),
    log:
        "logs/vary_degree.log",
    params:
        **plan.step("vary_degree", ESTIMATOR, HORIZONS),
    threads: 1
    resources:
        **needs(per_input_mb=200),
    shell:
        STEP


rule draw_placebo:
    """Refit a model on a shard of the placebo's redrawn outcomes."""
    input:
        analysis=ANALYSIS,
    output:
        draws="intermediate/shards/placebo_{variant}/{shard}.parquet",
    log:
        "logs/draw_placebo_{variant}_{shard}.log",
    params:
        **plan.step("draw_placebo", f"{ESTIMATOR} placebo_draws seed shards", HORIZONS),
    threads: 1
    resources:
        **needs(1000, 60, 200),
    shell:
        STEP


rule summarise_placebo:
    """The actual curves against the placebo's envelope."""
    input:
        analysis=ANALYSIS,
        main=plan.shards("intermediate/shards/placebo_main/{shard}.parquet"),
        alternative=plan.shards("intermediate/shards/placebo_alternative/{shard}.parquet"),
        robust=plan.shards("intermediate/shards/placebo_robust/{shard}.parquet"),
    output:
        **results("audit", "placebo placebo_qmte"),
    log:
        "logs/summarise_placebo.log",
    params:
        **plan.step("summarise_placebo", f"{ESTIMATOR} level", HORIZONS),
    threads: 1
    resources:
        **needs(per_input_mb=200),
    shell:
        STEP
