rule build_pairs:
    """Pair the study's cases with their defendants and covariates."""
    input:
        rulings="intermediate/rulings.parquet",
        defendants="intermediate/defendants.parquet",
        events="intermediate/events.parquet",
    output:
        **ledger("build_pairs"),
        pairs="intermediate/pairs.parquet",
    log:
        "logs/build_pairs.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(memory_mb=2000, memory_per_input_mb=15, minutes=20),
    params:
        **step(
            "build_pairs",
            "male_threshold",
            profile=["recidivism.clock_starts", "period.follow_up_end"],
            extra={"covariates": list(plan.covariate_labels), "own": [*plan.profile.covariates, *plan.named_fields]},
        ),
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
    conda:
        ENVIRONMENT
    resources:
        **needs(memory_mb=2000, memory_per_input_mb=10, minutes=60),
    params:
        **step("match_names", "match_threshold", "audit_thresholds", "shards", profile=["identity.match_on"]),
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
    conda:
        ENVIRONMENT
    resources:
        **needs(memory_mb=1000, memory_per_input_mb=30, minutes=10),
    params:
        **step("gather_matches"),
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
    conda:
        ENVIRONMENT
    resources:
        **needs(memory_mb=2000, memory_per_input_mb=15, minutes=20),
    params:
        **step("measure_recidivism", FollowUp),
    shell:
        STEP
