rule read_decisions:
    """Stream the coded decisions of the eligible cases."""
    input:
        raw=plan.raw("decisions"),
        eligible_cases="intermediate/eligible_cases.parquet",
    output:
        decisions="intermediate/decisions.parquet",
        **ledger("read_decisions"),
    log:
        "logs/read_decisions.log",
    params:
        **plan.step("read_decisions", profile="files", raw="decisions"),
    threads: 1
    resources:
        **needs(2000, 20),
    shell:
        STEP


rule code_treatment:
    """Derive T and D from coded fields, as the profile says."""
    input:
        cases="intermediate/eligible_cases.parquet",
        decisions="intermediate/decisions.parquet",
        appeals=["intermediate/appeal_classes.parquet"] if plan.has_appeals else [],
    output:
        rulings="intermediate/rulings.parquet",
        codes="output/audit/codes.csv",
        **ledger("code_treatment"),
    log:
        "logs/code_treatment.log",
    params:
        **plan.step(
            "code_treatment",
            "several_sentences judge_from appeal_reading drop_flags unpunished_appeal_flags unchanged_appeal_flags",
            "decisions period.follow_up_end files.judge_within_district",
        ),
    threads: 1
    resources:
        **needs(per_input_mb=100),
    shell:
        STEP


ruleorder: code_treatment > assign_treatment
