rule build_instrument:
    """Compute each judge's leave-one-out rate of punishment."""
    input:
        pairs="intermediate/pairs.parquet",
    output:
        instrument="intermediate/instrument.parquet",
    log:
        "logs/build_instrument.log",
    params:
        **plan.step(
            "build_instrument",
            "instrument_decision leave_out caseload_years min_follow_up_days",
            "period.last_start_year period.follow_up_end",
        ),
    threads: 1
    resources:
        **needs(per_input_mb=30),
    shell:
        STEP


if plan.has_extracts:

    rule restrict_sample:
        """Apply the sample restrictions."""
        input:
            pairs="intermediate/pairs.parquet",
            outcomes="intermediate/outcomes.parquet",
            instrument="intermediate/instrument.parquet",
        output:
            analysis=ANALYSIS,
            warnings=SAMPLE_WARNINGS,
            **ledger("restrict_sample"),
        log:
            "logs/restrict_sample.log",
        params:
            **plan.step(
                "restrict_sample",
                "min_judge_cases min_district_judges min_follow_up_days trim_instrument caseload_years controls cluster "
                "fixed_effects",
                "period.last_start_year",
                columns=plan.source.columns,
            ),
        threads: 1
        resources:
            **needs(per_input_mb=30),
        shell:
            STEP

else:

    rule import_analysis:
        """Check the user's analysis table."""
        input:
            raw=plan.raw("analysis"),
        output:
            analysis=ANALYSIS,
            **ledger("import_analysis"),
        log:
            "logs/import_analysis.log",
        params:
            **plan.step("import_analysis", " ".join(ROLES), raw="analysis", path=plan.source.path),
        threads: 1
        resources:
            **needs(per_input_mb=20),
        shell:
            STEP
