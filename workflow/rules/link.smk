rule build_pairs:
    """Pair the study's cases with their defendants and covariates."""
    input:
        rulings="intermediate/rulings.parquet",
        defendants="intermediate/defendants.parquet",
        events="intermediate/events.parquet",
        cases="intermediate/cases.parquet",
    output:
        pairs="intermediate/pairs.parquet",
        **ledger("build_pairs"),
    log:
        "logs/build_pairs.log",
    params:
        **plan.step(
            "build_pairs",
            profile="covariates identity.unknown",
            covariates=list(plan.covariate_labels),
        ),
    threads: 1
    resources:
        **needs(2000, 20, 15),
    shell:
        STEP


rule match_names:
    """Match the study's names against a shard of all names."""
    input:
        pairs="intermediate/pairs.parquet",
        defendants="intermediate/defendants.parquet",
    output:
        matches="intermediate/shards/matches/{shard}.parquet",
    log:
        "logs/match_names_{shard}.log",
    params:
        **plan.step("match_names", "match_threshold audit_thresholds shards", "identity.match_on"),
    threads: 1
    resources:
        **needs(2000, 60, 10),
    shell:
        STEP


rule gather_matches:
    """Join the shards."""
    input:
        shards=plan.shards("intermediate/shards/matches/{shard}.parquet"),
    output:
        matches="intermediate/matches.parquet",
    log:
        "logs/gather_matches.log",
    params:
        **plan.step("gather_matches"),
    threads: 1
    resources:
        **needs(per_input_mb=30),
    shell:
        STEP


rule measure_recidivism:
    """Find each pair's next case, and so Y and C."""
    input:
        pairs="intermediate/pairs.parquet",
        defendants="intermediate/defendants.parquet",
        matches="intermediate/matches.parquet",
    output:
        outcomes="intermediate/outcomes.parquet",
    log:
        "logs/measure_recidivism.log",
    params:
        **plan.step("measure_recidivism", FOLLOW_UP, "period.follow_up_end"),
    threads: 1
    resources:
        **needs(2000, 20, 15),
    shell:
        STEP
